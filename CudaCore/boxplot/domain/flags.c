#include "flags.h"

#include "grid.h"
#include "idepth_transfer.h"

static bool has_bits(const uint8_t* bytes, int64_t count, int bits) {
  uint8_t all = 0;
  for (int64_t x = 0; bytes && x < count; x++)
    all |= bytes[x];
  return (all & bits) != 0;
}

static bool have_same_bits(const uint8_t* a, const uint8_t* b, int64_t count, int bits) {
  if (a == b || !a || !b)
    return a == b || !has_bits(a ? a : b, count, bits);
  bool differ = false;
  for (int64_t x = 0; x < count; x++)
    differ |= !(a[x] & bits) != !(b[x] & bits);
  return !differ;
}

bool idepth_are_same_flags(const uint8_t* a, const uint8_t* b, int64_t count) {
  return have_same_bits(a, b, count, UINT8_MAX);
}

bool idepth_has_ghosts(const idepth_member_piece* piece, bool on_cells, int bits) {
  return has_bits(piece->ghosts[on_cells], location_count(piece->grid, on_cells), bits);
}

bool idepth_have_same_ghosts(const idepth_member_piece* a, const idepth_member_piece* b,
                             bool on_cells, int bits) {
  return have_same_bits(a->ghosts[on_cells], b->ghosts[on_cells], location_count(a->grid, on_cells),
                        bits);
}

idepth_status idepth_ghost_flags(const idepth_member_piece* piece, bool on_cells, int bits,
                                 memory_pool* pool, uint8_t** flags) {
  *flags = NULL;
  if (!idepth_has_ghosts(piece, on_cells, bits))
    return IDEPTH_OK;
  const int64_t count = location_count(piece->grid, on_cells);
  const uint8_t* ghosts = piece->ghosts[on_cells];
  uint8_t* found;
  ALLOCATE(pool, found, count);
  for (int64_t x = 0; x < count; x++)
    found[x] = (ghosts[x] & bits) != 0;
  *flags = found;
  return IDEPTH_OK;
}

idepth_status idepth_hidden_flags(const idepth_member_piece* piece, bool on_cells,
                                  const idepth_execution* execution, memory_pool* pool,
                                  uint8_t** flags) {
  TRY(idepth_ghost_flags(piece, on_cells, hidden_bit(on_cells), pool, flags));
  /* A probe hides every cell with an invalid point, and says nothing against its other points. */
  if (!on_cells && piece->valid.values)
    return IDEPTH_OK;
  SCRATCH(scratch);
  uint8_t *others, *derived;
  TRY(idepth_ghost_flags(piece, !on_cells, hidden_bit(!on_cells), &scratch, &others));
  if (!others)
    return IDEPTH_OK;
  const int64_t count = location_count(piece->grid, on_cells);
  const idepth_grid visible = without_cells(piece->grid, others);
  ALLOCATE(pool, derived, count);
  TRY(on_cells ? idepth_flag_cells(piece->grid, 0, others, execution, derived)
               : idepth_flag_lone_points(&visible, derived));
  for (int64_t x = 0; *flags && x < count; x++)
    derived[x] |= (*flags)[x];
  *flags = has_bits(derived, count, 1) ? derived : NULL;
  return IDEPTH_OK;
}

idepth_status idepth_add_invalid(const idepth_member_piece* piece, bool on_cells, memory_pool* pool,
                                 uint8_t** flags) {
  if (!piece->valid.values)
    return IDEPTH_OK;
  const int64_t count = location_count(piece->grid, on_cells);
  NEED_FLAGS(pool, *flags, count);
  TRY(idepth_flag_zeros(piece->valid, count, *flags));
  *flags = has_bits(*flags, count, 1) ? *flags : NULL;
  return IDEPTH_OK;
}
