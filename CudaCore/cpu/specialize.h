/* A kernel is written once with `type` and `kind` as parameters. These macros inline it into a
 * switch that makes them constants: each returns CALL(type, kind). */
#ifndef IDEPTH_SPECIALIZE_H
#define IDEPTH_SPECIALIZE_H

#include "kernels.h"
#include "vector_shapes.h"

enum { CACHE_LINE = 64 };

INLINE floats load_as(idepth_type type, const void* row, int x) {
  switch (type) {
  case IDEPTH_UINT8:
    return load_uint8((const uint8_t*)row + x);
  case IDEPTH_UINT16:
    return load_uint16((const uint16_t*)row + x);
  case IDEPTH_INT16:
    return load_int16((const int16_t*)row + x);
  default:
    return in_register(load((const float*)row + x));
  }
}

INLINE int values_a_line(idepth_type type) {
  return CACHE_LINE / (int)type_size(type);
}

/* For a loop over a quad of rows. A tile of floats is long enough for the hardware to take over;
 * one of integers is not, and its next tile is fetched whole. */
INLINE void prefetch_row(idepth_type type, const void* row, int x) {
  prefetch(row, (x + (type == IDEPTH_FLOAT32 ? 128 : TILE)) * type_size(type));
}

INLINE const mask_shape* shape_of(row_format format) {
  static const mask_shape ready_floats = {.kind = SHAPE_UNIT};
  return format.shape ? format.shape : &ready_floats;
}

#define CHEAP_KINDS(CALL, type)                                                                    \
  switch (kind) {                                                                                  \
  case SHAPE_RAMP:                                                                                 \
    return CALL(type, SHAPE_RAMP);                                                                 \
  case SHAPE_TENT:                                                                                 \
    return CALL(type, SHAPE_TENT);                                                                 \
  case SHAPE_INTERVAL:                                                                             \
    return CALL(type, SHAPE_INTERVAL);                                                             \
  case SHAPE_NONZERO:                                                                              \
    return CALL(type, SHAPE_NONZERO);                                                              \
  default:                                                                                         \
    return CALL(type, SHAPE_UNIT);                                                                 \
  }

#define MASK_KINDS(CALL, type)                                                                     \
  if (kind == SHAPE_CDF)                                                                           \
    return CALL(type, SHAPE_CDF);                                                                  \
  if (kind == SHAPE_BELL)                                                                          \
    return CALL(type, SHAPE_BELL);                                                                 \
  CHEAP_KINDS(CALL, type)

#define ALL_KINDS(CALL, type)                                                                      \
  if (kind == SHAPE_LEVEL)                                                                         \
    return CALL(type, SHAPE_LEVEL);                                                                \
  MASK_KINDS(CALL, type)

#define NARROW_TYPES(KINDS, CALL, type)                                                            \
  switch (type) {                                                                                  \
  case IDEPTH_UINT8:                                                                               \
    KINDS(CALL, IDEPTH_UINT8)                                                                      \
  case IDEPTH_UINT16:                                                                              \
    KINDS(CALL, IDEPTH_UINT16)                                                                     \
  case IDEPTH_INT16:                                                                               \
    KINDS(CALL, IDEPTH_INT16)                                                                      \
  default:                                                                                         \
    KINDS(CALL, IDEPTH_FLOAT32)                                                                    \
  }

#endif
