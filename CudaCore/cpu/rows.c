#include "rows.h"

static void pad_to_quad(tile_rows* rows) {
  for (int r = rows->count; r % QUAD != 0; r++)
    rows->rows[r] = rows->rows[r - 1];
}

bool idepth_list_rows(const depth_job* job, int64_t first, int64_t end, bool skip_hollow,
                      tile_rows* rows) {
  const tile_place* tile = &rows->tile;
  /* Looking ahead would read tiles that the weights may turn out to rule out. */
  const int64_t end_tile = tile->piece->weights.values ? tile->number + 1 : rows->end_tile;
  bool in_place = tile->count % STRIP == 0;
  rows->count = 0;
  for (int64_t member = first; member < end; member++) {
    const idepth_array* array = tile_member(job, tile, member);
    if (!array->values || (skip_hollow && (*tile_state(job, tile->number, member) & TILE_HOLLOW)) ||
        (job->shape.zero_stays && is_blank_tile(job, tile, member, end_tile)))
      continue;
    if (rows->count == 0)
      rows->format = (row_format){&job->shape, array->type};
    in_place = in_place && array->type == rows->format.type && array_stride(array) == 1;
    rows->members[rows->count] = member;
    rows->rows[rows->count++] = array_at(array, tile->begin);
  }
  pad_to_quad(rows);
  return rows->count > 0 && in_place && is_narrow(&job->shape, rows->format.type);
}

static idepth_status inspect_row(const depth_job* job, const tile_rows* rows, int row,
                                 row_inspection inspection) {
  if (!inspection.missing)
    return IDEPTH_OK;
  const idepth_array* array = tile_member(job, &rows->tile, rows->members[row]);
  value_summary summary = {0};
  job->kernels->summarize(array->type, idepth_tile_values(&rows->tile, array, inspection.buffer),
                          rows->tile.count, rows->weights.all_one ? NULL : rows->weights.values,
                          &summary);
  inspection.missing[rows->members[row] - inspection.first_member] += (double)summary.missing;
  return job->shape.checks_range && !holds_probabilities(&summary) ? IDEPTH_ERROR_VALUES
                                                                   : IDEPTH_OK;
}

idepth_status idepth_inspect_rows(const depth_job* job, const tile_rows* rows,
                                  row_inspection inspection) {
  for (int r = 0; r < rows->count; r++)
    TRY(inspect_row(job, rows, r, inspection));
  return IDEPTH_OK;
}

idepth_status idepth_decode_rows(const depth_job* job, tile_rows* rows, row_inspection inspection,
                                 float* decoded) {
  for (int r = 0; r < rows->count; r++) {
    float* u = decoded + (int64_t)r * ROW_PITCH;
    if (idepth_decode_tile(job, &rows->tile, rows->members[r], inspection.buffer, u))
      TRY(inspect_row(job, rows, r, inspection));
    rows->rows[r] = u;
  }
  pad_to_quad(rows);
  rows->format = READY_FLOATS;
  return IDEPTH_OK;
}
