/* One call of the public interface: its checked arguments, the part of the ensemble that is in
 * memory now, and the agreement between processes. */
#ifndef IDEPTH_JOB_H
#define IDEPTH_JOB_H

#include "kernels.h"

typedef struct gpu_state gpu_state;

/* What is known about one member on one tile. */
enum {
  TILE_SEEN = 1,  /* TILE_BLANK has been decided */
  TILE_BLANK = 2, /* all values are 0 */
  TILE_HOLLOW = 4 /* the first sweep of this job found no mass */
};

struct idepth_cache {
  int64_t member_count, tile_count; /* of the ensemble that the cache was filled from */
  uint8_t* tile_states;
  value_summary* summaries;
  double cpu_seconds, last_cpu_seconds; /* of all rankings of these members, and of the last */
  bool weights_are_close;               /* see weight_ranges.h */
  gpu_state* gpu;
  bool gpu_failed; /* then it is not tried again unasked */
};

/* The members and pieces in memory. Tiles are numbered through all pieces. */
typedef struct ensemble_view {
  const idepth_piece* pieces;
  int64_t piece_count;
  int64_t first_member, member_count;
  int64_t* first_tile; /* of each piece, then the total */
  int64_t tile_count;
  uint8_t* tile_states; /* [tile][member - first_member] */
} ensemble_view;

typedef struct depth_job {
  idepth_ensemble ensemble; /* step_count and batch_size are at least 1 */
  idepth_execution execution;
  idepth_mask mask;
  mask_shape shape;
  mask_shape* member_shapes; /* if it is per_member */
  const cpu_kernels* kernels;
  int threads;
  bool on_gpu;
  ensemble_view view;
  bool splits_by_weight; /* then the view may show these pieces, which own those flags */
  idepth_piece* split_pieces;
  uint8_t** split_flags;
  int64_t split_count;
  double* overlaps;    /* of all pairs under the shape, if they have been found */
  idepth_cache* cache; /* the caller's or own_cache */
  idepth_cache own_cache;
  idepth_report* report; /* the caller's or own_report */
  idepth_report own_report;
  double progress_done, progress_span; /* the next sweep moves progress by the span */
  double progress_shown;
} depth_job;

/* The job must be closed even if opening fails. Collective. */
idepth_status idepth_open_job(depth_job* job, const idepth_ensemble* ensemble,
                              const idepth_mask* mask, const idepth_execution* execution);
void idepth_close_job(depth_job* job);

/* For a job that only makes sums: see weight_ranges.h. Collective. */
idepth_status idepth_allow_any_weights(depth_job* job);

/* From the job's mask. Collective. */
idepth_status idepth_set_shape(depth_job* job, shape_purpose purpose);

static inline const mask_shape* member_shape(const depth_job* job, int64_t member) {
  return job->shape.per_member ? job->member_shapes + member : &job->shape;
}

/* Brings the batch that starts at `first_member` into the view. Collective. */
idepth_status idepth_load(depth_job* job, int64_t step, int64_t first_member);

/* Calls `visit` with each batch of each step in view, moving progress by the span. Collective. */
typedef idepth_status (*view_visitor)(depth_job* job, void* context);
idepth_status idepth_visit(depth_job* job, view_visitor visit, void* context);

/* The same for the batches of one step. */
idepth_status idepth_visit_step(depth_job* job, int64_t step, view_visitor visit, void* context);

/* Checks the arrays of members in view; an envelope of one member must not pay for all. */
idepth_status idepth_check_members(const depth_job* job, int64_t first, int64_t count);

/* The worst status of all processes, so that all leave together. Collective. */
idepth_status idepth_collective_worst(const depth_job* job, idepth_status status);
static inline idepth_status collective_status(const depth_job* job, idepth_status status) {
  const idepth_status worst = idepth_collective_worst(job, status);
  return worst != IDEPTH_OK ? worst : status;
}

static inline bool collective_all(const depth_job* job, bool condition) {
  return collective_status(job, condition ? IDEPTH_OK : IDEPTH_ERROR_UNSUPPORTED) == IDEPTH_OK;
}

static inline idepth_status collective_allocated(const depth_job* job, bool allocated) {
  return collective_status(job, allocated ? IDEPTH_OK : IDEPTH_ERROR_MEMORY);
}

idepth_status idepth_collective_reduce(const depth_job* job, void* values, int64_t count,
                                       idepth_reduction reduction);

static inline bool is_split_by_member(const depth_job* job) {
  return job->ensemble.reduce && job->ensemble.split == IDEPTH_SPLIT_MEMBERS;
}

/* Whether a view holds every member. */
static inline bool members_are_together(const depth_job* job) {
  return job->ensemble.batch_size == job->ensemble.member_count && !is_split_by_member(job);
}

/* Gives the next piece of work this part of the progress that is left. */
static inline void plan_progress(depth_job* job, double part) {
  job->progress_span = (1 - job->progress_done) * part;
}

#endif
