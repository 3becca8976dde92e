/* The inner loops. kernels.c is compiled once for each instruction set. */
#ifndef IDEPTH_KERNELS_H
#define IDEPTH_KERNELS_H

#include "shape.h"

/* Vector kernels take a count of at most TILE that is a multiple of STRIP. They work on QUAD
 * members at a time: four streams keep more loads in flight and share the reference. */
enum { STRIP = 128, QUAD = 4 };

/* How the rows of a tile become masks: `shape` applied to `type`, or, if NULL, ready floats. */
typedef struct row_format {
  const mask_shape* shape;
  idepth_type type;
} row_format;

/* What dot finds beside the dot products; each includes the one before. */
typedef enum dot_extras { DOTS_ONLY, WITH_MASSES, WITH_CHECK } dot_extras;

typedef struct value_summary {
  double lowest, highest, lowest_positive;
  int64_t missing;
} value_summary;

static inline bool holds_probabilities(const value_summary* summary) {
  return summary->lowest >= -PROBABILITY_SLACK && summary->highest <= 1 + PROBABILITY_SLACK;
}

typedef struct cpu_kernels {
  /* reference += sum of coefficient * u. Returns true if a value may be NaN or, for SHAPE_UNIT,
   * outside [0, 1]. SHAPE_UNIT does not clamp here or in dot: decode such tiles first. */
  bool (*combine)(row_format format, const void* const rows[QUAD], const float coefficients[QUAD],
                  int count, float* reference);
  /* dots = sum of u * reference, masses = sum of u * weights. Returns as combine, if asked to. */
  bool (*dot)(row_format format, const void* const rows[QUAD], const float* reference,
              const float* weights, int count, dot_extras extras, double dots[QUAD],
              double masses[QUAD]);
  /* The sum of weights * min(u, reference). */
  double (*overlap)(const float* u, const float* reference, const float* weights, int count);
  /* u of any `count` <= TILE contiguous values, padded with zeros to a multiple of STRIP.
   * Returns as combine. */
  bool (*decode)(const mask_shape* shape, idepth_type type, const void* values, int count,
                 float* u);
  /* highest = max(highest, u), lowest = min(lowest, u). */
  void (*extremes)(const float* u, int count, float* highest, float* lowest);
  /* Widens the summary by the values where `counted` (optional) is positive. */
  void (*summarize)(idepth_type type, const void* values, int count, const float* counted,
                    value_summary* summary);
  /* Whether all bytes are 0. */
  bool (*is_blank)(const void* bytes, int64_t size);
  /* A bit for each of `count` <= TILE values of uint8, uint16 or int16, under SHAPE_UNIT, INTERVAL
   * or NONZERO. Returns false if probabilities are not 0 or 1. */
  bool (*pack_bits)(const mask_shape* shape, idepth_type type, const void* values, int count,
                    uint64_t bits[TILE / 64]);
  /* The bits that the last of the sets shares with each. Meanwhile fetches the tile after `row`. */
  void (*count_common)(const uint64_t* sets, int set_count, const void* row, int64_t value_size,
                       int32_t* counts);
} cpu_kernels;

/* Whether combine and dot can apply the shape themselves, without decode. */
static inline bool is_direct(const mask_shape* shape, idepth_type type) {
  return shape->kind <= SHAPE_NONZERO && !shape->needs_double &&
         (type == IDEPTH_FLOAT32 || type == IDEPTH_UINT8 || type == IDEPTH_UINT16 ||
          type == IDEPTH_INT16);
}

static inline int whole_strips(int count) {
  return (count + STRIP - 1) / STRIP * STRIP;
}

/* NULL if this build or this processor lacks the kernel. */
const cpu_kernels* idepth_find_kernels(idepth_kernel kernel);

#endif
