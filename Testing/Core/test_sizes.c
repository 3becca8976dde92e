/* The sizes of cells, against shapes whose size is known. The pipeline's tests hold every curved
 * type against VTK's shape functions. */
#include "shapes.h"

#include <math.h>
#include <string.h>

static double size_of(const idepth_grid* grid) {
  double size = NAN;
  idepth_grid_facts facts = {sizeof facts};
  CHECK_OK(idepth_check_grid(grid, NULL, &facts));
  CHECK(facts.shapeless_cell == -1);
  CHECK_OK(idepth_cell_sizes(grid, NULL, &size, NULL));
  return size;
}

static double sum_of(const double* values, int64_t count) {
  double sum = 0;
  for (int64_t k = 0; k < count; k++)
    sum += values[k];
  return sum;
}

static void check_fills_box(idepth_grid grid) {
  describe("a box of kind %d, type %d", grid.kind, grid.types ? grid.types[0] : 0);
  double *sizes = allocate(grid.cell_count, sizeof(double)),
         *again = allocate(grid.cell_count, sizeof(double)),
         *shares = allocate(grid.point_count, sizeof(double));
  CHECK_OK(idepth_cell_sizes(&grid, &(idepth_execution){sizeof(idepth_execution), 1}, sizes, NULL));
  CHECK_OK(idepth_cell_sizes(&grid, &(idepth_execution){sizeof(idepth_execution), 5}, again, NULL));
  CHECK(memcmp(sizes, again, (size_t)grid.cell_count * sizeof(double)) == 0);
  CHECK_NEAR(sum_of(sizes, grid.cell_count), 1, 1e-11);

  uint8_t* excluded = allocate(grid.cell_count, 1);
  excluded[0] = 1;
  grid.excluded = excluded;
  CHECK_OK(idepth_point_shares(&grid, NULL, shares, NULL));
  CHECK_NEAR(sum_of(shares, grid.point_count), 1 - sizes[0], 1e-11);
  CHECK(shares[0] == 0);
  CHECK_NEAR(shares[1], sizes[1] / (grid.dimensions[2] > 1 ? 8 : 4), 1e-15);
}

static void check_hull(void) {
  describe("the hull of a lattice");
  double points[64][3];
  for (int k = 0; k < 64; k++) {
    const int id = k * 27 % 64, x = id % 4, y = id / 4 % 4, z = id / 16;
    memcpy(points[k], (double[]){0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, 100 + z}, sizeof *points);
  }
  const idepth_grid grid = one_cell(41, 64, points);
  CHECK_NEAR(size_of(&grid), 27, 1e-9);
}

static void check_circles(void) {
  describe("a quarter of a circle, and of a ring");
  const double pi = acos(-1), w = sqrt(0.5);
  idepth_grid arc = one_cell(75, 3, (const double[][3]){{1, 0}, {0, 1}, {1, 1}});
  arc.rational_weights = (idepth_array){(double[]){1, 1, w}, IDEPTH_FLOAT64};
  CHECK_NEAR(size_of(&arc), pi / 2, 1e-9);
  idepth_grid ring =
      one_cell(77, 6, (const double[][3]){{1, 0}, {0, 1}, {0, 2}, {2, 0}, {1, 1}, {2, 2}});
  static const float degrees[] = {2, 1, 0};
  for (int axis = 0; axis < 3; axis++)
    ring.degrees[axis] = (idepth_array){degrees + axis, IDEPTH_FLOAT32};
  ring.rational_weights = (idepth_array){(double[]){1, 1, 1, 1, w, w}, IDEPTH_FLOAT64};
  CHECK_NEAR(size_of(&ring), 3 * pi / 4, 1e-6);
}

/* Whatever its nodes, a closed solid keeps its volume when it is sheared about any of them. */
static void check_shear(uint8_t type, int count) {
  describe("type %d with %d nodes, sheared", type, count);
  double(*points)[3] = allocate(count, sizeof *points);
  for (int k = 0; k < 3 * count; k++)
    points[k / 3][k % 3] = uniform();
  const idepth_grid before = one_cell(type, count, points);
  for (int k = 0; k < count; k++)
    points[k][0] += 7 + 2 * points[k][1] - points[k][2];
  const idepth_grid after = one_cell(type, count, points);
  CHECK(size_of(&before) > 0);
  CHECK_NEAR(size_of(&after) / size_of(&before), 1, 1e-7);
}

static void check_refusals(void) {
  describe("refusals");
  const idepth_grid box = curvilinear_box(30, 30, 30, 0);
  idepth_grid grid = as_mesh(&box, HEXAHEDRON);
  idepth_grid_facts facts = {sizeof facts};
  double* sizes = allocate(grid.cell_count, sizeof *sizes);
  uint8_t* types = (uint8_t*)grid.types;
  int64_t culprit = -1;
  types[9000] = types[26000] = 200;
  CHECK_OK(idepth_check_grid(&grid, NULL, &facts));
  CHECK(facts.shapeless_cell == 9000 && facts.lowest_dimension == 3);
  CHECK(idepth_cell_sizes(&grid, NULL, sizes, &culprit) == IDEPTH_ERROR_CELL && culprit == 9000);
  types[20000] = POLYHEDRON;
  CHECK(idepth_check_grid(&grid, NULL, &facts) == IDEPTH_ERROR_CELL && facts.invalid_cell == 20000);
  ((int32_t*)grid.connectivity.values)[80] = -1;
  CHECK(idepth_check_grid(&grid, NULL, &facts) == IDEPTH_ERROR_CELL && facts.invalid_cell == 10);
  ((int32_t*)grid.offsets.values)[4] = INT32_MAX;
  CHECK(idepth_check_grid(&grid, NULL, &facts) == IDEPTH_ERROR_CELL && facts.invalid_cell == 3);
  grid.types = NULL;
  CHECK(idepth_check_grid(&grid, NULL, &facts) == IDEPTH_ERROR_ARGUMENT);
}

int main(void) {
  const idepth_grid solid = curvilinear_box(25, 22, 19, 0.3), flat = curvilinear_box(9, 7, 0, 0.45);
  check_fills_box(solid);
  check_fills_box(as_mesh(&solid, HEXAHEDRON));
  check_fills_box(as_mesh(&solid, POLYHEDRON));
  check_fills_box(flat);
  check_fills_box(as_mesh(&flat, QUAD));
  check_hull();
  check_circles();
  static const int solids[][2] = {{13, 6},  {14, 5},   {15, 10}, {16, 12}, {41, 30}, {24, 10},
                                  {25, 20}, {26, 15},  {27, 13}, {29, 27}, {31, 12}, {32, 18},
                                  {33, 24}, {37, 19},  {71, 15}, {71, 84}, {73, 21}, {73, 126},
                                  {78, 35}, {72, 125}, {79, 64}, {80, 40}};
  for (int k = 0; k < COUNT(solids); k++)
    check_shear((uint8_t)solids[k][0], solids[k][1]);
  check_refusals();
  return finish();
}
