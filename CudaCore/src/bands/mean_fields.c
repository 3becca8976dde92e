/* Fields made from weighted sums of the masks: the mean, and a member's penalty map. */
#include "methods.h"
#include "tile.h"

static idepth_status prepare(depth_job* job, shape_purpose purpose, double** shares) {
  if (!idepth_mask_is_resolved(&job->mask))
    return IDEPTH_ERROR_MASK;
  if (job->ensemble.step_count > 1)
    return IDEPTH_ERROR_UNSUPPORTED;
  TRY(idepth_set_shape(job, purpose));
  *shares = new_array(job->ensemble.member_count, sizeof(double));
  return collective_allocated(job, *shares);
}

/* field = scale * inside * (1 - outside); without `outside`, just scale * inside. */
static void narrow_field(const depth_job* job, double scale, const double* inside,
                         const double* outside, float* const* field) {
  for (int64_t number = 0; number < job->view.tile_count; number++) {
    const tile_place tile = idepth_find_tile(&job->view, number);
    const double* values = inside + number * TILE;
    float* out = field[tile.piece_index] + tile.begin;
    if (is_blank(job->kernels, values, tile.count * (int64_t)sizeof(double)))
      continue;
    for (int x = 0; x < tile.count; x++) {
      const double rest = outside ? 1 - outside[number * TILE + x] : 1;
      const double value = scale * values[x] * (rest > 0 ? rest : 0);
      out[x] = (float)(outside || value < 1 ? value : 1);
    }
  }
}

idepth_status idepth_mean_field(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                const int32_t* cluster, int32_t which,
                                const idepth_execution* execution, float* const* field) {
  depth_job job;
  double *shares = NULL, *mean = NULL;
  idepth_status status = idepth_open_job(&job, ensemble, mask, execution);
  if (status == IDEPTH_OK)
    status = field ? prepare(&job, FOR_MASK, &shares) : IDEPTH_ERROR_ARGUMENT;
  if (status == IDEPTH_OK)
    status = idepth_member_shares(&job, cluster, which, shares);
  if (status == IDEPTH_OK)
    status = idepth_weighted_field(&job, shares, &mean);
  if (status == IDEPTH_OK)
    narrow_field(&job, 1, mean, NULL, field);
  free(shares);
  free(mean);
  idepth_close_job(&job);
  return status;
}

/* 1 - In = <u, 1 - mean> / m(u). 1 - Out = <g, 1 - u>, where g is mean / m(mean) for PID-mean. */
static idepth_status fill_penalty(depth_job* job, bool approximate, const idepth_depths* depths,
                                  int64_t member, double* shares, float* const* field) {
  const int64_t n = job->ensemble.member_count;
  const bool inward = depths->inclusion_in[member] <= depths->inclusion_out[member];
  TRY(idepth_member_shares(job, depths->cluster, depths->cluster ? depths->cluster[member] : 0,
                           shares));
  const double mean_mass = weighted_mean(depths->mass, shares, n);
  for (int64_t j = 0; !inward && j < n; j++) {
    const double mass = approximate ? mean_mass : depths->mass[j];
    shares[j] = mass > 0 ? shares[j] / mass : 0;
  }
  double *others = NULL, *own = NULL;
  job->progress_span = 0.5;
  idepth_status status = idepth_weighted_field(job, shares, &others);
  memset(shares, 0, (size_t)n * sizeof *shares);
  shares[member] = 1;
  if (status == IDEPTH_OK)
    status = idepth_weighted_field(job, shares, &own);
  if (status == IDEPTH_OK && !inward)
    narrow_field(job, 1, others, own, field);
  if (status == IDEPTH_OK && inward && depths->mass[member] > 0)
    narrow_field(job, 1 / depths->mass[member], own, others, field);
  free(others);
  free(own);
  return status;
}

idepth_status idepth_penalty_field(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                   idepth_method method, const idepth_depths* their_depths,
                                   int64_t member, const idepth_execution* execution,
                                   float* const* field) {
  idepth_depths depths;
  TRY(adopt(&depths, sizeof depths, their_depths));
  if (!field || !depths.inclusion_in || !depths.inclusion_out || !depths.mass || member < 0)
    return IDEPTH_ERROR_ARGUMENT;
  const idepth_method_traits* traits = idepth_traits_of_method(method);
  if (!traits || !traits->linear_inclusion)
    return IDEPTH_ERROR_UNSUPPORTED;
  depth_job job;
  double* shares = NULL;
  idepth_status status = idepth_open_job(&job, ensemble, mask, execution);
  if (status == IDEPTH_OK && member >= job.ensemble.member_count)
    status = IDEPTH_ERROR_ARGUMENT;
  if (status == IDEPTH_OK)
    status = prepare(&job, traits->binary ? FOR_BINARY : FOR_MASK, &shares);
  if (status == IDEPTH_OK)
    status = fill_penalty(&job, traits->approximate, &depths, member, shares, field);
  free(shares);
  idepth_close_job(&job);
  return status;
}
