/* From the cells of a grid to its points. */
#ifndef IDEPTH_CORNERS_H
#define IDEPTH_CORNERS_H

#include "grid.h"

/* idepth_add_to_points for an adopted grid, in floats or doubles. */
idepth_status idepth_spread_to_points(const idepth_grid* grid, idepth_type type, const void* cells,
                                      idepth_span span, void* sums);

#endif
