/* What idepth_compute shares with the methods that have a file of their own. All are collective. */
#ifndef IDEPTH_METHODS_H
#define IDEPTH_METHODS_H

#include "projection.h"

/* Rows of member_count numbers. A method fills `in` and `out`. */
typedef struct depth_work {
  double* coefficients; /* two rows */
  double* sums;         /* SUM_DOTS + 2 rows */
  double *shares, *in, *out;
  int32_t* cluster;
  double epsilon;
} depth_work;

static inline bool is_inclusion_method(idepth_method method) {
  return method == IDEPTH_PID || method == IDEPTH_PID_MEAN || method == IDEPTH_EID;
}

static inline bool is_binary_method(idepth_method method) {
  return method == IDEPTH_EID || method == IDEPTH_ID || method == IDEPTH_CBD ||
         method == IDEPTH_ISM;
}

static inline double weighted_mean(const double* values, const double* shares, int64_t count) {
  double mean = 0;
  for (int64_t i = 0; i < count; i++)
    mean += shares[i] * values[i];
  return mean;
}

/* Methods that count give many ties, which the order of their additions must not break. */
static inline double rounded_share(double share) {
  return (double)(int64_t)(share * 1e12 + 0.5) / 1e12;
}

/* Also finds the masses. */
idepth_status idepth_cluster_depth(depth_job* job, const idepth_options* options, depth_work* work);

/* These need the masses in work->sums. */
idepth_status idepth_strict_depth(depth_job* job, depth_work* work);
idepth_status idepth_band_depth(depth_job* job, const idepth_options* options, depth_work* work);
idepth_status idepth_similarity_depth(depth_job* job, const idepth_options* options,
                                      depth_work* work);

#endif
