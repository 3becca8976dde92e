#include "repeated_points.h"

#include "seams.h"

/* Changes the weights of single copies, and rewrites a piece's array at its first change. */
typedef struct copy_editor {
  const common_grid* grid;
  piece_weights* weights;
  memory_pool* pool;
  uint8_t** excluded;
  double** values;
  int64_t* last_piece_after; /* of each group: one more than the last in which a copy counted */
} copy_editor;

static idepth_status start_editor(const common_grid* grid, piece_weights* weights,
                                  memory_pool* pool, memory_pool* scratch, copy_editor* editor) {
  *editor = (copy_editor){grid, weights, pool};
  ALLOCATE(scratch, editor->excluded, grid->piece_count);
  ALLOCATE(scratch, editor->values, grid->piece_count);
  ALLOCATE(scratch, editor->last_piece_after, grid->seams->group_count);
  return IDEPTH_OK;
}

static bool counts(const copy_editor* editor, const location_copy* copy) {
  return !is_set(editor->weights[copy->piece].excluded, copy->id);
}

static idepth_status set_excluded(copy_editor* editor, const location_copy* copy, bool excluded) {
  const int64_t p = copy->piece;
  if (!editor->excluded[p])
    editor->excluded[p] = idepth_rewrite_excluded(editor->weights + p,
                                                  piece_locations(editor->grid, p), editor->pool);
  if (!editor->excluded[p])
    return IDEPTH_ERROR_MEMORY;
  editor->excluded[p][copy->id] = excluded;
  return IDEPTH_OK;
}

static idepth_status divide_weight(copy_editor* editor, const location_copy* copy, double divisor) {
  const int64_t p = copy->piece;
  if (!editor->values[p])
    editor->values[p] =
        idepth_rewrite_weights(editor->weights + p, piece_locations(editor->grid, p), editor->pool);
  if (!editor->values[p])
    return IDEPTH_ERROR_MEMORY;
  editor->values[p][copy->id] /= divisor;
  return IDEPTH_OK;
}

/* Ask it once for each copy, in their order. */
static bool is_first_in_its_piece(copy_editor* editor, const location_copy* copy) {
  if (!counts(editor, copy) || editor->last_piece_after[copy->group] == copy->piece + 1)
    return false;
  editor->last_piece_after[copy->group] = copy->piece + 1;
  return true;
}

static bool is_in_mesh(const common_grid* grid, const location_copy* copy) {
  return grid->pieces[copy->piece].grid->kind == IDEPTH_MESH && grid->dimension > 0;
}

/* The points that are hidden themselves, or have cells of which all are. */
static idepth_status find_unseen(const idepth_member_piece* piece, memory_pool* pool,
                                 uint8_t** unseen) {
  SCRATCH(scratch);
  uint8_t *hidden_cells, *buried, *unused = NULL;
  TRY(idepth_ghost_flags(piece, false, IDEPTH_HIDDEN_POINT, pool, unseen));
  TRY(idepth_ghost_flags(piece, true, IDEPTH_HIDDEN_CELL | IDEPTH_REFINED_CELL, &scratch,
                         &hidden_cells));
  if (!hidden_cells)
    return IDEPTH_OK;
  const int64_t count = piece->grid->point_count;
  const idepth_grid visible = without_cells(piece->grid, hidden_cells);
  ALLOCATE(&scratch, buried, count);
  TRY(idepth_flag_lone_points(&visible, buried));
  if (piece->grid->kind == IDEPTH_MESH) {
    ALLOCATE(&scratch, unused, count);
    TRY(idepth_flag_lone_points(piece->grid, unused));
  }
  NEED_FLAGS(pool, *unseen, count);
  for (int64_t x = 0; x < count; x++)
    (*unseen)[x] |= buried[x] && !is_set(unused, x);
  return IDEPTH_OK;
}

static idepth_status exclude_ghosts(const idepth_member_piece* piece, const uint8_t* unseen,
                                    memory_pool* pool, piece_weights* weights) {
  uint8_t* excluded;
  TRY(idepth_ghost_flags(piece, false, IDEPTH_DUPLICATE, pool, &excluded));
  if (unseen)
    NEED_FLAGS(pool, excluded, piece->grid->point_count);
  for (int64_t x = 0; unseen && x < piece->grid->point_count; x++)
    excluded[x] |= unseen[x];
  weights->excluded = excluded;
  return IDEPTH_OK;
}

