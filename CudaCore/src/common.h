/* Small things that every file of the core needs. */
#ifndef IDEPTH_COMMON_H
#define IDEPTH_COMMON_H

#include "idepth.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Locations a tile: long enough for the hardware prefetcher, while 50 members stay in L2. */
enum { TILE = 2048 };

#define TRY(call)                                                                                  \
  do {                                                                                             \
    const idepth_status tried = (call);                                                            \
    if (tried != IDEPTH_OK)                                                                        \
      return tried;                                                                                \
  } while (0)

/* X(enum value, C type) for each value type. */
#define FOR_EACH_TYPE(X)                                                                           \
  X(IDEPTH_FLOAT32, float)                                                                         \
  X(IDEPTH_FLOAT64, double)                                                                        \
  X(IDEPTH_INT8, int8_t)                                                                           \
  X(IDEPTH_UINT8, uint8_t)                                                                         \
  X(IDEPTH_INT16, int16_t)                                                                         \
  X(IDEPTH_UINT16, uint16_t)                                                                       \
  X(IDEPTH_INT32, int32_t)                                                                         \
  X(IDEPTH_UINT32, uint32_t)                                                                       \
  X(IDEPTH_INT64, int64_t)                                                                         \
  X(IDEPTH_UINT64, uint64_t)

static inline int64_t min64(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline int64_t max64(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline int64_t ceil_div(int64_t a, int64_t b) {
  return (a + b - 1) / b;
}

/* The convention of the inclusion operator: a share of nothing is 0. */
static inline double share_of(double part, double whole) {
  return whole > 0 ? (part < whole ? part / whole : 1) : 0;
}

static inline int64_t type_size(idepth_type type) {
  switch (type) {
#define SIZE_CASE(tag, T)                                                                          \
  case tag:                                                                                        \
    return sizeof(T);
    FOR_EACH_TYPE(SIZE_CASE) /* NOLINT(bugprone-branch-clone) */
#undef SIZE_CASE
  }
  return 0;
}

static inline bool is_float_type(idepth_type type) {
  return type == IDEPTH_FLOAT32 || type == IDEPTH_FLOAT64;
}

static inline bool is_valid_array(const idepth_array* array) {
  return type_size(array->type) > 0 && array->stride >= 0;
}

static inline int64_t array_stride(const idepth_array* array) {
  return array->stride > 0 ? array->stride : 1;
}

static inline const void* array_at(const idepth_array* array, int64_t location) {
  return (const char*)array->values + location * array_stride(array) * type_size(array->type);
}

/* Zeroed memory; NULL only on failure, even for a count of 0. */
static inline void* new_array(int64_t count, size_t size) {
  return calloc(count > 0 ? (size_t)count : 1, size);
}

/* Copies a caller's struct, which may be older (shorter) or newer than ours. NULL gives defaults.
 */
static inline idepth_status adopt(void* ours, size_t size, const void* theirs) {
  memset(ours, 0, size);
  if (!theirs)
    return IDEPTH_OK;
  const size_t their_size = *(const size_t*)theirs;
  if (their_size < sizeof(size_t))
    return IDEPTH_ERROR_ARGUMENT;
  for (size_t byte = size; byte < their_size; byte++)
    if (((const char*)theirs)[byte] != 0)
      return IDEPTH_ERROR_UNSUPPORTED;
  memcpy(ours, theirs, their_size < size ? their_size : size);
  return IDEPTH_OK;
}

#endif
