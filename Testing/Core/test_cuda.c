/* The CUDA back end against the definition. Built twice: on the stand-in, and for a real GPU. */
#include "cases.h"
#include "definition.h"
#include "loader.h"

#include <stdio.h>
#include <string.h>

static const idepth_execution on_gpu = {sizeof on_gpu, .device = IDEPTH_DEVICE_CUDA};

static void check_many_batches(int64_t n, int64_t tiles, int type) {
  describe("%d members in many batches", (int)n);
  const idepth_mask mask = example_mask(8);
  fixture* f = random_fixture(n, tiles * TEST_TILE + 333, mask.model, type);
  add_random_weights(f);
  store(f, type, 1);
  idepth_execution capped = on_gpu;
  capped.gpu_memory = (12 * n + 24) * TEST_TILE;
  check_against_definition(f, &mask, &capped);
  const idepth_depths streamed = compute(f, &mask, IDEPTH_PID, &capped),
                      resident = compute(f, &mask, IDEPTH_PID, &on_gpu);
  CHECK(streamed.device == IDEPTH_DEVICE_CUDA);
  CHECK(memcmp(streamed.depth, resident.depth, (size_t)n * sizeof(double)) == 0);
  release_all();
}

/* Repeating a few members leaves their depths as they are, so the pairwise loop stays short. */
static void check_many_members(void) {
  describe("more than 65,535 members");
  const idepth_mask mask = example_mask(0);
  fixture *few = random_fixture(7, 9, mask.model, IDEPTH_FLOAT32), *f = new_fixture(65541, few->m);
  store(few, IDEPTH_FLOAT32, 1);
  for (int64_t k = 0; k < f->n * f->m; k++)
    f->values[k] = few->values[k % (few->n * few->m)];
  store(f, IDEPTH_FLOAT32, 1);
  const idepth_depths expected = defined_pid(few, few->values),
                      actual = compute(f, &mask, IDEPTH_PID, &on_gpu);
  for (int64_t i = 0; i < f->n; i++)
    CHECK_NEAR(actual.depth[i], expected.depth[i % few->n], 1e-6);
  release_all();
}

static void check_loaded_parts(void) {
  static const int64_t layouts[][3] = {{2, 0, 3}, {1, 2, 1}, {2, 3, 2}};
  for (int k = 0; k < COUNT(layouts); k++) {
    describe("layout %d", k);
    const idepth_mask mask = example_mask(0);
    fixture* f = random_fixture(5, 4 * TEST_TILE + 9, mask.model, IDEPTH_FLOAT32);
    add_random_weights(f);
    store(f, IDEPTH_FLOAT32, 1);
    f->ensemble = *load_in_parts(f, layouts[k][0], layouts[k][1], layouts[k][2]);
    idepth_execution capped = on_gpu;
    capped.gpu_memory = 64 * (int64_t)TEST_TILE;
    check_against_definition(f, &mask, &capped);
    release_all();
  }
}

static int reduce_alone(void* context, void* values, int64_t count, idepth_reduction reduction) {
  (void)context, (void)values, (void)count, (void)reduction;
  return 0;
}

/* One process of several: members that are elsewhere add nothing here, just like empty ones. */
static void check_as_one_process(void) {
  for (idepth_split split = IDEPTH_SPLIT_SPACE; split <= IDEPTH_SPLIT_MEMBERS; split++) {
    describe("split %d", split);
    const idepth_mask mask = example_mask(0);
    fixture* f = random_fixture(5, TEST_TILE + 9, mask.model, IDEPTH_FLOAT32);
    memset(f->values + f->m, 0, 2 * (size_t)f->m * sizeof(double));
    store(f, IDEPTH_FLOAT32, 1);
    if (split == IDEPTH_SPLIT_MEMBERS)
      f->arrays[1].values = f->arrays[2].values = NULL;
    f->ensemble.reduce = reduce_alone;
    f->ensemble.split = split;
    check_against_definition(f, &mask, &on_gpu);
  }
}

/* The CPU's results for these are held against the definitions in test_methods. */
static void check_other_methods(void) {
  static const idepth_options cases[] = {{sizeof *cases, IDEPTH_EID},
                                         {sizeof *cases, IDEPTH_PROB_IOU},
                                         {sizeof *cases, IDEPTH_PID, 2}};
  fixture* f = random_fixture(6, 200, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
  store(f, IDEPTH_FLOAT32, 1);
  for (int k = 0; k < COUNT(cases); k++) {
    describe("method case %d", k);
    idepth_depths cpu = new_depths(f->n), gpu = new_depths(f->n);
    CHECK_OK(idepth_compute(&f->ensemble, NULL, &cases[k], NULL, &cpu));
    CHECK_OK(idepth_compute(&f->ensemble, NULL, &cases[k], &on_gpu, &gpu));
    for (int64_t i = 0; i < f->n; i++)
      CHECK_NEAR(gpu.depth[i], cpu.depth[i], 1e-6);
  }
  describe("values that are not probabilities");
  idepth_depths depths = new_depths(f->n);
  f->values[777] = 1.002;
  store(f, IDEPTH_FLOAT32, 1);
  CHECK(idepth_compute(&f->ensemble, NULL, NULL, &on_gpu, &depths) == IDEPTH_ERROR_VALUES);
}

int main(void) {
  if (idepth_gpu_count() == 0) {
    puts("There is no usable GPU.");
    return TEST_SKIPPED;
  }
  check_masks_and_types(&on_gpu, FEW_MEMBERS, 300);
  check_awkward_sizes(&on_gpu);
  check_awkward_values(&on_gpu, FEW_MEMBERS);
  check_many_batches(3, 9, IDEPTH_FLOAT32);
  check_many_batches(66, 3, MIXED_TYPES);
  check_many_members();
  check_loaded_parts();
  check_as_one_process();
  check_other_methods();
  return finish();
}
