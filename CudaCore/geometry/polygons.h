/* Polygons in space, which may be concave and need not be flat. */
#ifndef IDEPTH_POLYGONS_H
#define IDEPTH_POLYGONS_H

#include "lists.h"

/* Along the normal, and as long as the area of the polygon's shadow. */
static inline vec3 vector_area(const vec3* ring, int64_t count) {
  vec3 sum = {0};
  for (int64_t k = 2; k < count; k++)
    sum = plus(sum, cross(minus(ring[k - 1], ring[0]), minus(ring[k], ring[0])));
  return times(0.5, sum);
}

/* The signed volume of the cone from `apex` to the fan around the polygon's mean. For four points
 * that is also the cone to the bilinear face. */
static inline double cone_volume(vec3 apex, const vec3* ring, int64_t count) {
  return count < 3 ? 0 : dot(minus(mean_of(ring, count), apex), vector_area(ring, count)) / 3;
}

double idepth_polygon_area(const vec3* ring, int64_t count);

/* `nodes` holds the corners, and then the middle of each edge. */
double idepth_quadratic_polygon_area(const vec3* nodes, int64_t corner_count);

bool idepth_is_convex(const vec3* ring, int64_t count);

/* Replaces the list by count - 2 triples of indices, which turn as the ring does. A ring gives the
 * same triangles from any start and in either direction, so that two cells agree on their face. */
void idepth_triangulate(const vec3* ring, int64_t count, id_list* triangles);

#endif
