/* Ranks four masks of six locations each. */
#include <idepth.h>
#include <stdio.h>

int main(void) {
  enum { MEMBERS = 4, LOCATIONS = 6 };
  const float masks[MEMBERS][LOCATIONS] = {
      {0, 1, 1, 0, 0, 0}, {0, 1, 1, 1, 0, 0}, {0, 1, 1, 1, 1, 0}, {0, 0, 0, 0, 0, 1}};
  idepth_array members[MEMBERS];
  for (int i = 0; i < MEMBERS; i++)
    members[i] = (idepth_array){.values = masks[i], .type = IDEPTH_FLOAT32};
  const idepth_piece piece = {.location_count = LOCATIONS, .members = members};
  const idepth_ensemble ensemble = {
      .struct_size = sizeof ensemble, .member_count = MEMBERS, .pieces = &piece, .piece_count = 1};

  double depth[MEMBERS];
  int64_t rank[MEMBERS];
  uint8_t outlier[MEMBERS];
  idepth_depths depths = {.struct_size = sizeof depths, .depth = depth};
  idepth_status status = idepth_compute(&ensemble, NULL, NULL, NULL, &depths);
  if (status == IDEPTH_OK)
    status = idepth_rank(depth, NULL, MEMBERS, IDEPTH_OUTLIERS_FENCE, 1.5, rank, outlier);
  if (status != IDEPTH_OK) {
    puts(idepth_status_text(status));
    return 1;
  }
  for (int i = 0; i < MEMBERS; i++)
    printf("member %d: depth %.4f, rank %d\n", i, depth[i], (int)rank[i]);
  return 0;
}
