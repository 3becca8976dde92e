#include "shapes.h"

#include <string.h>

double* points_of(const idepth_grid* grid) {
  return (double*)grid->coordinates[0].values;
}

static double* give_points(idepth_grid* grid, int64_t count) {
  double* points = allocate(3 * count, sizeof *points);
  grid->point_count = count;
  for (int axis = 0; axis < 3; axis++)
    grid->coordinates[axis] = (idepth_array){points + axis, IDEPTH_FLOAT64, 3};
  return points;
}

static int32_t* give_cells(idepth_grid* grid, uint8_t type, int64_t count, int64_t size) {
  uint8_t* types = allocate(count, 1);
  int32_t* offsets = allocate(count + 1, sizeof *offsets);
  int32_t* ids = allocate(count * size, sizeof *ids);
  memset(types, type, (size_t)count);
  for (int64_t cell = 0; cell <= count; cell++)
    offsets[cell] = (int32_t)(cell * size);
  grid->kind = IDEPTH_MESH;
  grid->cell_count = count;
  grid->connectivity_size = count * size;
  grid->types = types;
  grid->offsets = (idepth_array){offsets, IDEPTH_INT32};
  grid->connectivity = (idepth_array){ids, IDEPTH_INT32};
  return ids;
}

idepth_grid one_cell(uint8_t type, int64_t count, const double (*points)[3]) {
  idepth_grid grid = {sizeof grid};
  memcpy(give_points(&grid, count), points, (size_t)count * sizeof *points);
  int32_t* ids = give_cells(&grid, type, 1, count);
  for (int32_t k = 0; k < count; k++)
    ids[k] = k;
  return grid;
}

idepth_grid curvilinear_box(int64_t nx, int64_t ny, int64_t nz, double shake) {
  idepth_grid grid = {sizeof grid, IDEPTH_CURVILINEAR, NULL, {nx + 1, ny + 1, nz + 1}};
  double* next = give_points(&grid, (nx + 1) * (ny + 1) * (nz + 1));
  grid.cell_count = nx * ny * (nz > 0 ? nz : 1);
  for (int64_t id = 0; id < grid.point_count; id++)
    for (int64_t axis = 0, rest = id; axis < 3; rest /= grid.dimensions[axis++]) {
      const int64_t cells = grid.dimensions[axis] - 1, at = rest % (cells + 1);
      const double move = at > 0 && at < cells ? shake * (2 * uniform() - 1) : 0;
      *next++ = cells > 0 ? ((double)at + move) / (double)cells : 0;
    }
  return grid;
}

static void give_faces(idepth_grid* grid, const int32_t* corners) {
  static const int sides[6][4] = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                  {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
  int64_t* starts = allocate(grid->cell_count, sizeof *starts);
  int64_t *faces = allocate(31 * grid->cell_count, sizeof *faces), *next = faces;
  for (int64_t cell = 0; cell < grid->cell_count; cell++) {
    starts[cell] = next - faces;
    *next++ = 6;
    for (int side = 0; side < 6; side++) {
      const bool turned = cell % 2 && uniform() < 0.5;
      *next++ = 4;
      for (int c = 0; c < 4; c++)
        *next++ = corners[8 * cell + sides[side][turned ? 3 - c : c]];
    }
  }
  grid->face_starts = starts;
  grid->faces = faces;
  grid->faces_size = next - faces;
}

idepth_grid as_mesh(const idepth_grid* box, uint8_t type) {
  const int64_t nx = box->dimensions[0], ny = box->dimensions[1], size = type == QUAD ? 4 : 8;
  const int64_t square[] = {0, 1, nx + 1, nx};
  idepth_grid grid = *box;
  int32_t* ids = give_cells(&grid, type, box->cell_count, size);
  for (int64_t cell = 0; cell < grid.cell_count; cell++) {
    const int64_t row = cell / (nx - 1);
    const int64_t first = (row / (ny - 1) * ny + row % (ny - 1)) * nx + cell % (nx - 1);
    for (int64_t c = 0; c < size; c++)
      ids[cell * size + c] = (int32_t)(first + square[c % 4] + c / 4 * nx * ny);
  }
  if (type == POLYHEDRON)
    give_faces(&grid, ids);
  return grid;
}
