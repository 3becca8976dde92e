#include "job.h"
#include "gpu.h"
#include "weight_ranges.h"

#include <math.h>

idepth_cache* idepth_cache_create(void) {
  return calloc(1, sizeof(idepth_cache));
}

void idepth_cache_clear(idepth_cache* cache) {
  if (!cache)
    return;
  free(cache->tile_states);
  free(cache->summaries);
  idepth_gpu_forget(cache->gpu, true);
  *cache = (idepth_cache){.gpu = cache->gpu, .gpu_failed = cache->gpu_failed};
}

void idepth_cache_forget_weights(idepth_cache* cache) {
  if (!cache)
    return;
  cache->weights_are_close = false;
  idepth_gpu_forget(cache->gpu, false);
}

void idepth_cache_destroy(idepth_cache* cache) {
  idepth_cache_clear(cache);
  if (cache)
    idepth_gpu_close(cache->gpu);
  free(cache);
}

idepth_status idepth_collective_reduce(const depth_job* job, void* values, int64_t count,
                                       idepth_reduction reduction) {
  const idepth_ensemble* ensemble = &job->ensemble;
  if (!ensemble->reduce || count == 0)
    return IDEPTH_OK;
  return ensemble->reduce(ensemble->context, values, count, reduction) ? IDEPTH_ERROR_CALLBACK
                                                                       : IDEPTH_OK;
}

idepth_status idepth_collective_worst(const depth_job* job, idepth_status status) {
  double worst = status;
  TRY(idepth_collective_reduce(job, &worst, 1, IDEPTH_MAX_FLOAT64));
  return (idepth_status)worst;
}

idepth_status idepth_check_members(const depth_job* job, int64_t first, int64_t count) {
  const ensemble_view* view = &job->view;
  for (int64_t p = 0; p < view->piece_count; p++) {
    const idepth_piece* piece = &view->pieces[p];
    for (int64_t i = first; piece->location_count > 0 && i < first + count; i++) {
      const idepth_array* array = &piece->members[i - view->first_member];
      if (!is_valid_array(array) || (!array->values && !is_split_by_member(job)))
        return IDEPTH_ERROR_ARGUMENT;
    }
  }
  return IDEPTH_OK;
}

static idepth_status number_tiles(ensemble_view* view) {
  if (view->piece_count < 0 || (view->piece_count > 0 && !view->pieces))
    return IDEPTH_ERROR_ARGUMENT;
  free(view->first_tile);
  view->first_tile = new_array(view->piece_count + 1, sizeof(int64_t));
  if (!view->first_tile)
    return IDEPTH_ERROR_MEMORY;
  for (int64_t p = 0; p < view->piece_count; p++) {
    const idepth_piece* piece = &view->pieces[p];
    if (piece->location_count < 0 || piece->location_count > INT64_C(1) << 48 ||
        (piece->location_count > 0 && !piece->members) || !is_valid_array(&piece->weights))
      return IDEPTH_ERROR_ARGUMENT;
    if (!(piece->weight_scale >= 0) || isinf(piece->weight_scale))
      return IDEPTH_ERROR_WEIGHTS;
    view->first_tile[p + 1] = view->first_tile[p] + ceil_div(piece->location_count, TILE);
  }
  view->tile_count = view->first_tile[view->piece_count];
  return IDEPTH_OK;
}

