#include "seams.h"

#include "idepth_sphere.h"
#include "lists.h"

DEFINE_LIST(seam_point, location_copy)

/* Adds the groups within one piece, but for its copies that are `known` from the overlap. */
static idepth_status add_repeats(update_run* run, const common_grid* grid, int64_t p,
                                 idepth_span known, seam_point_list* copies, int64_t* group_count) {
  const idepth_grid* piece = grid->pieces[p].grid;
  SCRATCH(scratch);
  idepth_places found = {0};
  TRY(idepth_repeatable_places(piece, &run->working, &found));
  TRY(TAKE_OVER(&scratch, found.ids, found.places));
  if (grid->geographic && piece->kind == IDEPTH_MESH)
    idepth_wrap_places(&found);
  int64_t *first, *group_after; /* 0 for none, else one more than the group */
  ALLOCATE(&scratch, first, found.count);
  ALLOCATE(&scratch, group_after, found.count);
  TRY(idepth_match_places(found.places, found.count, first));
  for (int64_t k = 0; k < found.count; k++)
    if (first[k] != k && group_after[first[k]] == 0)
      group_after[first[k]] = ++*group_count;
  for (int64_t k = 0, next = known.begin; k < found.count; k++) {
    while (next < known.end && copies->at[next].id < found.ids[k])
      next++;
    const bool is_known = next < known.end && copies->at[next].id == found.ids[k];
    if (group_after[first[k]] > 0 && !is_known)
      push_seam_point(copies, (location_copy){p, found.ids[k], group_after[first[k]] - 1});
  }
  return IDEPTH_OK;
}

static idepth_status list_copies(update_run* run, const common_grid* grid, seam_point_list* copies,
                                 point_seams* seams) {
  SCRATCH(scratch);
  piece_overlap overlap;
  TRY(idepth_find_overlap(run, grid, false, &scratch, &overlap));
  seams->group_count = seams->shared_count = overlap.group_count;
  if (!reserve_seam_points(copies, overlap.count + 1))
    return IDEPTH_ERROR_MEMORY;
  for (int64_t k = 0; k < overlap.count; k++)
    push_seam_point(copies, overlap.copies[k]);
  idepth_span known = {0};
  for (int64_t p = 0; grid->dimension > 0 && p < grid->piece_count; p++) {
    known.begin = known.end;
    while (known.end < overlap.count && overlap.copies[known.end].piece == p)
      known.end++;
    if (!is_lattice(grid->pieces[p].grid))
      TRY(add_repeats(run, grid, p, known, copies, &seams->group_count));
  }
  return copies->failed ? IDEPTH_ERROR_MEMORY : IDEPTH_OK;
}

idepth_status idepth_need_seams(update_run* run, common_grid* grid) {
  if (grid->seams)
    return IDEPTH_OK;
  ALLOCATE(&grid->memory, grid->seams, 1);
  point_seams* seams = grid->seams;
  seam_point_list copies = {0};
  const idepth_status status = list_copies(run, grid, &copies, seams);
  TRY(TAKE_OVER(&grid->memory, copies.at));
  TRY(status);
  seams->copies = copies.at;
  seams->count = copies.count;
  seams->exist = seams->group_count > 0;
  return idepth_team_any(owners_of(grid, run), &seams->exist);
}

idepth_status idepth_add_across_seams(update_run* run, const common_grid* grid,
                                      float* const* values) {
  SCRATCH(scratch);
  double* sums;
  ALLOCATE(&scratch, sums, grid->seams->group_count);
  FOR_EACH_COPY(copy, grid->seams)
    sums[copy->group] += values[copy->piece][copy->id];
  TRY(reduce_groups(run, grid, sums, IDEPTH_SUM_FLOAT64));
  FOR_EACH_COPY(copy, grid->seams)
    if (sums[copy->group] != values[copy->piece][copy->id]) /* leaves pages of zeros untouched */
      values[copy->piece][copy->id] = (float)sums[copy->group];
  return IDEPTH_OK;
}
