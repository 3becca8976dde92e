/* Access to one tile of the ensemble in view: its weights and its members' values. */
#ifndef IDEPTH_TILE_H
#define IDEPTH_TILE_H

#include "job.h"

typedef struct tile_place {
  const idepth_piece* piece;
  int64_t piece_index, number, begin;
  int count;
} tile_place;

/* The true weight is scale * values[x]: each tile is scaled to 1, so any units fit a float. */
typedef struct tile_weights {
  _Alignas(64) float values[TILE];
  double scale; /* 0 if the whole tile weighs nothing */
  bool all_one; /* of `values`; start with false */
} tile_weights;

/* Room for a strided tile of any type. */
typedef struct tile_buffer {
  _Alignas(64) double values[TILE];
} tile_buffer;

tile_place idepth_find_tile(const ensemble_view* view, int64_t number);

/* With `presence_only`, each location that is not excluded weighs 1. */
idepth_status idepth_weigh_tile(const tile_place* tile, bool presence_only, tile_buffer* buffer,
                                tile_weights* weights);

/* The tile's values, contiguous: in place if they are, else gathered into the buffer. */
const void* idepth_tile_values(const tile_place* tile, const idepth_array* array,
                               tile_buffer* buffer);

/* A whole tile of a field as floats, over the scale that it returns: 1 if `unscaled`. */
double idepth_narrow_tile(const double* field, bool unscaled, float* narrow);

/* Decides TILE_BLANK. Long runs read faster, so it goes on while tiles before `end_tile` are blank.
 */
void idepth_index_tile(const depth_job* job, const tile_place* tile, int64_t member,
                       int64_t end_tile);

/* The member's mask or level under the job's shape. Returns as cpu_kernels.decode. */
bool idepth_decode_tile(const depth_job* job, const tile_place* tile, int64_t member,
                        tile_buffer* buffer, float* u);

static inline const idepth_array* tile_member(const depth_job* job, const tile_place* tile,
                                              int64_t member) {
  return &tile->piece->members[member - job->view.first_member];
}

static inline uint8_t* tile_state(const depth_job* job, int64_t tile, int64_t member) {
  return &job->view.tile_states[tile * job->view.member_count + member - job->view.first_member];
}

/* Whether the member's values are all 0. The calling task must own the tiles up to `end_tile`. */
static inline bool is_blank_tile(const depth_job* job, const tile_place* tile, int64_t member,
                                 int64_t end_tile) {
  const uint8_t* state = tile_state(job, tile->number, member);
  if (!(*state & TILE_SEEN))
    idepth_index_tile(job, tile, member, end_tile);
  return *state & TILE_BLANK;
}

/* Whether the member is already known to be 0 on the tile under the job's shape. */
static inline bool is_known_zero(const depth_job* job, int64_t tile, int64_t member) {
  return job->shape.zero_stays && (*tile_state(job, tile, member) & TILE_BLANK);
}

/* Tiles are dealt out in chunks whose size depends on the problem alone, never on the threads. */
static inline int64_t tiles_a_chunk(int64_t tile_count, int64_t most_chunks) {
  const int64_t efficient = min64(16, ceil_div(tile_count, 16));
  return max64(max64(efficient, 1), ceil_div(tile_count, max64(most_chunks, 1)));
}

#endif
