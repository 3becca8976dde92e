/* Bad input gives a status, automatic masks choose as documented, and work can be cancelled. */
#include "fixture.h"

#include <math.h>

static idepth_report report;
static idepth_depths depths;

static idepth_status attempt(fixture* f, idepth_mask mask) {
  const idepth_execution execution = {sizeof execution, .report = &report};
  mask.struct_size = sizeof mask;
  store(f, IDEPTH_FLOAT32, 1);
  depths = new_depths(f->n);
  return idepth_compute(&f->ensemble, &mask, NULL, &execution, &depths);
}

static void check_automatic(void) {
  describe("automatic");
  const idepth_mask automatic = {0};
  fixture* f = random_fixture(4, 5000, IDEPTH_PROBABILITY, IDEPTH_UINT8);
  CHECK_OK(attempt(f, automatic));
  CHECK(depths.model == IDEPTH_PROBABILITY);
  const idepth_depths zero_one = depths;
  for (int64_t x = 0; x < f->m; x++)
    f->values[2 * f->m + x] *= 255;
  CHECK_OK(attempt(f, automatic));
  CHECK(depths.model == IDEPTH_LABEL);
  for (int64_t i = 0; i < f->n; i++)
    CHECK_NEAR(depths.depth[i], zero_one.depth[i], 1e-7);
  CHECK(attempt(f, (idepth_mask){.model = IDEPTH_PROBABILITY}) == IDEPTH_ERROR_VALUES);
  CHECK(report.member == 2 && report.range[0] == 0 && report.range[1] == 255);

  f->values[4 * f->m - 1] = 7;
  CHECK(attempt(f, automatic) == IDEPTH_ERROR_VALUES);
  CHECK(report.member == 3 && report.range[1] == 7);
  double values[3], range[2];
  int32_t count = 0;
  CHECK_OK(idepth_distinct_values(&f->ensemble, NULL, values, 3, &count));
  CHECK(count == 3 && values[0] == 0 && values[1] == 1 && values[2] == 7);
  CHECK_OK(idepth_value_range(&f->ensemble, NULL, range));
  CHECK(range[0] == 0 && range[1] == 255);
}

static void check_values_and_weights(void) {
  describe("values and weights");
  const idepth_mask probability = {.model = IDEPTH_PROBABILITY};
  const double bad[] = {-0.002, INFINITY, NAN};
  for (int k = 0; k < COUNT(bad); k++) {
    fixture* f = random_fixture(3, 3000, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
    f->values[10] = k == 2 ? 1.002 : bad[k];
    CHECK(attempt(f, probability) == IDEPTH_ERROR_VALUES && report.member == 0);
    f->values[10] = 0;
    add_random_weights(f);
    f->weights[2999] = bad[k];
    CHECK(attempt(f, probability) == IDEPTH_ERROR_WEIGHTS);
    f->weights = NULL;
    add_random_member_weights(f);
    f->member_weights[1] = bad[k];
    CHECK(attempt(f, probability) == IDEPTH_ERROR_MEMBER_WEIGHTS);
  }
}

static void check_arguments(void) {
  describe("arguments");
  fixture* f = random_fixture(3, 10, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
  CHECK(attempt(f, (idepth_mask){.model = IDEPTH_BAND}) == IDEPTH_ERROR_MASK);
  CHECK(attempt(f, (idepth_mask){.model = IDEPTH_BELOW, .width = -1}) == IDEPTH_ERROR_MASK);
  CHECK(attempt(f, (idepth_mask){.model = IDEPTH_BELOW, .isovalue = NAN}) == IDEPTH_ERROR_MASK);
  CHECK(attempt(f, (idepth_mask){.model = IDEPTH_NORMALIZED, .range = {2, 1}}) ==
        IDEPTH_ERROR_MASK);
  CHECK(attempt(f, (idepth_mask){.threshold = 1.5}) == IDEPTH_ERROR_MASK);
  CHECK(attempt(f, (idepth_mask){.model = 99}) == IDEPTH_ERROR_ARGUMENT);
  CHECK(idepth_compute(NULL, NULL, NULL, NULL, &depths) == IDEPTH_ERROR_ARGUMENT);
  CHECK(idepth_compute(&f->ensemble, NULL, NULL, NULL, NULL) == IDEPTH_ERROR_ARGUMENT);

  /* A caller built against an older header passes a shorter struct. */
  idepth_depths shorter = {offsetof(idepth_depths, inclusion_in), depths.depth, .mass_cv = -1};
  CHECK_OK(idepth_compute(&f->ensemble, NULL, NULL, NULL, &shorter));
  CHECK(shorter.mass_cv == -1 && shorter.depth[0] > 0);

  f->arrays[1].values = NULL;
  CHECK(idepth_compute(&f->ensemble, NULL, NULL, NULL, &depths) == IDEPTH_ERROR_ARGUMENT);
  f->ensemble.member_count = IDEPTH_MAX_MEMBERS + 1;
  CHECK(idepth_compute(&f->ensemble, NULL, NULL, NULL, &depths) == IDEPTH_ERROR_LIMIT);
}

typedef struct progress_log {
  double last, stop_at;
} progress_log;

static int on_progress(void* context, double fraction) {
  progress_log* log = context;
  CHECK(fraction >= log->last && fraction <= 1);
  log->last = fraction;
  return fraction > log->stop_at;
}

static void check_progress(void) {
  describe("progress");
  fixture* f = random_fixture(3, 100000, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
  store(f, IDEPTH_FLOAT32, 1);
  progress_log log = {0, 2};
  const idepth_execution execution = {sizeof execution, 1, .progress = on_progress,
                                      .context = &log};
  depths = new_depths(f->n);
  CHECK_OK(idepth_compute(&f->ensemble, NULL, NULL, &execution, &depths));
  CHECK_NEAR(log.last, 1, 1e-9);
  log = (progress_log){0, 0.3};
  CHECK(idepth_compute(&f->ensemble, NULL, NULL, &execution, &depths) == IDEPTH_CANCELLED);
  CHECK(log.last < 0.5);
}

int main(void) {
  check_automatic();
  check_values_and_weights();
  check_arguments();
  check_progress();
  return finish();
}
