/* The sizes of cells. vtkCellSizeFilter cuts cells into simplices, which is wrong for warped,
 * concave and curved ones, and takes a thousand times as long. Here a solid's volume is the flux
 * of x / 3 through its faces, so that neighbours fill space exactly. */
#include "corners.h"
#include "facets.h"
#include "patches.h"
#include "solids.h"

DEFINE_LIST(patch_set, patch_set)

/* What measuring one cell leaves for the next. */
typedef struct size_workshop {
  const idepth_grid* grid;
  vector_list points;
  cell_facets facets;
  patch_set_list sets;
} size_workshop;

static bool is_same_kind(const cell_kind* a, const cell_kind* b) {
  return a->type == b->type && a->node_count == b->node_count &&
         memcmp(a->degrees, b->degrees, sizeof a->degrees) == 0;
}

static idepth_status find_patches(size_workshop* shop, const grid_cell* cell,
                                  const patch_set** found) {
  cell_kind kind;
  if (!idepth_find_kind(shop->grid, cell, &kind))
    return IDEPTH_ERROR_CELL;
  for (int64_t k = 0; k < shop->sets.count; k++)
    if (is_same_kind(&(*found = shop->sets.at + k)->kind, &kind))
      return IDEPTH_OK;
  if (!reserve_patch_sets(&shop->sets, shop->sets.count + 1))
    return IDEPTH_ERROR_MEMORY;
  *found = shop->sets.at + shop->sets.count;
  return idepth_make_patches(&kind, shop->sets.at + shop->sets.count++);
}

/* A place on a patch and its two tangents. */
typedef struct patch_frame {
  vec3 at, du, dv;
} patch_frame;

/* The nodes come multiplied by their rational weights, if there are any. */
static patch_frame frame_at(const shape_value* shapes, int count, const vec3* nodes,
                            const double* rational) {
  patch_frame frame = {{0}};
  for (int n = 0; n < count; n++) {
    frame.at = plus(frame.at, times(shapes[n].value, nodes[n]));
    frame.du = plus(frame.du, times(shapes[n].du, nodes[n]));
    frame.dv = plus(frame.dv, times(shapes[n].dv, nodes[n]));
  }
  if (!rational)
    return frame;
  shape_value sum = {0};
  for (int n = 0; n < count; n++)
    sum = (shape_value){sum.value + rational[n] * shapes[n].value,
                        sum.du + rational[n] * shapes[n].du, sum.dv + rational[n] * shapes[n].dv};
  const vec3 at = times(1 / sum.value, frame.at);
  return (patch_frame){at, times(1 / sum.value, minus(frame.du, times(sum.du, at))),
                       times(1 / sum.value, minus(frame.dv, times(sum.dv, at)))};
}

static double integrate_patch(const size_workshop* shop, const grid_cell* cell, bool rational,
                              const cell_patch* patch) {
  enum { MOST_NODES = (HIGHEST_DEGREE + 1) * (HIGHEST_DEGREE + 1) };
  vec3 nodes[MOST_NODES];
  double weights[MOST_NODES], size = 0;
  for (int n = 0; n < patch->node_count; n++) {
    const int node = patch->nodes[n];
    weights[n] = rational ? real_at(&shop->grid->rational_weights, cell_point(cell, node)) : 1;
    nodes[n] = times(weights[n], minus(shop->points.at[node], shop->points.at[0]));
  }
  for (int sample = 0; sample < patch->sample_count; sample++) {
    const patch_frame f = frame_at(patch->shapes + sample * patch->node_count, patch->node_count,
                                   nodes, rational ? weights : NULL);
    size += patch->weights[sample] * (cell->type->dimension == 1   ? norm(f.du)
                                      : cell->type->dimension == 2 ? norm(cross(f.du, f.dv))
                                                                   : triple(f.at, f.du, f.dv) / 3);
  }
  return size;
}

static idepth_status measure_curved(size_workshop* shop, const grid_cell* cell, double* size) {
  const patch_set* set = NULL;
  TRY(find_patches(shop, cell, &set));
  for (int k = 0; k < set->count; k++)
    *size += integrate_patch(shop, cell, set->kind.rational, set->patches + k);
  *size = fabs(*size);
  return IDEPTH_OK;
}

