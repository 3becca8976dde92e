/* The grid that all members share, as far as this process has it, and what is derived from it
 * alone. It outlives the members' steps, and is made anew only if they come on another. */
#ifndef IDEPTH_COMMON_GRID_H
#define IDEPTH_COMMON_GRID_H

#include "difference.h"
#include "flags.h"
#include "idepth_ticks.h"
#include "members.h"

/* What a grid is made for. With another of these, it is another grid. */
typedef struct grid_purpose {
  bool on_cells;
  bool is_shared;    /* processes hold a part each; else each holds it whole */
  bool is_enlarged;  /* see idepth_common_grid for this ... */
  bool shows_hidden; /* ... and this */
  uint64_t tag;
} grid_purpose;

typedef struct common_grid {
  memory_pool memory;
  uint64_t version; /* 0: there is none */
  grid_purpose purpose;
  int64_t member; /* whose it is */

  int64_t piece_count;
  idepth_member_piece* given;  /* without values */
  idepth_member_piece* pieces; /* the same, less the hiding that does not count */
  idepth_grid_facts* facts;
  uint8_t** excluded_cells; /* hidden, counted in another piece, or of a lower dimension */

  /* Of all processes' pieces. */
  int dimension; /* of the highest cells */
  bool geographic, has_only_images, has_meshes;
  int64_t all_piece_count, first_piece; /* the second is this process's */
  double* bounds;                       /* six a piece, if there are several */
  idepth_turn turn;                     /* of a map in one piece */

  /* Each of these is made when it is first needed. */
  edge_cache edges;
  struct point_seams* seams;
  struct piece_weights* sizes;
  struct grid_field* cells_around; /* each point */
} common_grid;

/* The processes that hold a part each. All others' work on the grid needs no exchange. */
static inline process_team* owners_of(const common_grid* grid, const update_run* run) {
  return grid->purpose.is_shared ? run->team : NULL;
}

static inline bool is_in_pieces(const common_grid* grid) {
  return grid->all_piece_count > 1;
}

static inline idepth_piece_list grid_pieces(const common_grid* grid) {
  return (idepth_piece_list){grid->pieces, grid->piece_count};
}

static inline int64_t piece_locations(const common_grid* grid, int64_t piece) {
  return location_count(grid->pieces[piece].grid, grid->purpose.on_cells);
}

static inline idepth_grid counted_cells(const common_grid* grid, int64_t piece) {
  return without_cells(grid->pieces[piece].grid, grid->excluded_cells[piece]);
}

/* The arrays of `lasting` must outlive the grid. An enlarged one's are copied. */
idepth_status idepth_build_grid(update_run* run, idepth_piece_list lasting, grid_purpose purpose,
                                int64_t member, uint64_t version, common_grid* grid);
void idepth_drop_grid(common_grid* grid);

/* Of all processes' pieces. */
idepth_status idepth_whole_bounds(update_run* run, const common_grid* grid, double bounds[6]);

/* Refuses a member's piece whose cells do not hold together. */
idepth_status idepth_check_piece(update_run* run, const idepth_grid* piece, int64_t member,
                                 idepth_grid_facts* facts);

/* Refuses a cell that has passed that check, but has no shape. `work` is as in "measured". */
idepth_status idepth_refuse_shapeless(update_run* run, const common_grid* grid, int64_t piece,
                                      int64_t cell, const char* work, const char* remedy);

#endif
