/* What every stage of one update has at hand: the settings, the other processes, the threads and
 * the progress, and a place for words and findings. */
#ifndef IDEPTH_RUN_H
#define IDEPTH_RUN_H

#include "idepth_helpers.h"
#include "idepth_host.h"
#include "team.h"

enum { MOST_FINDINGS = 16 }; /* more than there are kinds of warnings */

/* It lasts until the next update. */
typedef struct finding_log {
  memory_pool words;
  bool lacked_memory; /* for some of them */
  idepth_finding findings[MOST_FINDINGS];
  int count;
} finding_log;

typedef struct update_run {
  idepth_settings settings;
  const idepth_input* input;
  process_team* team;
  finding_log* log;
  char* const* names; /* of the members; NULL if they go by their numbers */

  idepth_execution asked;
  idepth_execution working; /* for calls within a stage: they can be cancelled, and show nothing */
  double progress, stage_begin, stage_end;
} update_run;

void idepth_start_progress(update_run* run);

/* How to run a call that moves the progress on by `share` of the whole. */
idepth_execution idepth_next_stage(update_run* run, double share);

static inline const idepth_model_traits* model_of(const update_run* run) {
  return idepth_traits_of_model(run->settings.mask_model);
}

static inline const idepth_method_traits* method_of(const update_run* run) {
  return idepth_traits_of_method(run->settings.method);
}

static inline bool makes(const update_run* run, int products) {
  return (run->settings.products & products) != 0;
}

static inline bool is_streamed(const update_run* run) {
  return run->input->series == IDEPTH_SERIES_OF_MEMBERS;
}

static inline bool spans_time(const update_run* run) {
  return run->input->series == IDEPTH_SERIES_OF_TIMES;
}

static inline bool has_member_isovalues(const update_run* run) {
  return model_of(run)->uses_isovalue && run->settings.member_isovalues.count > 0;
}

static inline double grid_tolerance_of(const update_run* run) {
  const double asked = run->settings.grid_tolerance;
  return asked > IDEPTH_ROUNDING_TOLERANCE ? asked : IDEPTH_ROUNDING_TOLERANCE;
}

static inline idepth_status status_of_callback(int result) {
  return result == 0 ? IDEPTH_OK : IDEPTH_ERROR_CALLBACK;
}

#endif
