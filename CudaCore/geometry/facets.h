/* The faces of prisms, polyhedra and convex point sets, all turned outwards. */
#ifndef IDEPTH_FACETS_H
#define IDEPTH_FACETS_H

#include "grid.h"

/* Zero it once, use it for any number of cells, and free it. */
typedef struct cell_facets {
  id_list starts; /* of each face in `ids`, then their end */
  id_list ids;
  vector_list points; /* of `ids` */
  double volume;
  bool closed;
  id_list scratch;
} cell_facets;

/* Fails only for lack of memory. */
idepth_status idepth_load_facets(const idepth_grid* grid, const grid_cell* cell,
                                 cell_facets* facets);
void idepth_free_facets(cell_facets* facets);

static inline int64_t facet_count(const cell_facets* facets) {
  return facets->starts.count - 1;
}

static inline idepth_span facet_span(const cell_facets* facets, int64_t face) {
  return (idepth_span){facets->starts.at[face], facets->starts.at[face + 1]};
}

/* Replaces the list by three point ids for each face of the cell's convex hull; none if flat. */
void idepth_convex_hull(const idepth_grid* grid, const grid_cell* cell, id_list* triangles,
                        id_list* scratch);

#endif
