#include "shapes.h"

#include "shape_maker.h"
#include "surfaces/band_width.h"

static void drop_unwanted(shape_store* store) {
  for (boxplot_shape** link = &store->latest; *link;) {
    boxplot_shape* shape = *link;
    if (shape->is_wanted) {
      link = &shape->earlier;
      continue;
    }
    *link = shape->earlier;
    idepth_clear_pool(&shape->memory);
    idepth_clear_pool(&shape->level_memory);
    idepth_clear_pool(&shape->width_memory);
    free(shape);
  }
}

static void want_none(shape_store* store) {
  for (boxplot_shape* shape = store->latest; shape; shape = shape->earlier)
    shape->is_wanted = false;
}

void idepth_clear_shapes(shape_store* store) {
  want_none(store);
  drop_unwanted(store);
  idepth_clear_pool(&store->choice_memory);
  *store = (shape_store){0};
}

static idepth_status want_shape(shape_store* store, idepth_role role, int cluster, int64_t number,
                                boxplot_shape** result) {
  boxplot_shape* shape = store->latest;
  while (shape && (shape->role != role || shape->cluster != cluster || shape->number != number))
    shape = shape->earlier;
  if (!shape) {
    if (!(shape = malloc(sizeof *shape)))
      return IDEPTH_ERROR_MEMORY;
    *shape = (boxplot_shape){role, cluster, number, .is_new = true, .earlier = store->latest};
    store->latest = shape;
  }
  shape->is_wanted = true;
  *result = shape;
  return IDEPTH_OK;
}

static int ascending(const void* left, const void* right) {
  const double a = *(const double*)left, b = *(const double*)right;
  return (a > b) - (a < b);
}

static idepth_status sort_bands(idepth_numbers bands, shape_store* store) {
  double* percents;
  ALLOCATE(&store->choice_memory, percents, bands.count);
  for (int64_t k = 0; k < bands.count; k++)
    percents[k] = bands.values[k];
  qsort(percents, (size_t)bands.count, sizeof *percents, ascending);
  store->percents = percents;
  store->band_count = 0;
  for (int64_t k = 0; k < bands.count; k++)
    if (k == 0 || percents[k] != percents[store->band_count - 1])
      percents[store->band_count++] = percents[k];
  return IDEPTH_OK;
}

/* Lists the members of a cluster that are no outliers, deepest first. Returns their count. */
static int64_t list_typical(const member_ranking* ranking, int cluster, int64_t* typical) {
  int64_t count = 0;
  for (int64_t member = 0; member < ranking->count; member++)
    if (ranking->depths.cluster[member] == cluster && !ranking->outlier[member]) {
      typical[ranking->rank[member] - 1] = member;
      count++;
    }
  return count;
}

static idepth_status choose_cluster(update_run* run, const member_ranking* ranking,
                                    int64_t* typical, shape_store* store, cluster_shapes* chosen) {
  const int cluster = chosen->cluster;
  ALLOCATE(&store->choice_memory, chosen->outliers, ranking->count);
  for (int64_t member = 0; member < ranking->count; member++)
    if (ranking->depths.cluster[member] == cluster && ranking->outlier[member])
      TRY(want_shape(store, IDEPTH_OUTLIER, cluster, member,
                     chosen->outliers + chosen->outlier_count++));
  const int64_t count = list_typical(ranking, cluster, typical);
  if (count == 0)
    return idepth_refuse(
        run, ABOUT_ALL(IDEPTH_ALL_OUTLIERS, cluster), "Lower {OutlierCount} or {OutlierDepth}.",
        "The outlier rule makes outliers of all %d members%s, and the median must be one that is "
        "not an outlier.",
        (int)chosen->outlier_count,
        run->settings.clusters > 1 ? idepth_words(run, " of cluster %d", cluster) : "");
  TRY(want_shape(store, IDEPTH_MEDIAN, cluster, typical[0], &chosen->median));
  ALLOCATE(&store->choice_memory, chosen->bands, store->band_count);
  for (int b = 0; b < store->band_count; b++)
    TRY(want_shape(store, IDEPTH_UNION, cluster, idepth_band_size(store->percents[b], count),
                   chosen->bands + b));
  return IDEPTH_OK;
}

