/* Partial sums add up over pieces, steps and batches of members. */
#include "loader.h"

int main(void) {
  static const int64_t layouts[][3] = {{1, 0, 5}, {3, 0, 1}, {1, 1, 1}, {1, 4, 3}, {3, 2, 2}};
  for (int k = 0; k < COUNT(layouts); k++)
    for (int which = 0; which < MASK_COUNT; which += 4)
      for (int64_t locations = 3; locations < 20000; locations *= 3001) {
        describe("layout %d, mask %d, %d locations", k, which, (int)locations);
        const idepth_mask mask = example_mask(which);
        fixture* f = random_fixture(9, locations, mask.model, IDEPTH_FLOAT32);
        add_random_weights(f);
        add_random_member_weights(f);
        store(f, IDEPTH_FLOAT32, 1);
        f->ensemble = *load_in_parts(f, layouts[k][0], layouts[k][1], layouts[k][2]);
        check_against_definition(f, &mask, NULL);
        release_all();
      }

  describe("exact PID loads each member twice");
  fixture* f = random_fixture(9, 100, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
  store(f, IDEPTH_FLOAT32, 1);
  f->ensemble = *load_in_parts(f, 1, 1, 1);
  idepth_depths depths = compute(f, NULL, IDEPTH_PID, NULL);
  CHECK(*load_count(&f->ensemble) == 2 * f->n);

  describe("a few members load each step once, and more twice");
  for (int64_t members = 64; members <= 65; members++) {
    fixture* series = random_fixture(members, 900, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
    store(series, IDEPTH_FLOAT32, 1);
    series->ensemble = *load_in_parts(series, 3, 0, 1);
    compute(series, NULL, IDEPTH_PID, NULL);
    CHECK(*load_count(&series->ensemble) == (members == 64 ? 3 : 6));
    check_against_definition(series, &(idepth_mask){sizeof(idepth_mask)}, NULL);
  }

  describe("a load fails");
  *load_count(&f->ensemble) = -1;
  CHECK(idepth_compute(&f->ensemble, NULL, NULL, NULL, &depths) == IDEPTH_ERROR_CALLBACK);
  return finish();
}
