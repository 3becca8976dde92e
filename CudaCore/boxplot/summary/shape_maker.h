/* Makes new shapes. They wait with their levels until there are enough for one pass of contouring,
 * and let go of all that is not shown right after it. */
#ifndef IDEPTH_SHAPE_MAKER_H
#define IDEPTH_SHAPE_MAKER_H

#include "shapes.h"

typedef struct shape_maker {
  ensemble_source* source;
  const member_ranking* ranking;
  idepth_mask mask;
  double level;
  double share; /* of the progress, for each shape */
  boxplot_shape* waiting[OUTLINES_A_PASS];
  int waiting_count, outline_count;
} shape_maker;

idepth_status idepth_start_maker(ensemble_source* source, const member_ranking* ranking,
                                 double share, shape_maker* maker);

/* One sweep for these shapes, whose sizes ascend, of the first of these members. */
idepth_status idepth_make_shapes(shape_maker* maker, const int64_t* members,
                                 boxplot_shape* const* shapes, int count);

/* Those that still wait. */
idepth_status idepth_finish_shapes(shape_maker* maker);

#endif
