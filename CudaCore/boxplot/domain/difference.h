/* How one grid differs from another, point by point and cell by cell in their own order. */
#ifndef IDEPTH_DIFFERENCE_H
#define IDEPTH_DIFFERENCE_H

#include "common/words.h"

typedef enum difference_kind {
  NO_DIFFERENCE,
  OTHER_PIECE_COUNT,
  OTHER_KIND,
  OTHER_SIZE,
  OTHER_PLACES,
  OTHER_CONNECTIONS,
  OTHER_CELL_SHAPES,
  OTHER_GHOSTS,
  OTHER_HIDDEN
} difference_kind;

typedef struct grid_difference {
  difference_kind kind;
  int64_t piece;
  double distance; /* OTHER_PLACES: the furthest that a point lies off */
} grid_difference;

/* The shortest edge at each point of some pieces, found when a comparison first needs it. */
typedef struct edge_cache {
  memory_pool* memory;
  float** of_piece;
} edge_cache;

/* Whatever is hidden. `tolerance` is a part of the shortest edge; for meshes it takes `edges`. */
idepth_status idepth_compare_pieces(idepth_piece_list ours, idepth_piece_list theirs,
                                    double tolerance, const edge_cache* edges,
                                    const idepth_execution* execution, grid_difference* difference);

/* Also in what they hide, and in all else that weights and contours depend on. */
idepth_status idepth_are_identical(idepth_piece_list ours, idepth_piece_list theirs, bool on_cells,
                                   const idepth_execution* execution, bool* identical);

/* "it has 3 pieces, not 2". */
const char* idepth_difference_words(update_run* run, idepth_piece_list ours,
                                    idepth_piece_list theirs, grid_difference difference);

#endif
