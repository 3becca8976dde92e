/* Seeded property tests of the operator and the depths. */
#include "definition.h"

#include <math.h>
#include <string.h>

static const idepth_mask probability = {sizeof(idepth_mask), IDEPTH_PROBABILITY};

static double inclusion(const fixture* f, const double* u, const double* v) {
  double result = NAN;
  CHECK_OK(idepth_inclusion((idepth_array){u, IDEPTH_FLOAT64}, (idepth_array){v, IDEPTH_FLOAT64},
                            &f->piece.weights, f->m, &probability, &result));
  return result;
}

static void check_operator(const fixture* f) {
  const double *u = f->values, *v = u + f->m, *w = v + f->m, a = 0.05 + 0.9 * uniform();
  double *blend = allocate(f->m, sizeof *u), *above = allocate(f->m, sizeof *u);
  double* scaled = allocate(f->m, sizeof *u);
  for (int64_t x = 0; x < f->m; x++) {
    blend[x] = a * v[x] + (1 - a) * w[x];
    above[x] = fmax(v[x], w[x]);
    scaled[x] = a * u[x];
  }
  const double in_v = inclusion(f, u, v);
  CHECK_NEAR(inclusion(f, u, blend), a * in_v + (1 - a) * inclusion(f, u, w), 1e-6);
  CHECK(inclusion(f, u, above) > in_v);
  CHECK_NEAR(inclusion(f, scaled, v), in_v, 1e-6);
}

static int64_t* shuffled(int64_t count) {
  int64_t* order = allocate(count, sizeof *order);
  for (int64_t k = 0; k < count; k++) {
    const int64_t other = (int64_t)(uniform() * (double)(k + 1));
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}

/* Shuffles members and locations, and splits the first location in two. */
static void check_rearranging(const fixture* f, idepth_method method) {
  const int64_t *members = shuffled(f->n), *locations = shuffled(f->m);
  fixture* g = new_fixture(f->n, f->m + 1);
  g->weights = allocate(g->m, sizeof(double));
  for (int64_t x = 0; x < g->m; x++) {
    const int64_t source = locations[x % f->m];
    g->weights[x] = f->weights[source] * (x == 0 ? 0.3 : x == f->m ? 0.7 : 1);
    for (int64_t i = 0; i < f->n; i++)
      g->values[i * g->m + x] = f->values[members[i] * f->m + source];
  }
  store(g, IDEPTH_FLOAT32, 1);
  const idepth_depths before = compute(f, &probability, method, NULL);
  const idepth_depths after = compute(g, &probability, method, NULL);
  for (int64_t i = 0; i < f->n; i++)
    CHECK_NEAR(after.depth[i], before.depth[members[i]], 1e-6);
}

static void check_error_bound(const fixture* f) {
  const idepth_depths exact = compute(f, &probability, IDEPTH_PID, NULL);
  const idepth_depths mean = compute(f, &probability, IDEPTH_PID_MEAN, NULL);
  for (int64_t i = 0; i < f->n; i++)
    CHECK_NEAR(mean.depth[i], exact.depth[i], exact.mass_cv / 2 + 1e-6);
}

static void check_threads(const fixture* f, idepth_method method) {
  idepth_execution execution = {sizeof execution, 1, .device = IDEPTH_DEVICE_CPU};
  const idepth_depths one = compute(f, &probability, method, &execution);
  const size_t size = (size_t)f->n * sizeof(double);
  for (execution.threads = 2; execution.threads < 12; execution.threads += 3) {
    const idepth_depths many = compute(f, &probability, method, &execution);
    CHECK(memcmp(one.inclusion_in, many.inclusion_in, size) == 0);
    CHECK(memcmp(one.inclusion_out, many.inclusion_out, size) == 0);
    CHECK(memcmp(one.mass, many.mass, size) == 0);
  }
}

/* Member k lacks the k largest sizes of weight, so that every size decides some depth. */
static void check_weights_of_any_size(double factor) {
  describe("weights that fall by a factor of %g", factor);
  fixture* f = random_fixture(4, 3 * TEST_TILE + 5, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
  add_random_weights(f);
  for (int64_t x = 0; x < f->m; x++) {
    f->weights[x] *= pow(factor, (double)(1 - x % 4));
    for (int64_t member = x % 4 + 1; member < f->n; member++)
      f->values[member * f->m + x] = 0;
  }
  store(f, IDEPTH_FLOAT32, 1);
  const idepth_depths depths = compute(f, &probability, IDEPTH_PID, NULL);
  const idepth_depths defined = defined_pid(f, f->values);
  for (int64_t member = 0; member < f->n; member++) {
    CHECK_NEAR(depths.depth[member], defined.depth[member], 1e-6);
    CHECK_NEAR(depths.mass[member] / defined.mass[member], 1, 1e-6);
  }
}

int main(void) {
  check_weights_of_any_size(1e5);
  check_weights_of_any_size(1e12);
  check_weights_of_any_size(1e40);
  for (int round = 0; round < 16; round++) {
    describe("round %d", round);
    const int64_t n = round == 0 ? 700 : 3 + (int64_t)(uniform() * 20);
    const int64_t m = round == 0 ? 7000 : 20 + (int64_t)pow(10, 5 * uniform());
    fixture* f = random_fixture(n, m, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
    add_random_weights(f);
    store(f, IDEPTH_FLOAT32, 1);
    check_operator(f);
    check_error_bound(f);
    for (idepth_method method = IDEPTH_PID; method <= IDEPTH_PID_MEAN; method++) {
      check_rearranging(f, method);
      check_threads(f, method);
    }
    release_all();
  }
  return finish();
}
