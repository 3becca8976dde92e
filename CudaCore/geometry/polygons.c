#include "polygons.h"

/* A part that faces away from the whole is one that a concave polygon leaves out. */
static double signed_norm(vec3 part, vec3 whole) {
  return dot(part, whole) < 0 ? -norm(part) : norm(part);
}

/* The normal of a bilinear patch is linear: centre + u along_u + v along_v, for u, v in [-1, 1]. */
static double bilinear_area(const vec3* p) {
  static const double at[] = {-0.8611363115940526, -0.3399810435848563, 0.3399810435848563,
                              0.8611363115940526};
  static const double weight[] = {0.3478548451374538, 0.6521451548625461, 0.6521451548625461,
                                  0.3478548451374538};
  const vec3 u = plus(minus(p[1], p[0]), minus(p[2], p[3]));
  const vec3 v = plus(minus(p[3], p[0]), minus(p[2], p[1]));
  const vec3 twist = minus(minus(p[2], p[3]), minus(p[1], p[0]));
  const vec3 centre = cross(u, v), along_u = cross(u, twist), along_v = cross(twist, v);
  const double warp = dot(centre, twist), square = dot(centre, centre);
  if (warp * warp * (dot(u, u) + dot(v, v)) <= 1e-9 * square * square && square > 0)
    return sqrt(square) / 4;
  double area = 0;
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4; j++)
      area += weight[i] * weight[j] *
              signed_norm(plus(centre, plus(times(at[i], along_u), times(at[j], along_v))), centre);
  return fabs(area) / 16;
}

static double fan_area(const vec3* ring, int64_t count, vec3 normal) {
  const vec3 mean = mean_of(ring, count);
  double area = 0;
  for (int64_t k = 0, before = count - 1; k < count; before = k++)
    area += signed_norm(cross(minus(ring[before], mean), minus(ring[k], mean)), normal);
  return area / 2;
}

double idepth_polygon_area(const vec3* ring, int64_t count) {
  if (count == 4)
    return bilinear_area(ring);
  const vec3 normal = vector_area(ring, count);
  return count < 4 ? norm(normal) : fabs(fan_area(ring, count, normal));
}

/* A parabola's segment is 4/3 of the triangle in it. */
static vec3 bulge(const vec3* nodes, int64_t corner_count, int64_t edge) {
  return times(2.0 / 3, cross(minus(nodes[corner_count + edge], nodes[edge]),
                              minus(nodes[(edge + 1) % corner_count], nodes[edge])));
}

double idepth_quadratic_polygon_area(const vec3* nodes, int64_t corner_count) {
  vec3 normal = vector_area(nodes, corner_count);
  for (int64_t edge = 0; edge < corner_count; edge++)
    normal = plus(normal, bulge(nodes, corner_count, edge));
  double area = corner_count > 2 ? fan_area(nodes, corner_count, normal) : 0;
  for (int64_t edge = 0; edge < corner_count; edge++)
    area += signed_norm(bulge(nodes, corner_count, edge), normal);
  return fabs(area);
}

static double turn(vec3 a, vec3 b, vec3 c, vec3 normal) {
  return triple(normal, minus(b, a), minus(c, b));
}

/* Points along a straight edge may be off it by rounding. */
bool idepth_is_convex(const vec3* ring, int64_t count) {
  const vec3 normal = vector_area(ring, count);
  for (int64_t k = 0; k < count; k++)
    if (turn(ring[k], ring[(k + 1) % count], ring[(k + 2) % count], normal) <
        -1e-5 * dot(normal, normal))
      return false;
  return true;
}

static bool comes_before(vec3 a, vec3 b) {
  return a.x != b.x ? a.x < b.x : a.y != b.y ? a.y < b.y : a.z < b.z;
}

static bool is_ear(const vec3* ring, const int64_t* left, int64_t count, int64_t tip, vec3 normal) {
  const vec3 a = ring[left[(tip + count - 1) % count]], b = ring[left[tip]],
             c = ring[left[(tip + 1) % count]];
  const double size = turn(a, b, c, normal), rounding = -1e-9 * size;
  for (int64_t k = 2; size > 0 && k < count - 1; k++) {
    const vec3 p = ring[left[(tip + k) % count]];
    if (turn(a, b, p, normal) >= rounding && turn(b, c, p, normal) >= rounding &&
        turn(c, a, p, normal) >= rounding)
      return false;
  }
  return size > 0;
}

void idepth_triangulate(const vec3* ring, int64_t count, id_list* triangles) {
  triangles->count = 0;
  if (count < 3 || !reserve_ids(triangles, 4 * count))
    return;
  int64_t start = 0, *left = triangles->at + 3 * count;
  for (int64_t k = 1; k < count; k++)
    start = comes_before(ring[k], ring[start]) ? k : start;
  const bool back = comes_before(ring[(start + count - 1) % count], ring[(start + 1) % count]);
  for (int64_t k = 0; k < count; k++)
    left[k] = (start + (back ? count - k : k)) % count;
  const vec3 normal = times(back ? -1 : 1, vector_area(ring, count));

  /* A ring that is tangled or has no area may have no ear, and then loses any corner. */
  for (int64_t tip = 0; count >= 3; count--) {
    tip %= count;
    for (int64_t tried = 0; tried < count && !is_ear(ring, left, count, tip, normal); tried++)
      tip = (tip + 1) % count;
    for (int64_t k = -1; k <= 1; k++)
      push_id(triangles, left[(tip + count + (back ? -k : k)) % count]);
    memmove(left + tip, left + tip + 1, (size_t)(count - tip - 1) * sizeof *left);
  }
}
