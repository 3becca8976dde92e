#include "ranking.h"

#include "domain/repeated_points.h"
#include "domain/seams.h"
#include "settings.h"

#include <float.h>

static const idepth_model_traits* used_model(const member_ranking* ranking) {
  return idepth_traits_of_model(ranking->depths.model);
}

idepth_mask idepth_ranked_mask(const update_run* run, const member_ranking* ranking) {
  idepth_mask mask = idepth_mask_of(run);
  mask.model = ranking->depths.model;
  mask.isovalue = ranking->isovalue;
  memcpy(mask.range, ranking->depths.range, sizeof mask.range);
  return mask;
}

static idepth_status choose_mask(ensemble_source* source, idepth_mask* mask) {
  update_run* run = source->run;
  *mask = idepth_mask_of(run);
  if (!run->settings.use_middle_value || !model_of(run)->uses_isovalue || mask->member_isovalues)
    return IDEPTH_OK;
  double range[2];
  TRY(idepth_range_of(source, range));
  mask->isovalue = (range[0] + range[1]) / 2;
  return isfinite(mask->isovalue) ? IDEPTH_OK
                                  : idepth_refuse(run, ABOUT_SETTING, "Give an {Isovalue}.",
                                                  "The range of the values has no middle.");
}

static idepth_options options_of(const ensemble_source* source) {
  const idepth_settings* s = &source->run->settings;
  idepth_options options = {sizeof options, s->method,       s->clusters,
                            s->seed,        s->epsilon >= 0, s->epsilon};
  const common_grid* grid = &source->domain.grid;
  for (int axis = 0; method_of(source->run)->needs_image && axis < 3; axis++) {
    const idepth_grid* image = grid->pieces->grid;
    options.dimensions[axis] =
        grid->purpose.on_cells ? cells_along(image, axis) : image->dimensions[axis];
    options.spacing[axis] = image->dimensions[axis] > 1 ? norm(vector_of(image->steps[axis])) : 1;
  }
  return options;
}

static idepth_status allocate_columns(member_ranking* ranking, int64_t count) {
  memory_pool* pool = &ranking->memory;
  idepth_depths* depths = &ranking->depths;
  idepth_clear_pool(pool);
  *ranking = (member_ranking){.count = count, .depths = {sizeof *depths}};
  ALLOCATE(pool, depths->depth, count);
  ALLOCATE(pool, depths->inclusion_in, count);
  ALLOCATE(pool, depths->inclusion_out, count);
  ALLOCATE(pool, depths->mass, count);
  ALLOCATE(pool, depths->missing, count);
  ALLOCATE(pool, depths->cluster, count);
  ALLOCATE(pool, ranking->rank, count);
  ALLOCATE(pool, ranking->outlier, count);
  ALLOCATE(pool, ranking->is_empty, count);
  ALLOCATE(pool, ranking->is_full, count);
  return IDEPTH_OK;
}

static idepth_status compute_depths(ensemble_source* source, double share,
                                    member_ranking* ranking) {
  update_run* run = source->run;
  const idepth_options options = options_of(source);
  idepth_mask mask;
  TRY(choose_mask(source, &mask));
  ranking->isovalue = mask.isovalue;
  const idepth_ensemble ensemble = idepth_ensemble_of(source, true);
  idepth_execution execution = idepth_sweep_stage(source, share);
  execution.device = run->asked.device;
  execution.gpu = run->asked.gpu;
  execution.gpu_memory = run->asked.gpu_memory;
  execution.gpu_sharers = run->asked.gpu_sharers;
  execution.report = &ranking->report;
  const idepth_status status =
      idepth_compute(&ensemble, &mask, &options, &execution, &ranking->depths);
  if (status != IDEPTH_OK && status != IDEPTH_ERROR_DEVICE)
    return idepth_explain(source, status, &ranking->report);

  char* fault = ranking->report.device_fault;
  int teller;
  TRY(idepth_team_first(run->team, *fault, &teller));
  if (teller >= 0 &&
      !idepth_team_tell(run->team, teller, fault, sizeof ranking->report.device_fault))
    return IDEPTH_ERROR_CALLBACK;
  if (status == IDEPTH_OK)
    return IDEPTH_OK;
  return idepth_refuse(run, ABOUT_ALL(IDEPTH_DEVICE_FAILED, 0), "Set {Device} to Automatic or CPU.",
                       "{Device} is CUDA, but the GPU cannot be used: %s.", fault);
}

/* ---- A look at the result ------------------------------------------------------------------ */

