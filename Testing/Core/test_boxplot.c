/* The boxplot of concentric balls, whose every part is known in closed form. */
#include "balls.h"
#include "definition.h"

#include <math.h>
#include <string.h>

static const double pi = 3.14159265358979323846;
enum { SIZE = 49, SMALL_BALL = BALL_COUNT - 1 };

static idepth_boxplot* boxplot_of(const idepth_members* members) {
  idepth_boxplot* boxplot = idepth_boxplot_create();
  CHECK_OK(idepth_boxplot_describe(boxplot, &(idepth_input){sizeof(idepth_input), members}));
  return boxplot;
}

static idepth_depths defined_depths(const idepth_members* balls, int64_t location_count) {
  fixture* f = new_fixture(BALL_COUNT, location_count);
  for (int member = 0; member < BALL_COUNT; member++) {
    const float* distances = balls->pieces[member].values.values;
    for (int64_t x = 0; x < location_count; x++)
      f->values[member * location_count + x] = distances[x] < 0;
  }
  return defined_pid(f, f->values);
}

/* The radius of the ball that a part must be. */
static double defined_radius(const idepth_label* label, const idepth_depths* depths) {
  if (label->role == IDEPTH_OUTLIER)
    return ball_radii[SMALL_BALL];
  const double share = label->role == IDEPTH_MEDIAN ? 0 : label->percent / 100;
  const double wanted = fmax(1, ceil(share * (BALL_COUNT - 1)));
  double least = INFINITY, largest = 0;
  for (int member = 0; member < SMALL_BALL; member++) {
    int deeper = 0;
    for (int other = 0; other < BALL_COUNT; other++)
      deeper += depths->depth[other] > depths->depth[member];
    least = deeper < wanted ? fmin(least, ball_radii[member]) : least;
    largest = deeper < wanted ? fmax(largest, ball_radii[member]) : largest;
  }
  return label->role == IDEPTH_UNION ? largest : least;
}

static void check_results(const idepth_boxplot* boxplot, const idepth_depths* depths,
                          double tolerance) {
  const idepth_table* table = idepth_boxplot_table(boxplot);
  CHECK(table && table->member_count == BALL_COUNT);
  for (int member = 0; table && member < BALL_COUNT; member++) {
    CHECK_NEAR(table->depth[member], depths->depth[member], 1e-6);
    CHECK(table->outlier[member] == (member == SMALL_BALL));
  }
  int count = 0;
  for (const idepth_part* part; (part = idepth_boxplot_part(boxplot, count)); count++) {
    const double radius = defined_radius(&part->label, depths);
    CHECK_NEAR(part_size(part) / (4 * pi * radius * radius), 1, tolerance);
  }
  CHECK(count == 6); /* the median, two envelopes of two bands, and the outlier */
}

static void check_layout(ball_layout layout) {
  describe("mesh %d, cells %d, cropped %d", layout.as_mesh, layout.on_cells, layout.cropped);
  const ball_layout plain = {SIZE, .on_cells = layout.on_cells};
  const int64_t side = SIZE - layout.on_cells;
  const idepth_depths depths = defined_depths(new_balls(plain), side * side * side);
  idepth_boxplot* boxplot = boxplot_of(new_balls(layout));
  idepth_settings settings = ball_settings();
  CHECK_OK(idepth_boxplot_update(boxplot, &settings, NULL));
  check_results(boxplot, &depths, layout.on_cells ? 0.03 : 0.01);
  settings.smoothing = settings.largest_part_only = 1;
  CHECK_OK(idepth_boxplot_update(boxplot, &settings, NULL));
  check_results(boxplot, &depths, layout.on_cells ? 0.03 : 0.015);
  idepth_boxplot_destroy(boxplot);
}

static int load_ball(void* context, int64_t step, const idepth_members** members) {
  static idepth_members one;
  static idepth_member_piece piece;
  piece = ((const idepth_members*)context)->pieces[step];
  piece.member = 0;
  one = (idepth_members){sizeof one, 1, &piece, 1};
  *members = &one;
  return 0;
}

static void check_series(void) {
  describe("one member at a time");
  idepth_members* balls = new_balls((ball_layout){SIZE});
  const idepth_depths depths = defined_depths(balls, (int64_t)SIZE * SIZE * SIZE);
  const idepth_input input = {sizeof input, .series = IDEPTH_SERIES_OF_MEMBERS,
                              .step_count = BALL_COUNT, .load = load_ball, .context = balls};
  const idepth_settings settings = ball_settings();
  idepth_boxplot* boxplot = idepth_boxplot_create();
  CHECK_OK(idepth_boxplot_describe(boxplot, &input));
  CHECK_OK(idepth_boxplot_update(boxplot, &settings, NULL));
  check_results(boxplot, &depths, 0.01);
  idepth_boxplot_destroy(boxplot);
}

static void check_retained_surface(void) {
  describe("a surface outlives its boxplot");
  idepth_boxplot* boxplot = boxplot_of(new_balls((ball_layout){SIZE}));
  idepth_settings settings = ball_settings();
  CHECK_OK(idepth_boxplot_update(boxplot, &settings, NULL));
  const idepth_part median = *idepth_boxplot_part(boxplot, 0);
  const double area = part_size(&median);
  idepth_retain(median.storage);
  settings.isovalue = 0.1;
  CHECK_OK(idepth_boxplot_update(boxplot, &settings, NULL));
  CHECK(part_size(idepth_boxplot_part(boxplot, 0)) > 1.2 * area);
  idepth_boxplot_destroy(boxplot);
  CHECK(part_size(&median) == area);
  idepth_release(median.storage);
}

static void check_refusal(ball_layout layout, const idepth_settings* settings,
                          idepth_finding_kind kind, const char* remedy) {
  describe("refused with %s", remedy);
  idepth_boxplot* boxplot = boxplot_of(new_balls(layout));
  CHECK(idepth_boxplot_update(boxplot, settings, NULL) != IDEPTH_OK);
  const idepth_finding* finding = idepth_boxplot_finding(boxplot, 0);
  CHECK(finding && finding->is_error && finding->kind == kind && strstr(finding->remedy, remedy));
  CHECK(!idepth_boxplot_finding(boxplot, 1));
  CHECK(!idepth_boxplot_table(boxplot) && !idepth_boxplot_part(boxplot, 0));
  idepth_boxplot_destroy(boxplot);
}

static void check_refusals(void) {
  idepth_settings settings = ball_settings();
  check_refusal((ball_layout){9}, NULL, IDEPTH_VALUES_DO_NOT_FIT, "mask_model");
  check_refusal((ball_layout){9, .displaced = true}, &settings, IDEPTH_OTHER_GRID, "common_grid");
  settings.width = -1;
  check_refusal((ball_layout){9}, &settings, IDEPTH_BAD_SETTING, "width");
  settings = ball_settings();
  settings.isovalue = -5;
  settings.spelling = IDEPTH_CAMEL_CASE;
  check_refusal((ball_layout){9}, &settings, IDEPTH_ALL_EMPTY, "Isovalue");
}

int main(void) {
  for (int kind = 0; kind < 4; kind++)
    check_layout((ball_layout){SIZE, .as_mesh = kind & 1, .on_cells = kind & 2});
  check_layout((ball_layout){SIZE, .cropped = true});
  check_series();
  check_retained_surface();
  check_refusals();
  return finish();
}
