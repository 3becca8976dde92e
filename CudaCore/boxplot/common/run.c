#include "run.h"

#include <math.h>

static int ask_to_go_on(void* context, double fraction) {
  (void)fraction;
  const update_run* run = context;
  return run->asked.progress && run->asked.progress(run->asked.context, run->progress);
}

static int show_progress(void* context, double fraction) {
  update_run* run = context;
  const double reached = run->stage_begin + fraction * (run->stage_end - run->stage_begin);
  run->progress = fmin(1, fmax(run->progress, reached));
  return ask_to_go_on(run, fraction);
}

void idepth_start_progress(update_run* run) {
  if (run->asked.threads == 0)
    run->asked.threads = idepth_default_threads();
  run->working =
      (idepth_execution){sizeof run->working, run->asked.threads,       run->asked.kernel,
                         IDEPTH_DEVICE_CPU,   .progress = ask_to_go_on, .context = run};
}

idepth_execution idepth_next_stage(update_run* run, double share) {
  run->stage_begin = run->stage_end;
  run->stage_end += share;
  idepth_execution execution = run->working;
  execution.progress = show_progress;
  return execution;
}
