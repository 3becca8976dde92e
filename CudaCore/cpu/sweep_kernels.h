/* The kernels of the sweep; part of kernels.c. */
#ifndef IDEPTH_SWEEP_KERNELS_H
#define IDEPTH_SWEEP_KERNELS_H

#include "specialize.h"

INLINE floats unclamped_mask(shape_kind kind, narrow_shape shape, floats values) {
  return kind == SHAPE_UNIT ? values : apply_shape(kind, shape, values);
}

/* Returns `seen`, which has watched the values. */
INLINE uints combine_vector(idepth_type type, shape_kind kind, narrow_shape shape,
                            const void* const rows[QUAD], floats factors[PAIR][QUAD],
                            float* const references[PAIR], int width, int x, uints seen) {
  floats sums[PAIR] = {{0}};
  for (int r = 0; r < QUAD; r++) {
    const floats values = load_as(type, rows[r], x), u = unclamped_mask(kind, shape, values);
    seen = watch(kind, type, seen, values);
    for (int k = 0; k < width; k++)
      sums[k] = r == 0 ? factors[k][r] * u : sums[k] + factors[k][r] * u;
  }
  for (int k = 0; k < width; k++)
    store(references[k] + x, load(references[k] + x) + sums[k]);
  return seen;
}

INLINE uints dot_vector(idepth_type type, shape_kind kind, narrow_shape shape,
                        const void* const rows[QUAD], const float* const against[PAIR], int width,
                        int x, floats sums[PAIR * QUAD], uints seen) {
  for (int r = 0; r < QUAD; r++) {
    const floats values = load_as(type, rows[r], x), u = unclamped_mask(kind, shape, values);
    seen = watch(kind, type, seen, values);
    for (int k = 0; k < width; k++)
      sums[k * QUAD + r] += u * load(against[k] + x);
  }
  return seen;
}

/* A float sum takes 16 terms, then 4 such sums are added, and the rest is in double. Equal terms
 * are the worst case, and longer sums of them miss 1e-6. */
INLINE bool sweep_quads_as(idepth_type type, shape_kind kind, narrow_shape shape, int count,
                           const combine_quad* their_combine, int combine_width,
                           dot_quad* their_dot, int dot_width) {
  enum { RUN = 16 * LANES < STRIP ? 16 * LANES : STRIP, BLOCK = 4 * RUN };
  const combine_quad combine = *their_combine;
  const dot_quad dot = *their_dot;
  const void* const* fresh_rows = combine_width > 0 ? combine.rows : dot.rows;
  const int line = values_a_line(type);
  floats factors[PAIR][QUAD];
  for (int k = 0; k < combine_width; k++)
    for (int r = 0; r < QUAD; r++)
      factors[k][r] = splat(combine.coefficients[k][r]);
  doubles tile_sums[PAIR * QUAD] = {{0}};
  uints seen = {0};
  for (int block = 0; block < count; block += BLOCK) {
    floats block_sums[PAIR * QUAD] = {{0}};
    for (int run = block; run < block + BLOCK && run < count; run += RUN) {
      floats sums[PAIR * QUAD] = {{0}};
#pragma GCC unroll 1
      for (int start = run; start < run + RUN; start += line) {
        for (int r = 0; r < QUAD; r++)
          prefetch_row(type, fresh_rows[r], start);
#pragma GCC unroll 1
        for (int x = start; x < start + line; x += LANES) {
          if (combine_width > 0)
            seen = combine_vector(type, kind, shape, combine.rows, factors, combine.references,
                                  combine_width, x, seen);
          const uints watched =
              dot_vector(type, kind, shape, dot.rows, dot.against, dot_width, x, sums, seen);
          seen = combine_width > 0 ? seen : watched;
        }
      }
      for (int k = 0; k < dot_width * QUAD; k++)
        block_sums[k] += sums[k];
    }
    for (int k = 0; k < dot_width * QUAD; k++)
      tile_sums[k] += fold(block_sums[k]);
  }
  for (int k = 0; k < dot_width * QUAD; k++)
    their_dot->dots[k / QUAD][k % QUAD] = sum_lanes(tile_sums[k]);
  return saw_trouble(kind, seen);
}

#define DEFINE_SWEEP_QUADS(name, combine_width, dot_width)                                         \
  static bool name(row_format format, int count, const combine_quad* combine, dot_quad* dot) {     \
    enum { COMBINE_WIDTH = (combine_width), DOT_WIDTH = (dot_width) };                             \
    const shape_kind kind = shape_of(format)->kind;                                                \
    NARROW_TYPES(CHEAP_KINDS, SWEEP_QUADS, format.type)                                            \
  }
#define SWEEP_QUADS(type, kind)                                                                    \
  sweep_quads_as(type, kind, shape_of(format)->narrow, count, combine, COMBINE_WIDTH, dot,         \
                 DOT_WIDTH)
DEFINE_SWEEP_QUADS(dot_one, 0, 1)
DEFINE_SWEEP_QUADS(dot_two, 0, 2)
DEFINE_SWEEP_QUADS(combine_one, 1, 0)
DEFINE_SWEEP_QUADS(combine_two, 2, 0)
DEFINE_SWEEP_QUADS(combine_one_dot_two, 1, 2)
DEFINE_SWEEP_QUADS(combine_two_dot_two, 2, 2)

static bool sweep_quads(row_format format, int count, const combine_quad* combine, dot_quad* dot) {
  if (combine->width == 0)
    return (dot->width == 1 ? dot_one : dot_two)(format, count, combine, dot);
  if (dot->width == 0)
    return (combine->width == 1 ? combine_one : combine_two)(format, count, combine, dot);
  return (combine->width == 1 ? combine_one_dot_two : combine_two_dot_two)(format, count, combine,
                                                                           dot);
}

static void add_to_field(const float* restrict values, double scale, int count,
                         double* restrict field) {
  for (int x = 0; x < count; x++)
    field[x] += scale * values[x];
}

static double overlap(const float* u, const float* reference, const float* weights, int count) {
  doubles tile_sum = {0};
  for (int run = 0; run < count; run += 8 * LANES) {
    floats sum = splat(0);
    for (int x = run; x < run + 8 * LANES; x += LANES)
      sum += smaller(load(u + x), load(reference + x)) * load(weights + x);
    tile_sum += fold(sum);
  }
  return sum_lanes(tile_sum);
}

#endif
