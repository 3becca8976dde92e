#include "extremes.h"

#include <math.h>

void idepth_start_extremes(tile_extremes* e, const depth_job* job, const tile_place* tile) {
  e->job = job;
  e->tile = *tile;
  e->started = false;
  e->row_count = 0;
}

bool idepth_settle_extremes(tile_extremes* e) {
  if (e->row_count == 0)
    return e->started;
  const int count = whole_strips(e->tile.count);
  for (int x = 0; !e->started && x < count; x++) {
    e->highest[x] = -INFINITY;
    e->lowest[x] = INFINITY;
  }
  e->job->kernels->extremes(e->format, e->rows, e->row_count, count, e->highest, e->lowest);
  e->row_count = 0;
  return e->started = true;
}

/* Decoded rows share one buffer, and so cannot wait for others. */
static void add_row(tile_extremes* e, row_format format, const void* row) {
  if (e->row_count > 0 && (!format.shape || format.type != e->format.type))
    idepth_settle_extremes(e);
  e->format = format;
  e->rows[e->row_count++] = row;
  if (!format.shape || e->row_count == ROWS_AT_ONCE)
    idepth_settle_extremes(e);
}

void idepth_add_member(tile_extremes* e, int64_t member) {
  const depth_job* job = e->job;
  const idepth_array* array = tile_member(job, &e->tile, member);
  if (e->tile.count % STRIP == 0 && array_stride(array) == 1 &&
      is_narrow(&job->shape, array->type)) {
    add_row(e, (row_format){&job->shape, array->type}, array_at(array, e->tile.begin));
    return;
  }
  idepth_decode_tile(job, &e->tile, member, &e->buffer, e->decoded);
  add_row(e, READY_FLOATS, e->decoded);
}

void idepth_add_zeros(tile_extremes* e) {
  static const float zeros[TILE];
  add_row(e, READY_FLOATS, zeros);
}
