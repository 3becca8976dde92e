#include "grid.h"
#include "tasks.h"

void idepth_free(void* array) {
  free(array);
}

static bool is_optional_real(const idepth_array* array) {
  return !array->values || (is_float_type(array->type) && array->stride >= 0);
}

static bool is_index_array(const idepth_array* array) {
  return (array->type == IDEPTH_INT32 || array->type == IDEPTH_INT64) && array_stride(array) == 1;
}

static bool has_valid_cells(const idepth_grid* grid) {
  if (grid->point_count < 0 || grid->cell_count <= 0)
    return grid->point_count >= 0 && grid->cell_count == 0;
  return grid->types && grid->offsets.values && is_index_array(&grid->offsets) &&
         grid->connectivity.values && is_index_array(&grid->connectivity);
}

idepth_status idepth_adopt_grid(const idepth_grid* theirs, idepth_grid* grid) {
  TRY(adopt(grid, sizeof *grid, theirs));
  if ((unsigned)grid->kind > IDEPTH_MESH || !is_optional_real(&grid->rational_weights))
    return IDEPTH_ERROR_ARGUMENT;
  if (grid->kind != IDEPTH_MESH) {
    const int64_t* size = grid->dimensions;
    if (min64(size[0], min64(size[1], size[2])) < 1 ||
        (double)size[0] * (double)size[1] * (double)size[2] > 0x1p48)
      return IDEPTH_ERROR_ARGUMENT;
    grid->point_count = size[0] * size[1] * size[2];
    grid->cell_count = cells_along(grid, 0) * cells_along(grid, 1) * cells_along(grid, 2);
  } else if (!has_valid_cells(grid)) {
    return IDEPTH_ERROR_ARGUMENT;
  }
  const idepth_array* xyz = grid->coordinates;
  for (int axis = 1; !is_lattice(grid) && axis < 3; axis++)
    if (xyz[axis].type != xyz->type || array_stride(xyz + axis) != array_stride(xyz))
      return IDEPTH_ERROR_ARGUMENT;
  for (int axis = 0; axis < 3; axis++)
    if (!is_optional_real(&grid->coordinates[axis]) || !is_optional_real(&grid->degrees[axis]) ||
        !grid->degrees[axis].values != !grid->degrees[0].values ||
        (grid->kind != IDEPTH_IMAGE && grid->point_count > 0 && !grid->coordinates[axis].values))
      return IDEPTH_ERROR_ARGUMENT;
  return IDEPTH_OK;
}

typedef struct chunk_tasks {
  int64_t count, size;
  chunk_function work;
  void* context;
} chunk_tasks;

static idepth_status chunk_task(const depth_job* job, void* context, int64_t task, void* scratch) {
  (void)job;
  (void)scratch;
  const chunk_tasks* tasks = context;
  return tasks->work(tasks->context, (idepth_span){task * tasks->size,
                                                   min64((task + 1) * tasks->size, tasks->count)});
}

idepth_status idepth_for_chunks(const idepth_execution* execution, int64_t count, int64_t size,
                                chunk_function work, void* context) {
  depth_job job = {.progress_span = 1};
  TRY(adopt(&job.execution, sizeof job.execution, execution));
  if (job.execution.threads < 0)
    return IDEPTH_ERROR_ARGUMENT;
  job.threads = job.execution.threads > 0 ? job.execution.threads : idepth_default_threads();
  chunk_tasks tasks = {count, size, work, context};
  return idepth_run_tasks(&job, ceil_div(count, size), 0, chunk_task, &tasks);
}
