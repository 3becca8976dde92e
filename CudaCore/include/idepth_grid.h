/* libidepth's geometry: what the locations of a grid weigh, which of them coincide, and the
 * contours of fields on it. The conventions are those of idepth.h. Of an `execution`, only the
 * threads and the progress callback are used. */
#ifndef IDEPTH_GRID_H
#define IDEPTH_GRID_H

#include "idepth.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Releases an array that a function of this header has allocated. */
IDEPTH_API void idepth_free(void* array);

/* ---- Grids -------------------------------------------------------------------------------- */

typedef enum idepth_grid_kind {
  IDEPTH_IMAGE,
  IDEPTH_RECTILINEAR,
  IDEPTH_CURVILINEAR,
  IDEPTH_MESH
} idepth_grid_kind;

/* Points and cells are numbered as in VTK, whose cell types and node orders these are too. */
typedef struct idepth_grid {
  size_t struct_size;
  idepth_grid_kind kind;
  const uint8_t* excluded; /* optional; not 0 for cells that do not count */

  /* All but meshes: the points along each axis, x fastest. */
  int64_t dimensions[3];

  /* Images: the first point, and the step to the next along each axis. */
  double origin[3], steps[3][3];

  /* Float32 or float64. Rectilinear: the ticks of each axis. Else x, y and z of each point, all
   * of one type and stride. */
  idepth_array coordinates[3];

  /* Meshes. Cell c has the points connectivity[offsets[c]] to connectivity[offsets[c + 1] - 1].
   * Both are contiguous int32 or int64. */
  int64_t point_count, cell_count, connectivity_size;
  const uint8_t* types;
  idepth_array offsets, connectivity;

  /* Polyhedra. From faces[face_starts[c]] on: the number of faces, then each one's size and points.
   * Faces may turn either way. */
  const int64_t *face_starts, *faces;
  int64_t faces_size;

  /* Lagrange and Bezier cells; optional, float32 or float64. Without degrees, a cell has the same
   * along all axes. */
  idepth_array degrees[3];       /* of each cell */
  idepth_array rational_weights; /* of each point */
} idepth_grid;

typedef struct idepth_grid_facts {
  size_t struct_size;
  int32_t lowest_dimension, highest_dimension; /* of the known cells; 3 and 0 if there are none */
  int32_t has_curved_cells;
  int64_t shapeless_cell; /* the first of an unknown type or of no possible degree, or -1 */
  int64_t invalid_cell;   /* IDEPTH_ERROR_CELL: the first with wrong or too few points */
} idepth_grid_facts;

/* Whether a cell type is quadratic, cubic, Lagrange or Bezier. */
IDEPTH_API int idepth_is_curved(uint8_t type);

/* All other functions trust that a mesh has passed this check. */
IDEPTH_API idepth_status idepth_check_grid(const idepth_grid* grid,
                                           const idepth_execution* execution,
                                           idepth_grid_facts* facts);

/* The lowest and highest x, y and z of the points. */
IDEPTH_API idepth_status idepth_grid_bounds(const idepth_grid* grid, double bounds[6]);

/* Sets the flag of each cell that has fewer dimensions, or one of the `hidden_points` (optional).
 */
IDEPTH_API idepth_status idepth_flag_cells(const idepth_grid* grid, int32_t dimension,
                                           const uint8_t* hidden_points,
                                           const idepth_execution* execution, uint8_t* flags);

/* flags[p] = 0 if a cell that counts has point p, else 1. */
IDEPTH_API idepth_status idepth_flag_lone_points(const idepth_grid* grid, uint8_t* flags);

/* ---- Weights ------------------------------------------------------------------------------ */

/* The length, area or volume of each cell; 1 for a vertex, and 0 if it is excluded. Faces of four
 * points are bilinear, and larger ones that are not flat are fans around their mean. Volumes are
 * exact but for rational cells; those, and curved lengths and areas, are within 1e-3.
 * With IDEPTH_ERROR_CELL, `culprit` (optional) is the first cell that cannot be measured. */
