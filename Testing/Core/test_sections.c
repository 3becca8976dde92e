/* Distances against a look at every cell, and sections whose area and values are known. */
#include "shapes.h"

#include <math.h>

enum { QUERIES = 3000 };

static double* random_points(int64_t count) {
  double* points = allocate(3 * count, sizeof *points);
  for (int64_t k = 0; k < 3 * count; k++)
    points[k] = 3 * uniform() - 1;
  return points;
}

static void check_distances_to_vertices(int64_t count, double offset) {
  describe("%d vertices near %g", (int)count, offset);
  double *vertices = random_points(count), *from = random_points(QUERIES);
  int64_t* ids = allocate(count, sizeof *ids);
  float* sums = allocate(QUERIES, sizeof *sums);
  for (int64_t k = 0; k < count; k++) {
    ids[k] = k;
    vertices[3 * k] += offset;
  }
  for (int q = 0; q < QUERIES; q++)
    from[3 * q] += offset;
  const idepth_simplices one = {count, count, 1, vertices, ids};
  CHECK_OK(idepth_add_distances(from, QUERIES, (idepth_simplices[]){one, one}, 2, NULL, sums));
  for (int q = 0; q < QUERIES; q++) {
    double least = INFINITY;
    for (const double *v = vertices, *p = from + 3 * q; v < vertices + 3 * count; v += 3)
      least = fmin(least, hypot(hypot(v[0] - p[0], v[1] - p[1]), v[2] - p[2]));
    CHECK_NEAR(sums[q], 2 * least, 1e-5);
  }
}

static double beyond_unit_interval(double x) {
  return fmax(0, fmax(-x, x - 1));
}

/* The unit square as triangles, and its lower edge as segments. */
static void check_distances_to_a_square(void) {
  describe("a square");
  enum { SIDE = 12 };
  const idepth_grid square = curvilinear_box(SIDE, SIDE, 0, 0);
  int64_t triangles[SIDE * SIDE][6], segments[SIDE][2];
  for (int k = 0; k < SIDE * SIDE; k++) {
    const int corners[] = {0, 1, SIDE + 2, 0, SIDE + 2, SIDE + 1};
    for (int c = 0; c < 6; c++)
      triangles[k][c] = k + k / SIDE + corners[c];
    segments[k % SIDE][0] = k % SIDE;
    segments[k % SIDE][1] = k % SIDE + 1;
  }
  idepth_simplices area = {square.point_count, 2 * SIDE * SIDE, 3, points_of(&square), *triangles},
                   edge = {square.point_count, SIDE, 2, points_of(&square), *segments};
  const double* from = random_points(QUERIES);
  float *to_area = allocate(QUERIES, sizeof(float)), *to_edge = allocate(QUERIES, sizeof(float));
  CHECK_OK(idepth_add_distances(from, QUERIES, &area, 1, NULL, to_area));
  CHECK_OK(idepth_add_distances(from, QUERIES, &edge, 1, NULL, to_edge));
  for (int q = 0; q < QUERIES; q++) {
    const double* p = from + 3 * q;
    const double aside = hypot(beyond_unit_interval(p[0]), p[2]);
    CHECK_NEAR(to_area[q], hypot(aside, beyond_unit_interval(p[1])), 1e-6);
    CHECK_NEAR(to_edge[q], hypot(aside, p[1]), 1e-6);
  }
  segments[3][1] = square.point_count;
  area.cell_count = 0;
  CHECK(idepth_add_distances(from, QUERIES, &edge, 1, NULL, to_edge) == IDEPTH_ERROR_ARGUMENT);
  CHECK(idepth_add_distances(from, QUERIES, &area, 1, NULL, to_area) == IDEPTH_ERROR_ARGUMENT);
}

/* Level rectangles of very different sizes, whose two triangles share no points. The nearest one
 * seldom has the nearest corner. */