/* What has decided where the members are inside. */
static const char* mask_words(update_run* run, const member_ranking* ranking) {
  const idepth_settings* s = &run->settings;
  const idepth_model_traits* model = used_model(ranking);
  const char* binary =
      method_of(run)->binary ? idepth_words(run, " at {Threshold} %g", s->threshold) : "";
  if (model_of(run)->uses_labels && s->labels.count > 0)
    return idepth_words(run, "{Labels} %s",
                        idepth_listed_numbers(run, s->labels.values, s->labels.count, 12));
  if (has_member_isovalues(run))
    return idepth_words(run, "%s at {MemberIsovalues}%s", model->name, binary);
  if (model->uses_isovalue)
    return idepth_words(run, "%s at {Isovalue} %g%s", model->name, ranking->isovalue, binary);
  return idepth_words(run, "the %s mask model%s", model->name, binary);
}

static const char* region_words(update_run* run) {
  return run->settings.use_region ? idepth_words(run, " within the {Region}") : "";
}

static idepth_status find_empty_members(ensemble_source* source, member_ranking* ranking) {
  update_run* run = source->run;
  for (int64_t k = 0; k < ranking->count; k++)
    ranking->is_empty[k] = ranking->depths.mass[k] == 0;
  if (memchr(ranking->is_empty, 0, (size_t)ranking->count))
    return IDEPTH_OK;
  const char* present;
  TRY(idepth_values_present(source, &present));
  return idepth_refuse(run, ABOUT_ALL(IDEPTH_ALL_EMPTY, 0),
                       "Choose {Labels} or an {Isovalue} that selects some of the values.",
                       "Every member is empty with %s%s. The values present are %s.",
                       mask_words(run, ranking), region_words(run), present);
}

/* Such a member holds all others, so most ensembles need no look at the domain. */
static idepth_status find_full_members(ensemble_source* source, member_ranking* ranking) {
  const idepth_depths* depths = &ranking->depths;
  bool may_have_one = !method_of(source->run)->linear_inclusion;
  for (int64_t k = 0; k < ranking->count; k++)
    may_have_one |= ranking->is_empty[k] || depths->inclusion_out[k] >= 1 - 1e-5;
  if (!may_have_one)
    return IDEPTH_OK;
  idepth_ensemble first = idepth_ensemble_of(source, true);
  first.member_count = 1;
  first.member_weights = NULL;
  const idepth_mask any_value = {sizeof any_value, IDEPTH_ABOVE, IDEPTH_LINEAR, -FLT_MAX};
  double whole = 0;
  TRY(idepth_measure_aside(source, &first, &any_value, &whole, NULL));
  for (int64_t k = 0; whole > 0 && k < ranking->count; k++)
    ranking->is_full[k] = fabs(depths->mass[k] - whole) <= 3e-7 * whole &&
                          !(used_model(ranking)->missing_is_outside && depths->missing[k] > 0);
  return IDEPTH_OK;
}

/* Missing counts places, however a mesh is cut and however many copies they have. */
static idepth_status recount_missing(ensemble_source* source, member_ranking* ranking) {
  common_grid* grid = &source->domain.grid;
  bool misses = false;
  for (int64_t k = 0; k < ranking->count; k++)
    misses |= ranking->depths.missing[k] > 0;
  if (!misses || grid->purpose.on_cells || !has_weighted_copies(grid) ||
      !(is_in_pieces(grid) || grid->has_meshes))
    return IDEPTH_OK;
  TRY(idepth_need_seams(source->run, grid));
  if (!grid->seams->exist)
    return IDEPTH_OK;
  TRY(idepth_set_first_copies_only(source, true));
  const idepth_ensemble ensemble = idepth_ensemble_of(source, true);
  const idepth_mask mask = idepth_ranked_mask(source->run, ranking);
  TRY(idepth_measure_aside(source, &ensemble, &mask, NULL, ranking->depths.missing));
  return idepth_set_first_copies_only(source, false);
}

idepth_status idepth_compute_ranking(ensemble_source* source, double share,
                                     member_ranking* ranking) {
  const common_grid* grid = &source->domain.grid;
  TRY(allocate_columns(ranking, source->member_count));
  TRY(compute_depths(source, share, ranking));
  TRY(find_empty_members(source, ranking));
  ranking->ends_at_box = source->domain.has_crops && !grid->purpose.on_cells &&
                         grid->has_only_images && !is_in_pieces(grid) &&
                         used_model(ranking)->missing_is_outside;
  if (!ranking->ends_at_box)
    TRY(find_full_members(source, ranking));
  TRY(recount_missing(source, ranking));
  ranking->key = source->keys.ranking;
  return IDEPTH_OK;
}

