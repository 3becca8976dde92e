/* Builds one surface from the crossings of edges, with each vertex once. */
#ifndef IDEPTH_SURFACE_H
#define IDEPTH_SURFACE_H

#include "grid.h"

/* The edge that a vertex lies on. */
typedef struct vertex_edge {
  int64_t inside, outside; /* the second doubled, plus which field it is of */
  int64_t next;            /* vertex in the same chain, or -1 */
  float outward[3];
} vertex_edge;

DEFINE_LIST(vertex_edge, vertex_edge)

/* Zero it and set the level. Running out of memory shows when it is finished. */
typedef struct surface_builder {
  double level;
  const idepth_grid* grid;
  int64_t* chains; /* the latest vertex of each, for this piece */
  uint64_t chain_mask;
  vector_list points;
  vertex_edge_list edges;
  id_list offsets, connectivity;
  bool failed;
} surface_builder;

idepth_status idepth_start_piece(surface_builder* builder, const idepth_grid* grid,
                                 int64_t cell_count);

int64_t idepth_add_vertex(surface_builder* builder, const float* field, vertex_edge edge);

/* The vertex at which `field` meets the level between two points; with inside == outside, that
 * point. A band's two fields keep their vertices apart by `which`, 0 or 1. */
static inline int64_t crossing_vertex(surface_builder* builder, const float* field, int which,
                                      int64_t inside, int64_t outside) {
  /* Neighbouring points keep neighbouring chains, which are then in the cache. */
  const uint64_t block = ((uint64_t)inside >> 12) * UINT64_C(0x9e3779b97f4a7c15) >> 24;
  int64_t* chain = builder->chains + (((uint64_t)inside + block) & builder->chain_mask);
  const vertex_edge* edges = builder->edges.at;
  for (int64_t vertex = *chain; vertex >= 0; vertex = edges[vertex].next)
    if ((edges[vertex].inside == inside) & (edges[vertex].outside == 2 * outside + which))
      return vertex;
  return *chain =
             idepth_add_vertex(builder, field, (vertex_edge){inside, 2 * outside + which, *chain});
}

/* Copies a cell's vertices less repeated neighbours, and returns how many are left. */
static inline int64_t copy_distinct(const int64_t* vertices, int64_t count, int64_t* to) {
  int64_t kept = 0;
  for (int64_t k = 0, before = count > 1 ? vertices[count - 1] : -1; k < count; k++) {
    const int64_t vertex = vertices[k];
    to[kept] = vertex;
    kept += vertex != before;
    before = vertex;
  }
  return kept;
}

/* Adds a cell, unless fewer than `least` distinct vertices are left of it. */
static inline void add_cell(surface_builder* builder, const int64_t* vertices, int64_t count,
                            int least) {
  id_list* ids = &builder->connectivity;
  if (count < least || !reserve_ids(ids, ids->count + count))
    return;
  const int64_t kept = copy_distinct(vertices, count, ids->at + ids->count);
  if (kept < least)
    return;
  push_id(&builder->offsets, ids->count);
  ids->count += kept;
}

/* Merges the vertices on the surface's rims that copies of one edge have made. */
void idepth_weld(surface_builder* builder);

/* Each is the mean of the unit normals around its point, as in VTK. Where no triangle has an area,
 * the edge (optional) that the point lies on shows the way out. NULL without memory. */
float* idepth_make_normals(const vec3* points, int64_t point_count, const int64_t* triangles,
                           int64_t id_count, const vertex_edge* edges);

/* Hands the arrays over, and frees all else. Without a surface, frees all. */
idepth_status idepth_finish_surface(surface_builder* builder, bool welds, bool with_normals,
                                    idepth_surface* surface);

#endif