static void check_distances_to_rectangles(void) {
  describe("rectangles");
  enum { RECTANGLES = 200 };
  static double corners[RECTANGLES][6][3];
  static int64_t ids[6 * RECTANGLES];
  const double *lows = random_points(RECTANGLES), *from = random_points(QUERIES);
  for (int k = 0; k < RECTANGLES; k++) {
    const double sides[] = {2 * pow(uniform(), 3) + 0.01, 2 * pow(uniform(), 3) + 0.01, 0};
    const int steps[6][3] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    for (int c = 0; c < 6; c++) {
      ids[6 * k + c] = 6 * k + c;
      for (int axis = 0; axis < 3; axis++)
        corners[k][c][axis] = lows[3 * k + axis] + steps[c][axis] * sides[axis];
    }
  }
  const idepth_simplices all = {6 * RECTANGLES, 2 * RECTANGLES, 3, **corners, ids};
  float* found = allocate(QUERIES, sizeof *found);
  CHECK_OK(idepth_add_distances(from, QUERIES, &all, 1, NULL, found));
  for (int q = 0; q < QUERIES; q++) {
    double least = INFINITY, gap[3];
    for (int k = 0; k < RECTANGLES; k++) {
      for (int axis = 0; axis < 3; axis++)
        gap[axis] = fmax(0, fmax(corners[k][0][axis] - from[3 * q + axis],
                                 from[3 * q + axis] - corners[k][2][axis]));
      least = fmin(least, hypot(hypot(gap[0], gap[1]), gap[2]));
    }
    CHECK_NEAR(found[q], least, 1e-6);
  }
}

/* Seen along x, the plane x + 0.75 y = 0.8 fills the unit cube. */
static void check_section(void) {
  describe("a section");
  const idepth_grid box = curvilinear_box(9, 8, 7, 0.2), mesh = as_mesh(&box, POLYHEDRON);
  float *heights = allocate(box.point_count, sizeof(float)),
        *field = allocate(box.point_count, sizeof(float)), *values = NULL;
  const double origin[] = {0.8, 0, 0};
  CHECK(idepth_plane_heights(&mesh, origin, (double[3]){0}, NULL, heights) ==
        IDEPTH_ERROR_ARGUMENT);
  CHECK_OK(idepth_plane_heights(&mesh, origin, (double[]){4, 3, 0}, NULL, heights));
  for (int64_t id = 0; id < box.point_count; id++) {
    const double* p = points_of(&box) + 3 * id;
    CHECK_NEAR(heights[id], 0.8 * (p[0] - 0.8) + 0.6 * p[1], 1e-6);
    field[id] = (float)(p[1] + 2 * p[2]);
  }
  idepth_outline plane = {heights, NULL, {0, box.point_count}};
  idepth_surface cut;
  CHECK_OK(idepth_find_cells(&mesh, 0, NULL, &plane, 1));
  CHECK_OK(idepth_section(&mesh, &plane, NULL, (const float*[]){heights, field}, 2, &cut, &values));
  for (int64_t id = 0; id < cut.point_count; id++) {
    const double* p = cut.points + 3 * id;
    CHECK_NEAR(p[0] + 0.75 * p[1], 0.8, 1e-6);
    CHECK_NEAR(values[id], 0, 1e-6);
    CHECK_NEAR(values[cut.point_count + id], p[1] + 2 * p[2], 1e-5);
  }
  double shadow = 0;
  for (const int64_t* at = cut.offsets; at < cut.offsets + cut.cell_count; at++)
    for (int64_t k = at[0]; k < at[1]; k++) {
      const double *a = cut.points + 3 * cut.connectivity[k],
                   *b = cut.points + 3 * cut.connectivity[k + 1 < at[1] ? k + 1 : at[0]];
      shadow += (a[1] * b[2] - a[2] * b[1]) / 2;
    }
  CHECK_NEAR(fabs(shadow), 1, 1e-5);
  void* arrays[] = {plane.cells, values, cut.points, cut.normals, cut.offsets, cut.connectivity};
  for (int k = 0; k < COUNT(arrays); k++)
    idepth_free(arrays[k]);
}

int main(void) {
  check_distances_to_vertices(1, 0);
  check_distances_to_vertices(900, 0);
  check_distances_to_vertices(900, 6e6);
  check_distances_to_a_square();
  check_distances_to_rectangles();
  check_section();
  return finish();
}
