/* Points and directions in space. */
#ifndef IDEPTH_VECTORS_H
#define IDEPTH_VECTORS_H

#include <math.h>
#include <stdint.h>

typedef struct vec3 {
  double x, y, z;
} vec3;

static inline vec3 plus(vec3 a, vec3 b) {
  return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 minus(vec3 a, vec3 b) {
  return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 times(double factor, vec3 a) {
  return (vec3){factor * a.x, factor * a.y, factor * a.z};
}

static inline double dot(vec3 a, vec3 b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 cross(vec3 a, vec3 b) {
  return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double triple(vec3 a, vec3 b, vec3 c) {
  return dot(a, cross(b, c));
}

static inline double norm(vec3 a) {
  return sqrt(dot(a, a));
}

static inline vec3 vector_of(const double* xyz) {
  return (vec3){xyz[0], xyz[1], xyz[2]};
}

/* Unlike fmin and fmax these are single instructions. They return `b` if either is NaN. */
static inline double lesser(double a, double b) {
  return a < b ? a : b;
}

static inline double greater(double a, double b) {
  return a > b ? a : b;
}

static inline vec3 mean_of(const vec3* points, int64_t count) {
  vec3 sum = {0};
  for (int64_t k = 0; k < count; k++)
    sum = plus(sum, points[k]);
  return times(1 / (double)count, sum);
}

#endif
