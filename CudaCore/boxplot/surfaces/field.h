/* One float for each location of the common grid, piece by piece. */
#ifndef IDEPTH_FIELD_H
#define IDEPTH_FIELD_H

#include "domain/common_grid.h"

typedef struct grid_field {
  idepth_storage storage;
  int64_t piece_count;
  float** values;
  int64_t* counts;
  idepth_span* spans; /* outside which the values are 0 */
  double* ranges;     /* see idepth_field */
} grid_field;

/* All zeros, which cost nothing until they are written to. */
idepth_status idepth_new_field(const common_grid* grid, bool on_cells, memory_pool* holder,
                               grid_field** field);

idepth_status idepth_copy_field(const common_grid* grid, bool on_cells, const grid_field* field,
                                memory_pool* holder, grid_field** copy);

/* Once the values are final. */
idepth_status idepth_record_ranges(grid_field* field);

/* A field to contour, as idepth_envelopes makes it. */
typedef struct level_field {
  grid_field* values;
  /* Where members have no value, if they do anywhere: see idepth_gaps. From `valueless` on, the
   * field itself has none. */
  grid_field* gaps;
  float valueless;
  uint8_t** valueless_cells; /* once it has moved from cells to points; with the grid's excluded */
} level_field;

/* The boundary of `outer`; with `inner`, on a flat grid, the band between both. */
typedef struct level_outline {
  const level_field *outer, *inner;
} level_outline;

idepth_outline idepth_outline_on_piece(level_outline outline, int64_t piece);

#endif
