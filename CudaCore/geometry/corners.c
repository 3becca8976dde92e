#include "corners.h"

/* A row of structured cells, and the rows of points along it. */
typedef struct cell_row {
  idepth_span cells;
  int point_rows;
  int64_t cell_to_point[4];
  int width; /* points a cell along the row */
} cell_row;

static cell_row row_within(const int64_t size[3], int64_t row, idepth_span span) {
  const int64_t cells_x = max64(1, size[0] - 1), cells_y = max64(1, size[1] - 1);
  const int64_t first = row * cells_x, y = row % cells_y, z = row / cells_y;
  cell_row found = {{max64(first, span.begin), min64(first + cells_x, span.end)},
                    .width = 1 + (size[0] > 1)};
  for (int64_t point_z = z; point_z <= z + (size[2] > 1); point_z++)
    for (int64_t point_y = y; point_y <= y + (size[1] > 1); point_y++)
      found.cell_to_point[found.point_rows++] = (point_z * size[1] + point_y) * size[0] - first;
  return found;
}

/* Runs of zeros are passed over, so that the pages of a sparse field stay untouched. */
#define DEFINE_ADDING(T)                                                                           \
  static void add_row_##T(const T* cells, const uint8_t* excluded, const cell_row* row, T* sums) { \
    enum { RUN = 256 };                                                                            \
    for (int64_t first = row->cells.begin; first < row->cells.end; first += RUN) {                 \
      const int64_t count = min64(RUN, row->cells.end - first);                                    \
      T values[RUN];                                                                               \
      int any = 0;                                                                                 \
      for (int64_t x = 0; x < count; x++) {                                                        \
        values[x] = excluded && excluded[first + x] ? 0 : cells ? cells[first + x] : 1;            \
        any |= values[x] != 0;                                                                     \
      }                                                                                            \
      for (int k = 0; any && k < row->point_rows; k++)                                             \
        for (int side = 0; side < row->width; side++)                                              \
          for (int64_t x = 0; x < count; x++)                                                      \
            sums[first + row->cell_to_point[k] + side + x] += values[x];                           \
    }                                                                                              \
  }                                                                                                \
                                                                                                   \
  static void add_mesh_##T(idepth_grid grid, const T* cells, idepth_span span, T* sums) {          \
    for (int64_t cell = span.begin; cell < span.end; cell++) {                                     \
      const T value = cells ? cells[cell] : 1;                                                     \
      if (value == 0 || !cell_counts(&grid, cell))                                                 \
        continue;                                                                                  \
      const int64_t end = integer_at(&grid.offsets, cell + 1);                                     \
      for (int64_t k = integer_at(&grid.offsets, cell); k < end; k++)                              \
        sums[integer_at(&grid.connectivity, k)] += value;                                          \
    }                                                                                              \
  }
DEFINE_ADDING(float)
DEFINE_ADDING(double)

idepth_status idepth_add_to_corners(idepth_type type, const void* cells, const uint8_t* excluded,
                                    const int64_t dimensions[3], idepth_span span, void* sums) {
  if (!is_float_type(type) || !sums || !dimensions ||
      min64(dimensions[0], min64(dimensions[1], dimensions[2])) < 1)
    return IDEPTH_ERROR_ARGUMENT;
  const int64_t cells_x = max64(1, dimensions[0] - 1);
  if (span.begin < 0 ||
      span.end > cells_x * max64(1, dimensions[1] - 1) * max64(1, dimensions[2] - 1))
    return IDEPTH_ERROR_ARGUMENT;
  for (int64_t number = span.begin / cells_x; number * cells_x < span.end; number++) {
    const cell_row row = row_within(dimensions, number, span);
    if (type == IDEPTH_FLOAT32)
      add_row_float(cells, excluded, &row, sums);
    else
      add_row_double(cells, excluded, &row, sums);
  }
  return IDEPTH_OK;
}

idepth_status idepth_spread_to_points(const idepth_grid* grid, idepth_type type, const void* cells,
                                      idepth_span span, void* sums) {
  if (grid->kind != IDEPTH_MESH)
    return idepth_add_to_corners(type, cells, grid->excluded, grid->dimensions, span, sums);
  if (span.begin < 0 || span.end > grid->cell_count || (!sums && grid->point_count > 0))
    return IDEPTH_ERROR_ARGUMENT;
  if (type == IDEPTH_FLOAT32)
    add_mesh_float(*grid, cells, span, sums);
  else
    add_mesh_double(*grid, cells, span, sums);
  return IDEPTH_OK;
}

idepth_status idepth_add_to_points(const idepth_grid* their_grid, const float* cells,
                                   idepth_span span, float* sums) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  return idepth_spread_to_points(&grid, IDEPTH_FLOAT32, cells, span, sums);
}

void idepth_divide(float* sums, const float* counts, int64_t count) {
  enum { RUN = 256 };
  for (int64_t first = 0; first < count; first += RUN) {
    const int64_t end = min64(first + RUN, count);
    int any = 0;
    for (int64_t x = first; x < end; x++)
      any |= sums[x] != 0;
    for (int64_t x = first; any && x < end; x++)
      sums[x] /= counts[x] > 0 ? counts[x] : 1;
  }
}

idepth_status idepth_flag_lone_points(const idepth_grid* their_grid, uint8_t* flags) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (!flags)
    return IDEPTH_ERROR_ARGUMENT;
  float* around = new_array(grid.point_count, sizeof *around);
  if (!around)
    return IDEPTH_ERROR_MEMORY;
  const idepth_status status = idepth_spread_to_points(&grid, IDEPTH_FLOAT32, NULL,
                                                       (idepth_span){0, grid.cell_count}, around);
  for (int64_t point = 0; point < grid.point_count; point++)
    flags[point] = around[point] == 0;
  free(around);
  return status;
}

typedef struct flag_tasks {
  const idepth_grid* grid;
  int dimension;
  const uint8_t* hidden_points;
  uint8_t* flags;
} flag_tasks;

static idepth_status flag_cells(void* context, idepth_span cells) {
  const flag_tasks tasks = *(const flag_tasks*)context;
  const idepth_grid grid = *tasks.grid;
  grid_cell cell;
  for (int64_t index = cells.begin; index < cells.end; index++) {
    load_cell(&grid, index, &cell);
    bool flag = cell.type->family != FAMILY_UNKNOWN && cell.type->dimension < tasks.dimension;
    for (int64_t k = 0; tasks.hidden_points && k < cell.count; k++)
      flag |= tasks.hidden_points[cell_point(&cell, k)] != 0;
    tasks.flags[index] |= flag;
  }
  return IDEPTH_OK;
}

idepth_status idepth_flag_cells(const idepth_grid* their_grid, int32_t dimension,
                                const uint8_t* hidden_points, const idepth_execution* execution,
                                uint8_t* flags) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (!flags && grid.cell_count > 0)
    return IDEPTH_ERROR_ARGUMENT;
  flag_tasks tasks = {&grid, dimension, hidden_points, flags};
  return idepth_for_chunks(execution, grid.cell_count, CHUNK, flag_cells, &tasks);
}
