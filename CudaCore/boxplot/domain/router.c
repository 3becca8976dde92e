#include "router.h"

#include "lattice.h"

/* One member on its way. */
typedef struct route_search {
  update_run* run;
  const member_router* router;
  int64_t index;
  idepth_piece_list own;
  memory_pool* scratch;
  member_route route;
  grid_revision wanted;
} route_search;

static bool may_be_parts(const update_run* run) {
  return run->input->host && run->input->host->may_be_parts;
}

idepth_status idepth_start_router(update_run* run, memory_pool* pool, member_router* router) {
  const common_grid* grid = router->grid;
  const bool resamples = run->settings.common_grid == IDEPTH_GRID_RESAMPLE &&
                         !router->members->split_by_space && !may_be_parts(run);
  idepth_aim_sources(router->meshes, grid->version, grid_tolerance_of(run), resamples);
  bool hides = false;
  for (int64_t p = 0; p < grid->piece_count; p++)
    hides |= idepth_has_ghosts(grid->pieces + p, false, IDEPTH_HIDDEN_POINT) ||
             idepth_has_ghosts(grid->pieces + p, true, IDEPTH_HIDDEN_CELL);
  if (hides)
    ALLOCATE(pool, router->hidden, grid->piece_count);
  for (int64_t p = 0; hides && p < grid->piece_count; p++)
    TRY(idepth_hidden_flags(grid->pieces + p, grid->purpose.on_cells, &run->working, pool,
                            router->hidden + p));
  return IDEPTH_OK;
}

static idepth_status compare(const route_search* search, double tolerance,
                             grid_difference* difference) {
  return idepth_compare_pieces(search->router->pieces, search->own, tolerance,
                               &search->router->grid->edges, &search->run->working, difference);
}

/* Asks for the host's help where that may do, and else refuses the member. */
static idepth_status give_up(route_search* search, grid_difference difference,
                             const idepth_match* match) {
  update_run* run = search->run;
  const member_router* router = search->router;
  const bool exact = run->settings.common_grid == IDEPTH_GRID_EXACT;
  const bool in_parts =
      router->members->split_by_space || search->own.count == 0 || router->pieces.count == 0;
  search->wanted = may_be_parts(run)                                   ? REGROUP_MEMBERS
                   : in_parts && !is_streamed(run) && run->input->host ? GATHER_MEMBERS
                                                                       : NO_REVISION;
  if (search->wanted != NO_REVISION)
    return IDEPTH_OK;

  grid_difference beyond_tolerance = {0};
  if (!exact)
    TRY(compare(search, grid_tolerance_of(run), &beyond_tolerance));
  difference = beyond_tolerance.kind != NO_DIFFERENCE ? beyond_tolerance : difference;
  const char* cause = match && search->own.count + router->pieces.count > 2
                          ? idepth_words(run, "it lacks %.0f of its cells, and has %.0f others",
                                         (double)match->lacking, (double)match->extra)
                          : idepth_difference_words(run, router->pieces, search->own, difference);
  const bool moved = difference.kind == OTHER_PLACES && router->grid->has_meshes;
  const idepth_finding_kind kind = exact      ? IDEPTH_OTHER_GRID
                                   : in_parts ? IDEPTH_OTHER_GRID_IN_PARTS
                                   : moved    ? IDEPTH_MOVED_MESH
                                              : IDEPTH_OTHER_GRID;
  const int64_t member = router->members->first + search->index;
  return idepth_refuse(run, ABOUT_MEMBER(kind, member, difference.distance),
                       exact      ? "Set {CommonGrid} to Automatic or Resample."
                       : in_parts ? "Give each member whole to one process."
                                  : "Set {CommonGrid} to Resample.",
                       "Member %s is not on the grid of member %s: %s.",
                       idepth_quoted_member(run, member),
                       idepth_quoted_member(run, router->grid->member), cause);
}

static bool are_lattices(idepth_piece_list pieces) {
  for (int64_t p = 0; p < pieces.count; p++)
    if (!is_lattice(pieces.at[p].grid))
      return false;
  return true;
}

