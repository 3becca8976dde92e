/* Ranks, outlier rules and band sizes, on cases small enough to work out on paper. */
#include "check.h"

#include <string.h>

/* Sorted: .1 .62 .7 .8 .8 .9. Q1 = .64 and Q3 = .8, so the fence is .64 - .16 * factor. */
static const double depth[] = {0.8, 0.1, 0.9, 0.8, 0.62, 0.7};

static void check_rule(const int32_t* cluster, idepth_outlier_rule rule, double parameter,
                       const char* ranks, const char* outliers) {
  describe("rule %d, parameter %g", rule, parameter);
  int64_t rank[COUNT(depth)];
  uint8_t outlier[COUNT(depth)];
  CHECK_OK(idepth_rank(depth, cluster, COUNT(depth), rule, parameter, rank, outlier));
  for (int i = 0; i < COUNT(depth); i++)
    CHECK(rank[i] == ranks[i] - '0' && outlier[i] == outliers[i] - '0');
}

int main(void) {
  check_rule(NULL, IDEPTH_OUTLIERS_NONE, 0, "261354", "000000");
  check_rule(NULL, IDEPTH_OUTLIERS_FENCE, 1.5, "261354", "010000");
  check_rule(NULL, IDEPTH_OUTLIERS_FENCE, 0.13, "261354", "010000");
  check_rule(NULL, IDEPTH_OUTLIERS_FENCE, 0.12, "261354", "010010");
  check_rule(NULL, IDEPTH_OUTLIERS_FENCE, 3.4, "261354", "000000");
  check_rule(NULL, IDEPTH_OUTLIERS_COUNT, 4, "261354", "010111");
  check_rule(NULL, IDEPTH_OUTLIERS_DEPTH, 0.7, "261354", "010010");
  check_rule((int32_t[]){1, 0, 1, 0, 0, 1}, IDEPTH_OUTLIERS_COUNT, 1, "231123", "010001");

  describe("the fence");
  double fence = 0;
  CHECK_OK(idepth_fence(depth, COUNT(depth), 1.5, &fence));
  CHECK_NEAR(fence, 0.4, 1e-6);
  CHECK(idepth_fence(depth, COUNT(depth), -1, &fence) == IDEPTH_ERROR_ARGUMENT);

  describe("band sizes");
  CHECK(idepth_band_size(50, 24) == 12 && idepth_band_size(50, 25) == 13);
  CHECK(idepth_band_size(100, 7) == 7 && idepth_band_size(0.001, 7) == 1);
  CHECK(idepth_band_size(2.2, 500) == 11);
  CHECK(idepth_band_size(0, 7) == -1 && idepth_band_size(100.5, 7) == -1);
  return finish();
}
