#include "piece_overlaps.h"

/* The locations of each piece that lie in another's box. */
typedef struct overlap_candidates {
  idepth_places* own;
  int64_t* starts; /* of those of each process's pieces, and then their total */
} overlap_candidates;

/* The boxes of the other pieces that meet this one along at least `dimension` axes. */
static int64_t find_neighbours(const common_grid* grid, int64_t self, int dimension,
                               double* boxes) {
  const double* own = grid->bounds + 6 * self;
  const double margin = 1e-4 * norm((vec3){own[1] - own[0], own[3] - own[2], own[5] - own[4]});
  int64_t count = 0;
  for (int64_t other = 0; other < grid->all_piece_count; other++) {
    const double* box = grid->bounds + 6 * other;
    int touching = 0, overlapping = 0;
    for (int low = 0; low < 6; low += 2) {
      const double width = lesser(own[low + 1], box[low + 1]) - greater(own[low], box[low]);
      touching += width >= -margin;
      overlapping += width > 0;
    }
    if (other != self && touching == 3 && overlapping >= dimension)
      memcpy(boxes + 6 * count++, box, 6 * sizeof *box);
  }
  return count;
}

static idepth_status find_candidates(update_run* run, const common_grid* grid, bool on_cells,
                                     memory_pool* pool, idepth_places* own) {
  double* boxes;
  ALLOCATE(pool, boxes, 6 * grid->all_piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    const int64_t count =
        find_neighbours(grid, grid->first_piece + p, on_cells ? grid->dimension : 0, boxes);
    const idepth_grid piece = counted_cells(grid, p);
    if (count == 0)
      continue;
    TRY(idepth_places_within(&piece, on_cells, boxes, count, &run->working, own + p));
    TRY(TAKE_OVER(pool, own[p].ids, own[p].places));
  }
  return IDEPTH_OK;
}

static idepth_status count_candidates(process_team* owners, const common_grid* grid,
                                      overlap_candidates* candidates) {
  SCRATCH(scratch);
  double* counts;
  ALLOCATE(&scratch, counts, grid->all_piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++)
    counts[grid->first_piece + p] = (double)candidates->own[p].count;
  TRY(team_sum(owners, counts, grid->all_piece_count));
  for (int64_t p = 0; p < grid->all_piece_count; p++)
    candidates->starts[p + 1] = candidates->starts[p] + (int64_t)counts[p];
  return IDEPTH_OK;
}

/* Where the pieces' boxes overlap much, most candidates are still far from any other piece. */
static idepth_status keep_those_near_others(update_run* run, const common_grid* grid,
                                            idepth_places* own) {
  SCRATCH(scratch);
  float *lowest, *highest;
  ALLOCATE(&scratch, lowest, IDEPTH_BINS);
  ALLOCATE(&scratch, highest, IDEPTH_BINS);
  for (int bin = 0; bin < IDEPTH_BINS; bin++) {
    lowest[bin] = INFINITY;
    highest[bin] = -INFINITY;
  }
  double box[6];
  TRY(idepth_whole_bounds(run, grid, box));
  for (int64_t p = 0; p < grid->piece_count; p++)
    idepth_label_bins(own + p, box, (float)(grid->first_piece + p), lowest, highest);
  TRY(idepth_team_reduce(owners_of(grid, run), lowest, IDEPTH_BINS, IDEPTH_MIN_FLOAT32));
  TRY(idepth_team_reduce(owners_of(grid, run), highest, IDEPTH_BINS, IDEPTH_MAX_FLOAT32));
  for (int64_t p = 0; p < grid->piece_count; p++)
    idepth_keep_shared_bins(own + p, box, lowest, highest);
  return IDEPTH_OK;
}

/* For the candidates of all processes, the first at the same place. */
static idepth_status match_everywhere(process_team* owners, const common_grid* grid,
                                      const overlap_candidates* candidates, int64_t* first) {
  const int64_t total = candidates->starts[grid->all_piece_count];
  SCRATCH(scratch);
  idepth_place* all;
  ALLOCATE(&scratch, all, total);
  for (int64_t p = 0; p < grid->piece_count; p++)
    for (int64_t k = 0; k < candidates->own[p].count; k++)
      all[candidates->starts[grid->first_piece + p] + k] = candidates->own[p].places[k];
  enum { NUMBERS_A_PLACE = sizeof(idepth_place) / sizeof(double) };
  TRY(team_sum(owners, (double*)all, total * NUMBERS_A_PLACE));
  return idepth_match_places(all, total, first);
}

static idepth_status form_groups(const common_grid* grid, const overlap_candidates* candidates,
                                 const int64_t* first, memory_pool* pool, piece_overlap* overlap) {
  const int64_t* starts = candidates->starts;
  const int64_t total = starts[grid->all_piece_count];
  SCRATCH(scratch);
  int64_t *group_after, *piece_of; /* of each candidate; the first is 0 for none, else one more */
  ALLOCATE(&scratch, group_after, total);
  ALLOCATE(&scratch, piece_of, total);
  ALLOCATE(pool, overlap->first_pieces, total);
  for (int64_t piece = 0; piece < grid->all_piece_count; piece++)
    for (int64_t k = starts[piece]; k < starts[piece + 1]; k++) {
      piece_of[k] = piece;
      if (first[k] < starts[piece] && group_after[first[k]] == 0) {
        overlap->first_pieces[overlap->group_count++] = piece_of[first[k]];
        group_after[first[k]] = overlap->group_count;
      }
    }
  const int64_t* own_starts = starts + grid->first_piece;
  ALLOCATE(pool, overlap->copies, own_starts[grid->piece_count] - own_starts[0]);
  for (int64_t p = 0; p < grid->piece_count; p++)
    for (int64_t k = 0; k < candidates->own[p].count; k++) {
      const int64_t group = group_after[first[own_starts[p] + k]] - 1;
      if (group >= 0)
        overlap->copies[overlap->count++] = (location_copy){p, candidates->own[p].ids[k], group};
    }
  return IDEPTH_OK;
}

idepth_status idepth_find_overlap(update_run* run, const common_grid* grid, bool on_cells,
                                  memory_pool* pool, piece_overlap* overlap) {
  *overlap = (piece_overlap){0};
  if (!is_in_pieces(grid))
    return IDEPTH_OK;
  process_team* owners = owners_of(grid, run);
  SCRATCH(scratch);
  overlap_candidates candidates;
  ALLOCATE(&scratch, candidates.own, grid->piece_count);
  ALLOCATE(&scratch, candidates.starts, grid->all_piece_count + 1);
  TRY(find_candidates(run, grid, on_cells, &scratch, candidates.own));
  TRY(count_candidates(owners, grid, &candidates));
  if (candidates.starts[grid->all_piece_count] > IDEPTH_BINS / 2) {
    TRY(keep_those_near_others(run, grid, candidates.own));
    TRY(count_candidates(owners, grid, &candidates));
  }
  int64_t* first;
  ALLOCATE(&scratch, first, candidates.starts[grid->all_piece_count]);
  TRY(match_everywhere(owners, grid, &candidates, first));
  return form_groups(grid, &candidates, first, pool, overlap);
}