/* The piece that owns a point may have only hidden cells around it. Then a ghost stands in. */
static idepth_status promote_ghosts(update_run* run, copy_editor* editor, uint8_t* const* unseen) {
  enum { GHOST_COPY, UNSEEN_OWNER, SEEN_OWNER };
  const common_grid* grid = editor->grid;
  SCRATCH(scratch);
  double* best;
  ALLOCATE(&scratch, best, grid->seams->group_count);
  FOR_EACH_COPY(copy, grid->seams) {
    const uint8_t* ghosts = grid->pieces[copy->piece].ghosts[false];
    const int standing = ghosts && ghosts[copy->id] & IDEPTH_DUPLICATE ? GHOST_COPY
                         : is_set(unseen[copy->piece], copy->id)       ? UNSEEN_OWNER
                                                                       : SEEN_OWNER;
    best[copy->group] = greater(best[copy->group], standing);
  }
  TRY(reduce_groups(run, grid, best, IDEPTH_MAX_FLOAT64));
  FOR_EACH_COPY(copy, grid->seams)
    if (best[copy->group] == UNSEEN_OWNER && !is_set(unseen[copy->piece], copy->id))
      TRY(set_excluded(editor, copy, false));
  return IDEPTH_OK;
}

static idepth_status deal_out(update_run* run, copy_editor* editor, bool within_meshes) {
  const common_grid* grid = editor->grid;
  SCRATCH(scratch);
  double* takers;
  ALLOCATE(&scratch, takers, grid->seams->group_count);
  FOR_EACH_COPY(copy, grid->seams)
    takers[copy->group] += within_meshes && is_in_mesh(grid, copy)
                               ? counts(editor, copy)
                               : is_first_in_its_piece(editor, copy);
  TRY(reduce_groups(run, grid, takers, IDEPTH_SUM_FLOAT64));
  FOR_EACH_COPY(copy, grid->seams)
    if (takers[copy->group] > 1)
      TRY(divide_weight(editor, copy, takers[copy->group]));
  return IDEPTH_OK;
}

idepth_status idepth_count_points_once(update_run* run, common_grid* grid, bool within_meshes,
                                       memory_pool* pool, piece_weights* weights) {
  SCRATCH(scratch);
  uint8_t** unseen;
  ALLOCATE(&scratch, unseen, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    TRY(find_unseen(grid->pieces + p, &scratch, unseen + p));
    TRY(exclude_ghosts(grid->pieces + p, unseen[p], pool, weights + p));
  }
  if (!is_in_pieces(grid) && !(within_meshes && grid->has_meshes))
    return IDEPTH_OK;
  copy_editor editor;
  TRY(idepth_need_seams(run, grid));
  TRY(start_editor(grid, weights, pool, &scratch, &editor));
  TRY(promote_ghosts(run, &editor, unseen));
  return has_weighted_copies(grid) ? deal_out(run, &editor, within_meshes)
                                   : idepth_keep_first_copies(run, grid, pool, weights);
}

/* The earlier its piece, the higher; 0 if it does not count. */
static double precedence(const copy_editor* editor, const location_copy* copy) {
  const common_grid* grid = editor->grid;
  return counts(editor, copy) ? (double)(grid->all_piece_count - grid->first_piece - copy->piece)
                              : 0;
}

idepth_status idepth_keep_first_copies(update_run* run, common_grid* grid, memory_pool* pool,
                                       piece_weights* weights) {
  SCRATCH(scratch);
  copy_editor editor;
  double* best;
  TRY(idepth_need_seams(run, grid));
  TRY(start_editor(grid, weights, pool, &scratch, &editor));
  ALLOCATE(&scratch, best, grid->seams->group_count);
  FOR_EACH_COPY(copy, grid->seams)
    best[copy->group] = greater(best[copy->group], precedence(&editor, copy));
  TRY(reduce_groups(run, grid, best, IDEPTH_MAX_FLOAT64));
  FOR_EACH_COPY(copy, grid->seams)
    if (precedence(&editor, copy) < best[copy->group] ||
        (is_in_mesh(grid, copy) && !is_first_in_its_piece(&editor, copy)))
      TRY(set_excluded(&editor, copy, true));
  return IDEPTH_OK;
}
