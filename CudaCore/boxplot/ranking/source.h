/* The ensemble as a sweep takes it: in memory, or loaded a step at a time. Whatever is loaded goes
 * through the domain, and so lies on the common grid. */
#ifndef IDEPTH_SOURCE_H
#define IDEPTH_SOURCE_H

#include "domain/domain.h"

typedef struct ensemble_source {
  idepth_input input;
  input_versions versions;
  ensemble_domain domain;
  idepth_cache* cache;

  memory_pool name_memory;
  char** names; /* of streamed members, only of those that have been loaded */
  int64_t member_count;

  uint64_t placing_key, weighing_key; /* of the current step; 0 if another is in memory */
  int weighting;

  /* These are of one update. */
  update_run* run;
  stage_keys keys;
  move_rules moves;
  bool first_copies_only;
  grid_revision wanted;      /* with IDEPTH_RESTART */
  idepth_status load_status; /* which a sweep knows only as a failed callback */
} ensemble_source;

/* Has the current step in memory, or of streamed members any one. */
idepth_status idepth_bring_current(ensemble_source* source);

/* After IDEPTH_RESTART. Returns that again if it takes the host. Else the work can start over. */
idepth_status idepth_revise_series(ensemble_source* source);

/* The members at the current step; with `all_steps`, their steps laid end to end. */
idepth_ensemble idepth_ensemble_of(ensemble_source* source, bool all_steps);

/* Whether pairs of members cannot be compared. */
static inline bool are_apart(const ensemble_source* source) {
  return is_streamed(source->run) || source->domain.members.split_by_member;
}

/* Gives just one copy of each point a weight, or all again. */
idepth_status idepth_set_first_copies_only(ensemble_source* source, bool only);

/* Keeps the input. */
void idepth_clear_source(ensemble_source* source);

#endif
