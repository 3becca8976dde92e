/* Three processes make a boxplot, and one of them is cancelled, or runs out of memory, at each
 * chance in turn. All must then end alike, and the next update must be right. Threads stand for the
 * processes, and the linker sends the core's allocations here. */
#include "balls.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { PROCESSES = 3, SIZE = 7 };

/* ---- Faults ------------------------------------------------------------------------------- */

typedef enum fault_kind { NO_MEMORY, CANCELLED } fault_kind;

typedef struct fault {
  fault_kind kind;
  int64_t chances_to_pass;
  bool has_struck;
} fault;

static _Thread_local fault* pending;

static bool strikes(fault_kind kind) {
  if (!pending || pending->kind != kind || pending->chances_to_pass-- != 0)
    return false;
  return pending->has_struck = true;
}

/* NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void*, size_t);
void *__wrap_malloc(size_t), *__wrap_calloc(size_t, size_t), *__wrap_realloc(void*, size_t);

void* __wrap_malloc(size_t size) {
  return strikes(NO_MEMORY) ? NULL : __real_malloc(size);
}

void* __wrap_calloc(size_t count, size_t size) {
  return strikes(NO_MEMORY) ? NULL : __real_calloc(count, size);
}

void* __wrap_realloc(void* old, size_t size) {
  return strikes(NO_MEMORY) ? NULL : __real_realloc(old, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static int cancel_in_turn(void* context, double fraction) {
  (void)context, (void)fraction;
  return strikes(CANCELLED);
}

/* ---- An all-reduce that reports where MPI would hang or mix up messages --------------------- */

static struct {
  pthread_mutex_t lock;
  pthread_cond_t moved_on;
  void* values[PROCESSES];
  int64_t count, round;
  idepth_reduction reduction;
  int waiting, finished;
  bool out_of_step;
} world = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

static void combine(void) {
  const idepth_reduction how = world.reduction;
  const bool in_floats = how == IDEPTH_MAX_FLOAT32 || how == IDEPTH_MIN_FLOAT32;
  for (int64_t k = 0; k < world.count; k++) {
    double all = how == IDEPTH_SUM_FLOAT64 ? 0 : NAN;
    for (int p = 0; p < PROCESSES; p++) {
      const double own = in_floats ? ((float*)world.values[p])[k] : ((double*)world.values[p])[k];
      all = how == IDEPTH_SUM_FLOAT64   ? all + own
            : how == IDEPTH_MIN_FLOAT32 ? fmin(all, own)
                                        : fmax(all, own);
    }
    for (int p = 0; p < PROCESSES; p++)
      if (in_floats)
        ((float*)world.values[p])[k] = (float)all;
      else
        ((double*)world.values[p])[k] = all;
  }
}

static int all_reduce(void* context, void* values, int64_t count, idepth_reduction reduction) {
  pthread_mutex_lock(&world.lock);
  world.out_of_step |= world.waiting > 0 && (count != world.count || reduction != world.reduction);
  world.values[*(const int*)context] = values;
  world.count = count;
  world.reduction = reduction;
  const int64_t round = world.round;
  if (++world.waiting == PROCESSES && !world.out_of_step) {
    combine();
    world.waiting = 0;
    world.round++;
    pthread_cond_broadcast(&world.moved_on);
  }
  while (world.round == round && !world.out_of_step && world.finished == 0)
    pthread_cond_wait(&world.moved_on, &world.lock);
  const bool failed = world.round == round;
  world.out_of_step |= failed;
  pthread_cond_broadcast(&world.moved_on);
  pthread_mutex_unlock(&world.lock);
  return failed;
}

/* ---- The processes ------------------------------------------------------------------------ */

typedef struct process {
  int number;
  const idepth_members* members;
  const idepth_settings* settings;
  fault* fault;
  idepth_boxplot* boxplot;
  idepth_status status;
} process;

static void* update_process(void* context) {
  process* own = context;
  const idepth_execution execution = {sizeof execution, .threads = 1, .device = IDEPTH_DEVICE_CPU,
                                      .progress = cancel_in_turn};
  pending = own->fault;
  own->status = idepth_boxplot_update(own->boxplot, own->settings, &execution);
  pthread_mutex_lock(&world.lock);
  world.finished++;
  pthread_cond_broadcast(&world.moved_on);
  pthread_mutex_unlock(&world.lock);
  return NULL;
}

static void update_all(process* all) {
  world.waiting = world.finished = 0;
  world.out_of_step = false;
  pthread_t threads[PROCESSES];
  for (int p = 0; p < PROCESSES; p++)
    CHECK(pthread_create(threads + p, NULL, update_process, all + p) == 0);
  for (int p = 0; p < PROCESSES; p++)
    pthread_join(threads[p], NULL);
  CHECK(!world.out_of_step);
}

