#include "domain.h"

idepth_status idepth_start_plan(ensemble_domain* domain, int64_t member_count) {
  idepth_clear_pool(&domain->plan.memory);
  idepth_clear_pool(&domain->notes);
  domain->plan = (grid_plan){0};
  domain->has_crops = false;
  ALLOCATE(&domain->notes, domain->shifted, member_count);
  return IDEPTH_OK;
}

static const char* kind_of_location(const ensemble_domain* domain) {
  return domain->members.told.on_cells ? "cell" : "point";
}

/* Whether the plan's lattice is another than the reference member's own grid. */
static idepth_status needs_enlarging(update_run* run, const ensemble_domain* domain,
                                     idepth_piece_list reference, bool* enlarges) {
  int same = false;
  *enlarges = false;
  if (!domain->plan.enlarged.grid)
    return IDEPTH_OK;
  if (reference.count == 1)
    TRY(idepth_are_same_grids(reference.at->grid, domain->plan.enlarged.grid,
                              IDEPTH_ROUNDING_TOLERANCE, &same));
  *enlarges = reference.count > 0 && !same;
  TRY(idepth_team_any(run->team, enlarges));
  if (!*enlarges || run->settings.weighting != IDEPTH_WEIGHTING_ARRAY)
    return IDEPTH_OK;
  const int64_t member = run->settings.reference_member;
  return idepth_refuse(run, ABOUT_MEMBER(IDEPTH_BAD_WEIGHTS, member, 0),
                       "Set {ReferenceMember} to a member whose grid holds all others, or choose "
                       "another {Weighting}.",
                       "The weights of member %s do not lie on the common grid.",
                       idepth_quoted_member(run, member));
}

static bool is_same_purpose(grid_purpose a, grid_purpose b) {
  return a.on_cells == b.on_cells && a.is_shared == b.is_shared && a.is_enlarged == b.is_enlarged &&
         a.shows_hidden == b.shows_hidden && a.tag == b.tag;
}

/* Only a host's copy outlives the members, and so can be compared with the next ones. */
static idepth_status can_keep_grid(update_run* run, const ensemble_domain* domain,
                                   idepth_piece_list wanted, grid_purpose purpose, bool* keeps) {
  const common_grid* grid = &domain->grid;
  const bool has_say = purpose.is_shared || wanted.count > 0;
  purpose.tag = has_say ? purpose.tag : grid->purpose.tag;
  bool same = grid->version > 0 && run->input->host && is_same_purpose(grid->purpose, purpose);
  if (same && has_say)
    TRY(idepth_are_identical((idepth_piece_list){grid->given, grid->piece_count}, wanted,
                             purpose.on_cells, &run->working, &same));
  bool differs = !same;
  TRY(idepth_team_any(run->team, &differs));
  *keeps = !differs;
  return IDEPTH_OK;
}

/* `owner` is the process that has the reference member, where the others need its grid too. */
static idepth_status choose_grid(update_run* run, ensemble_domain* domain, int64_t index,
                                 int owner) {
  const member_set* members = &domain->members;
  const idepth_host* host = run->input->host;
  const int64_t member = members->first + index;
  idepth_piece_list wanted = pieces_of(members, index);
  grid_purpose purpose = {members->told.on_cells, !members->split_by_member,
                          .shows_hidden = domain->plan.shows_hidden,
                          .tag = host ? host->grid_tag : 0};
  TRY(needs_enlarging(run, domain, wanted, &purpose.is_enlarged));
  if (purpose.is_enlarged)
    wanted = (idepth_piece_list){&domain->plan.enlarged, owner >= 0 || wanted.count > 0};

  bool keeps;
  TRY(can_keep_grid(run, domain, wanted, purpose, &keeps));
  domain->grid.member = member;
  if (keeps)
    return IDEPTH_OK;
  idepth_aim_sources(&domain->meshes, 0, 0, false);
  idepth_drop_grid(&domain->grid);
  if (!purpose.is_enlarged && host)
    TRY(status_of_callback(host->keep_grid(run->input->context, index, owner, &wanted)));
  else if (!purpose.is_enlarged)
    wanted = members->grids[index];
  if (owner >= 0 && wanted.count == 0)
    return IDEPTH_ERROR_ARGUMENT;
  return idepth_build_grid(run, wanted, purpose, member, ++domain->grid_count, &domain->grid);
}

