/* The object behind idepth_boxplot.h. An update goes through the stages in order, and each does
 * nothing if what it keeps was made under its present key (common/keys.h):
 *
 *   domain    the members on one weighted grid      ranking/source loads them into it
 *   ranking   the depths, the ranks, the outliers
 *   summary   the means, the shapes, and the lists that the caller reads
 *   surfaces  what the shapes are contoured, polished, measured and cut with
 *
 * A stage that fails just returns. Whatever it leaves half done is dropped with all else. */
#include "ranking/proposal.h"
#include "ranking/settings.h"
#include "summary/caption.h"
#include "summary/outputs.h"

struct idepth_boxplot {
  ensemble_source source;
  member_ranking ranking;
  int64_t ranking_count;
  memory_pool matrix_memory;
  double* matrix;
  uint64_t matrix_key;
  mean_store means;
  shape_store shapes;

  /* Of the last update. */
  finding_log log;
  idepth_table table;
  boxplot_outputs outputs;
  const char* caption;
  idepth_proposal proposal;
  idepth_restart restart;
};

idepth_boxplot* idepth_boxplot_create(void) {
  idepth_boxplot* boxplot = calloc(1, sizeof *boxplot);
  if (boxplot && !(boxplot->source.cache = idepth_cache_create())) {
    free(boxplot);
    return NULL;
  }
  return boxplot;
}

static void drop_matrix(idepth_boxplot* boxplot) {
  idepth_clear_pool(&boxplot->matrix_memory);
  boxplot->matrix = NULL;
}

static void drop_results(idepth_boxplot* boxplot) {
  idepth_clear_pool(&boxplot->outputs.memory);
  boxplot->outputs = (boxplot_outputs){0};
  boxplot->table = (idepth_table){0};
  boxplot->caption = NULL;
}

static void drop_stages(idepth_boxplot* boxplot) {
  drop_results(boxplot);
  drop_matrix(boxplot);
  idepth_clear_shapes(&boxplot->shapes);
  idepth_clear_means(&boxplot->means);
  idepth_clear_pool(&boxplot->ranking.memory);
  boxplot->ranking = (member_ranking){0};
  idepth_clear_source(&boxplot->source);
}

void idepth_boxplot_destroy(idepth_boxplot* boxplot) {
  if (!boxplot)
    return;
  drop_stages(boxplot);
  idepth_clear_pool(&boxplot->log.words);
  idepth_cache_destroy(boxplot->source.cache);
  free(boxplot);
}

static bool is_valid_input(const idepth_input* input) {
  const bool has_members = input->series == IDEPTH_IN_MEMORY
                               ? input->members != NULL
                               : (unsigned)input->series <= IDEPTH_SERIES_OF_TIMES && input->load &&
                                     input->step_count > 0 &&
                                     input->step_count <= IDEPTH_MAX_MEMBERS;
  const bool has_team = input->reduce ? input->process >= 0 && input->process < input->process_count
                                      : input->process == 0 && input->process_count <= 1;
  return has_members && has_team;
}

idepth_status idepth_boxplot_describe(idepth_boxplot* boxplot, const idepth_input* theirs) {
  if (!boxplot)
    return IDEPTH_ERROR_ARGUMENT;
  ensemble_source* source = &boxplot->source;
  const bool was_of_times = source->input.series == IDEPTH_SERIES_OF_TIMES;
  idepth_input input;
  source->input = (idepth_input){0};
  TRY(adopt(&input, sizeof input, theirs));
  if (!is_valid_input(&input))
    return IDEPTH_ERROR_ARGUMENT;
  source->input = input;
  source->versions.step++;
  source->versions.series +=
      !(input.same_series && was_of_times && input.series == IDEPTH_SERIES_OF_TIMES);
  return IDEPTH_OK;
}

/* ---- Updating ------------------------------------------------------------------------------ */

static idepth_status update_table(idepth_boxplot* boxplot, double share) {
  ensemble_source* source = &boxplot->source;
  member_ranking* ranking = &boxplot->ranking;
  if (ranking->key != source->keys.ranking || ranking->count != source->member_count) {
    idepth_clear_shapes(&boxplot->shapes); /* first, so that their memory is free for the new */
    idepth_clear_means(&boxplot->means);
    TRY(idepth_compute_ranking(source, share, ranking));
    boxplot->ranking_count++;
  }
  return idepth_find_outliers(source->run, ranking);
}

