/* The table: the depths of a source's members, a look at what they say of the input, and the ranks
 * and outliers that follow. The depths are kept until their key changes. The ranks cost nothing,
 * and are redone at each update. */
#ifndef IDEPTH_RANKING_H
#define IDEPTH_RANKING_H

#include "sweeps.h"

typedef struct member_ranking {
  memory_pool memory;
  uint64_t key;
  int64_t count;
  idepth_depths depths;
  double isovalue; /* the one really used */
  int64_t* rank;
  uint8_t *outlier, *is_empty, *is_full;
  double fences[IDEPTH_MAX_CLUSTERS];
  bool ends_at_box; /* the members are cropped masks, and all beyond their box is outside */
  idepth_report report;
} member_ranking;

/* `share` is its part of the progress. */
idepth_status idepth_compute_ranking(ensemble_source* source, double share,
                                     member_ranking* ranking);

idepth_status idepth_find_outliers(update_run* run, member_ranking* ranking);

void idepth_warn_of_ranking(update_run* run, const member_ranking* ranking);

/* The mask that the depths were computed with, at the current threshold. */
idepth_mask idepth_ranked_mask(const update_run* run, const member_ranking* ranking);

idepth_table idepth_table_of(const update_run* run, const member_ranking* ranking);

/* The inclusion of all pairs. `ranking` is optional, and spares a look at the values. */
idepth_status idepth_compute_matrix(ensemble_source* source, const member_ranking* ranking,
                                    double share, double* matrix);

#endif
