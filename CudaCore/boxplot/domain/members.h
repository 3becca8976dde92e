/* The members that are in memory, as the caller has described them: checked, and sorted by member.
 */
#ifndef IDEPTH_MEMBERS_H
#define IDEPTH_MEMBERS_H

#include "common/findings.h"
#include "grid.h"

typedef struct member_set {
  memory_pool memory;
  idepth_members told;
  idepth_piece_list* grids; /* of each member, also those that come without values */
  int64_t first;            /* its first member's number in the ensemble */

  /* Of all processes. If one has everything, neither holds. */
  bool split_by_member; /* each has whole members */
  bool split_by_space;  /* several have pieces of a member */
} member_set;

/* Replaces what the set held. `told.names` and the arrays are not copied. */
idepth_status idepth_adopt_members(const idepth_members* theirs, int64_t first, member_set* set);

idepth_status idepth_find_split(update_run* run, member_set* set);

static inline bool has_values(const idepth_member_piece* piece) {
  return piece->values.values || piece->vector_size > 0;
}

/* A member's pieces on this process. */
static inline idepth_piece_list pieces_of(const member_set* set, int64_t index) {
  const idepth_piece_list list = set->grids[index];
  return list.count > 0 && has_values(list.at) ? list : (idepth_piece_list){0};
}

/* Checked copies of the structs, and not of their arrays. */
idepth_status idepth_adopt_member_pieces(idepth_piece_list theirs, memory_pool* pool,
                                         idepth_member_piece** ours);

#endif
