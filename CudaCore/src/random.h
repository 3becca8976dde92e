/* A small seeded generator (SplitMix64), the same on every machine. */
#ifndef IDEPTH_RANDOM_H
#define IDEPTH_RANDOM_H

#include <stdint.h>

static inline uint64_t random_bits(uint64_t* state) {
  uint64_t bits = *state += UINT64_C(0x9e3779b97f4a7c15);
  bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
  return bits ^ (bits >> 31);
}

static inline double random_between(uint64_t* state, double low, double high) {
  return low + (high - low) * (double)(random_bits(state) >> 11) * 0x1p-53;
}

#endif
