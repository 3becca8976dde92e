/* Finding and matching places, against a look at every location and every pair. */
#include "shapes.h"

#include <math.h>

static double distance(const double* a, const double* b) {
  return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

/* Sizes run over twelve orders, and every third place is a copy that rounding has moved. */
static void check_matching(void) {
  describe("matching");
  enum { N = 3000 };
  idepth_place* places = allocate(N, sizeof *places);
  int64_t* first = allocate(N, sizeof *first);
  for (int k = 0; k < N; k++) {
    const double size = pow(10, -12 * uniform());
    const idepth_place fresh = {
        {size * uniform(), size * uniform(), size * uniform()}, 0, 1e-6 * size};
    places[k] = k % 3 == 2 ? places[(int)(uniform() * k)] : fresh;
    places[k].at[k % 2] += 0.02 * places[k].tolerance * uniform();
    places[k].spread += k % 30 == 2 ? k : 0;
  }
  places[7].at[1] = NAN;
  CHECK_OK(idepth_match_places(places, N, first));
  int copies = 0;
  for (int k = 0; k < N; k++) {
    int wanted = 0;
    while (wanted < k && !(distance(places[k].at, places[wanted].at) <=
                               fmin(places[k].tolerance, places[wanted].tolerance) &&
                           places[k].spread == places[wanted].spread))
      wanted++;
    CHECK(first[k] == wanted);
    copies += wanted < k;
  }
  CHECK(copies > N / 4);
}

static void check_within(const idepth_grid* grid, int on_cells, const idepth_grid* stored) {
  describe("within a box: kind %d, cells %d", grid->kind, on_cells);
  static const double box[] = {0.2113, 0.5217, 0.3319, 2, -1, 0.61};
  const int64_t count = on_cells ? stored->cell_count : stored->point_count;
  const int32_t* corners = stored->connectivity.values;
  uint8_t* flags = allocate(count, 1);
  idepth_places found;
  CHECK_OK(idepth_places_within(grid, on_cells, box, 1, NULL, &found));
  CHECK_OK(idepth_flag_within(grid, on_cells, box, NULL, flags));
  int64_t next = 0, inside_count = 0;
  for (int64_t id = 0; id < count; id++) {
    double at[3] = {0}, outside = -1;
    for (int axis = 0; axis < 3; axis++) {
      for (int c = 0; c < 8; c++)
        at[axis] += points_of(stored)[3 * (on_cells ? corners[8 * id + c] : id) + axis] / 8;
      outside = fmax(outside, fmax(box[2 * axis] - at[axis], at[axis] - box[2 * axis + 1]));
    }
    const bool listed = next < found.count && found.ids[next] == id;
    CHECK(flags[id] == (outside < 0));
    CHECK(listed ? outside < 1e-3 : outside > 0);
    inside_count += flags[id];
    if (!listed)
      continue;
    CHECK_NEAR(distance(found.places[next].at, at), 0, 1e-12);
    CHECK_NEAR(found.places[next++].tolerance, 1e-4 / 40, 1e-12);
  }
  CHECK(next == found.count && inside_count > 100);
  idepth_free(found.ids);
  idepth_free(found.places);
}

static void check_turned_grids(void) {
  const idepth_grid box = curvilinear_box(40, 20, 12, 0), mesh = as_mesh(&box, HEXAHEDRON);
  for (double* p = points_of(&box); p < points_of(&box) + 3 * box.point_count; p += 3) {
    const double x = p[0];
    p[0] = 0.6 * x - 0.8 * p[1];
    p[1] = 0.8 * x + 0.6 * p[1];
  }
  const idepth_grid image = {
      sizeof image, IDEPTH_IMAGE, NULL,
      {41, 21, 13}, {0},          {{0.6 / 40, 0.8 / 40}, {-0.8 / 20, 0.6 / 20}, {0, 0, 1.0 / 12}}};
  for (int on_cells = 0; on_cells < 2; on_cells++) {
    check_within(&image, on_cells, &mesh);
    check_within(&box, on_cells, &mesh);
    check_within(&mesh, on_cells, &mesh);
  }
}

static void check_bins(void) {
  describe("bins");
  static const double box[] = {0, 1, 0, 1, 0, 0};
  idepth_place ours[] = {{{0.1, 0.1}, 0, 1e-6}, {{0.5 - 1e-9, 0.25}, 0, 1e-6}, {{1, 1}, 0, 1e-6}};
  idepth_place theirs[] = {{{0.5 + 1e-9, 0.25}, 0, 1e-6}, {{0.9, 0.1}, 0, 1e-6}};
  idepth_places both[] = {{3, (int64_t[]){4, 5, 6}, ours}, {2, (int64_t[]){7, 8}, theirs}};
  float *lowest = allocate(IDEPTH_BINS, sizeof(float)),
        *highest = allocate(IDEPTH_BINS, sizeof(float));
  for (int bin = 0; bin < IDEPTH_BINS; bin++)
    highest[bin] = -(lowest[bin] = INFINITY);
  for (int k = 0; k < 2; k++)
    idepth_label_bins(both + k, box, (float)k, lowest, highest);
  for (int k = 0; k < 2; k++)
    idepth_keep_shared_bins(both + k, box, lowest, highest);
  CHECK(both[0].count == 1 && both[0].ids[0] == 5 && ours[0].at[1] == 0.25);
  CHECK(both[1].count == 1 && both[1].ids[0] == 7);
}

static void check_collapsed_edges(void) {
  describe("a pole");
  const idepth_grid grid = one_cell(
      QUAD, 4, (const double[][3]){{0, 0, 1}, {1e-17, 0, 1}, {0.3, 0, 0.6}, {0, 0.4, 0.7}});
  float edges[4];
  CHECK_OK(idepth_shortest_edges(&grid, NULL, edges));
  CHECK_NEAR(edges[0], 0.5, 1e-7);
}

int main(void) {
  check_matching();
  check_turned_grids();
  check_bins();
  check_collapsed_edges();
  return finish();
}
