/* Threads live for one call. OpenMP's pool would hang in a forked child, and libgomp ends the
 * process when it cannot make a thread. */
#include "tasks.h"
#include "cores.h"
#include "denormals.h"

#include <pthread.h>
#include <stdatomic.h>

enum { ALIGNMENT = 64, MOST_THREADS = 1024, STACK_SIZE = 2 << 20 };

typedef struct task_pool {
  depth_job* job;
  task_function function;
  void* context;
  size_t scratch_size;
  int64_t task_count, thread_count;
  atomic_llong next_task;
  atomic_int failure;
} task_pool;

/* Thread k starts the threads 2k + 1 and 2k + 2, so that all run after a few steps. */
typedef struct task_thread {
  task_pool* pool;
  int64_t number;
  char* memory; /* for its scratch; NULL if it does not run */
  pthread_t handle;
} task_thread;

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

int idepth_cancel_if_set(void* context, double fraction) {
  (void)fraction;
  return atomic_load((atomic_int*)context);
}

static void* run_thread(void* context);

/* A thread that cannot be had leaves its tasks to the others. */
static void start_thread(task_thread* thread) {
  task_pool* pool = thread->pool;
  pthread_attr_t attributes;
  if (thread->number >= pool->thread_count || pool->next_task >= pool->task_count ||
      pthread_attr_init(&attributes) != 0)
    return;
  (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
  thread->memory = malloc(pool->scratch_size + ALIGNMENT);
  if (thread->memory && pthread_create(&thread->handle, &attributes, run_thread, thread) != 0) {
    free(thread->memory);
    thread->memory = NULL;
  }
  if (thread->memory)
    idepth_unbind_thread(thread->handle);
  (void)pthread_attr_destroy(&attributes);
}

static void take_tasks(const task_thread* thread) {
  task_pool* pool = thread->pool;
  void* scratch = thread->memory + (ALIGNMENT - (uintptr_t)thread->memory % ALIGNMENT);
  for (int64_t task = pool->next_task++; task < pool->task_count && !pool->failure;
       task = pool->next_task++) {
    const uint64_t mode = flush_denormals();
    idepth_status status = pool->function(pool->job, pool->context, task, scratch);
    set_float_mode(mode);
    if (status == IDEPTH_OK && thread->number == 0)
      status = idepth_show_progress(pool->job, (double)(task + 1) / (double)pool->task_count);
    if (status != IDEPTH_OK)
      pool->failure = (int)status;
  }
}

static void* run_thread(void* context) {
  const task_thread* own = context;
  task_thread helpers[2] = {{own->pool, 2 * own->number + 1}, {own->pool, 2 * own->number + 2}};
  for (int k = 0; k < 2; k++)
    start_thread(helpers + k);
  take_tasks(own);
  for (int k = 0; k < 2; k++) {
    if (helpers[k].memory)
      (void)pthread_join(helpers[k].handle, NULL);
    free(helpers[k].memory);
  }
  return NULL;
}

idepth_status idepth_run_tasks(depth_job* job, int64_t task_count, size_t scratch_size,
                               task_function function, void* context) {
  TRY(idepth_show_progress(job, 0));
  if (task_count == 0)
    return IDEPTH_OK;
  task_pool pool = {job,        function,
                    context,    scratch_size,
                    task_count, min64(min64(job->threads, MOST_THREADS), task_count),
                    0,          IDEPTH_OK};
  task_thread caller = {&pool, 0, malloc(scratch_size + ALIGNMENT)};
  if (!caller.memory)
    return IDEPTH_ERROR_MEMORY;
  run_thread(&caller);
  free(caller.memory);
  job->progress_done += job->progress_span;
  return (idepth_status)pool.failure;
}
