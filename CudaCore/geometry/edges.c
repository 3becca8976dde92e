#include "edges.h"

/* Where a cell is collapsed, as at a pole, rounding leaves edges that are no measure of anything.
 * This and all other lengths here are squared. */
static double rounding_at(const idepth_grid* grid, vec3 point) {
  const bool narrow = grid->kind != IDEPTH_IMAGE && grid->coordinates[0].type == IDEPTH_FLOAT32;
  return (narrow ? 1e-14 : 1e-28) * dot(point, point);
}

ALWAYS_INLINE double shorter(vec3 a, vec3 b, double rounding, double square) {
  const double own = dot(minus(b, a), minus(b, a));
  return lesser(own > rounding ? own : INFINITY, square);
}

ALWAYS_INLINE void consider(const idepth_grid* grid, vec3 a, vec3 b, double* square) {
  *square = shorter(a, b, rounding_at(grid, a), *square);
}

static void consider_ring(const idepth_grid* grid, const idepth_array* ids, int64_t count,
                          bool closed, double* square) {
  for (int64_t k = closed ? 0 : 1; k < count; k++)
    consider(grid, point_at(grid, integer_at(ids, k > 0 ? k - 1 : count - 1)),
             point_at(grid, integer_at(ids, k)), square);
}

double idepth_cell_edge(const idepth_grid* grid, const grid_cell* cell) {
  const cell_type* type = cell->type;
  double square = INFINITY;
  if (type->shape) {
    vec3 corners[8];
    gather_points(grid, cell, type->shape->corner_count, corners);
    const double rounding = rounding_at(grid, corners[0]);
    for (const shape_edge* edge = type->shape->edges;
         edge < type->shape->edges + type->shape->edge_count; edge++)
      square = shorter(corners[edge->from], corners[edge->to], rounding, square);
  } else if (cell->code == CELL_POLYHEDRON) {
    const int64_t* stream = grid->faces + grid->face_starts[cell->index];
    for (int64_t faces = *stream++; faces > 0; faces--, stream += *stream + 1)
      consider_ring(grid, &(idepth_array){stream + 1, IDEPTH_INT64}, *stream, true, &square);
  } else if (type->family == FAMILY_POLYGON || type->family == FAMILY_LINES) {
    consider_ring(grid, &cell->ids, cell->count, type->family == FAMILY_POLYGON, &square);
  } else if (type->family != FAMILY_VERTICES) { /* any two points may be an edge */
    for (int64_t k = 1; k < cell->count; k++)
      for (int64_t other = type->family == FAMILY_STRIP ? max64(0, k - 2) : 0; other < k; other++)
        consider(grid, point_at(grid, cell_point(cell, other)), point_at(grid, cell_point(cell, k)),
                 &square);
  }
  return sqrt(square);
}

double idepth_structured_point_edge(const idepth_grid* grid, int64_t id) {
  const int64_t* size = grid->dimensions;
  double square = INFINITY;
  if (grid->kind == IDEPTH_IMAGE) {
    for (int axis = 0; axis < 3; axis++)
      if (size[axis] > 1)
        consider(grid, (vec3){0}, vector_of(grid->steps[axis]), &square);
    return sqrt(square);
  }
  const vec3 point = point_at(grid, id);
  int64_t at[3], stride = 1;
  split_index(id, size[0], size[1], at);
  for (int axis = 0; axis < 3; stride *= size[axis++]) {
    if (at[axis] > 0)
      consider(grid, point, point_at(grid, id - stride), &square);
    if (at[axis] < size[axis] - 1)
      consider(grid, point, point_at(grid, id + stride), &square);
  }
  return sqrt(square);
}

typedef struct edge_tasks {
  const idepth_grid* grid;
  float* edges;
} edge_tasks;

