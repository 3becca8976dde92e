/* The convex hull of a cell's few points, grown from a tetrahedron by the furthest point each time.
 */
#include "facets.h"

/* How far a point lies from the first `known` of the corners: a point, a line or a plane. */
static double reach(const vec3* corners, int known, vec3 point) {
  const vec3 away = minus(point, corners[0]);
  if (known == 1)
    return norm(away);
  const vec3 across = cross(minus(corners[1], corners[0]), away);
  return known == 2 ? norm(across) : fabs(dot(across, minus(corners[2], corners[0])));
}

static bool find_tetrahedron(const idepth_grid* grid, const grid_cell* cell, int64_t ids[4]) {
  vec3 corners[4] = {point_at(grid, ids[0] = cell_point(cell, 0))};
  for (int known = 1; known < 4; known++) {
    double furthest = 0;
    for (int64_t k = 0; k < cell->count; k++) {
      const double distance = reach(corners, known, point_at(grid, cell_point(cell, k)));
      if (distance > furthest) {
        furthest = distance;
        ids[known] = cell_point(cell, k);
      }
    }
    if (furthest == 0)
      return false;
    corners[known] = point_at(grid, ids[known]);
  }
  return true;
}

static double height_above(const idepth_grid* grid, const int64_t* triangle, int64_t id) {
  const vec3 base = point_at(grid, triangle[0]);
  const vec3 normal =
      cross(minus(point_at(grid, triangle[1]), base), minus(point_at(grid, triangle[2]), base));
  return dot(normal, minus(point_at(grid, id), base)) / norm(normal);
}

/* Keeps an edge unless its reverse is there already, which it then removes. */
static void toggle_edge(id_list* edges, int64_t from, int64_t to) {
  for (int64_t k = 0; k + 1 < edges->count; k += 2)
    if (edges->at[k] == to && edges->at[k + 1] == from) {
      edges->count -= 2;
      memmove(edges->at + k, edges->at + edges->count, 2 * sizeof *edges->at);
      return;
    }
  push_id(edges, from);
  push_id(edges, to);
}

/* Replaces the faces that the point sees by a cone from their rim. */
static void add_point(const idepth_grid* grid, int64_t id, double rounding, id_list* triangles,
                      id_list* rim) {
  rim->count = 0;
  for (int64_t k = triangles->count - 3; k >= 0; k -= 3) {
    int64_t* triangle = triangles->at + k;
    if (!(height_above(grid, triangle, id) > rounding))
      continue;
    for (int c = 0; c < 3; c++)
      toggle_edge(rim, triangle[c], triangle[(c + 1) % 3]);
    triangles->count -= 3;
    memmove(triangle, triangles->at + triangles->count, 3 * sizeof *triangle);
  }
  for (int64_t k = 0; k + 1 < rim->count; k += 2) {
    push_id(triangles, rim->at[k]);
    push_id(triangles, rim->at[k + 1]);
    push_id(triangles, id);
  }
}

void idepth_convex_hull(const idepth_grid* grid, const grid_cell* cell, id_list* triangles,
                        id_list* scratch) {
  int64_t ids[4];
  triangles->count = 0;
  if (cell->count < 4 || !find_tetrahedron(grid, cell, ids))
    return;
  const bool mirrored = height_above(grid, ids, ids[3]) < 0;
  for (int face = 0; face < 4; face++)
    for (int c = 0; c < 3; c++)
      push_id(triangles, ids[idepth_tetrahedron.faces[face].corners[mirrored ? 2 - c : c]]);
  const vec3 first = point_at(grid, ids[0]);
  const double rounding = 1e-10 * norm(minus(point_at(grid, ids[1]), first)) + 1e-15 * norm(first);
  for (int64_t round = 4; round < cell->count && !triangles->failed; round++) {
    double highest = rounding;
    int64_t best = -1;
    for (int64_t face = 0; best < 0 && face < triangles->count; face += 3)
      for (int64_t k = 0; k < cell->count; k++) {
        const double height = height_above(grid, triangles->at + face, cell_point(cell, k));
        best = height > highest ? cell_point(cell, k) : best;
        highest = greater(height, highest);
      }
    if (best < 0)
      return;
    add_point(grid, best, rounding, triangles, scratch);
  }
}
