/* The kernels that look at raw values; part of kernels.c. */
#ifndef IDEPTH_SURVEY_KERNELS_H
#define IDEPTH_SURVEY_KERNELS_H

#include "specialize.h"

#include <math.h>

static void widen_summary(value_summary* summary, double lowest, double highest, double positive) {
  summary->lowest = lowest < summary->lowest ? lowest : summary->lowest;
  summary->highest = highest > summary->highest ? highest : summary->highest;
  if (positive > 0 && positive < summary->lowest_positive)
    summary->lowest_positive = positive;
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

static int64_t leading_zeros(const void* data, int64_t size) {
  enum { STEP = 8 * CACHE_LINE };
  const char* bytes = data;
  int64_t at = 0;
  if (size >= 8 && memcmp(bytes, "\0\0\0\0\0\0\0", 8) != 0) /* dense data leaves after one line */
    return 0;
  for (; at + STEP <= size; at += STEP) {
    uint64_t words __attribute__((vector_size(sizeof(ints)))) = {0};
    uint64_t any = 0;
    for (int offset = 0; offset < STEP; offset += (int)sizeof words) {
      __typeof__(words) next;
      memcpy(&next, bytes + at + offset, sizeof next);
      words |= next;
    }
    for (int lane = 0; lane < LANES / 2; lane++)
      any |= words[lane];
    if (any)
      return at;
  }
  for (int64_t rest = at; rest < size; rest++)
    if (bytes[rest])
      return at;
  return size;
}

#endif
