/* The paper's other depths, modes and the penalty map, against their definitions. */
#include "definition.h"
#include "loader.h"

#include <math.h>

/* Soft, jittered intervals around one of `modes` centres, so that many are nested. */
static fixture* intervals(int64_t n, int64_t m, int modes) {
  fixture* f = new_fixture(n, m);
  for (int64_t i = 0; i < n; i++) {
    const double centre = ((double)(i % modes) + 1) / (modes + 1) + 0.03 * uniform();
    const double radius = 0.15 + 0.06 * uniform();
    for (int64_t x = 0; x < m; x++)
      f->values[i * m + x] =
          fmax(0, fmin(1, 0.5 + 20 * (radius - fabs((double)x / (double)m - centre))));
  }
  return f;
}

static double* binarised(const fixture* f, const idepth_mask* mask) {
  double* u = defined_masks(f, mask);
  for (int64_t k = 0; k < f->n * f->m; k++)
    u[k] = u[k] >= mask->threshold;
  return u;
}

static double reliability(const fixture* f, int64_t member) {
  return f->member_weights ? f->member_weights[member] : 1;
}

static void check_overlaps(const fixture* f, const idepth_mask* mask) {
  const double *u = defined_masks(f, mask), *mean = defined_mean(f, u);
  const idepth_depths iou = compute(f, mask, IDEPTH_PROB_IOU, NULL);
  const idepth_depths dice = compute(f, mask, IDEPTH_FUZZY_DICE, NULL);
  double *least = allocate(f->m, sizeof *u), *most = allocate(f->m, sizeof *u);
  for (int64_t i = 0; i < f->n; i++) {
    for (int64_t x = 0; x < f->m; x++) {
      least[x] = fmin(u[i * f->m + x], mean[x]);
      most[x] = fmax(u[i * f->m + x], mean[x]);
    }
    const double overlap = defined_mass(f, least);
    CHECK_NEAR(iou.depth[i], overlap / defined_mass(f, most), 1e-6);
    CHECK_NEAR(dice.depth[i], 2 * overlap / (defined_mass(f, u + i * f->m) + defined_mass(f, mean)),
               1e-6);
  }
}

static void check_binary_inclusion(const fixture* f, const idepth_mask* mask) {
  const double* u = binarised(f, mask);
  const idepth_depths eid = compute(f, mask, IDEPTH_EID, NULL), expected = defined_pid(f, u);
  const idepth_depths id = compute(f, mask, IDEPTH_ID, NULL);
  for (int64_t i = 0; i < f->n; i++) {
    double in = 0, out = 0, total = 0;
    for (int64_t j = 0; j < f->n; j++) {
      in += reliability(f, j) * (defined_inclusion(f, u + i * f->m, u + j * f->m) == 1);
      out += reliability(f, j) * (defined_inclusion(f, u + j * f->m, u + i * f->m) == 1);
      total += reliability(f, j);
    }
    CHECK_NEAR(eid.depth[i], expected.depth[i], 1e-6);
    CHECK_NEAR(id.inclusion_in[i], in / total, 1e-9);
    CHECK_NEAR(id.inclusion_out[i], out / total, 1e-9);
  }
}

static double defined_band_depth(const fixture* f, const double* u, int64_t i, double epsilon) {
  double *both = allocate(f->m, sizeof *u), *either = allocate(f->m, sizeof *u), held = 0,
         total = 0;
  for (int64_t j = 0; j < f->n; j++)
    for (int64_t k = 0; k < j; k++) {
      for (int64_t x = 0; x < f->m; x++) {
        both[x] = fmin(u[j * f->m + x], u[k * f->m + x]);
        either[x] = fmax(u[j * f->m + x], u[k * f->m + x]);
      }
      const double weight = j == i || k == i ? 0 : reliability(f, j) * reliability(f, k);
      const double missed =
          defined_mass(f, both) > 0 ? 1 - defined_inclusion(f, both, u + i * f->m) : 0;
      held += missed <= epsilon && 1 - defined_inclusion(f, u + i * f->m, either) <= epsilon
                  ? weight
                  : 0;
      total += weight;
    }
  return held / total;
}

static void check_band_depth(const fixture* f, const idepth_mask* mask) {
  const double* u = binarised(f, mask);
  idepth_options options = {sizeof options, IDEPTH_CBD, .fix_epsilon = 1, .epsilon = 0.0213};
  idepth_depths depths = new_depths(f->n);
  CHECK_OK(idepth_compute(&f->ensemble, mask, &options, NULL, &depths));
  for (int64_t i = 0; i < f->n; i++)
    CHECK_NEAR(depths.depth[i], defined_band_depth(f, u, i, options.epsilon), 1e-6);

  depths = compute(f, mask, IDEPTH_CBD, NULL);
  double at = 0, below = 0;
  for (int64_t i = 0; i < f->n; i++) {
    at += defined_band_depth(f, u, i, depths.epsilon + 1e-7) / (double)f->n;
    below += defined_band_depth(f, u, i, depths.epsilon - 1e-7) / (double)f->n;
  }
  CHECK(at >= 1.0 / 6 - 1e-6 && below < 1.0 / 6);
}

