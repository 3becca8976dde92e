#include "sweeps.h"

idepth_mask idepth_mask_of(const update_run* run) {
  const idepth_settings* settings = &run->settings;
  return (idepth_mask){sizeof(idepth_mask),
                       settings->mask_model,
                       settings->falloff,
                       settings->isovalue,
                       settings->width,
                       {settings->range[0], settings->range[1]},
                       settings->labels.values,
                       model_of(run)->uses_labels ? settings->labels.count : 0,
                       settings->threshold,
                       .member_isovalues =
                           has_member_isovalues(run) ? settings->member_isovalues.values : NULL};
}

idepth_execution idepth_sweep_stage(ensemble_source* source, double share) {
  idepth_execution execution = idepth_next_stage(source->run, share);
  execution.cache = source->cache;
  return execution;
}

int idepth_overshoots(double lowest, double highest) {
  return lowest > -0.3 && lowest < 0.1 && highest > 0.7 && highest < 1.3;
}

static idepth_status refuse_values(ensemble_source* source, const idepth_report* report) {
  update_run* run = source->run;
  const double low = report->range[0], high = report->range[1];
  const char *remedy = "Set {MaskModel} to Label (for label maps), Below, Above or Band (around an "
                       "{Isovalue}) or Normalized (for densities).",
             *verdict = "which are not probabilities";
  idepth_finding_kind kind = IDEPTH_VALUES_DO_NOT_FIT;
  if (model_of(run)->uses_range) {
    remedy = "Set {Range}.";
    verdict = "which cannot be normalized";
  } else if (idepth_overshoots(low, high)) {
    kind = IDEPTH_VALUES_OVERSHOOT;
    remedy = "Set {MaskModel} to Normalized and {Range} to [0, 1], which clamps the values.";
    verdict = "a little beyond those of probabilities";
  } else if (!model_of(run)->takes_probabilities) {
    const char* present;
    TRY(idepth_values_present(source, &present));
    verdict = idepth_words(
        run, "so the ensemble is neither probabilities nor binary masks. Its values are %s",
        present);
  }
  return idepth_refuse(run, ABOUT_MEMBER(kind, report->member, low, high), remedy,
                       "Member %s has values from %g to %g, %s.",
                       idepth_quoted_member(run, report->member), low, high, verdict);
}

static idepth_status refuse_weights(const ensemble_source* source) {
  update_run* run = source->run;
  const int64_t member = run->settings.reference_member;
  const char* name = source->domain.members.told.weights_name;
  const idepth_finding about = ABOUT_MEMBER(IDEPTH_BAD_WEIGHTS, member, 0);
  if (run->settings.weighting != IDEPTH_WEIGHTING_ARRAY)
    return idepth_refuse(run, about, "Mend the coordinates, or set {Weighting} to Uniform.",
                         "The grid of member %s has cells of infinite or NaN size.",
                         idepth_quoted_member(run, member));
  if (!name)
    return idepth_refuse(run, about, "Make the weights 0 or more.",
                         "They hold a negative, infinite or NaN value.");
  return idepth_refuse(
      run, about, "Make the weights 0 or more, or choose another {Weighting}.",
      "The weight array '%s' of member %s holds a negative, infinite or NaN value.", name,
      idepth_quoted_member(run, member));
}

idepth_status idepth_explain(ensemble_source* source, idepth_status status,
                             const idepth_report* report) {
  if (status == IDEPTH_ERROR_CALLBACK && source->load_status != IDEPTH_OK)
    return source->load_status;
  if (status == IDEPTH_ERROR_VALUES && report)
    return refuse_values(source, report);
  if (status == IDEPTH_ERROR_WEIGHTS)
    return refuse_weights(source);
  if (status == IDEPTH_ERROR_MEMBER_WEIGHTS)
    return idepth_refuse(source->run, ABOUT_SETTING,
                         "Give each member a weight of 0 or more, or leave {MemberWeights} empty.",
                         "{MemberWeights} holds a negative, infinite or NaN value, or only zeros.");
  return status;
}

idepth_status idepth_measure_aside(ensemble_source* source, const idepth_ensemble* ensemble,
                                   const idepth_mask* mask, double* mass, int64_t* missing) {
  SCRATCH(scratch);
  const idepth_options cheapest = {sizeof cheapest, IDEPTH_PID_MEAN};
  idepth_depths results = {sizeof results, .mass = mass, .missing = missing};
  ALLOCATE(&scratch, results.depth, ensemble->member_count);
  return idepth_explain(
      source, idepth_compute(ensemble, mask, &cheapest, &source->run->working, &results), NULL);
}

idepth_status idepth_range_of(ensemble_source* source, double range[2]) {
  const idepth_ensemble ensemble = idepth_ensemble_of(source, true);
  const idepth_execution execution = idepth_sweep_stage(source, 0);
  return idepth_explain(source, idepth_value_range(&ensemble, &execution, range), NULL);
}

idepth_status idepth_few_values(ensemble_source* source, const double range[2], int most,
                                memory_pool* pool, idepth_numbers* values) {
  *values = (idepth_numbers){0};
  if (range[0] != floor(range[0]) || range[1] != floor(range[1]))
    return IDEPTH_OK;
  const idepth_ensemble ensemble = idepth_ensemble_of(source, true);
  const idepth_execution execution = idepth_sweep_stage(source, 0);
  double* found;
  int32_t count = 0;
  ALLOCATE(pool, found, most + 1);
  TRY(idepth_explain(source, idepth_distinct_values(&ensemble, &execution, found, most + 1, &count),
                     NULL));
  if (count <= most)
    *values = (idepth_numbers){found, count};
  return IDEPTH_OK;
}

idepth_status idepth_values_present(ensemble_source* source, const char** words) {
  enum { MOST_LISTED = 64 };
  SCRATCH(scratch);
  double range[2];
  idepth_numbers values;
  TRY(idepth_range_of(source, range));
  *words = "all missing (NaN)";
  if (range[0] > range[1])
    return IDEPTH_OK;
  TRY(idepth_few_values(source, range, MOST_LISTED, &scratch, &values));
  *words = values.count > 0
               ? idepth_listed_numbers(source->run, values.values, values.count, MOST_LISTED)
               : idepth_words(source->run, "from %g to %g", range[0], range[1]);
  return IDEPTH_OK;
}
