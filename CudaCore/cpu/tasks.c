#include "tasks.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdio.h>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

int idepth_default_threads(void) {
  int64_t threads = omp_get_max_threads();
  FILE* file = fopen("/sys/fs/cgroup/cpu.max", "r");
  if (file) {
    char line[64] = "", *rest = NULL;
    const long long quota = fgets(line, sizeof line, file) ? strtoll(line, &rest, 10) : 0;
    const long long period = quota > 0 ? strtoll(rest, NULL, 10) : 0;
    if (period > 0)
      threads = min64(threads, ceil_div(quota, period));
    (void)fclose(file);
  }
  return (int)threads;
}

/* Softmax outputs are full of denormals, which cost some processors a hundred cycles each. */
static unsigned flush_denormals(void) {
#ifdef __SSE2__
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(mode | 0x8040);
  return mode;
#else
  return 0;
#endif
}

static void restore_denormals(unsigned mode) {
#ifdef __SSE2__
  _mm_setcsr(mode);
#else
  (void)mode;
#endif
}

idepth_status idepth_show_progress(depth_job* job, double part) {
  const idepth_execution* execution = &job->execution;
  if (!execution->progress)
    return IDEPTH_OK;
  const double fraction = job->progress_done + job->progress_span * part;
  if (fraction > job->progress_shown)
    job->progress_shown = fraction < 1 ? fraction : 1;
  return execution->progress(execution->context, job->progress_shown) ? IDEPTH_CANCELLED
                                                                      : IDEPTH_OK;
}

idepth_status idepth_run_tasks(depth_job* job, int64_t task_count, size_t scratch_size,
                               task_function function, void* context) {
  enum { ALIGNMENT = 64, MOST_THREADS = 1024 };
  TRY(idepth_show_progress(job, 0));
  if (task_count == 0)
    return IDEPTH_OK;
  atomic_int failure = IDEPTH_OK;
  atomic_llong next_task = 0;
#pragma omp parallel num_threads(min64(min64(job->threads, MOST_THREADS), task_count))
  {
    void* scratch = aligned_alloc(ALIGNMENT, (scratch_size / ALIGNMENT + 1) * ALIGNMENT);
    if (!scratch)
      failure = IDEPTH_ERROR_MEMORY;
    for (int64_t task = next_task++; task < task_count && !failure; task = next_task++) {
      const unsigned mode = flush_denormals();
      idepth_status status = function(job, context, task, scratch);
      restore_denormals(mode);
      if (status == IDEPTH_OK && omp_get_thread_num() == 0)
        status = idepth_show_progress(job, (double)(task + 1) / (double)task_count);
      if (status != IDEPTH_OK)
        failure = (int)status;
    }
    free(scratch);
  }
  job->progress_done += job->progress_span;
  return (idepth_status)failure;
}
