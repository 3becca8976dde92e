/* More than 2^31 locations. Three nested intervals, whose depths follow from their lengths. */
#include "fixture.h"

#include <math.h>
#include <string.h>

int main(void) {
  const int64_t m = (INT64_C(1) << 31) + 300000001;
  const int64_t lengths[3] = {100000007, 400000009, m - 12345};
  idepth_array members[3];
  for (int i = 0; i < 3; i++) {
    uint8_t* values = allocate(m, 1);
    memset(values + m - lengths[i], 1, (size_t)lengths[i]);
    members[i] = (idepth_array){values, IDEPTH_UINT8};
  }
  const idepth_piece piece = {m, members};
  const idepth_ensemble ensemble = {sizeof ensemble, 3, NULL, &piece, 1};
  /* Three paths to the same masks: bit sets, products of pairs, and the fused sweep. */
  const idepth_mask ramp = {sizeof ramp, IDEPTH_NORMALIZED, .range = {0, 1}};
  for (int path = 0; path < 3; path++) {
    describe("path %d", path);
    const idepth_options options = {sizeof options, path < 2 ? IDEPTH_PID : IDEPTH_PID_MEAN};
    idepth_depths depths = new_depths(3);
    CHECK_OK(idepth_compute(&ensemble, path > 0 ? &ramp : NULL, &options, NULL, &depths));
    const double total = (double)(lengths[0] + lengths[1] + lengths[2]);
    for (int i = 0; i < 3; i++) {
      double in = 0, out = 0;
      for (int j = 0; j < 3; j++) {
        const double overlap = fmin((double)lengths[i], (double)lengths[j]);
        in += overlap / (double)lengths[i] / 3;
        out += overlap / (path < 2 ? 3 * (double)lengths[j] : total);
      }
      CHECK_NEAR(depths.mass[i], (double)lengths[i], 0.01);
      CHECK_NEAR(depths.depth[i], fmin(in, out), 1e-6);
    }
  }
  return finish();
}