static idepth_status prepare_view(depth_job* job) {
  ensemble_view* view = &job->view;
  idepth_cache* cache = job->cache;
  TRY(number_tiles(view));
  if (job->splits_by_weight) {
    TRY(idepth_split_by_weight(job));
    TRY(number_tiles(view));
  }
  if (job->ensemble.load || cache->member_count != view->member_count ||
      cache->tile_count != view->tile_count || !cache->tile_states) {
    idepth_cache_clear(cache);
    cache->member_count = view->member_count;
    cache->tile_count = view->tile_count;
    cache->tile_states = new_array(view->member_count * view->tile_count, 1);
  }
  view->tile_states = cache->tile_states;
  return view->tile_states ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

idepth_status idepth_allow_any_weights(depth_job* job) {
  job->splits_by_weight = true;
  return job->ensemble.load ? IDEPTH_OK : collective_status(job, prepare_view(job));
}

idepth_status idepth_load(depth_job* job, int64_t step, int64_t first_member) {
  const idepth_ensemble* ensemble = &job->ensemble;
  ensemble_view* view = &job->view;
  if (!ensemble->load)
    return IDEPTH_OK;
  view->first_member = first_member;
  view->member_count = min64(ensemble->batch_size, ensemble->member_count - first_member);
  const bool failed = ensemble->load(ensemble->context, step, first_member, view->member_count,
                                     &view->pieces, &view->piece_count) != 0;
  return collective_status(job, failed ? IDEPTH_ERROR_CALLBACK : prepare_view(job));
}

static idepth_status check_job(depth_job* job, const idepth_mask* mask,
                               const idepth_execution* execution) {
  idepth_ensemble* ensemble = &job->ensemble;
  TRY(adopt(&job->execution, sizeof job->execution, execution));
  if (job->execution.report)
    job->report = job->execution.report;
  *job->report = (idepth_report){.member = -1};
  if (job->execution.cache)
    job->cache = job->execution.cache;
  TRY(idepth_adopt_mask(mask, &job->mask));
  if (ensemble->member_count < 1 || ensemble->step_count < 0 || ensemble->batch_size < 0 ||
      (unsigned)ensemble->split > IDEPTH_SPLIT_MEMBERS || job->execution.threads < 0 ||
      (unsigned)job->execution.device > IDEPTH_DEVICE_CUDA)
    return IDEPTH_ERROR_ARGUMENT;
  if (ensemble->member_count > IDEPTH_MAX_MEMBERS)
    return IDEPTH_ERROR_LIMIT;
  if (!ensemble->load || ensemble->step_count == 0)
    ensemble->step_count = 1;
  if (!ensemble->load || ensemble->batch_size == 0 || ensemble->batch_size > ensemble->member_count)
    ensemble->batch_size = ensemble->member_count;

  job->kernels = idepth_find_kernels(job->execution.kernel);
  if (!job->kernels)
    return IDEPTH_ERROR_UNSUPPORTED;
  job->threads = job->execution.threads > 0 ? job->execution.threads : idepth_default_threads();
  if (ensemble->load)
    return IDEPTH_OK;
  job->view = (ensemble_view){.pieces = ensemble->pieces,
                              .piece_count = ensemble->piece_count,
                              .member_count = ensemble->member_count};
  return prepare_view(job);
}

idepth_status idepth_open_job(depth_job* job, const idepth_ensemble* ensemble,
                              const idepth_mask* mask, const idepth_execution* execution) {
  *job = (depth_job){.cache = &job->own_cache, .report = &job->own_report, .progress_span = 1};
  TRY(adopt(&job->ensemble, sizeof job->ensemble, ensemble));
  return collective_status(job, check_job(job, mask, execution));
}

void idepth_close_job(depth_job* job) {
  idepth_free_split_pieces(job);
  free(job->overlaps);
  free(job->member_shapes);
  free(job->view.first_tile);
  if (job->ensemble.load) /* what was learned holds for no ensemble in memory */
    idepth_cache_clear(job->cache);
  idepth_cache_clear(&job->own_cache);
  idepth_gpu_close(job->own_cache.gpu);
}

idepth_status idepth_visit_step(depth_job* job, int64_t step, view_visitor visit, void* context) {
  const idepth_ensemble* ensemble = &job->ensemble;
  const double start = job->progress_done, span = job->progress_span;
  const double members = (double)ensemble->member_count;
  for (int64_t first = 0; first < ensemble->member_count; first += ensemble->batch_size) {
    TRY(idepth_load(job, step, first));
    TRY(collective_status(job, idepth_check_members(job, first, job->view.member_count)));
    job->progress_done = start + span * (double)first / members;
    job->progress_span = span * (double)job->view.member_count / members;
    TRY(collective_status(job, visit(job, context)));
  }
  job->progress_done = start + span;
  job->progress_span = span;
  return IDEPTH_OK;
}

idepth_status idepth_visit(depth_job* job, view_visitor visit, void* context) {
  job->progress_span /= (double)job->ensemble.step_count;
  for (int64_t step = 0; step < job->ensemble.step_count; step++)
    TRY(idepth_visit_step(job, step, visit, context));
  return IDEPTH_OK;
}
