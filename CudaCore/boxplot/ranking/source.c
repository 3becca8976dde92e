#include "source.h"

static idepth_status start_names(ensemble_source* source, int64_t count) {
  idepth_clear_pool(&source->name_memory);
  source->run->names = source->names = NULL;
  source->member_count = count;
  const int reference = source->run->settings.reference_member;
  if (reference >= 0 && reference < count)
    return IDEPTH_OK;
  return idepth_refuse(
      source->run, ABOUT_SETTING,
      idepth_words(source->run, "Set {ReferenceMember} between 0 and %d.", (int)count - 1),
      "{ReferenceMember} is %d.", reference);
}

static idepth_status copy_names(ensemble_source* source) {
  const member_set* members = &source->domain.members;
  if (members->told.names && !source->names)
    ALLOCATE(&source->name_memory, source->names, source->member_count);
  source->run->names = source->names;
  for (int64_t k = 0; members->told.names && k < members->told.count; k++) {
    const char* name = text_or_none(members->told.names[k]);
    char** copy = source->names + members->first + k;
    if (*copy && strcmp(*copy, name) == 0)
      continue;
    ALLOCATE(&source->name_memory, *copy, (int64_t)strlen(name) + 1);
    memcpy(*copy, name, strlen(name) + 1);
  }
  return IDEPTH_OK;
}

static idepth_status ask_for_restart(ensemble_source* source, grid_revision wanted) {
  source->wanted = wanted;
  return IDEPTH_RESTART;
}

static idepth_status refuse_other_members(const ensemble_source* source, int64_t step) {
  update_run* run = source->run;
  const idepth_members* told = &source->domain.members.told;
  return idepth_refuse(run, ABOUT_ALL(IDEPTH_OTHER_MEMBERS, (double)step, (double)told->count),
                       "Rank each step alone, or give all steps the same members.",
                       "At step %d%s the ensemble has other members: %d against %d.", (int)step,
                       told->moment ? idepth_words(run, " (%s)", told->moment) : "",
                       (int)told->count, (int)source->member_count);
}

/* Makes domain.members those of a step. */
static idepth_status fetch_members(ensemble_source* source, int64_t step) {
  update_run* run = source->run;
  member_set* members = &source->domain.members;
  const idepth_members* theirs = source->input.members;
  const bool was_split_by_member = members->split_by_member;
  idepth_clear_pool(&source->domain.value_memory); /* so that two steps are not held at once */
  if (source->input.series != IDEPTH_IN_MEMORY) {
    TRY(idepth_roll_call(run->team, IDEPTH_OK));
    TRY(status_of_callback(source->input.load(source->input.context, step, &theirs)));
  }
  TRY(idepth_adopt_members(theirs, is_streamed(run) ? step : 0, members));
  if (step == IDEPTH_CURRENT_STEP)
    TRY(start_names(source, members->told.count));
  else if (members->told.count != (is_streamed(run) ? 1 : source->member_count))
    return is_streamed(run) ? IDEPTH_ERROR_ARGUMENT : refuse_other_members(source, step);
  TRY(copy_names(source));
  TRY(idepth_find_split(run, members));
  if (members->split_by_member && members->split_by_space)
    return source->input.host
               ? ask_for_restart(source, GATHER_MEMBERS)
               : idepth_refuse(run, ABOUT_ALL(IDEPTH_OTHER_GRID_IN_PARTS, 0),
                               "Give each member whole to one process, or every process a piece "
                               "of each.",
                               "The members are split both by space and by member.");
  const bool changes_split = members->split_by_member != was_split_by_member;
  return spans_time(run) && step >= 0 && changes_split ? refuse_other_members(source, step)
                                                       : IDEPTH_OK;
}

static idepth_status survey_all(ensemble_source* source, lattice_survey* survey) {
  if (!is_streamed(source->run))
    return idepth_survey_members(source->run, &source->domain.members, survey);
  for (int64_t step = 0; step < source->member_count && !survey->has_other_grids; step++) {
    TRY(fetch_members(source, step));
    TRY(idepth_survey_members(source->run, &source->domain.members, survey));
  }
  return IDEPTH_OK;
}

static idepth_status revise_plan(ensemble_source* source, grid_revision wanted) {
  if (wanted == REGROUP_MEMBERS || wanted == GATHER_MEMBERS)
    return ask_for_restart(source, wanted);
  if (wanted == SHOW_HIDDEN) {
    source->domain.plan.shows_hidden = true;
    return IDEPTH_OK;
  }
  lattice_survey survey = {0};
  idepth_status status = survey_all(source, &survey);
  if (status == IDEPTH_OK)
    status = idepth_plan_from_survey(source->run, &survey, &source->domain.plan);
  free(survey.numbers.at);
  return status;
}

