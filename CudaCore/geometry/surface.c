#include "surface.h"

idepth_status idepth_start_piece(surface_builder* builder, const idepth_grid* grid,
                                 int64_t cell_count) {
  builder->grid = grid;
  for (builder->chain_mask = 63; builder->chain_mask < (uint64_t)cell_count;)
    builder->chain_mask = 2 * builder->chain_mask + 1;
  const size_t size = (builder->chain_mask + 1) * sizeof *builder->chains;
  free(builder->chains);
  builder->chains = malloc(size);
  if (!builder->chains)
    return IDEPTH_ERROR_MEMORY;
  memset(builder->chains, -1, size);
  /* As much as hexahedra need. Pages that stay unused cost nothing. */
  const int64_t vertices = cell_count + cell_count / 8;
  return reserve_vectors(&builder->points, builder->points.count + vertices) &&
                 reserve_vertex_edges(&builder->edges, builder->edges.count + vertices) &&
                 reserve_ids(&builder->offsets, builder->offsets.count + 2 * vertices) &&
                 reserve_ids(&builder->connectivity, builder->connectivity.count + 6 * vertices)
             ? IDEPTH_OK
             : IDEPTH_ERROR_MEMORY;
}

int64_t idepth_add_vertex(surface_builder* builder, const float* field, vertex_edge edge) {
  const int64_t inside = edge.inside, outside = edge.outside / 2;
  const vec3 start = point_at(builder->grid, inside);
  const vec3 along = minus(point_at(builder->grid, outside), start);
  const double share = (field[inside] - builder->level) / ((double)field[inside] - field[outside]);
  push_vector(&builder->points, plus(start, times(lesser(greater(share, 0), 1), along)));
  push_vertex_edge(
      &builder->edges,
      (vertex_edge){
          edge.inside, edge.outside, edge.next, {(float)along.x, (float)along.y, (float)along.z}});
  builder->failed |= builder->points.failed || builder->edges.failed;
  return builder->failed ? edge.next : builder->points.count - 1;
}

float* idepth_make_normals(const vec3* points, int64_t point_count, const int64_t* triangles,
                           int64_t id_count, const vertex_edge* edges) {
  float* normals = new_array(3 * point_count, sizeof *normals);
  for (int64_t k = 0; normals && k < id_count; k += 3) {
    const int64_t* ids = triangles + k;
    const vec3 area =
        cross(minus(points[ids[1]], points[ids[0]]), minus(points[ids[2]], points[ids[0]]));
    const double size = norm(area);
    const vec3 unit = times(1 / size, area);
    for (int c = 0; size > 0 && c < 3; c++) {
      normals[3 * ids[c]] += (float)unit.x;
      normals[3 * ids[c] + 1] += (float)unit.y;
      normals[3 * ids[c] + 2] += (float)unit.z;
    }
  }
  for (int64_t k = 0; normals && k < point_count; k++) {
    float* normal = normals + 3 * k;
    vec3 sum = {normal[0], normal[1], normal[2]};
    if (edges && !(dot(sum, sum) > 1e-10))
      sum = (vec3){edges[k].outward[0], edges[k].outward[1], edges[k].outward[2]};
    sum = norm(sum) > 0 ? times(1 / norm(sum), sum) : (vec3){0, 0, 1};
    normal[0] = (float)sum.x;
    normal[1] = (float)sum.y;
    normal[2] = (float)sum.z;
  }
  return normals;
}

idepth_status idepth_finish_surface(surface_builder* builder, bool welds, bool with_normals,
                                    idepth_surface* surface) {
  free(builder->chains);
  push_id(&builder->offsets, builder->connectivity.count);
  bool whole =
      surface && !builder->failed && !builder->offsets.failed && !builder->connectivity.failed;
  if (whole && welds)
    idepth_weld(builder);
  whole = whole && !builder->failed;
  float* normals =
      whole && with_normals
          ? idepth_make_normals(builder->points.at, builder->points.count, builder->connectivity.at,
                                builder->connectivity.count, builder->edges.at)
          : NULL;
  whole = whole && (normals || !with_normals);
  free(builder->edges.at);
  if (whole) {
    *surface = (idepth_surface){builder->points.count,       builder->offsets.count - 1,
                                (double*)builder->points.at, normals,
                                builder->offsets.at,         builder->connectivity.at};
    return IDEPTH_OK;
  }
  free(builder->points.at);
  free(builder->offsets.at);
  free(builder->connectivity.at);
  return IDEPTH_ERROR_MEMORY;
}
