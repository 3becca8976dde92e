/* Smoothing and LargestPartOnly. Both reach across seams, so each contour is first gathered on the
 * first process, and its points that coincide are merged. VTK's filters for this end the program
 * when memory runs out, and cannot be cancelled. */
#ifndef IDEPTH_POLISH_H
#define IDEPTH_POLISH_H

#include "contours.h"

bool idepth_needs_polish(const update_run* run, const common_grid* grid);

/* Replaces the results of these requests, but for filled bands, by ones that their holders hold.
 * `share` is its part of the progress. */
idepth_status idepth_polish_contours(update_run* run, const common_grid* grid,
                                     const contour_request* requests, int count, double share);

#endif
