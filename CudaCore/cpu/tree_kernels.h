/* Distances from points to the leaves and nodes of a cell tree, a lane for each cell or child. */
#ifndef IDEPTH_TREE_KERNELS_H
#define IDEPTH_TREE_KERNELS_H

#include "kernels.h"
#include "simd.h"

#include <math.h>

INLINE float least_lane(const float values[TREE_WIDTH]) {
  float half[TREE_WIDTH / 2];
#pragma omp simd
  for (int k = 0; k < TREE_WIDTH / 2; k++)
    half[k] = lesserf(values[k], values[k + TREE_WIDTH / 2]);
  return lesserf(lesserf(half[0], half[2]), lesserf(half[1], half[3]));
}

/* NaN, from a cell without extent, becomes 0. */
INLINE float clamped_share(float share, float most) {
  return lesserf(greaterf(share, 0), most);
}

INLINE float squared_to_edge(vec3f from, vec3f edge) {
  return squared3(moved3(from, -clamped_share(dot3(from, edge) / squared3(edge), 1), edge));
}

/* Right if the foot lies inside. Otherwise, and however thin the triangle, it is never too short.
 */
INLINE float squared_to_face(vec3f from, vec3f u, vec3f v) {
  const float uv = dot3(u, v), vv = squared3(v), along_v = dot3(from, v);
  const float s =
      clamped_share((vv * dot3(from, u) - uv * along_v) / (squared3(u) * vv - uv * uv), 1);
  const float t = clamped_share((along_v - s * uv) / vv, 1 - s);
  return squared3(moved3(moved3(from, -s, u), -t, v));
}

static void visit_leaves(const tree_leaf* leaves, const tree_visit* visits, int64_t count,
                         tree_query* queries) {
  for (int64_t k = 0; k < count; k++) {
    const tree_leaf* leaf = leaves + ~visits[k].child;
    tree_query* query = queries + visits[k].query;
    const vec3f point = query->from;
    float squared[TREE_WIDTH];
#pragma omp simd
    for (int lane = 0; lane < TREE_WIDTH; lane++) {
      const vec3f from = minus3(point, lane_of(&leaf->corner, lane));
      const vec3f u = lane_of(&leaf->first, lane), v = lane_of(&leaf->second, lane);
      squared[lane] = lesserf(
          lesserf(squared_to_edge(from, u), squared_to_edge(from, v)),
          lesserf(squared_to_edge(minus3(from, u), minus3(v, u)), squared_to_face(from, u, v)));
    }
    query->squared = lesserf(least_lane(squared), query->squared);
  }
}

static void visit_nodes(const tree_node* nodes, const tree_visit* visits, int64_t count,
                        tree_query* queries, node_gaps* gaps) {
  for (int64_t k = 0; k < count; k++) {
    const tree_node* node = nodes + visits[k].child;
    tree_query* query = queries + visits[k].query;
    const vec3f point = query->from;
    float squared[TREE_WIDTH];
#pragma omp simd
    for (int lane = 0; lane < TREE_WIDTH; lane++) {
      const vec3f from = minus3(point, lane_of(&node->centre, lane));
      const vec3f axis = lane_of(&node->axis, lane);
      const float height = dot3(from, axis), aside = squared3(moved3(from, -height, axis));
      const float along = height - lesserf(greaterf(height, node->low[lane]), node->high[lane]);
      const float reach = sqrtf(aside), across = reach - lesserf(reach, node->radius[lane]);
      gaps[k].to[lane] = along * along + across * across;
      squared[lane] = aside + height * height;
    }
    query->squared = lesserf(least_lane(squared), query->squared);
  }
}

#endif