/* All members at one time. Each such step has a plan of its own. */
static idepth_status load_time(ensemble_source* source, int64_t step) {
  source->placing_key = source->weighing_key = 0;
  idepth_cache_clear(source->cache);
  TRY(fetch_members(source, step));
  TRY(idepth_start_plan(&source->domain, source->member_count));
  for (;;) {
    grid_revision wanted;
    TRY(idepth_place_members(source->run, &source->domain, source->moves, &wanted));
    if (wanted == NO_REVISION)
      return idepth_weigh_domain(source->run, &source->domain, source->first_copies_only);
    TRY(revise_plan(source, wanted));
  }
}

/* The members that came before lie on the old grid, so a revision means to start over. */
static idepth_status load_member(ensemble_source* source, int64_t member) {
  grid_revision wanted;
  TRY(fetch_members(source, member));
  TRY(idepth_place_members(source->run, &source->domain, source->moves, &wanted));
  if (wanted != NO_REVISION)
    return ask_for_restart(source, wanted);
  return member == source->run->settings.reference_member
             ? idepth_weigh_domain(source->run, &source->domain, source->first_copies_only)
             : IDEPTH_OK;
}

static idepth_status start_series(ensemble_source* source) {
  TRY(start_names(source, source->input.step_count));
  TRY(idepth_start_plan(&source->domain, source->member_count));
  return load_member(source, source->run->settings.reference_member);
}

idepth_status idepth_bring_current(ensemble_source* source) {
  update_run* run = source->run;
  if (source->placing_key != source->keys.placing) {
    TRY(is_streamed(run) ? start_series(source) : load_time(source, IDEPTH_CURRENT_STEP));
  } else if (source->weighing_key != source->keys.weighing) {
    if (source->weighting != run->settings.weighting) /* other points may be excluded */
      idepth_cache_clear(source->cache);
    idepth_cache_forget_weights(source->cache);
    TRY(idepth_weigh_domain(run, &source->domain, false));
  }
  source->placing_key = source->keys.placing;
  source->weighing_key = source->keys.weighing;
  source->weighting = run->settings.weighting;
  return IDEPTH_OK;
}

idepth_status idepth_revise_series(ensemble_source* source) {
  source->load_status = IDEPTH_OK;
  TRY(revise_plan(source, source->wanted));
  source->placing_key = source->keys.placing; /* the revised plan is not to be started afresh */
  return load_member(source, source->run->settings.reference_member);
}

idepth_status idepth_set_first_copies_only(ensemble_source* source, bool only) {
  source->first_copies_only = only;
  return spans_time(source->run) ? IDEPTH_OK /* whose steps are weighed as they are loaded */
                                 : idepth_weigh_domain(source->run, &source->domain, only);
}

static int load_for_sweep(void* context, int64_t step, int64_t member, int64_t member_count,
                          const idepth_piece** pieces, int64_t* piece_count) {
  (void)member_count;
  ensemble_source* source = context;
  update_run* run = source->run;
  const idepth_status status =
      is_streamed(run) ? load_member(source, member) : load_time(source, step);
  /* The sweep goes on to exchange, so a failure must be known to all first. A restart is. */
  source->load_status = status == IDEPTH_RESTART ? status : idepth_roll_call(run->team, status);
  *pieces = source->domain.pieces;
  *piece_count = source->domain.grid.piece_count;
  return source->load_status != IDEPTH_OK;
}

static int reduce_for_sweep(void* context, void* values, int64_t count,
                            idepth_reduction reduction) {
  const ensemble_source* source = context;
  return idepth_team_reduce(source->run->team, values, count, reduction) != IDEPTH_OK;
}

idepth_ensemble idepth_ensemble_of(ensemble_source* source, bool all_steps) {
  const update_run* run = source->run;
  const idepth_numbers reliabilities = run->settings.member_weights;
  idepth_ensemble ensemble = {
      sizeof ensemble,
      source->member_count,
      reliabilities.count == source->member_count ? reliabilities.values : NULL,
      .reduce = run->team ? reduce_for_sweep : NULL,
      .split = source->domain.members.split_by_member ? IDEPTH_SPLIT_MEMBERS : IDEPTH_SPLIT_SPACE,
      .context = source};
  if (is_streamed(run)) {
    ensemble.load = load_for_sweep;
    ensemble.batch_size = 1;
  } else if (spans_time(run) && all_steps) {
    ensemble.load = load_for_sweep;
    ensemble.step_count = source->input.step_count;
  } else {
    ensemble.pieces = source->domain.pieces;
    ensemble.piece_count = source->domain.grid.piece_count;
  }
  return ensemble;
}

void idepth_clear_source(ensemble_source* source) {
  idepth_clear_domain(&source->domain);
  idepth_clear_pool(&source->name_memory);
  idepth_cache_clear(source->cache);
  *source = (ensemble_source){source->input, source->versions, source->domain, source->cache};
}
