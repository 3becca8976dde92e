/* Collects the locations that may have a copy, each with its own tolerance. */
#include "edges.h"
#include "locations.h"

static const double EDGE_SHARE = 1e-4;

typedef struct place_tasks {
  const idepth_grid* grid;
  bool on_cells;
  const double* boxes;
  int64_t box_count;
  double margin;  /* no tolerance is larger */
  id_list* lists; /* of each chunk */
  float* edges;   /* of a mesh's points */
  idepth_places* found;
} place_tasks;

static bool is_in_a_box(const place_tasks* tasks, vec3 at, double margin) {
  for (int64_t k = 0; k < tasks->box_count; k++)
    if (is_within(at, tasks->boxes + 6 * k, (vec3){margin, margin, margin}))
      return true;
  return false;
}

/* Whether the straight run between two positions stays clear of all boxes. */
static bool misses_boxes(const place_tasks* tasks, vec3 from, vec3 to) {
  const vec3 middle = times(0.5, plus(from, to)), half = minus(to, middle);
  const vec3 margin = {fabs(half.x) + tasks->margin, fabs(half.y) + tasks->margin,
                       fabs(half.z) + tasks->margin};
  for (int64_t k = 0; k < tasks->box_count; k++)
    if (is_within(middle, tasks->boxes + 6 * k, margin))
      return false;
  return true;
}

/* A lattice goes by halves of rows, most of which are far from any box. */
static void select_run(const place_tasks* tasks, idepth_span run, id_list* list) {
  vec3 at[LOCATED_AT_ONCE];
  const int64_t count = run.end - run.begin;
  if (is_lattice(tasks->grid) && count > 8) {
    idepth_locate(tasks->grid, tasks->on_cells, (idepth_span){run.begin, run.begin + 1}, at);
    idepth_locate(tasks->grid, tasks->on_cells, (idepth_span){run.end - 1, run.end}, at + 1);
    if (misses_boxes(tasks, at[0], at[1]))
      return;
    select_run(tasks, (idepth_span){run.begin, run.begin + count / 2}, list);
    select_run(tasks, (idepth_span){run.begin + count / 2, run.end}, list);
    return;
  }
  idepth_locate(tasks->grid, tasks->on_cells, run, at);
  for (int64_t id = run.begin; id < run.end; id++)
    if (is_in_a_box(tasks, at[id - run.begin], tasks->margin) &&
        (!tasks->on_cells || cell_counts(tasks->grid, id)))
      push_id(list, id);
}

static idepth_status select_within(void* context, idepth_span span) {
  const place_tasks* tasks = context;
  const idepth_grid* grid = tasks->grid;
  const int64_t run = !is_lattice(grid) ? LOCATED_AT_ONCE
                      : tasks->on_cells ? cells_along(grid, 0)
                                        : grid->dimensions[0];
  for (int64_t begin = span.begin, end; begin < span.end; begin = end) {
    end = min64(span.end, (begin / run + 1) * run);
    select_run(tasks, (idepth_span){begin, end}, tasks->lists + span.begin / CHUNK);
  }
  return IDEPTH_OK;
}

static bool is_outermost(const idepth_grid* grid, int64_t id) {
  const int64_t* size = grid->dimensions;
  int64_t at[3];
  split_index(id, size[0], size[1], at);
  for (int axis = 0; axis < 3; axis++)
    if (size[axis] > 1 && (at[axis] == 0 || at[axis] == size[axis] - 1))
      return true;
  return false;
}

static idepth_status select_repeatable(void* context, idepth_span span) {
  const place_tasks* tasks = context;
  for (int64_t id = span.begin; !is_lattice(tasks->grid) && id < span.end; id++)
    if (tasks->grid->kind == IDEPTH_MESH || is_outermost(tasks->grid, id))
      push_id(tasks->lists + span.begin / CHUNK, id);
  return IDEPTH_OK;
}

