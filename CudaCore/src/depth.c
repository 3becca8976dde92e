/* idepth_compute: settles the mask model, runs the method and fills in the results. */
#include "projection.h"
#include "survey.h"

#include <math.h>

/* Rows of member_count numbers, in one allocation. */
typedef struct depth_work {
  double* coefficients; /* two rows */
  double* sums;         /* SUM_DOTS + 2 rows */
  double *shares, *in, *out;
} depth_work;

enum { WORK_ROWS = 2 + SUM_DOTS + 2 + 3 };

static double weighted_mean(const double* values, const double* shares, int64_t count) {
  double mean = 0;
  for (int64_t i = 0; i < count; i++)
    mean += shares[i] * values[i];
  return mean;
}

static double variation(const double* masses, const double* shares, int64_t count) {
  const double mean = weighted_mean(masses, shares, count);
  double variance = 0;
  for (int64_t i = 0; mean > 0 && i < count; i++)
    variance += shares[i] * (masses[i] / mean - 1) * (masses[i] / mean - 1);
  return sqrt(variance);
}

/* In = <u_i, mean> / m(u_i). Exact Out = <u_i, g> with g = mean_j u_j / m(u_j). */
static idepth_status inclusion_depth(depth_job* job, bool exact, const depth_work* work) {
  const int64_t n = job->ensemble.member_count;
  memcpy(work->coefficients, work->shares, (size_t)n * sizeof(double));
  memcpy(work->coefficients + n, work->shares, (size_t)n * sizeof(double));
  plan_progress(job, 1);
  TRY(idepth_project(
      job, &(projection){exact ? 2 : 1, work->coefficients, work->sums, .per_mass = exact}));
  const double *masses = work->sums, *dots = work->sums + SUM_DOTS * n;
  const double mean_mass = weighted_mean(masses, work->shares, n);
  for (int64_t i = 0; i < n; i++) {
    work->in[i] = share_of(dots[i], masses[i]);
    work->out[i] = exact ? fmin(dots[n + i], 1) : share_of(dots[i], mean_mass);
  }
  return IDEPTH_OK;
}

static idepth_status run_method(depth_job* job, const idepth_options* options,
                                const depth_work* work) {
  job->shape = idepth_make_shape(&job->mask, FOR_MASK);
  return inclusion_depth(job, options->method == IDEPTH_PID, work);
}

/* Sweeps check probabilities as they go, so the common case needs no extra read: assume them, and
 * look at the values only when that fails, which it usually does on the first tile. */
static idepth_status run_with_any_mask(depth_job* job, const idepth_options* options,
                                       const depth_work* work) {
  const idepth_model asked = job->mask.model;
  if (asked == IDEPTH_AUTOMATIC || asked == IDEPTH_PROBABILITY) {
    job->mask.model = IDEPTH_PROBABILITY;
    const idepth_status status = run_method(job, options, work);
    if (status != IDEPTH_ERROR_VALUES)
      return status;
    job->mask.model = asked;
    job->progress_done = job->progress_shown;
  }
  TRY(idepth_resolve_mask(job));
  return run_method(job, options, work);
}

static void fill_depths(const depth_job* job, const depth_work* work, idepth_depths* depths) {
  const int64_t n = job->ensemble.member_count;
  for (int64_t i = 0; i < n; i++) {
    depths->depth[i] = fmin(work->in[i], work->out[i]);
    if (depths->inclusion_in)
      depths->inclusion_in[i] = work->in[i];
    if (depths->inclusion_out)
      depths->inclusion_out[i] = work->out[i];
    if (depths->mass)
      depths->mass[i] = work->sums[SUM_MASS * n + i];
    if (depths->missing)
      depths->missing[i] = (int64_t)work->sums[SUM_MISSING * n + i];
  }
  depths->mass_cv = variation(work->sums, work->shares, n);
  depths->model = job->mask.model;
  memcpy(depths->range, job->mask.range, sizeof depths->range);
  depths->device = IDEPTH_DEVICE_CPU;
}

static idepth_status compute(depth_job* job, const idepth_options* options, double* rows,
                             idepth_depths* depths) {
  const int64_t n = job->ensemble.member_count;
  double* results = rows + (2 + SUM_DOTS + 2) * n;
  const depth_work work = {rows, rows + 2 * n, results, results + n, results + 2 * n};
  TRY(idepth_member_shares(job, NULL, 0, work.shares));
  TRY(run_with_any_mask(job, options, &work));
  fill_depths(job, &work, depths);
  return IDEPTH_OK;
}

idepth_status idepth_compute(const idepth_ensemble* ensemble, const idepth_mask* mask,
                             const idepth_options* their_options, const idepth_execution* execution,
                             idepth_depths* their_depths) {
  idepth_options options;
  idepth_depths depths;
  TRY(adopt(&options, sizeof options, their_options));
  TRY(adopt(&depths, sizeof depths, their_depths));
  if (!depths.depth || (unsigned)options.method > IDEPTH_PID_MEAN)
    return IDEPTH_ERROR_ARGUMENT;

  depth_job job;
  double* rows = NULL;
  idepth_status status = idepth_open_job(&job, ensemble, mask, execution);
  if (status == IDEPTH_OK) {
    rows = new_array(WORK_ROWS * job.ensemble.member_count, sizeof(double));
    status = agree_allocated(&job, rows);
  }
  if (status == IDEPTH_OK)
    status = compute(&job, &options, rows, &depths);
  if (status == IDEPTH_OK)
    memcpy(their_depths, &depths, (size_t)min64((int64_t)depths.struct_size, sizeof depths));
  free(rows);
  idepth_close_job(&job);
  return status;
}
