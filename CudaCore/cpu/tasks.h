/* Runs numbered tasks on the job's threads, with progress and cancelling. */
#ifndef IDEPTH_TASKS_H
#define IDEPTH_TASKS_H

#include "job.h"

/* `scratch` is the thread's own, uninitialised and aligned for vectors. To give the same bits for
 * any number of threads, a task writes only to its own results. */
typedef idepth_status (*task_function)(const depth_job* job, void* context, int64_t task,
                                       void* scratch);

idepth_status idepth_run_tasks(depth_job* job, int64_t task_count, size_t scratch_size,
                               task_function function, void* context);

/* Tells the caller that `part` of the current span is done. */
idepth_status idepth_show_progress(depth_job* job, double part);

#endif
