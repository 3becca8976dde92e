/* The kernels on location weights; part of kernels.c. */
#ifndef IDEPTH_WEIGHT_KERNELS_H
#define IDEPTH_WEIGHT_KERNELS_H

#include "specialize.h"

#include <math.h>

#define DEFINE_SCALE(tag, T)                                                                       \
  static double scale_##T(const T* restrict given, const uint8_t* restrict excluded, int count,    \
                          float* restrict scaled) {                                                \
    T largest = 0;                                                                                 \
    int invalid = 0;                                                                               \
    if (excluded) {                                                                                \
      for (int x = 0; x < count; x++) {                                                            \
        largest = !excluded[x] && given[x] > largest ? given[x] : largest;                         \
        invalid |= !excluded[x] && !(given[x] > 0 || given[x] == 0);                               \
      }                                                                                            \
    } else {                                                                                       \
      _Pragma("omp simd reduction(max : largest) reduction(| : invalid)") for (int x = 0;          \
                                                                               x < count; x++) {   \
        largest = given[x] > largest ? given[x] : largest;                                         \
        invalid |= !((given[x] > 0) | (given[x] == 0));                                            \
      }                                                                                            \
    }                                                                                              \
    const double factor = largest > 0 ? 1 / (double)largest : 0;                                   \
    for (int x = 0; x < count; x++)                                                                \
      scaled[x] = (float)((double)given[x] * factor);                                              \
    return invalid ? NAN : (double)largest;                                                        \
  }
FOR_EACH_TYPE(DEFINE_SCALE)

static double scale_weights(idepth_type type, const void* given, const uint8_t* excluded, int count,
                            float* scaled) {
  switch (type) {
#define SCALE_CASE(tag, T)                                                                         \
  case tag:                                                                                        \
    return scale_##T(given, excluded, count, scaled);
    FOR_EACH_TYPE(SCALE_CASE)
  }
  return NAN;
}

static void weigh(const float* weights, int count, float* values) {
  for (int x = 0; x < count; x += LANES)
    store(values + x, load(values + x) * load(weights + x));
}

#endif