static idepth_status measure_cell(size_workshop* shop, const grid_cell* cell, double* size) {
  const cell_family family = cell->type->family;
  if (family != FAMILY_SOLID && !load_points(shop->grid, cell, &shop->points))
    return IDEPTH_ERROR_MEMORY;
  const vec3* points = shop->points.at;
  switch (family) {
  case FAMILY_UNKNOWN:
    return IDEPTH_ERROR_CELL;
  case FAMILY_EMPTY:
    break;
  case FAMILY_VERTICES:
    *size = 1;
    break;
  case FAMILY_LINES:
    for (int64_t k = 1; k < cell->count; k++)
      *size += norm(minus(points[k], points[k - 1]));
    break;
  case FAMILY_POLYGON:
    *size = idepth_polygon_area(points, cell->count);
    break;
  case FAMILY_STRIP:
    for (int64_t k = 2; k < cell->count; k++)
      *size += idepth_polygon_area(points + k - 2, 3);
    break;
  case FAMILY_SOLID:
    *size = fabs(solid_volume(shop->grid, cell));
    break;
  case FAMILY_FACETED:
    TRY(idepth_load_facets(shop->grid, cell, &shop->facets));
    *size = shop->facets.volume;
    return shop->facets.closed ? IDEPTH_OK : IDEPTH_ERROR_CELL;
  case FAMILY_CURVED:
    return measure_curved(shop, cell, size);
  case FAMILY_CURVED_POLYGON:
    *size = idepth_quadratic_polygon_area(points, cell->count / 2);
    return cell->count % 2 == 0 ? IDEPTH_OK : IDEPTH_ERROR_CELL;
  }
  return IDEPTH_OK;
}

typedef struct size_tasks {
  const idepth_grid* grid;
  bool a_point; /* each size is divided by the cell's points */
  double* sizes;
  _Atomic int64_t culprit;
} size_tasks;

static idepth_status measure_cells(void* context, idepth_span cells) {
  size_tasks* tasks = context;
  const idepth_grid grid = *tasks->grid;
  size_workshop shop = {&grid};
  idepth_status status = IDEPTH_OK;
  grid_cell cell;
  for (int64_t index = cells.begin; status == IDEPTH_OK && index < cells.end; index++) {
    double size = 0;
    load_cell(&grid, index, &cell);
    if (cell_counts(&grid, index))
      status = measure_cell(&shop, &cell, &size);
    tasks->sizes[index] = tasks->a_point ? size / (double)max64(1, cell.count) : size;
    if (status == IDEPTH_ERROR_CELL)
      keep_lowest(&tasks->culprit, index);
  }
  for (int64_t k = 0; k < shop.sets.count; k++)
    idepth_free_patches(shop.sets.at + k);
  free(shop.sets.at);
  free(shop.points.at);
  idepth_free_facets(&shop.facets);
  return status == IDEPTH_ERROR_CELL ? IDEPTH_OK : status; /* an earlier cell may fail too */
}

static double width_at(const idepth_grid* grid, int axis, int64_t index) {
  const idepth_array* ticks = &grid->coordinates[axis];
  return grid->dimensions[axis] > 1 ? fabs(real_at(ticks, index + 1) - real_at(ticks, index)) : 1;
}

static idepth_status measure_boxes(void* context, idepth_span rows) {
  const size_tasks* tasks = context;
  const idepth_grid grid = *tasks->grid;
  const int64_t nx = cells_along(&grid, 0), ny = cells_along(&grid, 1);
  for (int64_t row = rows.begin; row < rows.end; row++) {
    const double section = width_at(&grid, 1, row % ny) * width_at(&grid, 2, row / ny) /
                           (tasks->a_point ? 1 << structured_dimension(&grid) : 1);
    for (int64_t x = 0; x < nx; x++)
      tasks->sizes[row * nx + x] =
          cell_counts(&grid, row * nx + x) ? section * width_at(&grid, 0, x) : 0;
  }
  return IDEPTH_OK;
}

static idepth_status measure(const idepth_grid* grid, bool a_point,
                             const idepth_execution* execution, double* sizes, int64_t* culprit) {
  size_tasks tasks = {grid, a_point, sizes, INT64_MAX};
  if (grid->kind == IDEPTH_RECTILINEAR)
    return idepth_for_chunks(execution, grid->cell_count / cells_along(grid, 0),
                             ceil_div(CHUNK, cells_along(grid, 0)), measure_boxes, &tasks);
  TRY(idepth_for_chunks(execution, grid->cell_count, CHUNK, measure_cells, &tasks));
  if (culprit && tasks.culprit < INT64_MAX)
    *culprit = tasks.culprit;
  return tasks.culprit < INT64_MAX ? IDEPTH_ERROR_CELL : IDEPTH_OK;
}

idepth_status idepth_cell_sizes(const idepth_grid* their_grid, const idepth_execution* execution,
                                double* sizes, int64_t* culprit) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (!sizes && grid.cell_count > 0)
    return IDEPTH_ERROR_ARGUMENT;
  return measure(&grid, false, execution, sizes, culprit);
}

idepth_status idepth_point_shares(const idepth_grid* their_grid, const idepth_execution* execution,
                                  double* shares, int64_t* culprit) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (!shares && grid.point_count > 0)
    return IDEPTH_ERROR_ARGUMENT;
  double* sizes = new_array(grid.cell_count, sizeof *sizes);
  idepth_status status =
      sizes ? measure(&grid, true, execution, sizes, culprit) : IDEPTH_ERROR_MEMORY;
  if (status == IDEPTH_OK)
    status = idepth_spread_to_points(&grid, IDEPTH_FLOAT64, sizes,
                                     (idepth_span){0, grid.cell_count}, shares);
  free(sizes);
  return status;
}
