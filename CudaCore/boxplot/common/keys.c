#include "keys.h"

#include "lists.h"

/* Zeros keep masks in their own type, and their empty tiles cheap. */
move_rules idepth_move_rules(const idepth_settings* settings) {
  const idepth_model_traits* model = idepth_traits_of_model(settings->mask_model);
  bool zero_is_inside = false;
  for (int64_t k = 0; model->uses_labels && k < settings->labels.count; k++)
    zero_is_inside |= settings->labels.values[k] == 0;
  const bool is_mask = (model->chooses || model->missing_is_outside) && !zero_is_inside;
  const bool keeps_values = settings->common_grid != IDEPTH_GRID_RESAMPLE || model->uses_labels;
  return (move_rules){is_mask ? FILL_WITH_ZERO : FILL_WITH_NAN, keeps_values     ? SAMPLE_NEAREST
                                                                : model->chooses ? SAMPLE_BY_VALUES
                                                                                 : SAMPLE_LINEARLY};
}

static uint64_t with_numbers(uint64_t key, const double* numbers, int64_t count) {
  for (int64_t k = 0; k < count; k++) {
    uint64_t bits;
    memcpy(&bits, numbers + k, sizeof bits);
    key = hash_pair(key, bits);
  }
  return hash_pair(key, (uint64_t)count) | 1;
}

#define WITH(key, ...)                                                                             \
  with_numbers(key, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

static uint64_t with_list(uint64_t key, idepth_numbers list) {
  return with_numbers(key, list.values, list.count);
}

stage_keys idepth_stage_keys(const update_run* run, input_versions versions, move_rules moves) {
  const idepth_settings* s = &run->settings;
  const uint64_t grid = WITH(0, s->common_grid, s->reference_member, s->grid_tolerance,
                             moves.filling, moves.sampling, s->weighting == IDEPTH_WEIGHTING_ARRAY);
  const uint64_t weights = with_numbers(WITH(grid, s->weighting), s->region, s->use_region ? 6 : 0);

  uint64_t masks = WITH(weights, (double)versions.series, s->mask_model, s->falloff, s->isovalue,
                        s->use_middle_value, s->width, s->range[0], s->range[1]);
  masks = with_list(with_list(masks, s->labels), s->member_isovalues);

  uint64_t ranking =
      WITH(hash_pair(masks, s->seed), s->method, s->clusters, s->epsilon,
           method_of(run)->binary ? s->threshold : 0, run->asked.device, run->asked.gpu);
  ranking = with_list(ranking, s->member_weights);

  const uint64_t fields = WITH(ranking, (double)versions.step);
  const int boxplot_products = s->products & ~(IDEPTH_MAKE_TABLE | IDEPTH_MAKE_MATRIX);
  return (stage_keys){.placing = WITH(grid, (double)versions.step),
                      .weighing = WITH(weights, (double)versions.step),
                      .ranking = ranking,
                      .matrix = masks,
                      .fields = fields,
                      .shapes = WITH(fields, s->threshold, s->smoothing, s->largest_part_only,
                                     s->cut, boxplot_products)};
}