static idepth_status update_matrix(idepth_boxplot* boxplot, double share) {
  ensemble_source* source = &boxplot->source;
  if (boxplot->matrix && boxplot->matrix_key == source->keys.matrix)
    return IDEPTH_OK;
  drop_matrix(boxplot);
  boxplot->matrix_key = source->keys.matrix;
  ALLOCATE(&boxplot->matrix_memory, boxplot->matrix, source->member_count * source->member_count);
  return idepth_compute_matrix(source,
                               makes(source->run, IDEPTH_MAKE_TABLE) ? &boxplot->ranking : NULL,
                               share, boxplot->matrix);
}

static idepth_status update_summary(idepth_boxplot* boxplot, double share) {
  ensemble_source* source = &boxplot->source;
  update_run* run = source->run;
  TRY(idepth_bring_current(source)); /* back from a pass over all times */
  if (source->member_count != boxplot->ranking.count)
    return IDEPTH_ERROR_ARGUMENT;
  if (makes(run, IDEPTH_MAKE_SURFACES))
    TRY(idepth_check_contourable(run, &source->domain.grid));
  if (makes(run, IDEPTH_MAKE_FIELDS))
    TRY(idepth_update_means(source, &boxplot->ranking, 0.15 * share, &boxplot->means));
  TRY(idepth_update_shapes(source, &boxplot->ranking, 0.85 * share, &boxplot->shapes));
  TRY(idepth_describe_grid(source, &boxplot->outputs));
  if (makes(run, IDEPTH_MAKE_FIELDS))
    TRY(idepth_list_fields(source, &boxplot->shapes, &boxplot->means, &boxplot->outputs));
  if (!makes(run, IDEPTH_MAKE_SURFACES))
    return IDEPTH_OK;
  boxplot->caption = idepth_caption_of(run, &source->domain.members.told, &boxplot->ranking);
  return idepth_list_parts(source, &boxplot->shapes, &boxplot->outputs);
}

static idepth_status make_products(idepth_boxplot* boxplot) {
  ensemble_source* source = &boxplot->source;
  update_run* run = source->run;
  const double table = makes(run, IDEPTH_MAKE_TABLE) ? 1 : 0,
               matrix = makes(run, IDEPTH_MAKE_MATRIX) ? 2 : 0,
               summary = makes(run, IDEPTH_MAKE_FIELDS | IDEPTH_MAKE_SURFACES) ? 1.5 : 0,
               work = table + matrix + summary;
  TRY(idepth_check_against_members(source));
  if (table > 0)
    TRY(update_table(boxplot, table / work));
  if (matrix > 0)
    TRY(update_matrix(boxplot, matrix / work));
  else
    drop_matrix(boxplot);
  if (summary > 0)
    TRY(update_summary(boxplot, summary / work));
  if (table > 0) {
    boxplot->table = idepth_table_of(run, &boxplot->ranking);
    idepth_warn_of_ranking(run, &boxplot->ranking);
  }
  idepth_warn_of_domain(run, &source->domain, source->member_count);
  return IDEPTH_OK;
}

static idepth_status make_proposal(idepth_boxplot* boxplot) {
  return idepth_make_proposal(&boxplot->source, &boxplot->outputs.memory, &boxplot->proposal);
}

typedef idepth_status (*boxplot_work)(idepth_boxplot* boxplot);

/* A streamed member can turn out to need another common grid. The work then starts over. */
static idepth_status work_on_one_grid(idepth_boxplot* boxplot, boxplot_work work) {
  ensemble_source* source = &boxplot->source;
  idepth_status status = idepth_bring_current(source);
  for (;;) {
    if (status == IDEPTH_OK)
      status = work(boxplot);
    if (status != IDEPTH_RESTART || source->wanted >= REGROUP_MEMBERS)
      return status;
    source->run->stage_end = 0;
    boxplot->ranking.key = 0;
    status = idepth_revise_series(source);
  }
}

