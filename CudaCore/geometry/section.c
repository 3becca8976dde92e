/* Where a plane meets a grid of solids. VTK's cutters visit every cell, and give triangles, whose
 * diagonals would show in the contours of a label map. */
#include "locations.h"
#include "tracer.h"

typedef struct height_tasks {
  const idepth_grid* grid;
  vec3 origin, normal;
  float* heights;
} height_tasks;

static idepth_status measure_heights(void* context, idepth_span span) {
  const height_tasks* tasks = context;
  vec3 at[LOCATED_AT_ONCE];
  idepth_locate(tasks->grid, false, span, at);
  for (int64_t k = 0; k < span.end - span.begin; k++)
    tasks->heights[span.begin + k] = (float)dot(minus(at[k], tasks->origin), tasks->normal);
  return IDEPTH_OK;
}

idepth_status idepth_plane_heights(const idepth_grid* their_grid, const double origin[3],
                                   const double normal[3], const idepth_execution* execution,
                                   float* heights) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (!origin || !normal || (!heights && grid.point_count > 0))
    return IDEPTH_ERROR_ARGUMENT;
  const double length = norm(vector_of(normal));
  if (!(length > 0) || !isfinite(length + norm(vector_of(origin))))
    return IDEPTH_ERROR_ARGUMENT;
  height_tasks tasks = {&grid, vector_of(origin), times(1 / length, vector_of(normal)), heights};
  return idepth_for_chunks(execution, grid.point_count, LOCATED_AT_ONCE, measure_heights, &tasks);
}

static idepth_status trace_polygons(cell_tracer* tracer) {
  const idepth_outline* plane = tracer->outline;
  TRY(idepth_start_piece(&tracer->builder, tracer->grid, plane->cell_count));
  for (int64_t k = 0; k < plane->cell_count; k++) {
    grid_cell cell;
    if ((uint64_t)plane->cells[k] >= (uint64_t)tracer->grid->cell_count)
      return IDEPTH_ERROR_ARGUMENT;
    load_cell(tracer->grid, plane->cells[k], &cell);
    TRY(cell.type->dimension == 3 ? idepth_trace_cell(tracer, &cell) : IDEPTH_ERROR_ARGUMENT);
  }
  return IDEPTH_OK;
}

static float* interpolate(const vertex_edge_list* edges, const float* heights,
                          const float* const* fields, int32_t field_count) {
  float* values = new_array(edges->count * field_count, sizeof *values);
  for (int64_t vertex = 0; values && vertex < edges->count; vertex++) {
    const int64_t from = edges->at[vertex].inside, to = edges->at[vertex].outside / 2;
    const double share = heights[from] / ((double)heights[from] - heights[to]);
    for (int32_t f = 0; f < field_count; f++)
      values[f * edges->count + vertex] =
          (float)(fields[f][from] + share * ((double)fields[f][to] - fields[f][from]));
  }
  return values;
}

idepth_status idepth_section(const idepth_grid* their_grid, const idepth_outline* plane,
                             const idepth_case_tables* tables, const float* const* fields,
                             int32_t field_count, idepth_surface* polygons, float** values) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (!plane || plane->cell_count < 0 || !polygons || !values || !fields || field_count < 1 ||
      (plane->cell_count > 0 && (!plane->cells || !plane->outer)))
    return IDEPTH_ERROR_ARGUMENT;
  cell_tracer tracer = {
      .grid = &grid, .outline = plane, .tables = tables, .handedness = 1, .keeps_loops = true};
  const idepth_status status = trace_polygons(&tracer);
  const bool whole = idepth_free_tracer(&tracer) && status == IDEPTH_OK;
  *values = whole ? interpolate(&tracer.builder.edges, plane->outer, fields, field_count) : NULL;
  const idepth_status finished =
      idepth_finish_surface(&tracer.builder, false, false, *values ? polygons : NULL);
  if (finished != IDEPTH_OK) {
    free(*values);
    *values = NULL;
  }
  return status != IDEPTH_OK ? status : finished;
}
