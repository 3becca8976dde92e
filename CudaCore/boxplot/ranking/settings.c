#include "settings.h"

static const double default_bands[] = {50, 100};

static const idepth_settings defaults = {sizeof defaults,
                                         .products = IDEPTH_MAKE_TABLE | IDEPTH_MAKE_FIELDS |
                                                     IDEPTH_MAKE_SURFACES,
                                         .grid_tolerance = 0.1,
                                         .region = {0, 1, 0, 1, 0, 1},
                                         .threshold = 0.5,
                                         .clusters = 1,
                                         .epsilon = -1,
                                         .outlier_count = 1,
                                         .fence_factor = 1.5,
                                         .outlier_depth = 0.5,
                                         .bands = {default_bands, 2},
                                         .cluster = -1,
                                         .penalty_member = -1,
                                         .show_member = -1,
                                         .show_median = true,
                                         .show_bands = true,
                                         .show_outliers = true,
                                         .cut_normal = {0, 0, 1}};

void idepth_default_settings(idepth_settings* settings, size_t struct_size) {
  memset(settings, 0, struct_size);
  memcpy(settings, &defaults, struct_size < sizeof defaults ? struct_size : sizeof defaults);
  settings->struct_size = struct_size;
}

static bool is_valid_list(idepth_numbers list) {
  return list.count == 0 || (list.count > 0 && list.values);
}

idepth_status idepth_adopt_settings(const idepth_settings* theirs, idepth_settings* settings) {
  TRY(adopt(settings, sizeof *settings, theirs));
  const size_t known = settings->struct_size;
  if (known < sizeof *settings)
    memcpy((char*)settings + known, (const char*)&defaults + known, sizeof defaults - known);
  if (settings->products & (IDEPTH_MAKE_OUTLIER_FIELDS | IDEPTH_MAKE_LEVELS))
    settings->products |= IDEPTH_MAKE_FIELDS;
  if (settings->products & (IDEPTH_MAKE_FIELDS | IDEPTH_MAKE_SURFACES))
    settings->products |= IDEPTH_MAKE_TABLE;
  return is_valid_list(settings->labels) && is_valid_list(settings->member_isovalues) &&
                 is_valid_list(settings->member_weights) && is_valid_list(settings->bands)
             ? IDEPTH_OK
             : IDEPTH_ERROR_ARGUMENT;
}

double idepth_outlier_parameter(const idepth_settings* settings, const char** name) {
  switch ((idepth_outlier_rule)settings->outlier_rule) {
  case IDEPTH_OUTLIERS_FENCE:
    *name = "{FenceFactor}";
    return settings->fence_factor;
  case IDEPTH_OUTLIERS_COUNT:
    *name = "{OutlierCount}";
    return settings->outlier_count;
  case IDEPTH_OUTLIERS_DEPTH:
    *name = "{OutlierDepth}";
    return settings->outlier_depth;
  case IDEPTH_OUTLIERS_NONE:
    break;
  }
  *name = "";
  return 0;
}

#define REFUSE(...) idepth_refuse(run, ABOUT_SETTING, __VA_ARGS__)

/* A setting's name that is chosen while running. */
static const char* spelled(update_run* run, const char* name, ...) {
  va_list none;
  va_start(none, name);
  const char* words = idepth_words_from(run, name, none);
  va_end(none);
  return words;
}

static idepth_status check_choices(update_run* run) {
  const idepth_settings* s = &run->settings;
  if (!method_of(run) || !model_of(run))
    return REFUSE("Choose a {Method} and a {MaskModel} from their lists.",
                  "{Method} is %d and {MaskModel} is %d.", s->method, s->mask_model);
  const struct {
    const char* name;
    int value, last;
  } choices[] = {{"{CommonGrid}", s->common_grid, IDEPTH_GRID_EXACT},
                 {"{Weighting}", s->weighting, IDEPTH_WEIGHTING_ARRAY},
                 {"{Falloff}", s->falloff, IDEPTH_GAUSSIAN},
                 {"{OutlierRule}", s->outlier_rule, IDEPTH_OUTLIERS_DEPTH},
                 {"{Smoothing}", s->smoothing, 10}};
  for (size_t k = 0; k < sizeof choices / sizeof *choices; k++)
    if (choices[k].value < 0 || choices[k].value > choices[k].last)
      return REFUSE(idepth_words(run, "Set %s between 0 and %d.", spelled(run, choices[k].name),
                                 choices[k].last),
                    "It is %d.", choices[k].value);
  if (!idepth_kernel_available(IDEPTH_KERNEL_BEST))
    return idepth_refuse(
        run, ABOUT_ALL(IDEPTH_DEVICE_FAILED, 0),
        "Unset the environment variable IDEPTH_KERNEL, or set it to portable, avx2 or avx512.",
        "It names no kernel that this processor can run.");
  return IDEPTH_OK;
}

