#include "polish.h"

#include "smoothing.h"
#include "surface.h"

bool idepth_needs_polish(const update_run* run, const common_grid* grid) {
  return run->settings.largest_part_only || (run->settings.smoothing > 0 && grid->dimension == 3);
}

/* Gives each point the first that lies within the tolerance of it. */
static idepth_status match_points(const idepth_surface* surface, double tolerance, int64_t* first) {
  SCRATCH(scratch);
  idepth_place* places;
  ALLOCATE(&scratch, places, surface->point_count);
  for (int64_t id = 0; id < surface->point_count; id++) {
    memcpy(places[id].at, surface->points + 3 * id, sizeof places->at);
    places[id].tolerance = tolerance;
  }
  return idepth_match_places(places, surface->point_count, first);
}

/* Drops the cells that merging leaves with fewer distinct points. */
static void merge_points(idepth_surface* surface, const int64_t* first) {
  int64_t *ids = surface->connectivity, cells = 0, end = 0;
  for (int64_t k = 0; k < id_count(surface); k++)
    ids[k] = first[ids[k]];
  for (int64_t cell = 0, begin = 0; cell < surface->cell_count; cell++) {
    const int64_t count = surface->offsets[cell + 1] - begin;
    const bool is_whole = copy_distinct(ids + begin, count, ids + end) == count;
    begin += count;
    if (is_whole)
      surface->offsets[++cells] = end += count;
  }
  surface->cell_count = cells;
}

static int64_t find_root(int64_t* parents, int64_t id) {
  while (parents[id] != id)
    id = parents[id] = parents[parents[id]];
  return id;
}

/* The connected part with the most cells; of equals, the one whose cell comes first. */
static idepth_status keep_largest_part(idepth_surface* surface) {
  int64_t *ids = surface->connectivity, *offsets = surface->offsets, *parents, *sizes;
  SCRATCH(scratch);
  ALLOCATE(&scratch, parents, surface->point_count);
  ALLOCATE(&scratch, sizes, surface->point_count);
  for (int64_t id = 0; id < surface->point_count; id++)
    parents[id] = id;
  for (int64_t cell = 0; cell < surface->cell_count; cell++)
    for (int64_t k = offsets[cell] + 1; k < offsets[cell + 1]; k++) {
      const int64_t a = find_root(parents, ids[k - 1]), b = find_root(parents, ids[k]);
      parents[max64(a, b)] = min64(a, b);
    }
  for (int64_t cell = 0; cell < surface->cell_count; cell++)
    sizes[find_root(parents, ids[offsets[cell]])]++;
  int64_t largest = -1, cells = 0, end = 0;
  for (int64_t cell = 0; cell < surface->cell_count; cell++) {
    const int64_t root = find_root(parents, ids[offsets[cell]]);
    largest = largest < 0 || sizes[root] > sizes[largest] ? root : largest;
  }
  for (int64_t cell = 0, begin = 0; cell < surface->cell_count; cell++) {
    const int64_t count = offsets[cell + 1] - begin;
    if (find_root(parents, ids[begin]) == largest) {
      memmove(ids + end, ids + begin, (size_t)count * sizeof *ids);
      offsets[++cells] = end += count;
    }
    begin += count;
  }
  surface->cell_count = cells;
  return IDEPTH_OK;
}

/* `numbers` is scratch, one for each point. */
static void drop_unused_points(idepth_surface* surface, int64_t* numbers) {
  memset(numbers, 0, (size_t)surface->point_count * sizeof *numbers);
  for (int64_t k = 0; k < id_count(surface); k++)
    numbers[surface->connectivity[k]] = 1;
  int64_t kept = 0;
  for (int64_t id = 0; id < surface->point_count; id++)
    if (numbers[id]) {
      memmove(surface->points + 3 * kept, surface->points + 3 * id, sizeof(vec3));
      numbers[id] = kept++;
    }
  for (int64_t k = 0; k < id_count(surface); k++)
    surface->connectivity[k] = numbers[surface->connectivity[k]];
  surface->point_count = kept;
}

/* The meshes are new, so nobody else sees them change. */
typedef struct polish_tasks {
  const update_run* run;
  const common_grid* grid;
  surface_mesh* meshes[OUTLINES_A_PASS];
  smoothing_plan plans[OUTLINES_A_PASS];
} polish_tasks;

static bool smooths(const polish_tasks* tasks) {
  return tasks->run->settings.smoothing > 0 && tasks->grid->dimension == 3;
}

static idepth_status tidy_mesh(void* context, idepth_span task) {
  polish_tasks* tasks = context;
  surface_mesh* mesh = tasks->meshes[task.begin];
  idepth_surface* surface = &mesh->arrays;
  double box[6] = EMPTY_BOX;
  idepth_add_to_box(mesh, box);
  const double diagonal = norm((vec3){box[1] - box[0], box[3] - box[2], box[5] - box[4]});
  SCRATCH(scratch);
  int64_t* numbers;
  ALLOCATE(&scratch, numbers, surface->point_count);
  /* Pieces may have placed a point that they share with different rounding. */
  TRY(match_points(surface, is_in_pieces(tasks->grid) ? 1e-6 * diagonal : 0, numbers));
  merge_points(surface, numbers);
  if (tasks->run->settings.largest_part_only)
    TRY(keep_largest_part(surface));
  drop_unused_points(surface, numbers);
  return smooths(tasks) ? idepth_plan_smoothing(mesh, tasks->plans + task.begin) : IDEPTH_OK;
}

static idepth_status renew_normals(void* context, idepth_span task) {
  const polish_tasks* tasks = context;
  return idepth_add_normals(tasks->meshes[task.begin]);
}

static idepth_status polish_meshes(update_run* run, polish_tasks* tasks, int count, double share) {
  const int passes = smooths(tasks) ? run->settings.smoothing : 0;
  idepth_execution stage = idepth_next_stage(run, share / (1 + passes));
  TRY(idepth_for_chunks(&stage, count, 1, tidy_mesh, tasks));
  for (int pass = 0; pass < passes; pass++) {
    stage = idepth_next_stage(run, share / (1 + passes));
    TRY(idepth_smooth_once(&stage, tasks->plans, count));
  }
  return idepth_for_chunks(&run->working, tasks->grid->dimension == 3 ? count : 0, 1, renew_normals,
                           tasks);
}

idepth_status idepth_polish_contours(update_run* run, const common_grid* grid,
                                     const contour_request* requests, int count, double share) {
  polish_tasks tasks = {run, grid};
  int mesh_count = 0;
  for (const contour_request* request = requests; request < requests + count; request++) {
    if (!request->outline.inner && owners_of(grid, run))
      TRY(idepth_gather_mesh(run->team, *request->result, request->holder, request->result));
    if (!request->outline.inner && *request->result)
      tasks.meshes[mesh_count++] = *request->result;
  }
  const idepth_status status = polish_meshes(run, &tasks, mesh_count, share);
  for (int k = 0; k < mesh_count; k++)
    idepth_clear_pool(&tasks.plans[k].memory);
  for (const contour_request* request = requests; request < requests + count; request++)
    if (*request->result && (*request->result)->arrays.cell_count == 0)
      *request->result = NULL;
  return status;
}