void idepth_warn_of_ranking(update_run* run, const member_ranking* ranking) {
  const double variation = ranking->depths.mass_cv;
  const member_list empty = idepth_list_members(run, IDEPTH_EMPTY_MEMBERS, ranking->is_empty,
                                                ranking->count, false),
                    full = idepth_list_members(run, IDEPTH_FULL_MEMBERS, ranking->is_full,
                                               ranking->count, false);
  if (*ranking->report.device_fault)
    idepth_warn(run, ABOUT_ALL(IDEPTH_GPU_UNUSED, 0), "Set {Device} to CPU to skip the GPU.",
                "The GPU cannot be used (%s), so the CPU did the work.",
                ranking->report.device_fault);
  if (empty.names)
    idepth_warn(run, empty.about, "", "With %s%s these members are empty, and get depth 0: %s.",
                mask_words(run, ranking), region_words(run), empty.names);
  if (full.names)
    idepth_warn(run, full.about, "",
                "With %s these members fill the whole %s, and have no contour: %s.",
                mask_words(run, ranking),
                run->settings.use_region ? idepth_words(run, "{Region}") : "domain", full.names);
  if (ranking->count == 1)
    idepth_warn(run, ABOUT_ALL(IDEPTH_ONE_MEMBER, 0), "Check what the members are.",
                "The ensemble has only one member.");
  if (method_of(run)->approximate && run->settings.clusters == 1 && variation > 0.1)
    idepth_warn(run, ABOUT_ALL(IDEPTH_UNEQUAL_MASSES, variation), "Set {Method} to PID.",
                "The members differ much in mass (CV %g), so %s may be up to %g from the exact "
                "depth.",
                variation, method_of(run)->name, variation / 2);
}

/* ---- What follows from the depths ---------------------------------------------------------- */

idepth_status idepth_find_outliers(update_run* run, member_ranking* ranking) {
  const idepth_depths* depths = &ranking->depths;
  const idepth_outlier_rule rule = run->settings.outlier_rule;
  const char* name;
  const double parameter = idepth_outlier_parameter(&run->settings, &name);
  TRY(idepth_rank(depths->depth, depths->cluster, ranking->count, rule, parameter, ranking->rank,
                  ranking->outlier));
  SCRATCH(scratch);
  double* own;
  ALLOCATE(&scratch, own, ranking->count);
  for (int cluster = 0; cluster < run->settings.clusters; cluster++) {
    int64_t count = 0;
    for (int64_t k = 0; k < ranking->count; k++)
      if (depths->cluster[k] == cluster)
        own[count++] = depths->depth[k];
    ranking->fences[cluster] = rule == IDEPTH_OUTLIERS_DEPTH ? parameter : NAN;
    if (rule == IDEPTH_OUTLIERS_FENCE && count > 0)
      TRY(idepth_fence(own, count, parameter, ranking->fences + cluster));
  }
  return IDEPTH_OK;
}

idepth_table idepth_table_of(const update_run* run, const member_ranking* ranking) {
  const idepth_depths* depths = &ranking->depths;
  return (idepth_table){.member_count = ranking->count,
                        .names = (const char* const*)run->names,
                        .depth = depths->depth,
                        .inclusion_in = depths->inclusion_in,
                        .inclusion_out = depths->inclusion_out,
                        .mass = depths->mass,
                        .missing = depths->missing,
                        .rank = ranking->rank,
                        .cluster = depths->cluster,
                        .outlier = ranking->outlier,
                        .cluster_count = run->settings.clusters,
                        .fences = ranking->fences,
                        .mass_cv = depths->mass_cv,
                        .epsilon = method_of(run)->uses_epsilon ? depths->epsilon : NAN,
                        .model = depths->model,
                        .device = depths->device};
}

idepth_status idepth_compute_matrix(ensemble_source* source, const member_ranking* ranking,
                                    double share, double* matrix) {
  idepth_mask mask;
  if (ranking)
    mask = idepth_ranked_mask(source->run, ranking);
  else
    TRY(choose_mask(source, &mask));
  const idepth_ensemble ensemble = idepth_ensemble_of(source, true);
  idepth_report report;
  idepth_execution execution = idepth_sweep_stage(source, share);
  execution.report = &report;
  return idepth_explain(source, idepth_inclusion_matrix(&ensemble, &mask, &execution, matrix),
                        &report);
}
