/* When a stage must be redone. Each stage keeps the key that its results were made under, and this
 * is the one place that says what goes into a key. No key is 0. */
#ifndef IDEPTH_KEYS_H
#define IDEPTH_KEYS_H

#include "run.h"

/* What a member has where its own grid gives it no value. */
typedef enum fill_rule { FILL_WITH_ZERO, FILL_WITH_NAN, FILL_FLOATS_WITH_NAN } fill_rule;

typedef enum sample_rule { SAMPLE_NEAREST, SAMPLE_LINEARLY, SAMPLE_BY_VALUES } sample_rule;

/* All that the members' way onto the common grid takes from the mask model. */
typedef struct move_rules {
  fill_rule filling;
  sample_rule sampling;
} move_rules;

move_rules idepth_move_rules(const idepth_settings* settings);

/* How often the members have been described, and how often as another series. */
typedef struct input_versions {
  uint64_t step, series;
} input_versions;

typedef struct stage_keys {
  uint64_t placing, weighing, ranking, matrix, fields, shapes;
} stage_keys;

stage_keys idepth_stage_keys(const update_run* run, input_versions versions, move_rules moves);

#endif
