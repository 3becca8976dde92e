/* The fields that do not depend on the bands: each cluster's mean, and a member's penalty map. */
#ifndef IDEPTH_MEANS_H
#define IDEPTH_MEANS_H

#include "ranking/ranking.h"
#include "surfaces/field.h"

typedef struct mean_store {
  uint64_t key;
  memory_pool memory, penalty_memory;
  grid_field* means[IDEPTH_MAX_CLUSTERS];
  grid_field* penalty;
  int penalty_member;
} mean_store;

/* Makes those that are asked for and not there. `share` is its part of the progress. */
idepth_status idepth_update_means(ensemble_source* source, const member_ranking* ranking,
                                  double share, mean_store* store);

void idepth_clear_means(mean_store* store);

#endif
