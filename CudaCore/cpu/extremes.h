/* The running maximum and minimum of members' masks or levels on one tile. */
#ifndef IDEPTH_EXTREMES_H
#define IDEPTH_EXTREMES_H

#include "tile.h"

enum { ROWS_AT_ONCE = 64 };

typedef struct tile_extremes {
  _Alignas(64) float highest[TILE], lowest[TILE]; /* valid once settled */
  _Alignas(64) float gaps[TILE];                  /* likewise, if it has any */
  bool wants_gaps, has_gaps;

  const depth_job* job;
  tile_place tile;
  bool started;
  row_format format;
  const void* rows[ROWS_AT_ONCE]; /* that are still to go through the kernel */
  int64_t members[ROWS_AT_ONCE];
  int row_count;
  _Alignas(64) float decoded[TILE];
  tile_buffer buffer;
} tile_extremes;

/* See idepth_gaps. Small, so that floats add them up exactly. */
static inline float gap_mark(int64_t member) {
  return (float)(1 + (member * 97 + member / 509) % 509);
}

void idepth_start_extremes(tile_extremes* extremes, const depth_job* job, const tile_place* tile,
                           bool wants_gaps);
void idepth_add_member(tile_extremes* extremes, int64_t member);
void idepth_add_zeros(tile_extremes* extremes); /* a member whose values are all 0 */

/* Returns false if nothing has been added. More can be added afterwards. */
bool idepth_settle_extremes(tile_extremes* extremes);

#endif
