/* The few vector operations that the kernels need, at the width of the instruction set that this
 * translation unit is compiled for. The rest is the compiler's generic vector arithmetic. */
#ifndef IDEPTH_SIMD_H
#define IDEPTH_SIMD_H

#include "common.h"

#if defined(KERNEL_AVX512)
#include <immintrin.h>
#define LANES 16
#define X86(name) _mm512_##name
typedef __m512i native_ints;
#elif defined(KERNEL_AVX2)
#include <immintrin.h>
#define LANES 8
#define X86(name) _mm256_##name
typedef __m256i native_ints;
#elif !defined(LANES)
#define LANES 4
#endif

#define INLINE static inline __attribute__((always_inline))

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef double doubles __attribute__((vector_size(4 * LANES)));
typedef int32_t ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t uints __attribute__((vector_size(4 * LANES)));

INLINE floats splat(float value) {
  return value - (floats){0};
}

INLINE floats load(const float* from) {
  floats loaded;
  memcpy(&loaded, from, sizeof loaded);
  return loaded;
}

/* Else GCC loads a value again for each use, and the copies fill the queue of waiting loads. */
INLINE floats in_register(floats values) {
#ifdef X86
  __asm__("" : "+v"(values));
#endif
  return values;
}

INLINE void store(float* to, floats values) {
  memcpy(to, &values, sizeof values);
}

INLINE floats keep_where(ints condition, floats values) {
  return (floats)(condition & (ints)values);
}

INLINE floats choose(ints condition, floats yes, floats no) {
  return (floats)((condition & (ints)yes) | (~condition & (ints)no));
}

INLINE floats absolute(floats values) {
  return (floats)((ints)values & INT32_MAX);
}

/* larger and smaller return `b` where `a` is NaN. */
#ifdef X86
INLINE floats larger(floats a, floats b) {
  return X86(max_ps)(a, b);
}

INLINE floats smaller(floats a, floats b) {
  return X86(min_ps)(a, b);
}

INLINE uints larger_bits(uints a, uints b) {
  return (uints)X86(max_epu32)((native_ints)a, (native_ints)b);
}

#define WIDEN(T, suffix, from)                                                                     \
  __typeof__(WIDEN_SOURCE_##suffix) packed = {0};                                                  \
  memcpy(&packed, from, LANES * sizeof(T));                                                        \
  return __builtin_convertvector((ints)X86(cvt##suffix##_epi32)(packed), floats)
#define WIDEN_SOURCE_epu8 _mm_setzero_si128()
#if LANES == 16
#define WIDEN_SOURCE_epu16 _mm256_setzero_si256()
#else
#define WIDEN_SOURCE_epu16 _mm_setzero_si128()
#endif
#define WIDEN_SOURCE_epi16 WIDEN_SOURCE_epu16
#else
INLINE floats larger(floats a, floats b) {
  return choose(a > b, a, b);
}

INLINE floats smaller(floats a, floats b) {
  return choose(a < b, a, b);
}

INLINE uints larger_bits(uints a, uints b) {
  return (uints)choose(a > b, (floats)a, (floats)b);
}

#define WIDEN(T, suffix, from)                                                                     \
  T packed __attribute__((vector_size(LANES * sizeof(T))));                                        \
  memcpy(&packed, from, sizeof packed);                                                            \
  return __builtin_convertvector(__builtin_convertvector(packed, ints), floats)
#endif

INLINE floats load_uint8(const uint8_t* from) {
#if defined(KERNEL_AVX2) /* a half-filled vector would take a detour through the stack */
  return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadl_epi64((const void*)from)));
#else
  WIDEN(uint8_t, epu8, from);
#endif
}

INLINE floats load_uint16(const uint16_t* from) {
  WIDEN(uint16_t, epu16, from);
}

INLINE floats load_int16(const int16_t* from) {
  WIDEN(int16_t, epi16, from);
}

/* The two halves added, in double. */
INLINE doubles fold(floats values) {
  union {
    floats whole;
    float __attribute__((vector_size(2 * LANES))) halves[2];
  } split = {values};
  return __builtin_convertvector(split.halves[0] + split.halves[1], doubles);
}

INLINE double sum_lanes(doubles values) {
  double sum = 0;
  for (int lane = 0; lane < LANES / 2; lane++)
    sum += values[lane];
  return sum;
}

INLINE uint32_t largest_lane(uints values) {
  uint32_t largest = 0;
  for (int lane = 0; lane < LANES; lane++)
    largest = values[lane] > largest ? values[lane] : largest;
  return largest;
}

/* The address may lie past the array, which is harmless for a prefetch but not for a pointer. */
INLINE void prefetch(const void* base, int64_t offset) {
  __builtin_prefetch((const void*)((uintptr_t)base + (uintptr_t)offset)); /* NOLINT */
}

#endif
