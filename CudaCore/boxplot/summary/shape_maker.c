#include "shape_maker.h"

#include "surfaces/cell_means.h"
#include "surfaces/polish.h"

/* The parts of a shape's progress. */
#define SWEEP_SHARE 0.5
#define POLISH_SHARE 0.4

static bool is_band(const boxplot_shape* shape) {
  return shape->role == IDEPTH_UNION;
}

static int side_count(const boxplot_shape* shape) {
  return is_band(shape) ? 2 : 1;
}

static int outline_count(const shape_maker* maker, const boxplot_shape* shape) {
  return side_count(shape) + (is_band(shape) && maker->source->domain.grid.dimension == 2);
}

static bool has_masks(const shape_maker* maker, const boxplot_shape* shape) {
  const int product =
      shape->role == IDEPTH_OUTLIER ? IDEPTH_MAKE_OUTLIER_FIELDS : IDEPTH_MAKE_FIELDS;
  return shape->role != IDEPTH_SHOWN_MEMBER && makes(maker->source->run, product);
}

/* The types of streamed members are not known in advance. */
static idepth_status floats_hold_values(const ensemble_source* source, bool* hold) {
  const ensemble_domain* domain = &source->domain;
  const int64_t count = domain->grid.piece_count * domain->members.told.count;
  bool wide = is_streamed(source->run);
  for (const idepth_array* array = domain->values; !wide && array < domain->values + count; array++)
    wide = array->values && array->type != IDEPTH_FLOAT32 && type_size(array->type) > 2;
  TRY(idepth_team_any(source->run->team, &wide));
  *hold = !wide;
  return IDEPTH_OK;
}

idepth_status idepth_start_maker(ensemble_source* source, const member_ranking* ranking,
                                 double share, shape_maker* maker) {
  *maker = (shape_maker){source, ranking, idepth_ranked_mask(source->run, ranking), .share = share};
  bool plain;
  TRY(floats_hold_values(source, &plain));
  maker->mask.plain_levels = plain;
  return idepth_contour_level(&maker->mask, &maker->level);
}

/* ---- From levels to surfaces --------------------------------------------------------------- */

static idepth_status move_waiting_to_points(shape_maker* maker) {
  level_field* levels[OUTLINES_A_PASS];
  memory_pool* holders[OUTLINES_A_PASS];
  int count = 0;
  for (int k = 0; k < maker->waiting_count; k++)
    for (int side = 0; side < side_count(maker->waiting[k]); side++) {
      levels[count] = maker->waiting[k]->levels + side;
      holders[count++] = &maker->waiting[k]->level_memory;
    }
  return idepth_move_to_points(maker->source->run, &maker->source->domain.grid, levels, holders,
                               count);
}

static idepth_status contour_waiting(shape_maker* maker, double share) {
  update_run* run = maker->source->run;
  const common_grid* grid = &maker->source->domain.grid;
  if (grid->purpose.on_cells)
    TRY(move_waiting_to_points(maker));
  contour_request requests[OUTLINES_A_PASS];
  int count = 0;
  for (int k = 0; k < maker->waiting_count; k++) {
    boxplot_shape* shape = maker->waiting[k];
    const level_field* levels = shape->levels;
    const level_outline outlines[] = {
        [OUTER] = {levels}, [INNER] = {levels + 1}, [FILLED] = {levels, levels + 1}};
    for (int part = 0; part < outline_count(maker, shape); part++)
      requests[count++] = (contour_request){outlines[part], &shape->memory, shape->surfaces + part};
  }
  TRY(idepth_make_contours(run, grid, maker->level, maker->ranking->ends_at_box, requests, count));
  return idepth_needs_polish(run, grid) ? idepth_polish_contours(run, grid, requests, count, share)
                                        : IDEPTH_OK;
}

/* ---- From levels to masks ------------------------------------------------------------------ */

typedef struct mask_tasks {
  const idepth_mask* mask;
  grid_field* fields[OUTLINES_A_PASS];
} mask_tasks;

static idepth_status turn_into_mask(void* context, idepth_span task) {
  const mask_tasks* tasks = context;
  grid_field* field = tasks->fields[task.begin];
  float of_zero = 0;
  TRY(idepth_levels_to_mask(tasks->mask, &of_zero, 1));
  for (int64_t p = 0; p < field->piece_count; p++) {
    if (of_zero != 0)
      field->spans[p] = (idepth_span){0, field->counts[p]};
    const idepth_span span = field->spans[p];
    TRY(idepth_levels_to_mask(tasks->mask, field->values[p] + span.begin, span.end - span.begin));
  }
  return idepth_record_ranges(field);
}

static idepth_status finish_masks(shape_maker* maker) {
  const common_grid* grid = &maker->source->domain.grid;
  mask_tasks tasks = {&maker->mask};
  int count = 0;
  for (int k = 0; k < maker->waiting_count; k++) {
    boxplot_shape* shape = maker->waiting[k];
    for (int side = 0; side < 2 && shape->masks[side]; side++) {
      grid_field** levels = &shape->levels[side].values;
      if (is_band(shape) && is_cut(maker->source) && *levels == shape->masks[side])
        TRY(idepth_copy_field(grid, false, *levels, &shape->level_memory, levels));
      tasks.fields[count++] = shape->masks[side];
    }
  }
  const idepth_execution stage = idepth_next_stage(
      maker->source->run, maker->waiting_count * maker->share * (1 - SWEEP_SHARE - POLISH_SHARE));
  return idepth_for_chunks(&stage, count, 1, turn_into_mask, &tasks);
}