static idepth_status check_mask(update_run* run) {
  const idepth_settings* s = &run->settings;
  const idepth_model_traits* model = model_of(run);
  if (!(s->threshold > 0 && s->threshold <= 1))
    return REFUSE("Set {Threshold} above 0 and at most 1.", "{Threshold} is %g.", s->threshold);
  if (model->needs_width && s->width == 0)
    return REFUSE("Set {Width}, or use Below or Above for a crisp isovalue.",
                  "The %s mask model needs a {Width} above 0.", model->name);
  if (model->uses_isovalue && !(s->width >= 0 && isfinite(s->width + s->isovalue)))
    return REFUSE("Make {Isovalue} and {Width} finite, and {Width} 0 or more.",
                  "{Isovalue} is %g and {Width} is %g.", s->isovalue, s->width);
  for (int64_t k = 0; model->uses_labels && k < s->labels.count; k++)
    if (fabs(s->labels.values[k]) > IDEPTH_MAX_LABEL)
      return REFUSE(
          "Save the mask of that label, as in `ids == label`, or number the labels from 1.",
          "The label %g is 2^53 or more in size, where it cannot be told from its "
          "neighbours.",
          s->labels.values[k]);
  if (model->uses_range && !(s->range[0] <= s->range[1]))
    return REFUSE("Put the lower end of {Range} first, or give 0 and 0 for the range of the data.",
                  "{Range} runs from %g down to %g.", s->range[0], s->range[1]);
  return IDEPTH_OK;
}

/* Those that have clusters and a penalty map: "PID, PID-mean or eID". */
static const char* linear_methods(update_run* run) {
  word_list names = {INT32_MAX};
  const char* last = NULL;
  const idepth_method_traits* traits;
  for (int method = 0; (traits = idepth_traits_of_method(method)); method++)
    if (traits->linear_inclusion) {
      if (last)
        idepth_list_word(run, &names, last);
      last = traits->name;
    }
  return idepth_words(run, "%s or %s", idepth_listed(run, &names), text_or_none(last));
}

static idepth_status check_ranking(update_run* run) {
  const char* name;
  const double parameter = idepth_outlier_parameter(&run->settings, &name);
  if (!(parameter >= 0) || isinf(parameter))
    return REFUSE(idepth_words(run, "Set %s to 0 or more.", spelled(run, name)), "%s is %g.",
                  spelled(run, name), parameter);
  if (run->settings.clusters > 1 && !method_of(run)->linear_inclusion)
    return REFUSE(idepth_words(run, "Use %s, or set {Clusters} to 1.", linear_methods(run)),
                  "%s cannot split an ensemble into clusters.", method_of(run)->name);
  return IDEPTH_OK;
}

static idepth_status check_boxplot(update_run* run) {
  const idepth_settings* s = &run->settings;
  for (int64_t k = 0; k < s->bands.count; k++)
    if (idepth_band_size(s->bands.values[k], 1) < 0)
      return REFUSE("Give the bands as percentages of the members, above 0 and at most 100.",
                    "{Bands} holds %g.", s->bands.values[k]);
  const double length = norm(vector_of(s->cut_normal));
  if (s->cut && !(length > 0 && isfinite(length + norm(vector_of(s->cut_origin)))))
    return REFUSE("Give the plane a finite origin and a normal that is not 0, or turn {Cut} off.",
                  "{CutOrigin} is %s and {CutNormal} is %s.",
                  idepth_listed_numbers(run, s->cut_origin, 3, 3),
                  idepth_listed_numbers(run, s->cut_normal, 3, 3));
  if (s->penalty_member >= 0 && !method_of(run)->linear_inclusion)
    return REFUSE(idepth_words(run, "Use %s, or set {PenaltyMember} to -1.", linear_methods(run)),
                  "%s has no penalty map.", method_of(run)->name);
  if (s->cluster >= 0 && s->cluster >= s->clusters)
    return REFUSE(idepth_words(run, "Set {Cluster} below {Clusters} (%d).", s->clusters),
                  "It is %d.", s->cluster);
  return IDEPTH_OK;
}

idepth_status idepth_check_settings(update_run* run) {
  const double tolerance = run->settings.grid_tolerance;
  TRY(check_choices(run));
  if (!(tolerance >= 0 && tolerance < 0.5))
    return REFUSE("Set {GridTolerance} to 0 or more, and below 0.5.", "{GridTolerance} is %g.",
                  tolerance);
  if (makes(run, IDEPTH_MAKE_TABLE | IDEPTH_MAKE_MATRIX))
    TRY(check_mask(run));
  if (makes(run, IDEPTH_MAKE_TABLE))
    TRY(check_ranking(run));
  return makes(run, IDEPTH_MAKE_FIELDS | IDEPTH_MAKE_SURFACES) ? check_boxplot(run) : IDEPTH_OK;
}