/* They are copied where they must outlive their member, or reach other processes. */
static idepth_status keep_given_weights(update_run* run, ensemble_domain* domain,
                                        idepth_piece_list reference, int owner) {
  const common_grid* grid = &domain->grid;
  bool lacks = false;
  for (int64_t p = 0; p < reference.count; p++)
    lacks |= !reference.at[p].weights.values;
  TRY(idepth_team_any(run->team, &lacks));
  if (lacks)
    return idepth_refuse(run, ABOUT_MEMBER(IDEPTH_BAD_WEIGHTS, grid->member, 0),
                         "Set {WeightArray} to an array of weights, or choose another {Weighting}.",
                         "Member %s has no one-component %s array '%s' to take the weights from.",
                         idepth_quoted_member(run, grid->member), kind_of_location(domain),
                         text_or_none(domain->members.told.weights_name));
  if (reference.count > 0 && reference.count != grid->piece_count)
    return IDEPTH_ERROR_ARGUMENT;
  ALLOCATE(&domain->given_memory, domain->given_weights, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    idepth_array* weights = domain->given_weights + p;
    if (reference.count > 0)
      *weights = reference.at[p].weights;
    if (owner < 0 && !is_streamed(run))
      continue;
    const int64_t count = piece_locations(grid, p);
    double* copy;
    ALLOCATE(&domain->given_memory, copy, count);
    if (weights->values)
      TRY(idepth_rescale(*weights, count, 1, 0, IDEPTH_FLOAT64, copy));
    TRY(team_sum(owner < 0 ? NULL : run->team, copy, count));
    *weights = (idepth_array){copy, IDEPTH_FLOAT64};
  }
  return IDEPTH_OK;
}

static idepth_status follow_reference(update_run* run, ensemble_domain* domain, int64_t index) {
  const idepth_piece_list reference = pieces_of(&domain->members, index);
  int owner = -1;
  if (domain->members.split_by_member)
    TRY(idepth_team_first(run->team, reference.count > 0, &owner));
  TRY(choose_grid(run, domain, index, owner));
  idepth_clear_pool(&domain->given_memory);
  domain->given_weights = NULL;
  return run->settings.weighting == IDEPTH_WEIGHTING_ARRAY
             ? keep_given_weights(run, domain, reference, owner)
             : IDEPTH_OK;
}

static bool is_crop(idepth_piece_list own, const common_grid* grid) {
  return own.count == 1 && grid->piece_count == 1 && own.at->grid->kind == IDEPTH_IMAGE &&
         own.at->grid->point_count < grid->pieces->grid->point_count;
}

/* What the processes tell each other after routing. A flag for each member follows. */
enum { WANTED_REVISION, HAS_CROPS, FIRST_SHIFTED };

static idepth_status route_members(update_run* run, ensemble_domain* domain, member_router* router,
                                   double* news) {
  const member_set* members = &domain->members;
  const int64_t count = members->told.count, piece_count = domain->grid.piece_count;
  SCRATCH(scratch);
  routed_member routed = {0};
  TRY(idepth_start_router(run, &scratch, router));
  ALLOCATE(&scratch, routed.values, piece_count);
  ALLOCATE(&domain->value_memory, domain->values, piece_count * count);
  for (int64_t k = 0; routed.wanted == NO_REVISION && k < count; k++) {
    if (members->split_by_member && pieces_of(members, k).count == 0)
      continue;
    TRY(idepth_route_member(run, router, k, &domain->value_memory, &routed));
    news[WANTED_REVISION] = routed.wanted;
    news[HAS_CROPS] += is_crop(pieces_of(members, k), &domain->grid);
    news[FIRST_SHIFTED + k] = routed.shifted;
    for (int64_t p = 0; p < piece_count; p++)
      domain->values[p * count + k] = routed.values[p];
  }
  return IDEPTH_OK;
}

