/* The kernels on bit sets; part of kernels.c. */
#ifndef IDEPTH_BIT_KERNELS_H
#define IDEPTH_BIT_KERNELS_H

#include "shape.h"
#include "simd.h"

#include <math.h>

/* Bit k of a lane comes from the k-th vector of a run: any order will do that all members share.
 * Inside is one unsigned comparison, value - low <= high - low; "not 0" is 1 to the top. */
#define DEFINE_PACK(T, U, least, most)                                                             \
  static bool pack_##T(const mask_shape* shape, const T* row, int count, uint64_t* bits) {         \
    typedef U vector __attribute__((vector_size(4 * LANES)));                                      \
    enum { DEPTH = 8 * sizeof(U), WIDTH = sizeof(vector) / sizeof(U) };                            \
    const bool interval = shape->kind == SHAPE_INTERVAL;                                           \
    const double first = interval ? fmax(ceil(shape->low), least) : 1;                             \
    const double last = interval ? fmin(floor(shape->high), most) : (U)-1;                         \
    if (!(first <= last)) {                                                                        \
      memset(bits, 0, TILE / 8);                                                                   \
      return true;                                                                                 \
    }                                                                                              \
    const U low = (U)(int)first, reach = (U)(int)(last - first);                                   \
    T padded[TILE];                                                                                \
    vector seen = {0};                                                                             \
    if (count < TILE) {                                                                            \
      for (int x = 0; x < TILE; x++)                                                               \
        padded[x] = x < count ? row[x] : 0;                                                        \
      row = padded;                                                                                \
    }                                                                                              \
    for (int run = 0; run < TILE; run += DEPTH * WIDTH) {                                          \
      vector packed = {0}, values;                                                                 \
      for (int k = 0; k < DEPTH; k++) {                                                            \
        memcpy(&values, row + run + k * WIDTH, sizeof values);                                     \
        seen |= values;                                                                            \
        packed |= (vector)(values - low <= reach) & (U)(1U << k);                                  \
      }                                                                                            \
      for (int x = count > run ? count - run : 0; x < DEPTH * WIDTH; x++) /* 0 may be inside */    \
        packed[x % WIDTH] &= (U) ~(1U << x / WIDTH);                                               \
      memcpy((char*)bits + run / 8, &packed, sizeof packed);                                       \
    }                                                                                              \
    return !shape->checks_range || largest_lane((uints)(seen & (U)~1U)) == 0;                      \
  }
DEFINE_PACK(uint8_t, uint8_t, 0, UINT8_MAX)
DEFINE_PACK(uint16_t, uint16_t, 0, UINT16_MAX)
DEFINE_PACK(int16_t, uint16_t, INT16_MIN, INT16_MAX)

static bool pack_bits(const mask_shape* shape, idepth_type type, const void* row, int count,
                      uint64_t* bits) {
  return type == IDEPTH_UINT8    ? pack_uint8_t(shape, row, count, bits)
         : type == IDEPTH_UINT16 ? pack_uint16_t(shape, row, count, bits)
                                 : pack_int16_t(shape, row, count, bits);
}

static void count_common(const uint64_t* sets, int set_count, const void* row, int64_t value_size,
                         int32_t* counts) {
  enum { WORDS = TILE / 64, LINE = 64 };
  const uint64_t* last = sets + (set_count - 1) * WORDS;
  const int64_t tile_size = TILE * value_size, lines_a_set = ceil_div(tile_size / LINE, set_count);
  for (int set = 0; set < set_count; set++) {
    for (int64_t line = set * lines_a_set; line < min64((set + 1) * lines_a_set, tile_size / LINE);
         line++)
      prefetch(row, tile_size + line * LINE);
    int64_t count = 0;
#pragma GCC unroll 32
    for (int word = 0; word < WORDS; word++)
      count += __builtin_popcountll(sets[set * WORDS + word] & last[word]);
    counts[set] = (int32_t)count;
  }
}

#endif