/* ---- Against the members ------------------------------------------------------------------- */

static idepth_status check_lists(update_run* run, int count) {
  const idepth_numbers weights = run->settings.member_weights,
                       isovalues = run->settings.member_isovalues;
  if (weights.count > 0 && weights.count != count)
    return REFUSE("Give a weight for each member, or none.",
                  "{MemberWeights} has %d%s for %d members.", (int)weights.count,
                  weights.count > 1 ? " values" : "", count);
  bool fit = isovalues.count == count;
  for (int64_t k = 0; k < isovalues.count; k++)
    fit = fit && isfinite(isovalues.values[k]);
  if (has_member_isovalues(run) && !fit)
    return REFUSE("Give a finite isovalue for each member, or none.",
                  "{MemberIsovalues} has %d values (%s) for %d members.", (int)isovalues.count,
                  idepth_listed_numbers(run, isovalues.values, isovalues.count, 12), count);
  return IDEPTH_OK;
}

static idepth_status check_method(const ensemble_source* source, int count) {
  update_run* run = source->run;
  const idepth_method_traits* method = method_of(run);
  const common_grid* grid = &source->domain.grid;
  const int most_clusters = (int)min64(count, IDEPTH_MAX_CLUSTERS);
  if (count > method->most_members)
    return REFUSE("Use PID, whose time is linear in the members.",
                  "%s takes at most %d members, and the ensemble has %d.", method->name,
                  (int)method->most_members, count);
  if (count < method->least_members)
    return REFUSE("Use PID.", "%s takes %d to %d members, and the ensemble has %d.", method->name,
                  (int)method->least_members, (int)method->most_members, count);
  if (run->settings.clusters < 1 || run->settings.clusters > most_clusters)
    return REFUSE(idepth_words(run, "Set {Clusters} between 1 and %d.", most_clusters),
                  "{Clusters} is %d.", run->settings.clusters);
  if (method->needs_all_members && are_apart(source))
    return REFUSE("Use PID, or load the members together (under MPI, split by space).",
                  "%s needs all members together, but they are streamed as time steps or spread "
                  "over MPI ranks.",
                  method->name);
  if (method->needs_image &&
      (!grid->has_only_images || is_in_pieces(grid) || run->team || spans_time(run)))
    return idepth_refuse(run, ABOUT_ALL(IDEPTH_NEEDS_IMAGE, 0),
                         "Resample the members to an image, or use PID.",
                         "%s needs whole images at one time step, without MPI.", method->name);
  return IDEPTH_OK;
}

static idepth_status check_matrix(const ensemble_source* source, int count) {
  update_run* run = source->run;
  const idepth_finding about = ABOUT_ALL(IDEPTH_NO_MATRIX, count);
  const char* remedy = "Ask for the ranks alone: PID needs no matrix.";
  if (count > IDEPTH_MAX_MATRIX_MEMBERS)
    return idepth_refuse(run, about, remedy,
                         "The matrix takes at most %d members, and the ensemble has %d.",
                         IDEPTH_MAX_MATRIX_MEMBERS, count);
  if (are_apart(source))
    return idepth_refuse(run, about, remedy,
                         "The matrix needs all members together, but they are streamed as time "
                         "steps or spread over MPI ranks.");
  return IDEPTH_OK;
}

static idepth_status check_chosen_members(update_run* run, int count) {
  const idepth_settings* s = &run->settings;
  if (s->penalty_member >= count)
    return REFUSE(idepth_words(run,
                               "Set {PenaltyMember} between 0 and %d, or to -1 for no penalty "
                               "map.",
                               count - 1),
                  "{PenaltyMember} is %d.", s->penalty_member);
  if (s->show_member >= count)
    return REFUSE(
        idepth_words(run, "Set {ShowMember} between 0 and %d, or to -1 for none.", count - 1),
        "{ShowMember} is %d.", s->show_member);
  return IDEPTH_OK;
}

idepth_status idepth_check_against_members(const ensemble_source* source) {
  update_run* run = source->run;
  const int count = (int)source->member_count;
  TRY(check_lists(run, count));
  if (makes(run, IDEPTH_MAKE_TABLE))
    TRY(check_method(source, count));
  if (makes(run, IDEPTH_MAKE_MATRIX))
    TRY(check_matrix(source, count));
  return makes(run, IDEPTH_MAKE_FIELDS | IDEPTH_MAKE_SURFACES) ? check_chosen_members(run, count)
                                                               : IDEPTH_OK;
}
