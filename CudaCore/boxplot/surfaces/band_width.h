/* How wide a band is along the median. */
#ifndef IDEPTH_BAND_WIDTH_H
#define IDEPTH_BAND_WIDTH_H

#include "contours.h"

/* At each point of the median, its exact distance to the union plus that to the intersection; NaN
 * if either is empty. Each process searches its own part of the envelopes for all points, so the
 * widths do not depend on how the grid is divided. */
idepth_status idepth_measure_band(update_run* run, const common_grid* grid,
                                  const surface_mesh* median, surface_mesh* const envelopes[2],
                                  const idepth_execution* execution, float* widths);

#endif