IDEPTH_API idepth_status idepth_cell_sizes(const idepth_grid* grid,
                                           const idepth_execution* execution, double* sizes,
                                           int64_t* culprit);

/* Shares each of these sizes equally among the cell's points, and adds them to `shares`. */
IDEPTH_API idepth_status idepth_point_shares(const idepth_grid* grid,
                                             const idepth_execution* execution, double* shares,
                                             int64_t* culprit);

/* Multiplies the weight of each point or cell by the cosine of its y, in degrees. */
IDEPTH_API idepth_status idepth_weigh_by_latitude(const idepth_grid* grid, int on_cells,
                                                  const idepth_execution* execution,
                                                  double* weights);

/* flags[x] = 1 if the point, or the mean of the cell's points, lies in the box, else 0. */
IDEPTH_API idepth_status idepth_flag_within(const idepth_grid* grid, int on_cells,
                                            const double box[6], const idepth_execution* execution,
                                            uint8_t* flags);

/* The same where x is a longitude, in any turn. The box runs east from its first x to its second.
 */
IDEPTH_API idepth_status idepth_flag_within_on_globe(const idepth_grid* grid, int on_cells,
                                                     const double box[6],
                                                     const idepth_execution* execution,
                                                     uint8_t* flags);

/* Adds the value of each cell in `span` that counts to the sums at its points; without `cells`, 1.
 */
IDEPTH_API idepth_status idepth_add_to_points(const idepth_grid* grid, const float* cells,
                                              idepth_span span, float* sums);

/* Turns such sums into means. Sums of 0 are not written to. */
IDEPTH_API void idepth_divide(float* sums, const float* counts, int64_t count);

/* ---- Coinciding locations ----------------------------------------------------------------- */

/* For each point, the shortest edge of its cells, or infinity. Collapsed edges are passed over. */
IDEPTH_API idepth_status idepth_shortest_edges(const idepth_grid* grid,
                                               const idepth_execution* execution, float* edges);

/* The furthest that another set of coordinates moves a point along an axis, among the points that
 * it moves by more than `tolerance` times their shortest edge (`edges`, optional); else 0. What
 * storing just one of the sets as float32 explains is not counted. */
IDEPTH_API idepth_status idepth_largest_shift(const idepth_array ours[3],
                                              const idepth_array theirs[3], int64_t point_count,
                                              const float* edges, double tolerance,
                                              const idepth_execution* execution, double* shift);

typedef struct idepth_place {
  double at[3];     /* a point, or the mean of a cell's points */
  double spread;    /* of a cell's points around their mean */
  double tolerance; /* 1e-4 of the shortest edge there */
} idepth_place;

/* Release both arrays with idepth_free. */
typedef struct idepth_places {
  int64_t count;
  int64_t* ids; /* ascending */
  idepth_place* places;
} idepth_places;

/* The points, or the cells that count, within any of the boxes (six numbers each). */
IDEPTH_API idepth_status idepth_places_within(const idepth_grid* grid, int on_cells,
                                              const double* boxes, int64_t box_count,
                                              const idepth_execution* execution,
                                              idepth_places* found);

/* The points that may coincide with others of the same grid: all of a mesh, the outermost of a
 * curvilinear grid, and none of the rest. */
IDEPTH_API idepth_status idepth_repeatable_places(const idepth_grid* grid,
                                                  const idepth_execution* execution,
                                                  idepth_places* found);

/* A sieve for places that must be sent to be matched. Cuts a box into IDEPTH_BINS bins, and keeps
 * the lowest and highest label that has a place in each. Start them at infinity and its negative.
 */
#define IDEPTH_BINS (64 * 64 * 64)
IDEPTH_API void idepth_label_bins(const idepth_places* places, const double box[6], float label,
                                  float* lowest, float* highest);

/* Drops the places whose bin has just one label. */
IDEPTH_API void idepth_keep_shared_bins(idepth_places* places, const double box[6],
                                        const float* lowest, const float* highest);

/* first[k] is the first place that is the same as place k, within the tolerances of both. */
IDEPTH_API idepth_status idepth_match_places(const idepth_place* places, int64_t count,
                                             int64_t* first);

/* ---- Contours ----------------------------------------------------------------------------- */

