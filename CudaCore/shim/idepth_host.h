/* What the ParaView plugin does for an idepth_boxplot, because it takes VTK. This header is not
 * installed, and may change with any version. */
#ifndef IDEPTH_HOST_H
#define IDEPTH_HOST_H

#include "idepth_boxplot.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct idepth_piece_list {
  const idepth_member_piece* at;
  int64_t count;
} idepth_piece_list;

/* The curved cells of one piece of the common grid that an outline has. */
typedef struct idepth_curved_cells {
  int64_t piece;
  const idepth_outline* outline;
  double level;
  int32_t dimension;
  const float* const* fields; /* to interpolate onto the result */
  int32_t field_count;
} idepth_curved_cells;

/* Callbacks get the input's context, and return 0 on success. What they hand out stays valid until
 * they are called again. `member` counts within the members that are in memory. */
typedef struct idepth_host {
  /* A copy of a member's pieces, without values, which outlives its step. If `owner` is not -1,
   * all processes get the pieces of that one. All processes call it. */
  int (*keep_grid)(void* context, int64_t member, int32_t owner, idepth_piece_list* kept);

  /* A member's pieces with their curved cells split into straight ones, on the same points. */
  int (*straighten)(void* context, int64_t member, idepth_piece_list* straight);

  /* Like idepth_contour, and with `values` as idepth_section has them. */
  int (*contour_curved)(void* context, const idepth_curved_cells* cells, idepth_surface* surface,
                        const float** values);

  const char* (*name_cell_type)(int type);

  /* These two are of the members that are in memory. */
  uint64_t grid_tag;    /* another one means another grid, even if the points are the same */
  int32_t may_be_parts; /* of fewer members: see IDEPTH_REGROUP */
} idepth_host;

/* Why the last update has returned IDEPTH_RESTART. The host mends it, describes the members anew
 * and updates again. */
typedef enum idepth_restart {
  IDEPTH_REGROUP = 1, /* members that may be parts lie on different grids, and so are parts */
  IDEPTH_GATHER       /* each member must be brought onto one process */
} idepth_restart;

IDEPTH_API idepth_restart idepth_boxplot_restart(const idepth_boxplot* boxplot);

typedef struct idepth_counts {
  int64_t rankings;  /* how often the depths have been computed, as against reused */
  int64_t matchings; /* how often this process has searched a mesh, since the last failure */
} idepth_counts;

IDEPTH_API idepth_counts idepth_boxplot_counts(const idepth_boxplot* boxplot);

#ifdef __cplusplus
}
#endif

#endif
