/* The shapes of a boxplot: each cluster's median, bands and outliers, and the shown member.
 *
 * One sweep over a cluster's members in rank order makes the levels of its median and of all its
 * bands. They are contoured, a pass's worth at a time, and then turned into masks in place.
 * Outliers are the lowest ranks, so a band's size says which members it holds. Shapes are kept by
 * that size, and new bands or a new outlier rule make only those that differ. */
#ifndef IDEPTH_SHAPES_H
#define IDEPTH_SHAPES_H

#include "ranking/ranking.h"
#include "surfaces/contours.h"

/* A single member has only the first. */
enum { OUTER, INNER, FILLED };

typedef struct boxplot_shape {
  idepth_role role; /* IDEPTH_UNION stands for a whole band */
  int cluster;
  int64_t number; /* a band's size, or else the member */

  memory_pool memory;
  grid_field* masks[2];
  grid_field* plain_levels[2]; /* see idepth_field */
  surface_mesh* surfaces[3];

  memory_pool level_memory;
  level_field levels[2]; /* while it is made, and of a band that is cut */

  /* Of a median: the width of the band of this size. */
  memory_pool width_memory;
  float* widths;
  int64_t measured_size;

  bool is_wanted, is_new;
  struct boxplot_shape* earlier;
} boxplot_shape;

/* What is shown of one cluster. */
typedef struct cluster_shapes {
  int cluster;
  boxplot_shape *median, **bands, **outliers; /* the outliers in the order of the members */
  int64_t outlier_count;
} cluster_shapes;

typedef struct shape_store {
  uint64_t key;
  boxplot_shape* latest;

  /* As the last update has chosen them. */
  memory_pool choice_memory;
  double* percents; /* of the bands: ascending, and each once */
  int band_count, cluster_count;
  cluster_shapes* clusters;
  boxplot_shape* shown_member;
  double level;
} shape_store;

/* Split by member, every process has all fields, and only the first shows them. */
static inline bool draws(const ensemble_source* source) {
  return !source->domain.members.split_by_member || team_rank(source->run->team) == 0;
}

static inline bool is_cut(const ensemble_source* source) {
  const update_run* run = source->run;
  return run->settings.cut && makes(run, IDEPTH_MAKE_SURFACES) &&
         source->domain.grid.dimension == 3;
}

/* Drops the shapes that the settings no longer ask for, and makes the new ones. `share` is its part
 * of the progress. */
idepth_status idepth_update_shapes(ensemble_source* source, const member_ranking* ranking,
                                   double share, shape_store* store);

void idepth_clear_shapes(shape_store* store);

#endif
