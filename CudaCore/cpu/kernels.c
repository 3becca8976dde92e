/* Each kernel is written once with `type` and `kind` as parameters, and inlined into a switch that
 * makes them constants. */
#include "kernels.h"
#include "bit_kernels.h"
#include "vector_shapes.h"

#include <math.h>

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
    return load((const float*)row + x);
  }
}

INLINE floats direct_mask(shape_kind kind, narrow_shape shape, floats values) {
  return kind == SHAPE_UNIT ? values : apply_shape(kind, shape, values);
}

/* Memory stays busy through both phases of a tile: combine fetches the first half of the next
 * tile, and dot the second. Called once every two cache lines. */
INLINE void prefetch_next_tile(idepth_type type, const void* const rows[QUAD], int x, int half) {
  for (int r = 0; r < QUAD; r++)
    prefetch(rows[r], (TILE + half * TILE / 2 + x / 2) * type_size(type));
}

INLINE int two_lines(idepth_type type) {
  return 2 * CACHE_LINE / (int)type_size(type);
}

INLINE bool combine_as(idepth_type type, shape_kind kind, narrow_shape shape,
                       const void* const their_rows[QUAD], const float coefficients[QUAD],
                       int count, float* reference) {
  const void* const rows[QUAD] = {their_rows[0], their_rows[1], their_rows[2], their_rows[3]};
  const floats factors[QUAD] = {splat(coefficients[0]), splat(coefficients[1]),
                                splat(coefficients[2]), splat(coefficients[3])};
  uints seen = {0};
  for (int start = 0; start < count; start += two_lines(type)) {
    prefetch_next_tile(type, rows, start, 0);
    for (int offset = 0; offset < two_lines(type); offset += LANES) {
      const int x = start + offset;
      floats sum = splat(0);
      for (int r = 0; r < QUAD; r++) {
        const floats values = load_as(type, rows[r], x);
        const floats term = factors[r] * direct_mask(kind, shape, values);
        seen = watch(kind, type, seen, values);
        sum = r == 0 ? term : sum + term;
      }
      store(reference + x, load(reference + x) + sum);
    }
  }
  return saw_trouble(kind, seen);
}

/* A float sum takes 16 terms, then 4 such sums are added, and the rest is in double. Equal terms
 * are the worst case, and longer sums of them miss 1e-6. */
INLINE bool dot_as(idepth_type type, shape_kind kind, narrow_shape shape,
                   const void* const their_rows[QUAD], const float* reference, const float* weights,
                   int count, dot_extras extras, double dots[QUAD], double masses[QUAD]) {
  enum { RUN = 16 * LANES < STRIP ? 16 * LANES : STRIP, BLOCK = 4 * RUN };
  const void* const rows[QUAD] = {their_rows[0], their_rows[1], their_rows[2], their_rows[3]};
  const int step = two_lines(type) < RUN ? two_lines(type) : RUN;
  doubles tile_sums[2 * QUAD] = {{0}};
  uints seen = {0};
  for (int block = 0; block < count; block += BLOCK) {
    floats block_sums[2 * QUAD] = {{0}};
    for (int run = block; run < block + BLOCK && run < count; run += RUN) {
      floats sums[2 * QUAD] = {{0}};
      for (int start = run; start < run + RUN; start += step) {
        prefetch_next_tile(type, rows, start, 1);
#pragma GCC unroll 2
        for (int offset = 0; offset < step; offset += LANES) {
          const int x = start + offset;
          const floats against = load(reference + x), weight = load(weights + x);
          for (int r = 0; r < QUAD; r++) {
            const floats values = load_as(type, rows[r], x);
            const floats u = direct_mask(kind, shape, values);
            if (extras == WITH_CHECK)
              seen = watch(kind, type, seen, values);
            sums[r] += u * against;
            if (extras != DOTS_ONLY)
              sums[QUAD + r] += u * weight;
          }
        }
      }
      for (int k = 0; k < 2 * QUAD; k++)
        block_sums[k] += sums[k];
    }
    for (int k = 0; k < 2 * QUAD; k++)
      tile_sums[k] += fold(block_sums[k]);
  }
  for (int r = 0; r < QUAD; r++) {
    dots[r] = sum_lanes(tile_sums[r]);
    masses[r] = sum_lanes(tile_sums[QUAD + r]);
  }
  return saw_trouble(kind, seen);
}