static idepth_status prepare_run(ensemble_source* source, const idepth_settings* settings,
                                 const idepth_execution* execution, bool proposes) {
  update_run* run = source->run;
  if (source->input.struct_size == 0)
    return IDEPTH_ERROR_ARGUMENT;
  TRY(idepth_adopt_settings(settings, &run->settings));
  TRY(adopt(&run->asked, sizeof run->asked, execution));
  idepth_start_progress(run);
  if (proposes)
    run->settings.products = 0;
  TRY(idepth_check_settings(run));
  /* Any mask model may be proposed, so the members are moved in a way that suits all. */
  source->moves = proposes ? (move_rules){FILL_FLOATS_WITH_NAN, SAMPLE_BY_VALUES}
                           : idepth_move_rules(&run->settings);
  source->keys = idepth_stage_keys(run, source->versions, source->moves);
  return IDEPTH_OK;
}

static idepth_status run_update(idepth_boxplot* boxplot, const idepth_settings* settings,
                                const idepth_execution* execution, boxplot_work work) {
  if (!boxplot)
    return IDEPTH_ERROR_ARGUMENT;
  ensemble_source* source = &boxplot->source;
  const idepth_input* input = &source->input;
  drop_results(boxplot);
  idepth_clear_pool(&boxplot->log.words);
  boxplot->log = (finding_log){0};

  process_team team = {input->reduce, input->context, input->process, input->process_count};
  update_run run = {.input = input,
                    .team = team.size > 1 ? &team : NULL,
                    .log = &boxplot->log,
                    .names = source->names};
  source->run = &run;
  idepth_status status = prepare_run(source, settings, execution, work == make_proposal);
  if (status == IDEPTH_OK)
    status = work_on_one_grid(boxplot, work);
  status = idepth_conclude(&run, status);
  source->run = NULL;
  boxplot->restart = source->wanted == REGROUP_MEMBERS ? IDEPTH_REGROUP : IDEPTH_GATHER;
  if (status != IDEPTH_OK)
    drop_stages(boxplot);
  return status;
}

idepth_status idepth_boxplot_update(idepth_boxplot* boxplot, const idepth_settings* settings,
                                    const idepth_execution* execution) {
  return run_update(boxplot, settings, execution, make_products);
}

idepth_status idepth_boxplot_propose(idepth_boxplot* boxplot, const idepth_settings* settings,
                                     const idepth_execution* execution,
                                     const idepth_proposal** proposal) {
  if (!proposal)
    return IDEPTH_ERROR_ARGUMENT;
  *proposal = NULL;
  TRY(run_update(boxplot, settings, execution, make_proposal));
  *proposal = &boxplot->proposal;
  return IDEPTH_OK;
}

/* ---- Reading ------------------------------------------------------------------------------- */

static bool is_within_list(int64_t index, int64_t count) {
  return index >= 0 && index < count;
}

const idepth_finding* idepth_boxplot_finding(const idepth_boxplot* boxplot, int64_t index) {
  return boxplot && is_within_list(index, boxplot->log.count) ? boxplot->log.findings + index
                                                              : NULL;
}

const idepth_table* idepth_boxplot_table(const idepth_boxplot* boxplot) {
  return boxplot && boxplot->table.member_count > 0 ? &boxplot->table : NULL;
}

const char* idepth_boxplot_caption(const idepth_boxplot* boxplot) {
  return boxplot ? boxplot->caption : NULL;
}

const double* idepth_boxplot_matrix(const idepth_boxplot* boxplot) {
  return boxplot ? boxplot->matrix : NULL;
}

const idepth_part* idepth_boxplot_part(const idepth_boxplot* boxplot, int64_t index) {
  return boxplot && is_within_list(index, boxplot->outputs.part_count)
             ? boxplot->outputs.parts + index
             : NULL;
}

const idepth_field* idepth_boxplot_field(const idepth_boxplot* boxplot, int64_t index) {
  return boxplot && is_within_list(index, boxplot->outputs.field_count)
             ? boxplot->outputs.fields + index
             : NULL;
}

const idepth_common_grid* idepth_boxplot_grid(const idepth_boxplot* boxplot) {
  return boxplot && boxplot->outputs.grid.version > 0 ? &boxplot->outputs.grid : NULL;
}

idepth_restart idepth_boxplot_restart(const idepth_boxplot* boxplot) {
  return boxplot->restart;
}

idepth_counts idepth_boxplot_counts(const idepth_boxplot* boxplot) {
  return (idepth_counts){boxplot->ranking_count, boxplot->source.domain.meshes.searches};
}
