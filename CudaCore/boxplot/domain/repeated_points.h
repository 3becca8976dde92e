/* Keeps a point from weighing more because the grid has several copies of it. */
#ifndef IDEPTH_REPEATED_POINTS_H
#define IDEPTH_REPEATED_POINTS_H

#include "weights.h"

/* Whether all copies of a point have some of its weight, since their values may differ. On images
 * one has it all, which spares them an array of weights. */
static inline bool has_weighted_copies(const common_grid* grid) {
  return !grid->has_only_images && grid->dimension > 0;
}

/* For weights that do not come from cells. Excludes ghost points, hidden ones and those that touch
 * only hidden cells, and deals each weight out among the pieces that have the point; with
 * `within_meshes`, also among its copies in one unstructured piece. */
idepth_status idepth_count_points_once(update_run* run, common_grid* grid, bool within_meshes,
                                       memory_pool* pool, piece_weights* weights);

/* Excludes a point's copies in all but the first piece where it counts, and in an unstructured
 * piece all but the first. */
idepth_status idepth_keep_first_copies(update_run* run, common_grid* grid, memory_pool* pool,
                                       piece_weights* weights);

#endif
