/* Builds one surface from the crossings of edges, with each vertex once. */
#ifndef IDEPTH_SURFACE_H
#define IDEPTH_SURFACE_H

#include "grid.h"

typedef struct vertex_slot {
  uint64_t keys[2];
  int64_t vertex; /* plus 1, so that 0 is an empty slot */
} vertex_slot;

typedef struct vertex_table {
  vertex_slot* slots;
  int64_t count, capacity;
} vertex_table;

/* Zero it and set the first two fields. Running out of memory shows when it is finished. */
typedef struct surface_builder {
  double level;
  bool welds; /* edges with other ids may be the same, and are told by their positions */
  const idepth_grid* grid;
  vertex_table by_ids, by_position;
  vector_list points, outward;
  id_list offsets, connectivity;
  bool failed;
} surface_builder;

void idepth_start_piece(surface_builder* builder, const idepth_grid* grid, int64_t cell_count);

/* The vertex at which `field` meets the level between two points; with inside == outside, that
 * point. A band's two fields keep their vertices apart by `which`, 0 or 1. */
int64_t idepth_crossing(surface_builder* builder, const float* field, int which, int64_t inside,
                        int64_t outside);

/* Adds a cell, less repeated neighbours, unless fewer than `least` vertices are left. */
void idepth_add_cell(surface_builder* builder, const int64_t* vertices, int64_t count, int least);

/* Hands the arrays over, and frees all else. Without a surface, frees all. */
idepth_status idepth_finish_surface(surface_builder* builder, bool with_normals,
                                    idepth_surface* surface);

#endif
