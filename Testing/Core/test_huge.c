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
  idepth_depths depths = new_depths(3);
  CHECK_OK(idepth_compute(&ensemble, NULL, NULL, NULL, &depths));
  for (int i = 0; i < 3; i++) {
    double in = 0, out = 0;
    for (int j = 0; j < 3; j++) {
      in += fmin(1, (double)lengths[j] / (double)lengths[i]) / 3;
      out += fmin(1, (double)lengths[i] / (double)lengths[j]) / 3;
    }
    CHECK(depths.mass[i] == (double)lengths[i]);
    CHECK_NEAR(depths.depth[i], fmin(in, out), 1e-6);
  }
  return finish();
}
