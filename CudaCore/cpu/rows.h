/* The members that count on a tile, as rows for the kernels: in the caller's arrays if the kernels
 * can read them there, and else as decoded copies. */
#ifndef IDEPTH_ROWS_H
#define IDEPTH_ROWS_H

#include "sweep.h"
#include "tile.h"

enum { ROW_PITCH = TILE + 16 }; /* decoded rows must not share their cache sets */

typedef struct tile_rows {
  tile_place tile;
  int64_t end_tile; /* of the task */
  tile_weights weights;
  row_format format;
  int count;
  const void* rows[MOST_FUSED_MEMBERS + QUAD]; /* the last is repeated up to a whole quad */
  int64_t members[MOST_FUSED_MEMBERS];
} tile_rows;

/* Lists the members in [first, end) but those that are 0 on rows->tile, and with
 * `skip_hollow` those without mass there. Returns whether the kernels can read them in place. */
bool idepth_list_rows(const depth_job* job, int64_t first, int64_t end, bool skip_hollow,
                      tile_rows* rows);

/* The slow look at rows that a kernel found suspect: checks probabilities, and counts NaN into
 * missing[member - first_member]. Does nothing if `missing` is NULL. */
typedef struct row_inspection {
  double* missing;
  int64_t first_member;
  tile_buffer* buffer;
} row_inspection;

idepth_status idepth_inspect_rows(const depth_job* job, const tile_rows* rows,
                                  row_inspection inspection);

/* Replaces the rows by their masks in `decoded`, ROW_PITCH apart, and inspects the suspect ones. */
idepth_status idepth_decode_rows(const depth_job* job, tile_rows* rows, row_inspection inspection,
                                 float* decoded);

#endif