static void point_at_values(ensemble_domain* domain) {
  for (int64_t p = 0; p < domain->grid.piece_count; p++)
    domain->pieces[p].members = domain->values + p * domain->members.told.count;
}

idepth_status idepth_place_members(update_run* run, ensemble_domain* domain, move_rules moves,
                                   grid_revision* wanted) {
  const member_set* members = &domain->members;
  const int64_t count = members->told.count,
                index = run->settings.reference_member - members->first;
  const bool has_reference = index >= 0 && index < count;
  idepth_clear_pool(&domain->value_memory);
  if (has_reference)
    TRY(follow_reference(run, domain, index));
  else if (!members->told.on_cells != !domain->grid.purpose.on_cells)
    return idepth_refuse(run, ABOUT_MEMBER(IDEPTH_OTHER_GRID, members->first, 0),
                         "Give all members their values on points, or all on cells.",
                         "Member %s has its values on %ss, and member %s does not.",
                         idepth_quoted_member(run, members->first), kind_of_location(domain),
                         idepth_quoted_member(run, domain->grid.member));

  member_router router = {&domain->grid,   members, &domain->plan,
                          &domain->meshes, moves,   grid_pieces(&domain->grid)};
  if (has_reference && !domain->grid.purpose.is_enlarged && pieces_of(members, index).count > 0)
    router.pieces = pieces_of(members, index);
  SCRATCH(scratch);
  double* news;
  ALLOCATE(&scratch, news, FIRST_SHIFTED + count);
  TRY(route_members(run, domain, &router, news));
  TRY(team_max(run->team, news, FIRST_SHIFTED + count));
  *wanted = (grid_revision)news[WANTED_REVISION];
  if (*wanted != NO_REVISION)
    return IDEPTH_OK;
  domain->has_crops |= news[HAS_CROPS] > 0;
  for (int64_t k = 0; k < count; k++)
    domain->shifted[members->first + k] = news[FIRST_SHIFTED + k] > 0;
  if (!has_reference)
    point_at_values(domain);
  return IDEPTH_OK;
}

idepth_status idepth_weigh_domain(update_run* run, ensemble_domain* domain,
                                  bool first_copies_only) {
  common_grid* grid = &domain->grid;
  const double scale = domain->members.told.weight_scale;
  idepth_clear_pool(&domain->weight_memory);
  TRY(idepth_weigh_grid(run, grid, domain->given_weights, first_copies_only, &domain->weight_memory,
                        &domain->weights));
  ALLOCATE(&domain->weight_memory, domain->pieces, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    const piece_weights* weights = domain->weights + p;
    domain->pieces[p] =
        (idepth_piece){piece_locations(grid, p), NULL, weights->values,
                       weights->scale * (scale != 0 ? scale : 1), weights->excluded};
  }
  point_at_values(domain);
  return IDEPTH_OK;
}

void idepth_warn_of_domain(update_run* run, const ensemble_domain* domain, int64_t member_count) {
  if (domain->plan.nothing_overlaps)
    idepth_warn(run, ABOUT_ALL(IDEPTH_NO_OVERLAP, 0),
                "If these are the parts of one run, make them the pieces of one member.",
                "No two members overlap.");
  const member_list shifted =
      idepth_list_members(run, IDEPTH_SHIFTED_MEMBERS, domain->shifted, member_count, true);
  if (shifted.names)
    idepth_warn(run, shifted.about, "Lower {GridTolerance} if this is more than rounding.",
                "These members lie off the grid of %s by less than %g of a cell, and are taken to "
                "lie on it: %s.",
                idepth_quoted_member(run, domain->grid.member), run->settings.grid_tolerance,
                shifted.names);
}

void idepth_clear_domain(ensemble_domain* domain) {
  idepth_aim_sources(&domain->meshes, 0, 0, false);
  idepth_drop_grid(&domain->grid);
  idepth_clear_pool(&domain->members.memory);
  idepth_clear_pool(&domain->plan.memory);
  idepth_clear_pool(&domain->notes);
  idepth_clear_pool(&domain->given_memory);
  idepth_clear_pool(&domain->value_memory);
  idepth_clear_pool(&domain->weight_memory);
  *domain = (ensemble_domain){.grid_count = domain->grid_count};
}
