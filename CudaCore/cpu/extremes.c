#include "extremes.h"

#include <math.h>

void idepth_start_extremes(tile_extremes* e, const depth_job* job, const tile_place* tile,
                           bool wants_gaps) {
  e->job = job;
  e->tile = *tile;
  e->started = false;
  e->row_count = 0;
  e->wants_gaps = wants_gaps;
  e->has_gaps = false;
}

#define DEFINE_MARK(T)                                                                             \
  static bool mark_##T(const T* restrict values, int count, float mark, float* restrict gaps) {    \
    int any = 0;                                                                                   \
    for (int x = 0; x < count; x++) {                                                              \
      gaps[x] += isnan(values[x]) ? mark : 0;                                                      \
      any |= isnan(values[x]) != 0;                                                                \
    }                                                                                              \
    return any;                                                                                    \
  }
DEFINE_MARK(float)
DEFINE_MARK(double)

/* The slow look at a member that a kernel found suspect. */
static void add_gaps(tile_extremes* e, int64_t member) {
  const idepth_array* array = tile_member(e->job, &e->tile, member);
  if (!e->wants_gaps || !is_float_type(array->type))
    return;
  if (!e->has_gaps)
    memset(e->gaps, 0, sizeof e->gaps);
  const void* values = idepth_tile_values(&e->tile, array, &e->buffer);
  e->has_gaps |= array->type == IDEPTH_FLOAT32
                     ? mark_float(values, e->tile.count, gap_mark(member), e->gaps)
                     : mark_double(values, e->tile.count, gap_mark(member), e->gaps);
}

bool idepth_settle_extremes(tile_extremes* e) {
  if (e->row_count == 0)
    return e->started;
  const int count = whole_strips(e->tile.count);
  for (int x = 0; !e->started && x < count; x++) {
    e->highest[x] = -INFINITY;
    e->lowest[x] = INFINITY;
  }
  const bool suspect =
      e->job->kernels->extremes(e->format, e->rows, e->row_count, count, e->highest, e->lowest);
  for (int r = 0; suspect && e->format.shape && r < e->row_count; r++)
    add_gaps(e, e->members[r]);
  e->row_count = 0;
  return e->started = true;
}

/* Decoded rows share one buffer, and so cannot wait for others. */
static void add_row(tile_extremes* e, row_format format, const void* row, int64_t member) {
  if (e->row_count > 0 && (!format.shape || format.type != e->format.type))
    idepth_settle_extremes(e);
  e->format = format;
  e->members[e->row_count] = member;
  e->rows[e->row_count++] = row;
  if (!format.shape || e->row_count == ROWS_AT_ONCE)
    idepth_settle_extremes(e);
}

void idepth_add_member(tile_extremes* e, int64_t member) {
  const depth_job* job = e->job;
  const idepth_array* array = tile_member(job, &e->tile, member);
  if (e->tile.count % STRIP == 0 && array_stride(array) == 1 &&
      is_narrow(&job->shape, array->type)) {
    add_row(e, (row_format){&job->shape, array->type}, array_at(array, e->tile.begin), member);
    return;
  }
  if (idepth_decode_tile(job, &e->tile, member, &e->buffer, e->decoded))
    add_gaps(e, member);
  add_row(e, READY_FLOATS, e->decoded, member);
}

void idepth_add_zeros(tile_extremes* e) {
  static const float zeros[TILE];
  const mask_shape* shape = &e->job->shape;
  if (!shape->zero_stays)
    e->job->kernels->decode(shape, IDEPTH_FLOAT32, zeros, e->tile.count, e->decoded);
  add_row(e, READY_FLOATS, shape->zero_stays ? zeros : e->decoded, -1);
}