#define DIRECT_KINDS(CALL, type)                                                                   \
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

#define DIRECT_TYPES(KINDS, CALL, type)                                                            \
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

static const mask_shape ready_floats = {.kind = SHAPE_UNIT};

static bool combine(row_format format, const void* const rows[QUAD], const float coefficients[QUAD],
                    int count, float* reference) {
  const mask_shape* shape = format.shape ? format.shape : &ready_floats;
  const shape_kind kind = shape->kind;
#define COMBINE(type, kind)                                                                        \
  combine_as(type, kind, shape->narrow, rows, coefficients, count, reference)
  DIRECT_TYPES(DIRECT_KINDS, COMBINE, format.type)
}

static bool dot(row_format format, const void* const rows[QUAD], const float* reference,
                const float* weights, int count, dot_extras extras, double dots[QUAD],
                double masses[QUAD]) {
  const mask_shape* shape = format.shape ? format.shape : &ready_floats;
  const shape_kind kind = shape->kind;
#define DOT_WITH(type, kind, extras)                                                               \
  dot_as(type, kind, shape->narrow, rows, reference, weights, count, extras, dots, masses)
#define DOT(type, kind)                                                                            \
  (extras == DOTS_ONLY     ? DOT_WITH(type, kind, DOTS_ONLY)                                       \
   : extras == WITH_MASSES ? DOT_WITH(type, kind, WITH_MASSES)                                     \
                           : DOT_WITH(type, kind, WITH_CHECK))
  DIRECT_TYPES(DIRECT_KINDS, DOT, format.type)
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

/* A Gaussian is one long chain of dependent steps, so several vectors go through it together. */
enum { CHAINS = 4 };

INLINE bool decode_as(idepth_type type, shape_kind kind, narrow_shape shape, const void* row,
                      int count, float* u) {
  uints seen = {0};
  for (int start = 0; start < count; start += CHAINS * LANES) {
    floats values[CHAINS];
    for (int k = 0; k < CHAINS; k++) {
      if (k * LANES * type_size(type) % CACHE_LINE == 0)
        prefetch(row, (TILE + start + k * LANES) * type_size(type));
      values[k] = load_as(type, row, start + k * LANES);
      seen = watch(kind, type, seen, values[k]);
    }
    for (int k = 0; k < CHAINS; k++)
      values[k] = apply_shape(kind, shape, values[k]);
    for (int k = 0; k < CHAINS; k++)
      store(u + start + k * LANES, values[k]);
  }
  return saw_trouble(kind, seen);
}

static bool decode_narrow(shape_kind kind, narrow_shape shape, idepth_type type, const void* row,
                          int count, float* u) {
#define DECODE(type, kind) decode_as(type, kind, shape, row, count, u)
#define ALL_KINDS(CALL, type)                                                                      \
  if (kind == SHAPE_CDF)                                                                           \
    return CALL(type, SHAPE_CDF);                                                                  \
  if (kind == SHAPE_BELL)                                                                          \
    return CALL(type, SHAPE_BELL);                                                                 \
  if (kind == SHAPE_LEVEL)                                                                         \
    return CALL(type, SHAPE_LEVEL);                                                                \
  DIRECT_KINDS(CALL, type)
  DIRECT_TYPES(ALL_KINDS, DECODE, type)
}

/* Does in double what a float would round: leaves t, or for a crisp shape u, with NaN kept. */
#define DEFINE_WIDE(tag, T)                                                                        \
  static void wide_##T(const mask_shape* shape, const T* restrict row, int count,                  \
                       float* restrict u) {                                                        \
    const double origin = shape->origin, scale = shape->scale;                                     \
    const double low = shape->low, high = shape->high;                                             \
    if (!shape_is_crisp(shape)) {                                                                  \
      for (int x = 0; x < count; x++)                                                              \
        u[x] = (float)(((double)row[x] - origin) * scale);                                         \
      return;                                                                                      \
    }                                                                                              \
    for (int x = 0; x < count; x++)                                                                \
      u[x] = isnan((double)row[x]) ? NAN : 0;                                                      \
    if (shape->kind == SHAPE_NONZERO)                                                              \
      for (int x = 0; x < count; x++)                                                              \
        u[x] += row[x] != 0 ? 1.0f : 0.0f;                                                         \
    if (shape->kind == SHAPE_INTERVAL)                                                             \
      for (int x = 0; x < count; x++)                                                              \
        u[x] += (((double)row[x] >= low) & ((double)row[x] <= high)) ? 1.0f : 0.0f;                \
    for (int64_t k = 0; k < shape->label_count; k++) {                                             \
      const double label = shape->labels[k];                                                       \
      for (int x = 0; x < count; x++)                                                              \
        u[x] += (double)row[x] == label ? 1.0f : 0.0f;                                             \
    }                                                                                              \
  }