/* Any pieces within a grid of one; or, where the grid must stay as it is cut, each as its like. */
static bool fits_as_crops(route_search* search, placed_crop* crops) {
  const idepth_piece_list ours = search->router->pieces, own = search->own;
  const bool on_cells = search->router->grid->purpose.on_cells;
  const bool piece_by_piece = ours.count != 1 || search->router->members->split_by_space;
  if (piece_by_piece && own.count != ours.count)
    return false;
  member_route route = {PASTED, .crops = crops};
  bool in_order = own.count == ours.count;
  for (int64_t p = 0; p < own.count; p++) {
    crops[p].into = piece_by_piece ? p : 0;
    const idepth_grid *whole = ours.at[crops[p].into].grid, *part = own.at[p].grid;
    const bool covers = part->point_count == whole->point_count;
    lattice_place place;
    if (!idepth_place_within(whole, part, grid_tolerance_of(search->run), &place) ||
        (on_cells && structured_dimension(part) != structured_dimension(whole)) ||
        (piece_by_piece && (!covers || idepth_has_ghosts(own.at + p, true, REPLACED_CELL))))
      return false;
    const idepth_crop crop = crops[p].crop = idepth_crop_of(whole, part, &place, on_cells);
    route.leaves_gaps |= !covers;
    route.shifted |= place.shift > IDEPTH_ROUNDING_TOLERANCE;
    in_order &= memcmp(crop.from_steps, crop.to_steps, sizeof crop.to_steps) == 0;
  }
  if (in_order && !route.leaves_gaps) /* only its header differs */
    route.kind = IN_PLACE;
  search->route = route;
  return true;
}

/* What the automatic mask model would take for labels must stay labels. */
static idepth_status choose_sampling(route_search* search) {
  const sample_rule rule = search->router->moves.sampling;
  bool* linear = &search->route.linear;
  *linear = !search->router->grid->purpose.on_cells && rule != SAMPLE_NEAREST &&
            search->run->settings.common_grid == IDEPTH_GRID_RESAMPLE;
  for (int64_t p = 0; *linear && rule == SAMPLE_BY_VALUES && p < search->own.count; p++) {
    const idepth_member_piece* piece = search->own.at + p;
    const int64_t count = piece->grid->point_count;
    SCRATCH(scratch);
    idepth_array values;
    double range[2];
    TRY(idepth_piece_values(search->run, piece, false, &scratch, &values));
    TRY(idepth_array_range(values, count, (idepth_span){0, count}, range));
    *linear = is_float_type(piece->vector_size > 0 ? piece->vector->type : values.type) &&
              range[1] <= 1.001;
  }
  return IDEPTH_OK;
}

static idepth_status route_by_sources(route_search* search, grid_difference difference) {
  const member_router* router = search->router;
  const known_sources* known;
  TRY(idepth_find_sources(search->run, router->meshes, router->grid, router->members, search->index,
                          search->route.linear, search->scratch, &known));
  if (!known->found.ids)
    return give_up(search, difference, &known->match);
  search->route =
      (member_route){GATHERED,
                     .resamples = !known->match.same,
                     .linear = known->found.starts != NULL,
                     .shifted = known->match.same && known->match.shift > IDEPTH_ROUNDING_TOLERANCE,
                     .leaves_gaps = known->found.reached != known->found.count,
                     .sources = &known->found};
  return IDEPTH_OK;
}

static idepth_status find_route(route_search* search) {
  const member_router* router = search->router;
  const idepth_piece_list ours = router->pieces, own = search->own;
  grid_difference difference, beyond_tolerance;
  TRY(compare(search, IDEPTH_ROUNDING_TOLERANCE, &difference));
  if (difference.kind == NO_DIFFERENCE)
    return IDEPTH_OK;
  if (search->run->settings.common_grid == IDEPTH_GRID_EXACT || own.count == 0 || ours.count == 0)
    return give_up(search, difference, NULL);

  const bool lattices = are_lattices(ours) && are_lattices(own);
  if (lattices) {
    placed_crop* crops;
    ALLOCATE(search->scratch, crops, own.count);
    if (fits_as_crops(search, crops))
      return IDEPTH_OK;
    if (router->members->split_by_space || may_be_parts(search->run))
      return give_up(search, difference, NULL);
    search->wanted = router->plan->has_surveyed ? NO_REVISION : SURVEY_LATTICES;
  } else {
    TRY(compare(search, grid_tolerance_of(search->run), &beyond_tolerance));
    search->route.shifted = beyond_tolerance.kind == NO_DIFFERENCE;
  }
  if (search->wanted != NO_REVISION || search->route.shifted)
    return IDEPTH_OK;

  TRY(choose_sampling(search));
  const bool resamples = router->meshes->resamples;
  if (resamples && own.count == 1 && own.at->grid->kind == IDEPTH_IMAGE) {
    search->route = (member_route){SAMPLED, true, search->route.linear, .leaves_gaps = true};
    return IDEPTH_OK;
  }
  const bool cannot_match =
      (lattices && own.count == 1 && ours.count == 1) || difference.kind == OTHER_CELL_SHAPES;
  return cannot_match && !resamples ? give_up(search, difference, NULL)
                                    : route_by_sources(search, difference);
}

