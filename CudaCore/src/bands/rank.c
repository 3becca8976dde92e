/* Ranks, outliers and band sizes: everything that needs only the depths. */
#include "common.h"

#include <math.h>

typedef struct ranked_member {
  double depth;
  int64_t member;
  int32_t cluster;
} ranked_member;

static int deepest_first(const void* left, const void* right) {
  const ranked_member *a = left, *b = right;
  if (a->cluster != b->cluster)
    return a->cluster < b->cluster ? -1 : 1;
  if (a->depth != b->depth)
    return a->depth > b->depth ? -1 : 1;
  return a->member < b->member ? -1 : 1;
}

static double quantile(const ranked_member* descending, int64_t count, double probability) {
  const double position = (1 - probability) * (double)(count - 1);
  const int64_t before = (int64_t)position;
  const double first = descending[before].depth;
  const double next = descending[min64(before + 1, count - 1)].depth;
  return first + (position - (double)before) * (next - first);
}

/* Members of equal depth differ by rounding, which must not make outliers when the IQR is 0. */
static double fence(const ranked_member* descending, int64_t count, double factor) {
  const double rounding = 5e-7;
  const double q1 = quantile(descending, count, 0.25), q3 = quantile(descending, count, 0.75);
  return q1 - factor * (q3 - q1) - rounding;
}

static void rank_cluster(const ranked_member* descending, int64_t count, idepth_outlier_rule rule,
                         double parameter, int64_t* rank, uint8_t* outlier) {
  const double least_depth = rule == IDEPTH_OUTLIERS_FENCE   ? fence(descending, count, parameter)
                             : rule == IDEPTH_OUTLIERS_DEPTH ? parameter
                                                             : -INFINITY;
  for (int64_t k = 0; k < count; k++) {
    const bool among_lowest = rule == IDEPTH_OUTLIERS_COUNT && (double)(count - k) <= parameter;
    rank[descending[k].member] = k + 1;
    outlier[descending[k].member] = among_lowest || descending[k].depth < least_depth;
  }
}

/* The caller frees `order`. */
static idepth_status sort_members(const double* depth, const int32_t* cluster, int64_t member_count,
                                  double parameter, ranked_member** order) {
  if (!depth || member_count < 1 || !(parameter >= 0) || isinf(parameter))
    return IDEPTH_ERROR_ARGUMENT;
  for (int64_t i = 0; i < member_count; i++)
    if (!isfinite(depth[i]))
      return IDEPTH_ERROR_ARGUMENT;
  *order = new_array(member_count, sizeof **order);
  if (!*order)
    return IDEPTH_ERROR_MEMORY;
  for (int64_t i = 0; i < member_count; i++)
    (*order)[i] = (ranked_member){depth[i], i, cluster ? cluster[i] : 0};
  qsort(*order, (size_t)member_count, sizeof **order, deepest_first);
  return IDEPTH_OK;
}

idepth_status idepth_fence(const double* depth, int64_t member_count, double factor,
                           double* least_depth) {
  ranked_member* order;
  if (!least_depth)
    return IDEPTH_ERROR_ARGUMENT;
  TRY(sort_members(depth, NULL, member_count, factor, &order));
  *least_depth = fence(order, member_count, factor);
  free(order);
  return IDEPTH_OK;
}

idepth_status idepth_rank(const double* depth, const int32_t* cluster, int64_t member_count,
                          idepth_outlier_rule rule, double parameter, int64_t* rank,
                          uint8_t* outlier) {
  ranked_member* order;
  if (!rank || !outlier || (unsigned)rule > IDEPTH_OUTLIERS_DEPTH)
    return IDEPTH_ERROR_ARGUMENT;
  TRY(sort_members(depth, cluster, member_count, parameter, &order));
  for (int64_t first = 0, end = 0; first < member_count; first = end) {
    while (end < member_count && order[end].cluster == order[first].cluster)
      end++;
    rank_cluster(order + first, end - first, rule, parameter, rank, outlier);
  }
  free(order);
  return IDEPTH_OK;
}

int64_t idepth_band_size(double percent, int64_t member_count) {
  if (!(percent > 0 && percent <= 100) || member_count < 0)
    return -1;
  /* 2.2 % of 500 is 11, although the product comes out a hair above it. */
  return (int64_t)ceil(percent * (double)member_count / 100 * (1 - 1e-14));
}
