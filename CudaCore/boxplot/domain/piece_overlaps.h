/* The points and cells that several pieces of a grid share, on one process or across them. They
 * are found by position, since pieces often come without ghost flags or global ids. */
#ifndef IDEPTH_PIECE_OVERLAPS_H
#define IDEPTH_PIECE_OVERLAPS_H

#include "common_grid.h"

/* One of the locations at a place. */
typedef struct location_copy {
  int64_t piece, id;
  int64_t group; /* the place */
} location_copy;

/* This process's copies, by piece and then id. The groups are numbered alike on all processes. */
typedef struct piece_overlap {
  location_copy* copies;
  int64_t count, group_count;
  int64_t* first_pieces; /* of each group, among the pieces of all processes */
} piece_overlap;

/* The points, or the cells that count, at places where several pieces have one. */
idepth_status idepth_find_overlap(update_run* run, const common_grid* grid, bool on_cells,
                                  memory_pool* pool, piece_overlap* overlap);

#endif
