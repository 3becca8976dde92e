/* What each location of the common grid weighs. */
#ifndef IDEPTH_WEIGHTS_H
#define IDEPTH_WEIGHTS_H

#include "common_grid.h"

/* Of one piece. Its arrays may be shared, so they are replaced rather than changed. */
typedef struct piece_weights {
  idepth_array values; /* none: all are equal */
  double scale;
  const uint8_t* excluded;
} piece_weights;

/* By the settings' weighting and region. `arrays` has one for each piece, for weights that are
 * given. With `first_copies_only`, just one copy of each point has a weight. */
idepth_status idepth_weigh_grid(update_run* run, common_grid* grid, const idepth_array* arrays,
                                bool first_copies_only, memory_pool* pool, piece_weights** weights);

/* Both replace an array of the weights by a copy that may be changed, or give NULL. */
double* idepth_rewrite_weights(piece_weights* weights, int64_t count, memory_pool* pool);
uint8_t* idepth_rewrite_excluded(piece_weights* weights, int64_t count, memory_pool* pool);

#endif
