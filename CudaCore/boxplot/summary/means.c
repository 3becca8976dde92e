#include "means.h"

void idepth_clear_means(mean_store* store) {
  idepth_clear_pool(&store->memory);
  idepth_clear_pool(&store->penalty_memory);
  *store = (mean_store){0};
}

static idepth_status make_mean(ensemble_source* source, const member_ranking* ranking, int cluster,
                               double share, mean_store* store) {
  const common_grid* grid = &source->domain.grid;
  const idepth_ensemble ensemble = idepth_ensemble_of(source, false);
  const idepth_mask mask = idepth_ranked_mask(source->run, ranking);
  const idepth_execution stage = idepth_sweep_stage(source, share);
  grid_field** mean = store->means + cluster;
  TRY(idepth_new_field(grid, grid->purpose.on_cells, &store->memory, mean));
  TRY(idepth_explain(source,
                     idepth_mean_field(&ensemble, &mask, ranking->depths.cluster, cluster, &stage,
                                       (*mean)->values),
                     NULL));
  return idepth_record_ranges(*mean);
}

static idepth_status make_penalty(ensemble_source* source, const member_ranking* ranking,
                                  mean_store* store) {
  const common_grid* grid = &source->domain.grid;
  const idepth_settings* settings = &source->run->settings;
  const idepth_ensemble ensemble = idepth_ensemble_of(source, false);
  const idepth_mask mask = idepth_ranked_mask(source->run, ranking);
  const idepth_execution stage = idepth_sweep_stage(source, 0);
  idepth_clear_pool(&store->penalty_memory);
  store->penalty_member = settings->penalty_member;
  TRY(idepth_new_field(grid, grid->purpose.on_cells, &store->penalty_memory, &store->penalty));
  TRY(idepth_explain(source,
                     idepth_penalty_field(&ensemble, &mask, settings->method, &ranking->depths,
                                          settings->penalty_member, &stage, store->penalty->values),
                     NULL));
  return idepth_record_ranges(store->penalty);
}

idepth_status idepth_update_means(ensemble_source* source, const member_ranking* ranking,
                                  double share, mean_store* store) {
  const idepth_settings* settings = &source->run->settings;
  if (store->key != source->keys.fields)
    idepth_clear_means(store);
  store->key = source->keys.fields;
  for (int cluster = 0; cluster < settings->clusters; cluster++)
    if (!store->means[cluster] && (settings->cluster < 0 || settings->cluster == cluster))
      TRY(make_mean(source, ranking, cluster, share / settings->clusters, store));
  const bool has_penalty = store->penalty && store->penalty_member == settings->penalty_member;
  return settings->penalty_member < 0 || has_penalty ? IDEPTH_OK
                                                     : make_penalty(source, ranking, store);
}
