#include "route.h"

static idepth_type float_holding(idepth_type type) {
  return type == IDEPTH_FLOAT32 || type_size(type) <= 2 ? IDEPTH_FLOAT32 : IDEPTH_FLOAT64;
}

static idepth_array array_of(idepth_target target) {
  return (idepth_array){target.values, target.type};
}

static idepth_status allocate_target(memory_pool* pool, int64_t count, idepth_target* target) {
  target->values = idepth_allocate(pool, count, (size_t)type_size(target->type));
  return target->values ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

idepth_status idepth_piece_values(update_run* run, const idepth_member_piece* piece, bool on_cells,
                                  memory_pool* pool, idepth_array* values) {
  *values = piece->values;
  if (piece->vector_size == 0)
    return IDEPTH_OK;
  const int64_t count = location_count(piece->grid, on_cells);
  idepth_target lengths = {.type = float_holding(piece->vector->type)};
  TRY(allocate_target(pool, count, &lengths));
  *values = array_of(lengths);
  return idepth_magnitude(piece->vector, piece->vector_size, count, &run->working, lengths);
}

/* The member's own, unless it must hold a NaN or a fraction. */
static idepth_type moved_type(const member_move* move) {
  idepth_type type = move->values->values.type;
  bool has_gaps = move->route->leaves_gaps;
  for (int64_t p = 0; p < move->pieces.count; p++) {
    type = move->values[p].values.type == type ? type : IDEPTH_FLOAT64;
    has_gaps |= move->values[p].absent != NULL;
  }
  const bool needs_float = move->route->linear || (has_gaps && move->filling == FILL_WITH_NAN);
  return needs_float ? float_holding(type) : type;
}

/* Some pieces end to end, in one type and with their absent values filled. */
static idepth_status join_pieces(update_run* run, const member_move* move, idepth_span pieces,
                                 bool on_cells, memory_pool* pool, idepth_array* joined) {
  const idepth_type type = moved_type(move);
  const piece_values* first = move->values + pieces.begin;
  *joined = first->values;
  if (pieces.end == pieces.begin + 1 && !first->absent && first->values.type == type)
    return IDEPTH_OK;
  int64_t total = 0;
  for (int64_t p = pieces.begin; p < pieces.end; p++)
    total += location_count(move->pieces.at[p].grid, on_cells);
  idepth_target next = {NULL, type, is_float_type(type)};
  TRY(allocate_target(pool, total, &next));
  *joined = array_of(next);
  for (int64_t p = pieces.begin; p < pieces.end; p++) {
    const int64_t count = location_count(move->pieces.at[p].grid, on_cells);
    TRY(idepth_convert(move->values[p].values, move->values[p].absent, count, &run->working, next));
    next.values = (char*)next.values + count * type_size(type);
  }
  return IDEPTH_OK;
}

static idepth_status paste(update_run* run, const common_grid* grid, const member_move* move,
                           const idepth_target* targets) {
  const bool on_cells = grid->purpose.on_cells;
  for (int64_t p = 0; move->route->leaves_gaps && p < grid->piece_count; p++)
    if (targets[p].fills_with_nan)
      TRY(idepth_convert((idepth_array){0}, NULL, piece_locations(grid, p), &run->working,
                         targets[p]));
  for (int64_t p = 0; p < move->pieces.count; p++) {
    SCRATCH(scratch);
    const placed_crop* placed = move->route->crops + p;
    idepth_array values;
    uint8_t* duplicates = NULL;
    if (move->pieces.count > 1)
      TRY(idepth_ghost_flags(move->pieces.at + p, on_cells, IDEPTH_DUPLICATE, &scratch,
                             &duplicates));
    TRY(join_pieces(run, move, (idepth_span){p, p + 1}, on_cells, &scratch, &values));
    TRY(idepth_paste(values, duplicates, &placed->crop, &run->working, targets[placed->into]));
  }
  return IDEPTH_OK;
}

static idepth_status gather_or_sample(update_run* run, const common_grid* grid,
                                      const member_move* move, const idepth_target* targets) {
  const member_route* route = move->route;
  const bool on_cells = grid->purpose.on_cells;
  SCRATCH(scratch);
  idepth_array values;
  TRY(join_pieces(run, move, (idepth_span){0, move->pieces.count}, on_cells, &scratch, &values));
  bool reaches = route->kind == GATHERED && route->sources->reached > 0;
  idepth_span span = {0};
  for (int64_t p = 0; p < grid->piece_count; p++) {
    int64_t sampled = 0;
    span = (idepth_span){span.end, span.end + piece_locations(grid, p)};
    TRY(route->kind == GATHERED
            ? idepth_gather(values, route->sources, span, &run->working, targets[p])
            : idepth_sample_image(move->pieces.at->grid, values, grid->pieces[p].grid, on_cells,
                                  route->linear, grid_tolerance_of(run), &run->working, targets[p],
                                  &sampled));
    reaches |= sampled > 0;
  }
  if (reaches)
    return IDEPTH_OK;
  return idepth_refuse(run, ABOUT_MEMBER(IDEPTH_OTHER_GRID, move->member, 0),
                       "Check the member's place and units, or leave it out.",
                       "Member %s covers no part of the grid of member %s.",
                       idepth_quoted_member(run, move->member),
                       idepth_quoted_member(run, grid->member));
}

idepth_status idepth_move_member(update_run* run, const common_grid* grid, const member_move* move,
                                 memory_pool* pool, idepth_array* moved) {
  if (move->route->kind == IN_PLACE) {
    for (int64_t p = 0; p < grid->piece_count; p++) {
      moved[p] = move->values[p].values;
      if (move->values[p].absent)
        TRY(join_pieces(run, move, (idepth_span){p, p + 1}, grid->purpose.on_cells, pool,
                        moved + p));
    }
    return IDEPTH_OK;
  }
  const idepth_type type = moved_type(move);
  SCRATCH(scratch);
  idepth_target* targets;
  ALLOCATE(&scratch, targets, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    targets[p] =
        (idepth_target){NULL, type, is_float_type(type) && move->filling != FILL_WITH_ZERO};
    TRY(allocate_target(pool, piece_locations(grid, p), targets + p));
    moved[p] = array_of(targets[p]);
  }
  return (move->route->kind == PASTED ? paste : gather_or_sample)(run, grid, move, targets);
}
