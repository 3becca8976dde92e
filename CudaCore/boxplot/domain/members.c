#include "members.h"

static bool has_valid_arrays(const idepth_member_piece* piece) {
  bool valid = piece->vector_size == 0 || (piece->vector_size > 0 && piece->vector);
  for (int c = 0; valid && c < piece->vector_size; c++)
    valid = piece->vector[c].values && is_valid_array(piece->vector + c);
  return valid && is_valid_array(&piece->values) && is_valid_array(&piece->valid) &&
         is_valid_array(&piece->weights) && is_valid_array(&piece->true_sizes);
}

/* Neighbours that share a grid go on sharing it, which makes comparing them free. */
idepth_status idepth_adopt_member_pieces(idepth_piece_list theirs, memory_pool* pool,
                                         idepth_member_piece** ours) {
  if (theirs.count < 0 || (theirs.count > 0 && !theirs.at))
    return IDEPTH_ERROR_ARGUMENT;
  idepth_grid* grids;
  ALLOCATE(pool, *ours, theirs.count);
  ALLOCATE(pool, grids, theirs.count);
  const idepth_grid* their_last = NULL;
  for (int64_t p = 0; p < theirs.count; p++) {
    idepth_member_piece* piece = *ours + p;
    TRY(adopt_item(piece, sizeof *piece, theirs.at, p));
    if (!piece->grid || !has_valid_arrays(piece))
      return IDEPTH_ERROR_ARGUMENT;
    if (piece->grid != their_last) {
      TRY(idepth_adopt_grid(piece->grid, grids));
      grids++->struct_size = sizeof *grids;
    }
    piece->struct_size = sizeof *piece;
    their_last = piece->grid;
    piece->grid = grids - 1;
    if (piece->grid->excluded || piece->grid->point_count == 0)
      return IDEPTH_ERROR_ARGUMENT;
  }
  return IDEPTH_OK;
}

idepth_status idepth_adopt_members(const idepth_members* theirs, int64_t first, member_set* set) {
  idepth_clear_pool(&set->memory);
  *set = (member_set){.first = first};
  idepth_members* told = &set->told;
  TRY(adopt(told, sizeof *told, theirs));
  if (told->count < 1 || told->count > IDEPTH_MAX_MEMBERS)
    return told->count < 1 ? IDEPTH_ERROR_ARGUMENT : IDEPTH_ERROR_LIMIT;
  idepth_member_piece* pieces;
  TRY(idepth_adopt_member_pieces((idepth_piece_list){told->pieces, told->piece_count}, &set->memory,
                                 &pieces));
  ALLOCATE(&set->memory, set->grids, told->count);
  for (int64_t p = 0; p < told->piece_count; p++) {
    const int64_t member = pieces[p].member;
    if (member < (p > 0 ? pieces[p - 1].member : 0) || member >= told->count)
      return IDEPTH_ERROR_ARGUMENT;
    idepth_piece_list* own = set->grids + member;
    if (own->count++ == 0)
      own->at = pieces + p;
    if (has_values(pieces + p) != has_values(own->at))
      return IDEPTH_ERROR_ARGUMENT;
  }
  return IDEPTH_OK;
}

idepth_status idepth_find_split(update_run* run, member_set* set) {
  const int64_t count = set->told.count;
  SCRATCH(scratch);
  double* holders;
  ALLOCATE(&scratch, holders, count);
  int64_t held = 0;
  for (int64_t k = 0; k < count; k++) {
    holders[k] = pieces_of(set, k).count > 0;
    held += holders[k] > 0;
  }
  TRY(team_sum(run->team, holders, count));
  for (int64_t k = 0; k < count; k++) {
    if (holders[k] == 0)
      return idepth_refuse(run, ABOUT_MEMBER(IDEPTH_MEMBER_HAS_NO_GRID, set->first + k, 0),
                           "Check the member's source, or leave it out.",
                           "Member %s is empty: it has no points.",
                           idepth_quoted_member(run, set->first + k));
    set->split_by_space |= holders[k] > 1;
  }
  set->split_by_member = held > 0 && held < count;
  return idepth_team_any(run->team, &set->split_by_member);
}
