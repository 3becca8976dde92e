/* A kernel is written once with `type` and `kind` as parameters. These macros choose among
 * inlined copies of CALL(type, kind), in which they are constants. */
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

INLINE int two_lines(idepth_type type) {
  return 2 * CACHE_LINE / (int)type_size(type);
}

/* Call it once every two cache lines. A tile of floats is long enough for the hardware to follow;
 * one of integers is not, and the next is fetched whole. */
INLINE void fetch_ahead(idepth_type type, tile_pass pass, const void* const rows[QUAD], int x) {
  for (int r = 0; r < QUAD; r++) {
    if (pass != ONLY_PASS) {
      prefetch(rows[r], (TILE + (pass == SECOND_PASS ? TILE / 2 : 0) + x / 2) * type_size(type));
      continue;
    }
    const int64_t offset = (x + (type == IDEPTH_FLOAT32 ? 96 : TILE)) * type_size(type);
    prefetch(rows[r], offset);
    prefetch(rows[r], offset + CACHE_LINE);
  }
}

INLINE const mask_shape* shape_of(row_format format) {
  static const mask_shape ready_floats = {.kind = SHAPE_UNIT};
  return format.shape ? format.shape : &ready_floats;
}

#define CHEAP_KINDS(CALL, type)                                                                    \
  (kind == SHAPE_RAMP       ? CALL(type, SHAPE_RAMP)                                               \
   : kind == SHAPE_TENT     ? CALL(type, SHAPE_TENT)                                               \
   : kind == SHAPE_INTERVAL ? CALL(type, SHAPE_INTERVAL)                                           \
   : kind == SHAPE_NONZERO  ? CALL(type, SHAPE_NONZERO)                                            \
                            : CALL(type, SHAPE_UNIT))

#define MASK_KINDS(CALL, type)                                                                     \
  (kind == SHAPE_CDF    ? CALL(type, SHAPE_CDF)                                                    \
   : kind == SHAPE_BELL ? CALL(type, SHAPE_BELL)                                                   \
                        : CHEAP_KINDS(CALL, type))

#define ALL_KINDS(CALL, type)                                                                      \
  (kind == SHAPE_LEVEL ? CALL(type, SHAPE_LEVEL) : MASK_KINDS(CALL, type))

#define NARROW_TYPES(KINDS, CALL, type)                                                            \
  ((type) == IDEPTH_UINT8    ? KINDS(CALL, IDEPTH_UINT8)                                           \
   : (type) == IDEPTH_UINT16 ? KINDS(CALL, IDEPTH_UINT16)                                          \
   : (type) == IDEPTH_INT16  ? KINDS(CALL, IDEPTH_INT16)                                           \
                             : KINDS(CALL, IDEPTH_FLOAT32))

#endif
