/* Contours of levels on the common grid, without cracks or doubled faces at its seams. One pass
 * over each piece finds the cells of several outlines. Each outline then gets a thread, and costs
 * what its size asks. Curved cells are left to the host. */
#ifndef IDEPTH_CONTOURS_H
#define IDEPTH_CONTOURS_H

#include "field.h"
#include "mesh.h"

enum { OUTLINES_A_PASS = 8 };

/* Refuses a grid that cannot be contoured. */
idepth_status idepth_check_contourable(update_run* run, const common_grid* grid);

typedef struct contour_request {
  level_outline outline; /* on points */
  memory_pool* holder;
  surface_mesh** result; /* this process's part; triangles come with normals */
} contour_request;

/* At most OUTLINES_A_PASS. For `with_rim`, see idepth_with_rim. */
idepth_status idepth_make_contours(update_run* run, const common_grid* grid, double level,
                                   bool with_rim, const contour_request* requests, int count);

/* idepth_find_cells, with the cells in a pool. */
idepth_status idepth_find_outlines(update_run* run, const idepth_grid* piece, double level,
                                   memory_pool* pool, idepth_outline* outlines, int count);

/* Moves the curved cells out of `cells->outline`, and has the host contour them. */
idepth_status idepth_contour_curved(update_run* run, const common_grid* grid,
                                    idepth_curved_cells cells, idepth_outline* outline,
                                    idepth_surface* surface, const float** values);

#endif
