/* Flags on the locations of a piece, and where they come from: its ghosts and its validity. An
 * array of flags is NULL if none is set. */
#ifndef IDEPTH_FLAGS_H
#define IDEPTH_FLAGS_H

#include "common/memory.h"
#include "idepth_host.h"

/* The cells whose place another cell takes. */
enum { REPLACED_CELL = IDEPTH_DUPLICATE | IDEPTH_REFINED_CELL };

static inline int hidden_bit(bool on_cells) {
  return on_cells ? IDEPTH_HIDDEN_CELL : IDEPTH_HIDDEN_POINT;
}

static inline bool is_set(const uint8_t* flags, int64_t at) {
  return flags && flags[at];
}

/* Makes room to set flags. */
#define NEED_FLAGS(pool, flags, count)                                                             \
  do {                                                                                             \
    if (!(flags))                                                                                  \
      ALLOCATE(pool, flags, count);                                                                \
  } while (0)

bool idepth_are_same_flags(const uint8_t* a, const uint8_t* b, int64_t count);

bool idepth_has_ghosts(const idepth_member_piece* piece, bool on_cells, int bits);
bool idepth_have_same_ghosts(const idepth_member_piece* a, const idepth_member_piece* b,
                             bool on_cells, int bits);

/* The locations that have one of these bits. */
idepth_status idepth_ghost_flags(const idepth_member_piece* piece, bool on_cells, int bits,
                                 memory_pool* pool, uint8_t** flags);

/* Hidden locations, cells with a hidden point, and points that have only hidden cells. The piece's
 * grid must have passed its check. */
idepth_status idepth_hidden_flags(const idepth_member_piece* piece, bool on_cells,
                                  const idepth_execution* execution, memory_pool* pool,
                                  uint8_t** flags);

/* Adds the locations that the piece does not call valid. */
idepth_status idepth_add_invalid(const idepth_member_piece* piece, bool on_cells, memory_pool* pool,
                                 uint8_t** flags);

static inline idepth_grid without_cells(const idepth_grid* grid, const uint8_t* excluded) {
  idepth_grid rest = *grid;
  rest.excluded = excluded;
  return rest;
}

#endif