static idepth_status choose_shapes(update_run* run, const member_ranking* ranking, int64_t* typical,
                                   shape_store* store) {
  const idepth_settings* settings = &run->settings;
  idepth_clear_pool(&store->choice_memory);
  want_none(store);
  TRY(sort_bands(settings->bands, store));
  store->cluster_count = settings->cluster < 0 ? settings->clusters : 1;
  ALLOCATE(&store->choice_memory, store->clusters, store->cluster_count);
  for (int k = 0; k < store->cluster_count; k++) {
    store->clusters[k].cluster = settings->cluster < 0 ? k : settings->cluster;
    TRY(choose_cluster(run, ranking, typical, store, store->clusters + k));
  }
  store->shown_member = NULL;
  if (settings->show_member >= 0 && makes(run, IDEPTH_MAKE_SURFACES))
    TRY(want_shape(store, IDEPTH_SHOWN_MEMBER, -1, settings->show_member, &store->shown_member));
  drop_unwanted(store);
  return IDEPTH_OK;
}

static idepth_status make_member(shape_maker* maker, boxplot_shape* shape) {
  return shape->is_new ? idepth_make_shapes(maker, &shape->number, &shape, 1) : IDEPTH_OK;
}

static idepth_status make_cluster(shape_maker* maker, const cluster_shapes* chosen, int band_count,
                                  int64_t* typical) {
  SCRATCH(scratch);
  boxplot_shape** fresh;
  ALLOCATE(&scratch, fresh, 1 + band_count);
  int count = 0;
  if (chosen->median->is_new)
    fresh[count++] = chosen->median;
  for (int b = 0; b < band_count; b++)
    if (chosen->bands[b]->is_new && (count == 0 || fresh[count - 1] != chosen->bands[b]))
      fresh[count++] = chosen->bands[b];
  list_typical(maker->ranking, chosen->cluster, typical);
  if (count > 0)
    TRY(idepth_make_shapes(maker, typical, fresh, count));
  for (int64_t k = 0; k < chosen->outlier_count; k++)
    TRY(make_member(maker, chosen->outliers[k]));
  return IDEPTH_OK;
}

static idepth_status measure_median(ensemble_source* source, const cluster_shapes* chosen,
                                    int band_count, double share) {
  boxplot_shape* median = chosen->median;
  const boxplot_shape* widest = band_count > 0 ? chosen->bands[band_count - 1] : NULL;
  const int64_t size = widest ? widest->number : 0;
  const idepth_execution stage = idepth_next_stage(source->run, share);
  if (size == median->measured_size)
    return IDEPTH_OK;
  idepth_clear_pool(&median->width_memory);
  median->widths = NULL;
  median->measured_size = size;
  if (!widest)
    return IDEPTH_OK;
  ALLOCATE(&median->width_memory, median->widths, arrays_of(median->surfaces[OUTER]).point_count);
  return idepth_measure_band(source->run, &source->domain.grid, median->surfaces[OUTER],
                             widest->surfaces, &stage, median->widths);
}

idepth_status idepth_update_shapes(ensemble_source* source, const member_ranking* ranking,
                                   double share, shape_store* store) {
  update_run* run = source->run;
  if (store->key != source->keys.shapes)
    idepth_clear_shapes(store);
  store->key = source->keys.shapes;
  SCRATCH(scratch);
  int64_t* typical;
  ALLOCATE(&scratch, typical, ranking->count);
  TRY(choose_shapes(run, ranking, typical, store));

  int64_t new_count = 0;
  for (const boxplot_shape* shape = store->latest; shape; shape = shape->earlier)
    new_count += shape->is_new;
  shape_maker maker;
  TRY(idepth_start_maker(source, ranking, 0.85 * share / (double)max64(1, new_count), &maker));
  store->level = maker.level;
  for (int k = 0; k < store->cluster_count; k++)
    TRY(make_cluster(&maker, store->clusters + k, store->band_count, typical));
  if (store->shown_member)
    TRY(make_member(&maker, store->shown_member));
  TRY(idepth_finish_shapes(&maker));
  for (int k = 0; makes(run, IDEPTH_MAKE_SURFACES) && k < store->cluster_count; k++)
    TRY(measure_median(source, store->clusters + k, store->band_count,
                       0.15 * share / store->cluster_count));
  return IDEPTH_OK;
}
