#include "device_choice.h"
#include "gpu.h"
#include "methods.h"
#include "random.h"

#include <math.h>
#include <stdio.h>

/* Below this the CPU is done before CUDA has started. */
#ifndef LEAST_GPU_BYTES
#define LEAST_GPU_BYTES (256 << 20)
#endif

/* The bytes that a CPU sweep reads: those of the tiles that are not known to be blank. */
static double occupied_bytes(const ensemble_view* view) {
  double bytes = 0;
  for (int64_t p = 0; p < view->piece_count; p++)
    for (int64_t i = 0; view->pieces[p].location_count > 0 && i < view->member_count; i++) {

      int64_t occupied = 0;
      for (int64_t tile = view->first_tile[p]; tile < view->first_tile[p + 1]; tile++)
        occupied += !(view->tile_states[tile * view->member_count + i] & TILE_BLANK);
      bytes += (double)(min64(occupied * TILE, view->pieces[p].location_count) *
                        type_size(view->pieces[p].members[i].type));
    }
  return bytes;
}

/* One trip over PCIe takes about as long as the CPU needs for the whole ranking. So the GPU pays
 * only if the members can stay there and are swept again and again. */
static bool gpu_should_win(const depth_job* job, const idepth_options* options) {
  const bool repeated = job->cache->rankings > 0 ||
                        (options->clusters > 1 && job->ensemble.member_count > MOST_PAIRED_MEMBERS);
  return repeated && !job->cache->gpu_failed && !job->ensemble.load && members_are_together(job) &&
         occupied_bytes(&job->view) >= LEAST_GPU_BYTES && idepth_gpu_count() > 0;
}

static idepth_status compare_with_cpu(const depth_job* job) {
  enum { MEMBERS = 70, LOCATIONS = 150 };
  float values[MEMBERS][LOCATIONS];
  idepth_array members[MEMBERS];
  double depths[2][MEMBERS];
  uint64_t state = 1;
  for (int i = 0; i < MEMBERS; i++) {
    members[i] = (idepth_array){values[i], IDEPTH_FLOAT32};
    for (int x = 0; x < LOCATIONS; x++)
      values[i][x] = (float)random_between(&state, 0, 1);
  }
  const idepth_piece piece = {LOCATIONS, members};
  const idepth_ensemble ensemble = {sizeof ensemble, MEMBERS, NULL, &piece, 1};
  for (int k = 0; k < 2; k++) {
    const idepth_execution execution = {sizeof execution, 1,
                                        .device = k ? IDEPTH_DEVICE_CUDA : IDEPTH_DEVICE_CPU,
                                        .gpu = job->execution.gpu, .report = job->report};
    TRY(idepth_compute(&ensemble, NULL, NULL, &execution,
                       &(idepth_depths){sizeof(idepth_depths), depths[k]}));
  }
  for (int i = 0; i < MEMBERS; i++)
    if (!(fabs(depths[0][i] - depths[1][i]) <= 1e-6)) {
      (void)snprintf(job->report->device_fault, sizeof job->report->device_fault,
                     "it disagrees with the CPU on a test case");
      return IDEPTH_ERROR_DEVICE;
    }
  return IDEPTH_OK;
}

static idepth_status try_gpu(depth_job* job, const idepth_options* options) {
  const bool has_sweeps = !is_binary_method(options->method) || options->method == IDEPTH_EID;
  if (job->execution.device == IDEPTH_DEVICE_CUDA) {
    job->on_gpu = has_sweeps;
    return idepth_gpu_open(job);
  }
  if (job->execution.device == IDEPTH_DEVICE_CPU || !has_sweeps || !gpu_should_win(job, options))
    return IDEPTH_OK;
  if (!job->cache->gpu)
    TRY(compare_with_cpu(job));
  TRY(idepth_gpu_open(job));
  job->on_gpu = idepth_gpu_can_hold(job);
  return IDEPTH_OK;
}

idepth_status idepth_choose_device(depth_job* job, const idepth_options* options) {
  TRY(agree(job, try_gpu(job, options)));
  job->on_gpu = all_agree(job, job->on_gpu);
  return IDEPTH_OK;
}

bool idepth_abandon_gpu(depth_job* job) {
  idepth_gpu_close(job->cache->gpu);
  job->cache->gpu = NULL;
  job->cache->gpu_failed = true;
  job->on_gpu = false;
  return job->execution.device == IDEPTH_DEVICE_AUTOMATIC;
}