static void describe_anew(process* all) {
  for (int p = 0; p < PROCESSES; p++) {
    const idepth_input input = {sizeof input,
                                all[p].members,
                                .reduce = all_reduce,
                                .process = p,
                                .process_count = PROCESSES,
                                .context = &all[p].number};
    idepth_boxplot_destroy(all[p].boxplot);
    all[p].boxplot = idepth_boxplot_create();
    CHECK_OK(idepth_boxplot_describe(all[p].boxplot, &input));
  }
}

static void check_as_alone(const process* all, const idepth_boxplot* alone) {
  const idepth_table* expected = idepth_boxplot_table(alone);
  for (int p = 0; p < PROCESSES; p++) {
    CHECK_OK(all[p].status);
    const idepth_table* table = idepth_boxplot_table(all[p].boxplot);
    if (!table)
      return;
    for (int member = 0; member < BALL_COUNT; member++)
      CHECK_NEAR(table->depth[member], expected->depth[member], 1e-6);
  }
  const idepth_part* whole;
  for (int index = 0; (whole = idepth_boxplot_part(alone, index)); index++) {
    double size = 0;
    for (int p = 0; p < PROCESSES; p++)
      size += part_size(idepth_boxplot_part(all[p].boxplot, index));
    CHECK_NEAR(size, part_size(whole), 1e-4);
  }
}

static void check_failed_alike(const process* all, idepth_status status) {
  const idepth_finding* first = idepth_boxplot_finding(all[0].boxplot, 0);
  for (int p = 0; p < PROCESSES; p++) {
    const idepth_finding* finding = idepth_boxplot_finding(all[p].boxplot, 0);
    CHECK(all[p].status == status && !idepth_boxplot_table(all[p].boxplot));
    CHECK(first && finding && finding->is_error && strcmp(finding->cause, first->cause) == 0);
  }
}

static void check_faults(const char* name, ball_layout layout, const idepth_settings* settings) {
  describe("%s", name);
  idepth_boxplot* alone = idepth_boxplot_create();
  CHECK_OK(
      idepth_boxplot_describe(alone, &(idepth_input){sizeof(idepth_input), new_balls(layout)}));
  const idepth_execution on_cpu = {sizeof on_cpu, .device = IDEPTH_DEVICE_CPU};
  CHECK_OK(idepth_boxplot_update(alone, settings, &on_cpu));
  process all[PROCESSES];
  layout.process_count = PROCESSES;
  for (layout.process = 0; layout.process < PROCESSES; layout.process++)
    all[layout.process] = (process){layout.process, new_balls(layout), settings};

  /* The first process has work of its own, and the last stands for the others. */
  for (int victim = 0; victim < PROCESSES; victim += PROCESSES - 1)
    for (fault_kind kind = NO_MEMORY; kind <= CANCELLED; kind++) {
      int64_t chance = 0;
      for (bool has_struck = true; has_struck; chance++) {
        describe("%s: fault %d on process %d at chance %d", name, kind, victim, (int)chance);
        fault planned = {kind, chance};
        describe_anew(all);
        all[victim].fault = &planned;
        update_all(all);
        all[victim].fault = NULL;
        has_struck = planned.has_struck;
        if (all[0].status != IDEPTH_OK) { /* some allocations can be done without */
          check_failed_alike(all, kind == NO_MEMORY ? IDEPTH_ERROR_MEMORY : IDEPTH_CANCELLED);
          update_all(all);
        }
        check_as_alone(all, alone);
      }
      printf("%s: fault %d on process %d had %d chances\n", name, kind, victim, (int)chance - 1);
      CHECK(chance > 1);
    }
  for (int p = 0; p < PROCESSES; p++)
    idepth_boxplot_destroy(all[p].boxplot);
  idepth_boxplot_destroy(alone);
}

int main(void) {
  idepth_settings settings = ball_settings();
  settings.products |= IDEPTH_MAKE_MATRIX;
  settings.width = 0.2;
  check_faults("layers of an image", (ball_layout){SIZE}, &settings);
  settings.products &= ~IDEPTH_MAKE_MATRIX;
  settings.largest_part_only = settings.show_member = 1;
  check_faults("layers of a mesh's cells", (ball_layout){SIZE, .as_mesh = true, .on_cells = true},
               &settings);
  settings.cut = settings.smoothing = 1;
  check_faults("crops, smoothed and cut", (ball_layout){SIZE, .cropped = true, .by_member = true},
               &settings);
  settings = ball_settings();
  settings.common_grid = IDEPTH_GRID_RESAMPLE;
  settings.bands.count = 1;
  check_faults("resampled meshes",
               (ball_layout){SIZE, .as_mesh = true, .displaced = true, .by_member = true},
               &settings);
  return finish();
}
