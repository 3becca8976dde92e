/* Where a plane meets a boxplot of solids. */
#ifndef IDEPTH_CUT_H
#define IDEPTH_CUT_H

#include "contours.h"

typedef struct cut_plane {
  double origin[3], normal[3];
} cut_plane;

/* The part of a surface behind the plane, with its normals. `values` (optional) has one for each
 * point, and is replaced by those of the new points. */
idepth_status idepth_keep_behind(update_run* run, const surface_mesh* mesh, const cut_plane* plane,
                                 memory_pool* holder, surface_mesh** behind, const float** values);

/* The lines in which a surface meets the plane. */
idepth_status idepth_lines_in_plane(update_run* run, const surface_mesh* mesh,
                                    const cut_plane* plane, memory_pool* holder,
                                    surface_mesh** lines);

/* This process's part of each band within the plane, filled; without `inner`, all that is inside.
 */
idepth_status idepth_fill_sections(update_run* run, const common_grid* grid, double level,
                                   const cut_plane* plane, const contour_request* bands, int count);

#endif