static idepth_status describe_places(void* context, idepth_span span) {
  const place_tasks* tasks = context;
  const idepth_grid* grid = tasks->grid;
  for (int64_t k = span.begin; k < span.end; k++) {
    const int64_t id = tasks->found->ids[k];
    double edge, spread = 0;
    vec3 at;
    if (tasks->on_cells) {
      grid_cell cell;
      load_cell(grid, id, &cell);
      idepth_locate(grid, true, (idepth_span){id, id + 1}, &at);
      edge = idepth_cell_edge(grid, &cell);
      for (int64_t c = 0; c < cell.count; c++)
        spread += norm(minus(point_at(grid, cell_point(&cell, c)), at)) / (double)cell.count;
    } else {
      at = point_at(grid, id);
      edge = tasks->edges ? tasks->edges[id] : idepth_structured_point_edge(grid, id);
    }
    tasks->found->places[k] =
        (idepth_place){{at.x, at.y, at.z}, spread, edge < INFINITY ? EDGE_SHARE * edge : 0};
  }
  return IDEPTH_OK;
}

static idepth_status fill_places(place_tasks* tasks, chunk_function select,
                                 const idepth_execution* execution) {
  const idepth_grid* grid = tasks->grid;
  idepth_places* found = tasks->found;
  const int64_t count = location_count(grid, tasks->on_cells);
  TRY(idepth_for_chunks(execution, count, CHUNK, select, tasks));
  found->ids = join_ids(tasks->lists, ceil_div(count, CHUNK), 1, &found->count);
  found->places = new_array(found->count, sizeof *found->places);
  if (!found->ids || !found->places)
    return IDEPTH_ERROR_MEMORY;
  if (found->count > 0 && grid->kind == IDEPTH_MESH && !tasks->on_cells) {
    tasks->edges = new_array(count, sizeof(float));
    TRY(tasks->edges ? idepth_shortest_edges(grid, execution, tasks->edges) : IDEPTH_ERROR_MEMORY);
  }
  return idepth_for_chunks(execution, found->count, CHUNK, describe_places, tasks);
}

static idepth_status collect(place_tasks tasks, chunk_function select,
                             const idepth_execution* execution) {
  const int64_t chunks = ceil_div(location_count(tasks.grid, tasks.on_cells), CHUNK);
  if (!tasks.found)
    return IDEPTH_ERROR_ARGUMENT;
  *tasks.found = (idepth_places){0};
  tasks.lists = new_array(chunks, sizeof(id_list));
  const idepth_status status =
      tasks.lists ? fill_places(&tasks, select, execution) : IDEPTH_ERROR_MEMORY;
  free_id_lists(tasks.lists, chunks);
  free(tasks.edges);
  if (status != IDEPTH_OK) {
    free(tasks.found->ids);
    free(tasks.found->places);
    *tasks.found = (idepth_places){0};
  }
  return status;
}

idepth_status idepth_places_within(const idepth_grid* their_grid, int on_cells, const double* boxes,
                                   int64_t box_count, const idepth_execution* execution,
                                   idepth_places* found) {
  idepth_grid grid;
  double bounds[6];
  TRY(idepth_adopt_grid(their_grid, &grid));
  TRY(box_count < 0 || (box_count > 0 && !boxes) ? IDEPTH_ERROR_ARGUMENT
                                                 : idepth_grid_bounds(their_grid, bounds));
  const double diagonal =
      norm((vec3){bounds[1] - bounds[0], bounds[3] - bounds[2], bounds[5] - bounds[4]});
  return collect(
      (place_tasks){&grid, on_cells, boxes, box_count, EDGE_SHARE * diagonal, .found = found},
      select_within, execution);
}

idepth_status idepth_repeatable_places(const idepth_grid* their_grid,
                                       const idepth_execution* execution, idepth_places* found) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  return collect((place_tasks){&grid, .found = found}, select_repeatable, execution);
}
