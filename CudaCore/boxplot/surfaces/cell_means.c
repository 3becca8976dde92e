#include "cell_means.h"

#include "domain/seams.h"

/* For each point, the sum over the cells around it. */
typedef struct point_sum {
  const grid_field* cells; /* none: each is 1 */
  uint8_t* const* excluded;
  grid_field* points;
  const grid_field* divisors; /* the points of another sum */
} point_sum;

typedef struct sum_tasks {
  const common_grid* grid;
  point_sum* sums;
  int64_t count;
} sum_tasks;

static idepth_status add_up(void* context, idepth_span task) {
  const sum_tasks* tasks = context;
  const point_sum* sum = tasks->sums + task.begin % tasks->count;
  const int64_t p = task.begin / tasks->count;
  const idepth_grid piece = without_cells(tasks->grid->pieces[p].grid, sum->excluded[p]);
  return idepth_add_to_points(&piece, sum->cells ? sum->cells->values[p] : NULL,
                              sum->cells ? sum->cells->spans[p]
                                         : (idepth_span){0, piece.cell_count},
                              sum->points->values[p]);
}

static idepth_status divide(void* context, idepth_span task) {
  const sum_tasks* tasks = context;
  const point_sum* sum = tasks->sums + task.begin % tasks->count;
  const int64_t p = task.begin / tasks->count;
  if (sum->divisors)
    idepth_divide(sum->points->values[p], sum->divisors->values[p], sum->points->counts[p]);
  return IDEPTH_OK;
}

static idepth_status run_sums(update_run* run, sum_tasks* tasks) {
  const int64_t task_count = tasks->count * tasks->grid->piece_count;
  TRY(idepth_for_chunks(&run->working, task_count, 1, add_up, tasks));
  for (int64_t k = 0; k < tasks->count; k++)
    TRY(idepth_add_across_seams(run, tasks->grid, tasks->sums[k].points->values));
  return idepth_for_chunks(&run->working, task_count, 1, divide, tasks);
}

/* `result` may be the place that the cells came from. */
static idepth_status plan_sum(sum_tasks* tasks, point_sum sum, memory_pool* holder,
                              grid_field** result) {
  TRY(idepth_new_field(tasks->grid, false, holder, result));
  sum.points = *result;
  tasks->sums[tasks->count++] = sum;
  return IDEPTH_OK;
}

static idepth_status flag_valueless(const common_grid* grid, memory_pool* holder,
                                    level_field* levels) {
  ALLOCATE(holder, levels->valueless_cells, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    const float* gaps = levels->gaps->values[p];
    const uint8_t* excluded = grid->excluded_cells[p];
    uint8_t* flags;
    ALLOCATE(holder, flags, levels->gaps->counts[p]);
    for (int64_t x = 0; x < levels->gaps->counts[p]; x++)
      flags[x] = is_set(excluded, x) || gaps[x] >= levels->valueless;
    levels->valueless_cells[p] = flags;
  }
  return IDEPTH_OK;
}

idepth_status idepth_move_to_points(update_run* run, common_grid* grid, level_field* const* levels,
                                    memory_pool* const* holders, int count) {
  SCRATCH(scratch);
  sum_tasks tasks = {grid};
  ALLOCATE(&scratch, tasks.sums, 1 + 3 * count);
  TRY(idepth_need_seams(run, grid));
  if (!grid->cells_around)
    TRY(plan_sum(&tasks, (point_sum){NULL, grid->excluded_cells}, &grid->memory,
                 &grid->cells_around));
  for (int k = 0; k < count; k++) {
    level_field* own = levels[k];
    uint8_t* const* excluded = grid->excluded_cells;
    grid_field* around = grid->cells_around;
    if (own->gaps) {
      TRY(flag_valueless(grid, holders[k], own));
      excluded = own->valueless_cells;
      TRY(plan_sum(&tasks, (point_sum){NULL, excluded}, &scratch, &around));
      TRY(plan_sum(&tasks, (point_sum){own->gaps, excluded, NULL, around}, holders[k], &own->gaps));
    }
    TRY(plan_sum(&tasks, (point_sum){own->values, excluded, NULL, around}, holders[k],
                 &own->values));
  }
  return run_sums(run, &tasks);
}
