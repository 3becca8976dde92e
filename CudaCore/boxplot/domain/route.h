/* How a member's values get onto the common grid, and moving them that way. */
#ifndef IDEPTH_ROUTE_H
#define IDEPTH_ROUTE_H

#include "common/keys.h"
#include "mesh_sources.h"

typedef enum route_kind {
  IN_PLACE,
  PASTED,   /* as crops of a lattice */
  GATHERED, /* from a list of sources */
  SAMPLED   /* from one image */
} route_kind;

typedef struct placed_crop {
  int64_t into; /* which piece of the grid */
  idepth_crop crop;
} placed_crop;

/* Zero is the route of a member on the common grid. */
typedef struct member_route {
  route_kind kind;
  bool resamples, linear;
  bool shifted;       /* by more than rounding */
  bool leaves_gaps;   /* some locations get no value */
  placed_crop* crops; /* one for each of its pieces */
  const idepth_sources* sources;
} member_route;

/* One for each piece of a member. */
typedef struct piece_values {
  idepth_array values;
  uint8_t* absent;
} piece_values;

typedef struct member_move {
  int64_t member;
  idepth_piece_list pieces;
  const piece_values* values;
  const member_route* route;
  fill_rule filling;
} member_move;

/* The piece's values, or the lengths of its vectors. */
idepth_status idepth_piece_values(update_run* run, const idepth_member_piece* piece, bool on_cells,
                                  memory_pool* pool, idepth_array* values);

/* Gives an array for each piece of the grid. Copies nothing that is in place and whole. */
idepth_status idepth_move_member(update_run* run, const common_grid* grid, const member_move* move,
                                 memory_pool* pool, idepth_array* moved);

#endif
