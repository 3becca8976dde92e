/* idepth_contour: a thread for each surface, over the cells that were found for it. VTK's filters
 * visit the whole grid for each surface, and turn the triangles of mirrored cells inside out. */
#include "shape.h"
#include "solids.h"
#include "tracer.h"

#include <float.h>

typedef struct contour_tasks {
  const idepth_grid* const* pieces;
  int64_t piece_count, surface_count;
  const idepth_outline* outlines;
  double level;
  const idepth_case_tables* tables;
  idepth_surface* surfaces;
} contour_tasks;

/* The cells of a structured grid all turn one way, even if a few are flat or tangled. */
static int handedness_of(const idepth_grid* grid) {
  enum { SAMPLES = 101 };
  if (grid->kind == IDEPTH_MESH || structured_dimension(grid) < 3)
    return 0;
  int votes = 0;
  for (int64_t k = 0; k < SAMPLES; k++) {
    grid_cell cell;
    load_cell(grid, (int64_t)(hash_pair(k, 1) % (uint64_t)grid->cell_count), &cell);
    const double volume = solid_volume(grid, &cell);
    votes += (volume > 0) - (volume < 0);
  }
  return votes < 0 ? -1 : 1;
}

enum { AHEAD = 8 };

/* A surface's cells lie scattered over memory, so what each needs is asked for a few cells ahead.
 */
static void fetch_cell(const idepth_grid* grid, const idepth_outline* outline, int64_t k,
                       grid_cell* cell) {
  load_cell(grid, outline->cells[k], cell);
  const int64_t last = cell->count > 0 ? cell_point(cell, cell->count - 1) : 0;
  __builtin_prefetch(outline->outer + last);
  if (!is_lattice(grid))
    __builtin_prefetch(array_at(grid->coordinates, last));
  if (grid->kind != IDEPTH_MESH || k + 2 * AHEAD >= outline->cell_count)
    return;
  __builtin_prefetch(array_at(&grid->offsets, outline->cells[k + 2 * AHEAD]));
  __builtin_prefetch(
      array_at(&grid->connectivity, integer_at(&grid->offsets, outline->cells[k + AHEAD])));
}

/* `dimension` is that of the cells so far, or -1. */
static idepth_status trace_piece(cell_tracer* tracer, const idepth_grid* their_grid,
                                 const idepth_outline* outline, int* dimension) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (outline->cell_count <= 0)
    return IDEPTH_OK;
  if (!outline->cells || !outline->outer)
    return IDEPTH_ERROR_ARGUMENT;
  tracer->grid = &grid;
  tracer->outline = outline;
  tracer->handedness = handedness_of(&grid);
  TRY(idepth_start_piece(&tracer->builder, &grid, outline->cell_count));
  for (int64_t k = 0; k < outline->cell_count; k++)
    if ((uint64_t)outline->cells[k] >= (uint64_t)grid.cell_count)
      return IDEPTH_ERROR_ARGUMENT;
  grid_cell waiting[AHEAD];
  for (int64_t k = 0; k < outline->cell_count + AHEAD; k++) {
    grid_cell* cell = waiting + k % AHEAD;
    if (k >= AHEAD) {
      TRY(idepth_trace_cell(tracer, cell));
      if (*dimension >= 0 && *dimension != cell->type->dimension)
        return IDEPTH_ERROR_ARGUMENT;
      *dimension = cell->type->dimension;
    }
    if (k < outline->cell_count)
      fetch_cell(&grid, outline, k, cell);
  }
  return IDEPTH_OK;
}

static idepth_status make_surface(void* context, idepth_span surface) {
  const contour_tasks* tasks = context;
  cell_tracer tracer = {.builder = {tasks->level},
                        .level = idepth_float_at_least(tasks->level),
                        .tables = tasks->tables};
  idepth_status status = IDEPTH_OK;
  int dimension = -1;
  for (int64_t p = 0; status == IDEPTH_OK && p < tasks->piece_count; p++)
    status = trace_piece(&tracer, tasks->pieces[p],
                         tasks->outlines + p * tasks->surface_count + surface.begin, &dimension);
  const bool whole = idepth_free_tracer(&tracer) && status == IDEPTH_OK;
  const bool welds =
      whole && tasks->piece_count > 0 && (tasks->piece_count > 1 || !is_lattice(tasks->pieces[0]));
  const idepth_status finished = idepth_finish_surface(
      &tracer.builder, welds, dimension == 3, whole ? tasks->surfaces + surface.begin : NULL);
  return status != IDEPTH_OK ? status : finished;
}

idepth_status idepth_contour(const idepth_grid* const* pieces, int64_t piece_count,
                             const idepth_outline* outlines, double level,
                             const idepth_case_tables* tables, const idepth_execution* execution,
                             idepth_surface* surfaces, int32_t surface_count) {
  if (piece_count < 0 || surface_count < 1 || !surfaces || !(fabs(level) <= FLT_MAX) ||
      (piece_count > 0 && (!pieces || !outlines)))
    return IDEPTH_ERROR_ARGUMENT;
  memset(surfaces, 0, (size_t)surface_count * sizeof *surfaces);
  contour_tasks tasks = {pieces, piece_count, surface_count, outlines, level, tables, surfaces};
  const idepth_status status = idepth_for_chunks(execution, surface_count, 1, make_surface, &tasks);
  for (int32_t k = 0; status != IDEPTH_OK && k < surface_count; k++) {
    free(surfaces[k].points);
    free(surfaces[k].normals);
    free(surfaces[k].offsets);
    free(surfaces[k].connectivity);
    surfaces[k] = (idepth_surface){0};
  }
  return status;
}
