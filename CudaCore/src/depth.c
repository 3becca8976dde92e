/* idepth_compute: settles the mask model, runs the method and fills in the results. */
#include "device_choice.h"
#include "methods.h"
#include "survey.h"

#include <math.h>

static double variation(const double* masses, const double* shares, int64_t count) {
  const double mean = weighted_mean(masses, shares, count);
  double variance = 0;
  for (int64_t i = 0; mean > 0 && i < count; i++)
    variance += shares[i] * (masses[i] / mean - 1) * (masses[i] / mean - 1);
  return sqrt(variance);
}

static idepth_status run_method(depth_job* job, const idepth_options* options, depth_work* work) {
  const depth_method* method = idepth_find_method(options->method);
  TRY(idepth_set_shape(job, method->traits.binary ? FOR_BINARY : FOR_MASK));
  free(job->overlaps);
  job->overlaps = NULL;
  if (method->needs_masses) {
    plan_progress(job, 0.05);
    TRY(idepth_project(job, &(projection){.sums = work->sums}));
  }
  plan_progress(job, 1);
  return (options->clusters > 1 ? idepth_cluster_depth : method->run)(job, options, work);
}

static idepth_status check_method(const depth_job* job, const idepth_options* options) {
  const idepth_method_traits* method = idepth_traits_of_method(options->method);
  const int64_t n = job->ensemble.member_count;
  if (n > method->most_members)
    return IDEPTH_ERROR_LIMIT;
  if (n < method->least_members || options->clusters < 0 ||
      options->clusters > min64(n, IDEPTH_MAX_CLUSTERS) ||
      (method->uses_epsilon && options->fix_epsilon && !(options->epsilon >= 0)))
    return IDEPTH_ERROR_ARGUMENT;
  if ((options->clusters > 1 && !method->linear_inclusion) ||
      (method->needs_all_members && !members_are_together(job)) ||
      (method->needs_image && (job->ensemble.reduce || job->ensemble.step_count > 1)))
    return IDEPTH_ERROR_UNSUPPORTED;
  return IDEPTH_OK;
}

/* Sweeps check probabilities as they go, so the common case needs no extra read: assume them, and
 * look at the values only when that fails, or when an earlier call has done so. */
static idepth_status run_with_any_mask(depth_job* job, const idepth_options* options,
                                       depth_work* work) {
  const idepth_model asked = job->mask.model;
  const idepth_model_traits* model = idepth_traits_of_model(asked);
  if ((model->chooses || model->takes_probabilities) &&
      !idepth_traits_of_method(options->method)->binary &&
      !collective_all(job, job->cache->summaries && !job->ensemble.load)) {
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

static idepth_status run_on_any_device(depth_job* job, const idepth_options* options,
                                       depth_work* work) {
  const idepth_mask asked = job->mask;
  idepth_status status = idepth_choose_device(job, options);
  const double start = idepth_seconds();
  if (status == IDEPTH_OK)
    status = run_with_any_mask(job, options, work);
  if (status == IDEPTH_ERROR_DEVICE && idepth_abandon_gpu(job)) {
    job->mask = asked;
    status = run_with_any_mask(job, options, work);
  }
  if (status == IDEPTH_OK)
    idepth_record_ranking(job, options, idepth_seconds() - start);
  return status;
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
    if (depths->cluster)
      depths->cluster[i] = work->cluster[i];
  }
  depths->mass_cv = variation(work->sums, work->shares, n);
  depths->epsilon = work->epsilon;
  depths->model = job->mask.model;
  memcpy(depths->range, job->mask.range, sizeof depths->range);
  depths->device = job->on_gpu ? IDEPTH_DEVICE_CUDA : IDEPTH_DEVICE_CPU;
}

static idepth_status compute(depth_job* job, const idepth_options* options, idepth_depths* depths) {
  TRY(check_method(job, options));
  if (!idepth_traits_of_method(options->method)->needs_image)
    TRY(idepth_allow_any_weights(job));
  const int64_t n = job->ensemble.member_count;
  depth_work work = {.coefficients = new_array(2 * n, sizeof(double)),
                     .sums = new_array((SUM_DOTS + 2) * n, sizeof(double)),
                     .shares = new_array(n, sizeof(double)),
                     .in = new_array(n, sizeof(double)),
                     .out = new_array(n, sizeof(double)),
                     .cluster = new_array(n, sizeof(int32_t))};
  idepth_status status = collective_allocated(job, work.coefficients && work.sums && work.shares &&
                                                       work.in && work.out && work.cluster);
  if (status == IDEPTH_OK)
    status = idepth_member_shares(job, NULL, 0, work.shares);
  if (status == IDEPTH_OK)
    status = run_on_any_device(job, options, &work);
  if (status == IDEPTH_OK)
    fill_depths(job, &work, depths);
  free(work.coefficients);
  free(work.sums);
  free(work.shares);
  free(work.in);
  free(work.out);
  free(work.cluster);
  return status;
}

idepth_status idepth_compute(const idepth_ensemble* ensemble, const idepth_mask* mask,
                             const idepth_options* their_options, const idepth_execution* execution,
                             idepth_depths* their_depths) {
  idepth_options options;
  idepth_depths depths;
  TRY(adopt(&options, sizeof options, their_options));
  TRY(adopt(&depths, sizeof depths, their_depths));
  if (!depths.depth || !idepth_find_method(options.method))
    return IDEPTH_ERROR_ARGUMENT;

  depth_job job;
  idepth_status status = idepth_open_job(&job, ensemble, mask, execution);
  if (status == IDEPTH_OK)
    status = compute(&job, &options, &depths);
  if (status == IDEPTH_OK)
    memcpy(their_depths, &depths, (size_t)min64((int64_t)depths.struct_size, sizeof depths));
  idepth_close_job(&job);
  return status;
}
