#include "fixture.h"
#include "definition.h"

#include <math.h>

fixture* new_fixture(int64_t n, int64_t m) {
  fixture* f = allocate(1, sizeof *f);
  f->n = n;
  f->m = m;
  f->values = allocate(n * m, sizeof(double));
  f->arrays = allocate(n, sizeof(idepth_array));
  return f;
}

fixture* random_fixture(int64_t n, int64_t m, idepth_model model, int type) {
  fixture* f = new_fixture(n, m);
  const bool whole = model == IDEPTH_LABEL || (type != IDEPTH_FLOAT32 && type != IDEPTH_FLOAT64);
  const double top = model <= IDEPTH_PROBABILITY ? 1 : model == IDEPTH_LABEL ? 5 : 100;
  for (int64_t i = 0; i < n; i++) {
    const int64_t gap = (int64_t)(uniform() * (double)m), gap_end = gap + m / 2 * (i % 2);
    for (int64_t x = 0; x < m; x++) {
      const double value = x >= gap && x < gap_end ? 0 : top * uniform();
      f->values[i * m + x] = whole ? round(value) : value;
    }
  }
  return f;
}

void add_random_weights(fixture* f) {
  f->weights = allocate(f->m, sizeof(double));
  for (int64_t x = 0; x < f->m; x++)
    f->weights[x] = x % 7 == 3 ? 0 : exp(6 * uniform());
}

void add_random_member_weights(fixture* f) {
  f->member_weights = allocate(f->n, sizeof(double));
  for (int64_t i = 0; i < f->n; i++)
    f->member_weights[i] = i % 5 == 4 ? 0 : 0.1 + uniform();
}

#define STORE_AS(tag, T)                                                                           \
  if (type == (tag)) {                                                                             \
    T* typed = (T*)allocate((m - 1) * stride + 2, sizeof(T)) + 1;                                  \
    for (int64_t x = 0; x < m; x++)                                                                \
      values[x] = (double)(typed[x * stride] = (T)values[x]);                                      \
    return (idepth_array){typed, tag, stride};                                                     \
  }

static idepth_array store_member(double* values, int64_t m, int type, int32_t stride) {
  STORE_AS(IDEPTH_FLOAT32, float)
  STORE_AS(IDEPTH_FLOAT64, double)
  STORE_AS(IDEPTH_INT8, int8_t)
  STORE_AS(IDEPTH_UINT8, uint8_t)
  STORE_AS(IDEPTH_INT16, int16_t)
  STORE_AS(IDEPTH_UINT16, uint16_t)
  STORE_AS(IDEPTH_INT32, int32_t)
  STORE_AS(IDEPTH_UINT32, uint32_t)
  STORE_AS(IDEPTH_INT64, int64_t)
  STORE_AS(IDEPTH_UINT64, uint64_t)
  return (idepth_array){0};
}

void store(fixture* f, int type, int32_t stride) {
  for (int64_t i = 0; i < f->n; i++)
    f->arrays[i] = store_member(f->values + i * f->m, f->m,
                                type == MIXED_TYPES ? (int)(i % TYPE_COUNT) : type, stride);
  f->piece = (idepth_piece){f->m, f->arrays, {f->weights, IDEPTH_FLOAT64}};
  f->ensemble = (idepth_ensemble){sizeof f->ensemble, f->n, f->member_weights, &f->piece, 1};
}

idepth_mask example_mask(int which) {
  static const double labels[] = {2, 4, 0, 2};
  const size_t size = sizeof(idepth_mask);
  const idepth_mask masks[MASK_COUNT] = {
      {size, IDEPTH_PROBABILITY},
      {size, IDEPTH_LABEL},
      {size, IDEPTH_LABEL, .labels = labels, .label_count = 1},
      {size, IDEPTH_LABEL, .labels = labels, .label_count = 4},
      {size, IDEPTH_NORMALIZED},
      {size, IDEPTH_NORMALIZED, .range = {20.5, 70}},
      {size, IDEPTH_BELOW, IDEPTH_LINEAR, 40},
      {size, IDEPTH_ABOVE, IDEPTH_LINEAR, 40},
      {size, IDEPTH_BELOW, IDEPTH_LINEAR, 40.3, 11},
      {size, IDEPTH_ABOVE, IDEPTH_LINEAR, 40.3, 11},
      {size, IDEPTH_BELOW, IDEPTH_GAUSSIAN, 40.3, 11},
      {size, IDEPTH_ABOVE, IDEPTH_GAUSSIAN, 40.3, 11},
      {size, IDEPTH_BAND, IDEPTH_LINEAR, 40.3, 11},
      {size, IDEPTH_BAND, IDEPTH_GAUSSIAN, 40.3, 11},
  };
  return masks[which];
}

idepth_depths new_depths(int64_t n) {
  return (idepth_depths){sizeof(idepth_depths),       allocate(n, sizeof(double)),
                         allocate(n, sizeof(double)), allocate(n, sizeof(double)),
                         allocate(n, sizeof(double)), allocate(n, sizeof(int64_t))};
}

idepth_depths compute(const fixture* f, const idepth_mask* mask, idepth_method method,
                      const idepth_execution* execution) {
  idepth_depths depths = new_depths(f->n);
  const idepth_options options = {sizeof options, method};
  CHECK_OK(idepth_compute(&f->ensemble, mask, &options, execution, &depths));
  return depths;
}

void check_against_definition(const fixture* f, const idepth_mask* mask,
                              const idepth_execution* execution) {
  const double* u = defined_masks(f, mask);
  for (idepth_method method = IDEPTH_PID; method <= IDEPTH_PID_MEAN; method++) {
    const idepth_depths expected =
        method == IDEPTH_PID ? defined_pid(f, u) : defined_pid_mean(f, u);
    const idepth_depths actual = compute(f, mask, method, execution);
    for (int64_t i = 0; i < f->n; i++) {
      CHECK_NEAR(actual.depth[i], expected.depth[i], 1e-6);
      CHECK_NEAR(actual.inclusion_in[i], expected.inclusion_in[i], 1e-6);
      CHECK_NEAR(actual.inclusion_out[i], expected.inclusion_out[i], 1e-6);
      CHECK_NEAR(actual.mass[i], expected.mass[i], 4e-6 * expected.mass[i]);
      CHECK(actual.missing[i] == expected.missing[i]);
    }
    CHECK_NEAR(actual.mass_cv, expected.mass_cv, 1e-5);
  }
}