static void check_penalty(const fixture* f, const idepth_mask* mask) {
  for (idepth_method method = IDEPTH_PID; method <= IDEPTH_EID; method++) {
    const idepth_depths depths = compute(f, mask, method, NULL);
    for (int64_t i = 0; i < f->n; i++) {
      float* field = allocate(f->m, sizeof(float));
      double* wide = allocate(f->m, sizeof(double));
      CHECK_OK(idepth_penalty_field(&f->ensemble, mask, method, &depths, i, NULL, &field));
      for (int64_t x = 0; x < f->m; x++)
        wide[x] = field[x];
      CHECK_NEAR(defined_mass(f, wide), 1 - depths.depth[i], 1e-6);
    }
  }
}

static void check_modes(uint64_t seed, idepth_method method, int64_t members) {
  describe("modes, seed %d, method %d", (int)seed, method);
  const idepth_mask mask = example_mask(0);
  fixture* f = intervals(members, 3000, 3);
  store(f, IDEPTH_FLOAT32, 1);
  const idepth_options options = {sizeof options, method, 3, seed};
  idepth_depths depths = new_depths(f->n);
  depths.cluster = allocate(f->n, sizeof(int32_t));
  CHECK_OK(idepth_compute(seed % 2 ? load_in_parts(f, 1, 3, 2) : &f->ensemble, &mask, &options,
                          NULL, &depths));
  f->member_weights = allocate(f->n, sizeof(double));
  for (int mode = 0; mode < 3; mode++) {
    for (int64_t i = 0; i < f->n; i++)
      f->member_weights[i] = i % 3 == mode;
    const idepth_depths expected =
        (method == IDEPTH_PID ? defined_pid : defined_pid_mean)(f, f->values);
    for (int64_t i = mode; i < f->n; i += 3) {
      CHECK(depths.cluster[i] == mode);
      CHECK_NEAR(depths.depth[i], expected.depth[i], 1e-6);
    }
  }
}

static void check_refusals(void) {
  describe("refusals");
  fixture* f = intervals(idepth_member_limit(IDEPTH_CBD) + 1, 10, 1);
  store(f, IDEPTH_FLOAT32, 1);
  idepth_depths depths = new_depths(f->n);
  idepth_options options = {sizeof options, IDEPTH_CBD};
  CHECK(idepth_compute(&f->ensemble, NULL, &options, NULL, &depths) == IDEPTH_ERROR_LIMIT);
  options.method = IDEPTH_ID;
  CHECK(idepth_compute(load_in_parts(f, 1, 1, 1), NULL, &options, NULL, &depths) ==
        IDEPTH_ERROR_UNSUPPORTED);
  options.clusters = 2;
  CHECK(idepth_compute(&f->ensemble, NULL, &options, NULL, &depths) == IDEPTH_ERROR_UNSUPPORTED);
}

int main(void) {
  for (int round = 0; round < 4; round++) {
    describe("round %d", round);
    idepth_mask mask = example_mask(0);
    mask.threshold = 0.4;
    fixture* f = intervals(9, 5000, 1 + round / 2);
    if (round % 2) {
      add_random_weights(f);
      add_random_member_weights(f);
    }
    store(f, IDEPTH_FLOAT32, 1);
    check_penalty(f, &mask);
    if (round >= 2)
      f->ensemble = *load_in_parts(f, 2, 0, 2);
    check_overlaps(f, &mask);
    check_binary_inclusion(f, &mask);
    check_band_depth(f, &mask);
    release_all();
  }
  for (int which = 1; which < MASK_COUNT; which++) {
    describe("binarising mask %d", which);
    idepth_mask mask = example_mask(which);
    mask.threshold = 0.3;
    fixture* f = random_fixture(4, 2500, mask.model, IDEPTH_FLOAT32);
    store(f, IDEPTH_FLOAT32, 1);
    check_binary_inclusion(f, &mask);
  }
  for (uint64_t seed = 0; seed < 6; seed++)
    check_modes(seed, seed < 3 ? IDEPTH_PID : IDEPTH_PID_MEAN, seed % 4 == 0 ? 20 : 68);
  check_refusals();
  return finish();
}
