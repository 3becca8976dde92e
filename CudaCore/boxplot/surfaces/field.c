#include "field.h"

idepth_status idepth_new_field(const common_grid* grid, bool on_cells, memory_pool* holder,
                               grid_field** result) {
  grid_field* field = *result = idepth_new_shared(holder, sizeof *field);
  if (!field)
    return IDEPTH_ERROR_MEMORY;
  memory_pool* pool = &field->storage.memory;
  field->piece_count = grid->piece_count;
  ALLOCATE(pool, field->values, grid->piece_count);
  ALLOCATE(pool, field->counts, grid->piece_count);
  ALLOCATE(pool, field->spans, grid->piece_count);
  ALLOCATE(pool, field->ranges, 2 * grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    field->spans[p].end = field->counts[p] = location_count(grid->pieces[p].grid, on_cells);
    ALLOCATE(pool, field->values[p], field->counts[p]);
  }
  return IDEPTH_OK;
}

idepth_status idepth_copy_field(const common_grid* grid, bool on_cells, const grid_field* field,
                                memory_pool* holder, grid_field** copy) {
  TRY(idepth_new_field(grid, on_cells, holder, copy));
  for (int64_t p = 0; p < field->piece_count; p++) {
    const idepth_span span = (*copy)->spans[p] = field->spans[p];
    memcpy((*copy)->values[p] + span.begin, field->values[p] + span.begin,
           (size_t)(span.end - span.begin) * sizeof(float));
  }
  return IDEPTH_OK;
}

idepth_status idepth_array_range(idepth_array values, int64_t count, idepth_span span,
                                 double range[2]) {
  values.values = array_at(&values, span.begin);
  const idepth_piece piece = {span.end - span.begin, &values};
  const idepth_ensemble alone = {sizeof alone, 1, NULL, &piece, 1};
  const idepth_execution one_thread = {sizeof one_thread, 1};
  TRY(idepth_value_range(&alone, &one_thread, range));
  if (piece.location_count < count) {
    range[0] = lesser(range[0], 0);
    range[1] = greater(range[1], 0);
  }
  return IDEPTH_OK;
}

idepth_status idepth_record_ranges(grid_field* field) {
  for (int64_t p = 0; p < field->piece_count; p++)
    TRY(idepth_array_range((idepth_array){field->values[p], IDEPTH_FLOAT32}, field->counts[p],
                           field->spans[p], field->ranges + 2 * p));
  return IDEPTH_OK;
}

idepth_outline idepth_outline_on_piece(level_outline outline, int64_t p) {
  const level_field *outer = outline.outer, *last = outline.inner ? outline.inner : outer;
  return (idepth_outline){outer->values->values[p], outline.inner ? last->values->values[p] : NULL,
                          outer->values->spans[p], outer->gaps ? outer->gaps->values[p] : NULL,
                          last->valueless_cells ? last->valueless_cells[p] : NULL};
}