/* Of the cells of a mesh, and else of the points. */
static idepth_status find_edges(void* context, idepth_span span) {
  const edge_tasks* tasks = context;
  const idepth_grid* grid = tasks->grid;
  grid_cell cell;
  for (int64_t id = span.begin; id < span.end; id++) {
    if (grid->kind == IDEPTH_MESH)
      load_cell(grid, id, &cell);
    tasks->edges[id] = (float)(grid->kind == IDEPTH_MESH ? idepth_cell_edge(grid, &cell)
                                                         : idepth_structured_point_edge(grid, id));
  }
  return IDEPTH_OK;
}

idepth_status idepth_shortest_edges(const idepth_grid* their_grid,
                                    const idepth_execution* execution, float* edges) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (!edges)
    return IDEPTH_ERROR_ARGUMENT;
  if (grid.kind != IDEPTH_MESH)
    return idepth_for_chunks(execution, grid.point_count, CHUNK, find_edges,
                             &(edge_tasks){&grid, edges});
  float* of_cells = new_array(grid.cell_count, sizeof *of_cells);
  if (!of_cells)
    return IDEPTH_ERROR_MEMORY;
  const idepth_status status = idepth_for_chunks(execution, grid.cell_count, CHUNK, find_edges,
                                                 &(edge_tasks){&grid, of_cells});
  for (int64_t point = 0; point < grid.point_count; point++)
    edges[point] = INFINITY;
  for (int64_t cell = 0; cell < grid.cell_count; cell++) {
    const int64_t end = integer_at(&grid.offsets, cell + 1);
    for (int64_t k = integer_at(&grid.offsets, cell); k < end; k++) {
      float* edge = edges + integer_at(&grid.connectivity, k);
      *edge = of_cells[cell] < *edge ? of_cells[cell] : *edge;
    }
  }
  free(of_cells);
  return status;
}

typedef struct shift_tasks {
  const idepth_array *ours, *theirs;
  const float* edges;
  double tolerance;
  double* shifts; /* of each chunk */
} shift_tasks;

static idepth_status find_shift(void* context, idepth_span points) {
  const shift_tasks tasks = *(const shift_tasks*)context;
  double largest = 0;
  for (int axis = 0; axis < 3; axis++) {
    const idepth_array ours = tasks.ours[axis], theirs = tasks.theirs[axis];
    const double rounding = ours.type != theirs.type ? 6e-8 : 0;
    for (int64_t id = points.begin; id < points.end; id++) {
      const double value = real_at(&ours, id), shift = fabs(value - real_at(&theirs, id));
      const double edge = tasks.edges && tasks.edges[id] < INFINITY ? tasks.edges[id] : 0;
      if (!(shift <= rounding * fabs(value) + tasks.tolerance * edge))
        largest = isnan(shift) ? INFINITY : greater(shift, largest);
    }
  }
  tasks.shifts[points.begin / CHUNK] = largest;
  return IDEPTH_OK;
}

idepth_status idepth_largest_shift(const idepth_array ours[3], const idepth_array theirs[3],
                                   int64_t point_count, const float* edges, double tolerance,
                                   const idepth_execution* execution, double* shift) {
  if (!ours || !theirs || !shift || point_count < 0)
    return IDEPTH_ERROR_ARGUMENT;
  for (int axis = 0; axis < 3; axis++)
    if (!ours[axis].values || !is_float_type(ours[axis].type) || !theirs[axis].values ||
        !is_float_type(theirs[axis].type))
      return IDEPTH_ERROR_ARGUMENT;
  const int64_t chunks = ceil_div(point_count, CHUNK);
  shift_tasks tasks = {ours, theirs, edges, tolerance, new_array(chunks, sizeof(double))};
  if (!tasks.shifts)
    return IDEPTH_ERROR_MEMORY;
  const idepth_status status = idepth_for_chunks(execution, point_count, CHUNK, find_shift, &tasks);
  *shift = 0;
  for (int64_t chunk = 0; chunk < chunks; chunk++)
    *shift = greater(tasks.shifts[chunk], *shift);
  free(tasks.shifts);
  return status;
}