/* Whether the member, whose `absent` flags are its hidden locations, hides what the grid does. */
static idepth_status hides_the_same(const route_search* search, const piece_values* values,
                                    bool* same) {
  const common_grid* grid = search->router->grid;
  uint8_t* const* hidden = search->router->hidden;
  *same = !hidden || !search->route.resamples;
  for (int64_t p = 0; !hidden && p < search->own.count; p++)
    *same &= !values[p].absent;
  if (!hidden || !*same)
    return IDEPTH_OK;
  SCRATCH(scratch);
  piece_values* flags;
  idepth_array* moved;
  ALLOCATE(&scratch, flags, search->own.count);
  ALLOCATE(&scratch, moved, grid->piece_count);
  for (int64_t p = 0; p < search->own.count; p++) {
    uint8_t* own = values[p].absent;
    NEED_FLAGS(&scratch, own, location_count(search->own.at[p].grid, grid->purpose.on_cells));
    flags[p].values = (idepth_array){own, IDEPTH_UINT8};
  }
  const member_move move = {search->router->members->first + search->index, search->own, flags,
                            &search->route, FILL_WITH_ZERO};
  TRY(idepth_move_member(search->run, grid, &move, &scratch, moved));
  for (int64_t p = 0; p < grid->piece_count; p++)
    *same &= idepth_are_same_flags(hidden[p], moved[p].values, piece_locations(grid, p));
  return IDEPTH_OK;
}

/* The grid hides locations only as long as all members hide the same. Else they are missing. */
static idepth_status find_absent(route_search* search, piece_values* values) {
  const bool on_cells = search->router->grid->purpose.on_cells;
  for (int64_t p = 0; p < search->own.count; p++)
    TRY(idepth_hidden_flags(search->own.at + p, on_cells, &search->run->working, search->scratch,
                            &values[p].absent));
  bool same;
  TRY(hides_the_same(search, values, &same));
  if (!same && search->run->settings.common_grid == IDEPTH_GRID_EXACT)
    return give_up(search, (grid_difference){OTHER_HIDDEN}, NULL);
  if (!same && search->router->hidden)
    search->wanted = SHOW_HIDDEN;
  for (int64_t p = 0; p < search->own.count; p++) {
    values[p].absent = same ? NULL : values[p].absent;
    TRY(idepth_add_invalid(search->own.at + p, on_cells, search->scratch, &values[p].absent));
  }
  return IDEPTH_OK;
}

idepth_status idepth_route_member(update_run* run, const member_router* router, int64_t index,
                                  memory_pool* pool, routed_member* result) {
  SCRATCH(scratch);
  route_search search = {run, router, index, pieces_of(router->members, index), &scratch};
  piece_values* values;
  ALLOCATE(&scratch, values, search.own.count);
  TRY(find_route(&search));
  if (search.wanted == NO_REVISION)
    TRY(find_absent(&search, values));
  result->wanted = search.wanted;
  result->shifted = search.route.shifted;
  if (search.wanted != NO_REVISION)
    return IDEPTH_OK;
  for (int64_t p = 0; p < search.own.count; p++)
    TRY(idepth_piece_values(run, search.own.at + p, router->grid->purpose.on_cells,
                            search.route.kind == IN_PLACE ? pool : &scratch, &values[p].values));
  const member_move move = {router->members->first + index, search.own, values, &search.route,
                            router->moves.filling};
  return idepth_move_member(run, router->grid, &move, pool, result->values);
}