idepth_status idepth_finish_shapes(shape_maker* maker) {
  if (maker->waiting_count > 0 && draws(maker->source)) {
    if (makes(maker->source->run, IDEPTH_MAKE_SURFACES))
      TRY(contour_waiting(maker, maker->waiting_count * maker->share * POLISH_SHARE));
    TRY(finish_masks(maker));
  }
  for (int k = 0; k < maker->waiting_count; k++)
    if (!is_band(maker->waiting[k]) || !is_cut(maker->source))
      idepth_clear_pool(&maker->waiting[k]->level_memory);
  maker->waiting_count = maker->outline_count = 0;
  return IDEPTH_OK;
}

/* Members are streamed to save memory, so then no shape waits for others. */
static idepth_status let_wait(shape_maker* maker, boxplot_shape* shape) {
  if (maker->outline_count + outline_count(maker, shape) > OUTLINES_A_PASS)
    TRY(idepth_finish_shapes(maker));
  maker->waiting[maker->waiting_count++] = shape;
  maker->outline_count += outline_count(maker, shape);
  return is_streamed(maker->source->run) || maker->outline_count == OUTLINES_A_PASS
             ? idepth_finish_shapes(maker)
             : IDEPTH_OK;
}

/* ---- From members to levels ---------------------------------------------------------------- */

static idepth_status allocate_levels(const shape_maker* maker, boxplot_shape* shape,
                                     idepth_band* band, idepth_gaps* gaps) {
  const common_grid* grid = &maker->source->domain.grid;
  level_field* levels = shape->levels;
  for (int side = 0; side < side_count(shape); side++)
    TRY(idepth_new_field(grid, grid->purpose.on_cells, &shape->level_memory, &levels[side].values));
  TRY(idepth_new_field(grid, grid->purpose.on_cells, &shape->level_memory, &levels[OUTER].gaps));
  *band = (idepth_band){is_band(shape) ? shape->number : 1, levels[OUTER].values->values,
                        is_band(shape) ? levels[INNER].values->values : NULL};
  *gaps = (idepth_gaps){levels[OUTER].gaps->values};
  return IDEPTH_OK;
}

static idepth_status copy_with_gaps(const common_grid* grid, const level_field* levels,
                                    memory_pool* holder, grid_field** copy) {
  TRY(idepth_copy_field(grid, grid->purpose.on_cells, levels->values, holder, copy));
  for (int64_t p = 0; levels->gaps && p < grid->piece_count; p++)
    for (int64_t x = 0; x < levels->gaps->counts[p]; x++)
      if (levels->gaps->values[p][x] != 0)
        (*copy)->values[p][x] = NAN;
  return IDEPTH_OK;
}

/* A union has a value where any of its members has, and an intersection where all have. */
static idepth_status complete_levels(const shape_maker* maker, boxplot_shape* shape,
                                     const idepth_span* spans, const idepth_gaps* gaps) {
  const common_grid* grid = &maker->source->domain.grid;
  grid_field* found_gaps = gaps->found ? shape->levels[OUTER].gaps : NULL;
  shape->is_new = false;
  for (int side = 0; side < side_count(shape); side++) {
    level_field* levels = shape->levels + side;
    memcpy(levels->values->spans, spans, (size_t)grid->piece_count * sizeof *spans);
    levels->gaps = found_gaps;
    levels->valueless = side == OUTER ? gaps->all : 1;
    if (!has_masks(maker, shape) || !draws(maker->source))
      continue;
    TRY(idepth_hold(&shape->memory, &levels->values->storage));
    shape->masks[side] = levels->values;
    if (makes(maker->source->run, IDEPTH_MAKE_LEVELS))
      TRY(copy_with_gaps(grid, levels, &shape->memory, shape->plain_levels + side));
  }
  return IDEPTH_OK;
}

idepth_status idepth_make_shapes(shape_maker* maker, const int64_t* members,
                                 boxplot_shape* const* shapes, int count) {
  ensemble_source* source = maker->source;
  SCRATCH(scratch);
  idepth_band* bands;
  idepth_gaps* gaps;
  idepth_span* spans;
  ALLOCATE(&scratch, bands, count);
  ALLOCATE(&scratch, gaps, count);
  ALLOCATE(&scratch, spans, source->domain.grid.piece_count);
  for (int k = 0; k < count; k++)
    TRY(allocate_levels(maker, shapes[k], bands + k, gaps + k));
  const idepth_ensemble ensemble = idepth_ensemble_of(source, false);
  const idepth_execution stage = idepth_sweep_stage(source, count * maker->share * SWEEP_SHARE);
  TRY(idepth_explain(source,
                     idepth_envelopes_and_gaps(&ensemble, &maker->mask, members, bands, count,
                                               &stage, spans, gaps),
                     NULL));
  for (int k = 0; k < count; k++) {
    TRY(complete_levels(maker, shapes[k], spans, gaps + k));
    TRY(let_wait(maker, shapes[k]));
  }
  return IDEPTH_OK;
}
