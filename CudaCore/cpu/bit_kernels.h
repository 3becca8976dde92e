/* The kernels on bit sets; part of kernels.c. */
#ifndef IDEPTH_BIT_KERNELS_H
#define IDEPTH_BIT_KERNELS_H

#include "specialize.h"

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

enum { WORDS = TILE / 64 };

#ifdef X86
/* A byte shuffle looks up the bit counts of a whole vector of nibbles. */
INLINE int32_t common_bits(const uint64_t* a, const uint64_t* b) {
  typedef uint8_t bytes __attribute__((vector_size(sizeof(uints))));
  uints table;
  for (int lane = 0; lane < LANES; lane++)
    table[lane] = 0x02010100U + 0x01010101U * (uint32_t)__builtin_popcount(lane % 4);
  bytes counts = {0};
#pragma GCC unroll 8
  for (int word = 0; word < WORDS; word += LANES / 2) {
    uints left, right;
    memcpy(&left, a + word, sizeof left);
    memcpy(&right, b + word, sizeof right);
    const uints low = left & (right & 0x0f0f0f0f), high = left >> 4 & (right >> 4 & 0x0f0f0f0f);
    counts += (bytes)X86(shuffle_epi8)((native_ints)table, (native_ints)low) +
              (bytes)X86(shuffle_epi8)((native_ints)table, (native_ints)high);
  }
  const native_ints sums = X86(sad_epu8)((native_ints)counts, (native_ints){0});
  int64_t count = 0;
  for (int lane = 0; lane < LANES / 2; lane++)
    count += sums[lane];
  return (int32_t)count;
}
#else
INLINE int32_t common_bits(const uint64_t* a, const uint64_t* b) {
  int32_t count = 0;
  for (int word = 0; word < WORDS; word++)
    count += __builtin_popcountll(a[word] & b[word]);
  return count;
}
#endif

static void count_common(const uint64_t* restrict sets, int set_count, const void* row,
                         int64_t value_size, int32_t* restrict counts) {
  const int64_t tile_size = TILE * value_size;
  const int64_t share = ceil_div(tile_size / CACHE_LINE, set_count) * CACHE_LINE;
  for (int set = 0; set < set_count; set++) {
    for (int64_t at = set * share; at < min64((set + 1) * share, tile_size); at += CACHE_LINE)
      prefetch(row, tile_size + at);
    counts[set] = common_bits(sets + set * WORDS, sets + (set_count - 1) * WORDS);
  }
}

#endif
