#include "band_width.h"

/* The nearest cell may lie on another process, so each tries to beat the others' distances. */
static idepth_status lower_everywhere(process_team* owners, const idepth_tree* tree,
                                      const joined_numbers* points,
                                      const idepth_execution* execution, double* distances) {
  const int64_t begin = points->starts[owners->rank] / 3,
                end = points->starts[owners->rank + 1] / 3;
  SCRATCH(scratch);
  joined_numbers all;
  TRY(idepth_team_join(owners, distances, end - begin, false, &scratch, &all));
  TRY(idepth_lower_distances(tree, points->values, begin, execution, all.values));
  TRY(idepth_lower_distances(tree, points->values + 3 * end, all.count - end, execution,
                             all.values + end));
  for (int64_t k = 0; k < all.count; k++)
    all.values[k] = -all.values[k];
  TRY(team_max(owners, all.values, all.count));
  for (int64_t k = begin; k < end; k++)
    distances[k - begin] = -all.values[k];
  return IDEPTH_OK;
}

static idepth_status add_distances(process_team* owners, idepth_tree* const trees[2],
                                   const idepth_surface* median, const idepth_execution* execution,
                                   float* widths) {
  const int64_t count = median->point_count;
  SCRATCH(scratch);
  double* distances[2];
  joined_numbers points;
  if (owners)
    TRY(idepth_team_join(owners, median->points, 3 * count, false, &scratch, &points));
  for (int side = 0; side < 2; side++) {
    ALLOCATE(&scratch, distances[side], count);
    for (int64_t id = 0; id < count; id++)
      distances[side][id] = INFINITY;
    TRY(idepth_lower_distances(trees[side], median->points, count, execution, distances[side]));
    if (owners)
      TRY(lower_everywhere(owners, trees[side], &points, execution, distances[side]));
  }
  for (int64_t id = 0; id < count; id++) {
    const double width = distances[0][id] + distances[1][id];
    widths[id] = isinf(width) ? NAN : (float)width;
  }
  return IDEPTH_OK;
}

idepth_status idepth_measure_band(update_run* run, const common_grid* grid,
                                  const surface_mesh* median, surface_mesh* const envelopes[2],
                                  const idepth_execution* execution, float* widths) {
  idepth_simplices simplices[2];
  for (int side = 0; side < 2; side++) {
    const idepth_surface own = arrays_of(envelopes[side]);
    simplices[side] = (idepth_simplices){own.point_count, own.cell_count, grid->dimension,
                                         own.points, own.connectivity};
  }
  idepth_tree* trees[2];
  TRY(idepth_build_trees(simplices, 2, &run->working, trees));
  const idepth_surface points = arrays_of(median);
  const idepth_status status =
      add_distances(owners_of(grid, run), trees, &points, execution, widths);
  idepth_free_tree(trees[0]);
  idepth_free_tree(trees[1]);
  return status;
}
