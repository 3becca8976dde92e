/* The mean of the masks, as a field. */
#include "projection.h"
#include "tile.h"

static void narrow_field(const depth_job* job, const double* wide, float* const* field) {
  for (int64_t number = 0; number < job->view.tile_count; number++) {
    const tile_place tile = idepth_find_tile(&job->view, number);
    const double* values = wide + number * TILE;
    float* out = field[tile.piece_index] + tile.begin;
    if (job->kernels->is_blank(values, tile.count * (int64_t)sizeof(double)))
      continue;
    for (int x = 0; x < tile.count; x++)
      out[x] = values[x] < 1 ? (float)values[x] : 1;
  }
}

static idepth_status fill_mean(depth_job* job, const double* shares, float* const* field) {
  if (!idepth_mask_is_resolved(&job->mask))
    return IDEPTH_ERROR_MASK;
  if (job->ensemble.step_count > 1)
    return IDEPTH_ERROR_UNSUPPORTED;
  job->shape = idepth_make_shape(&job->mask, FOR_MASK);
  double* wide = NULL;
  const idepth_status status = idepth_weighted_field(job, shares, &wide);
  if (status == IDEPTH_OK)
    narrow_field(job, wide, field);
  free(wide);
  return status;
}

idepth_status idepth_mean_field(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                const int32_t* cluster, int32_t which,
                                const idepth_execution* execution, float* const* field) {
  depth_job job;
  double* shares = NULL;
  idepth_status status = idepth_open_job(&job, ensemble, mask, execution);
  if (status == IDEPTH_OK) {
    shares = new_array(job.ensemble.member_count, sizeof(double));
    status = agree_allocated(&job, shares);
  }
  if (status == IDEPTH_OK)
    status = field ? idepth_member_shares(&job, cluster, which, shares) : IDEPTH_ERROR_ARGUMENT;
  if (status == IDEPTH_OK)
    status = fill_mean(&job, shares, field);
  free(shares);
  idepth_close_job(&job);
  return status;
}