/* The boundary of outer >= level. With `inner`, which is nowhere above `outer` and needs a grid of
 * two dimensions, the band between the boundaries of both. Fields are on points, without NaN. */
typedef struct idepth_outline {
  const float *outer, *inner;
  idepth_span span;        /* outside which both are 0 */
  const float* gaps;       /* optional. A boundary ends where they change; a band, where not 0. */
  const uint8_t* excluded; /* optional; cells, beside those that the grid excludes */

  /* What idepth_find_cells finds, ascending. Release it with idepth_free. */
  int64_t cell_count;
  int64_t* cells;
} idepth_outline;

/* Finds the cells that each boundary crosses or each band covers, in one pass for eight outlines.
 */
IDEPTH_API idepth_status idepth_find_cells(const idepth_grid* grid, double level,
                                           const idepth_execution* execution,
                                           idepth_outline* outlines, int32_t outline_count);

/* A table for marching cells, in VTK's form. Case k has the corners of its set bits inside. It
 * lists three edges for each triangle, and ends with -1. Inside corners must be kept apart on
 * faces. */
typedef struct idepth_cases {
  int8_t edges[12][2];
  int8_t triangles[256][16];
} idepth_cases;

typedef struct idepth_case_tables {
  idepth_cases tetrahedron, hexahedron, wedge, pyramid;
} idepth_case_tables;

/* Triangles, lines, vertices, or the convex polygons of a band. Release the arrays with
 * idepth_free.
 */
typedef struct idepth_surface {
  int64_t point_count, cell_count;
  double* points;
  float* normals; /* of triangles from solids: unit vectors towards the outside; else NULL */
  int64_t *offsets, *connectivity;
} idepth_surface;

/* Makes each surface from one outline on every piece: outlines[piece * surface_count + surface].
 * Pieces and cells that meet share their points. Curved cells give IDEPTH_ERROR_UNSUPPORTED.
 * `tables` may be NULL, here and below, for the core's own. */
IDEPTH_API idepth_status idepth_contour(const idepth_grid* const* pieces, int64_t piece_count,
                                        const idepth_outline* outlines, double level,
                                        const idepth_case_tables* tables,
                                        const idepth_execution* execution, idepth_surface* surfaces,
                                        int32_t surface_count);

/* ---- Sections and distances --------------------------------------------------------------- */

/* How far each point lies in front of a plane. */
IDEPTH_API idepth_status idepth_plane_heights(const idepth_grid* grid, const double origin[3],
                                              const double normal[3],
                                              const idepth_execution* execution, float* heights);

/* A polygon for each solid of `plane`: an outline of such heights, with its cells for level 0.
 * `values` gets each field at the polygons' points, one field after the other. Release it with
 * idepth_free. */
IDEPTH_API idepth_status idepth_section(const idepth_grid* grid, const idepth_outline* plane,
                                        const idepth_case_tables* tables,
                                        const float* const* fields, int32_t field_count,
                                        idepth_surface* polygons, float** values);

/* Vertices, segments or triangles: up to 2^30 of them. */
typedef struct idepth_simplices {
  int64_t point_count, cell_count;
  int32_t corner_count; /* of each cell */
  const double* points;
  const int64_t* connectivity;
} idepth_simplices;

/* Finds distances to simplices, of which it holds a copy. */
typedef struct idepth_tree idepth_tree;

/* A tree for each surface, each on a thread of its own. On failure there are none to free. */
IDEPTH_API idepth_status idepth_build_trees(const idepth_simplices* surfaces, int32_t surface_count,
                                            const idepth_execution* execution, idepth_tree** trees);
IDEPTH_API void idepth_free_tree(idepth_tree* tree);

/* Lowers each point's distance to that of the nearest cell. Start from INFINITY, or from the
 * distances to another part of the surface: points with no nearer cell here then cost little. */
IDEPTH_API idepth_status idepth_lower_distances(const idepth_tree* tree, const double* points,
                                                int64_t point_count,
                                                const idepth_execution* execution,
                                                double* distances);

#ifdef __cplusplus
}
#endif

#endif
