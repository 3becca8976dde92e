/* The points of the common grid that coincide: between its pieces, and within one. */
#ifndef IDEPTH_SEAMS_H
#define IDEPTH_SEAMS_H

#include "piece_overlaps.h"

typedef struct point_seams {
  location_copy* copies; /* within a group, by piece and then id */
  int64_t count, group_count;
  int64_t shared_count; /* the first groups, which span pieces and which all processes know */
  bool exist;           /* on any process */
} point_seams;

#define FOR_EACH_COPY(copy, seams)                                                                 \
  for (const location_copy* copy = (seams)->copies; copy < (seams)->copies + (seams)->count; copy++)

/* Makes grid->seams, unless it is there. */
idepth_status idepth_need_seams(update_run* run, common_grid* grid);

/* Combines a number for each group with those of the other processes. */
static inline idepth_status reduce_groups(update_run* run, const common_grid* grid, double* numbers,
                                          idepth_reduction reduction) {
  return idepth_team_reduce(owners_of(grid, run), numbers, grid->seams->shared_count, reduction);
}

/* Gives every copy the sum over the copies of its point. */
idepth_status idepth_add_across_seams(update_run* run, const common_grid* grid,
                                      float* const* values);

#endif