FOR_EACH_TYPE(DEFINE_WIDE)

static bool decode(const mask_shape* shape, idepth_type type, const void* row, int count,
                   float* u) {
  const int padded = whole_strips(count);
  if (padded == count && type_fits_float(type) && type != IDEPTH_INT8 && !shape->needs_double &&
      shape->kind != SHAPE_LABELS)
    return decode_narrow(shape->kind, shape->narrow, type, row, count, u);

  switch (type) {
#define WIDE_CASE(tag, T)                                                                          \
  case tag:                                                                                        \
    wide_##T(shape, row, count, u);                                                                \
    break;
    FOR_EACH_TYPE(WIDE_CASE)
  }
  const size_t padding = (size_t)(padded - count) * sizeof *u;
  memset(u + count, 0, padding);
  const narrow_shape rest = {.scale = 1, .offset = shape->narrow.offset};
  const shape_kind kind = shape_is_crisp(shape) ? SHAPE_NONZERO : shape->kind;
  const bool trouble = decode_narrow(kind, rest, IDEPTH_FLOAT32, u, padded, u);
  memset(u + count, 0, padding);
  return trouble;
}

static void extremes(const float* u, int count, float* highest, float* lowest) {
  for (int x = 0; x < count; x += LANES) {
    store(highest + x, larger(load(u + x), load(highest + x)));
    store(lowest + x, smaller(load(u + x), load(lowest + x)));
  }
}

static void widen_summary(value_summary* summary, double lowest, double highest, double positive) {
  summary->lowest = fmin(summary->lowest, lowest);
  summary->highest = fmax(summary->highest, highest);
  if (positive > 0)
    summary->lowest_positive = fmin(summary->lowest_positive, positive);
}

/* Returns how many values it took: whole vectors only. */
static int summarize_floats(const float* row, int count, const float* counted,
                            value_summary* summary) {
  const floats none = splat(INFINITY);
  floats lowest = none, highest = -none, positive = none;
  ints missing = {0};
  int x = 0;
  for (; x + LANES <= count; x += LANES) {
    prefetch(row, (TILE + x) * (int64_t)sizeof *row);
    floats values = load(row + x);
    const ints counts = counted ? load(counted + x) > 0 : ~(ints){0};
    missing -= counts & ~(values >= -none);
    values = (floats)((ints)values | ~counts); /* all ones is a NaN, which is passed over */
    lowest = smaller(values, lowest);
    highest = larger(values, highest);
    positive = smaller((floats)((ints)values | (values <= 0)), positive);
  }
  for (int lane = 0; lane < LANES; lane++) {
    widen_summary(summary, lowest[lane], highest[lane], positive[lane]);
    summary->missing += missing[lane];
  }
  return x;
}

#define DEFINE_SUMMARIZE(tag, T)                                                                   \
  static void summarize_##T(const T* row, int first, int count, const float* counted,              \
                            value_summary* summary) {                                              \
    if (tag != IDEPTH_FLOAT32 && tag != IDEPTH_FLOAT64 && !counted) {                              \
      T lowest = row[0], highest = row[0];                                                         \
      for (int x = 0; x < count; x++) {                                                            \
        lowest = row[x] < lowest ? row[x] : lowest;                                                \
        highest = row[x] > highest ? row[x] : highest;                                             \
      }                                                                                            \
      T positive = highest;                                                                        \
      for (int x = 0; x < count; x++) {                                                            \
        const T candidate = row[x] > 0 ? row[x] : highest;                                         \
        positive = candidate < positive ? candidate : positive;                                    \
      }                                                                                            \
      widen_summary(summary, (double)lowest, (double)highest, (double)positive);                   \
      return;                                                                                      \
    }                                                                                              \
    value_summary seen = *summary;                                                                 \
    for (int x = first; x < count; x++) {                                                          \
      if (counted && !(counted[x] > 0))                                                            \
        continue;                                                                                  \
      const double value = (double)row[x], positive = value > 0 ? value : INFINITY;                \
      seen.missing += isnan(value) != 0;                                                           \
      seen.lowest = value < seen.lowest ? value : seen.lowest;                                     \
      seen.highest = value > seen.highest ? value : seen.highest;                                  \
      seen.lowest_positive = positive < seen.lowest_positive ? positive : seen.lowest_positive;    \
    }                                                                                              \
    *summary = seen;                                                                               \
  }
FOR_EACH_TYPE(DEFINE_SUMMARIZE)

static void summarize(idepth_type type, const void* row, int count, const float* counted,
                      value_summary* summary) {
  for (int64_t at = 0; type != IDEPTH_FLOAT32 && at < count * type_size(type); at += CACHE_LINE)
    prefetch(row, TILE * type_size(type) + at);
  const int first = type == IDEPTH_FLOAT32 ? summarize_floats(row, count, counted, summary) : 0;
  switch (type) {
#define SUMMARIZE_CASE(tag, T)                                                                     \
  case tag:                                                                                        \
    summarize_##T(row, first, count, counted, summary);                                            \
    break;
    FOR_EACH_TYPE(SUMMARIZE_CASE)
  }
}

static bool is_blank(const void* data, int64_t size) {
  enum { STEP = 4 * CACHE_LINE };
  const char* bytes = data;
  int64_t at = 0;
  /* Dense data leaves here, after one cache line. */
  if (size >= 8 && memcmp(bytes, "\0\0\0\0\0\0\0", 8) != 0)
    return false;
  for (; at + STEP <= size; at += STEP) {
    uint64_t words __attribute__((vector_size(sizeof(ints)))) = {0};
    for (int offset = 0; offset < STEP; offset += (int)sizeof words) {
      __typeof__(words) next;
      memcpy(&next, bytes + at + offset, sizeof next);
      words |= next;
    }
    for (int line = 0; line < STEP; line += CACHE_LINE)
      prefetch(bytes, at + line + 8 * (int64_t)STEP);
    uint64_t any = 0;
    for (int lane = 0; lane < LANES / 2; lane++)
      any |= words[lane];
    if (any)
      return false;
  }
  for (; at < size; at++)
    if (bytes[at])
      return false;
  return true;
}

const cpu_kernels KERNEL_TABLE = {combine,   dot,      overlap,   decode,      extremes,
                                  summarize, is_blank, pack_bits, count_common};
