/* Moves levels from cells onto points. Each point gets the mean of the cells around it that count
 * and have a value. VTK's filter would count ghost and hidden cells, and miss those beyond a seam.
 */
#ifndef IDEPTH_CELL_MEANS_H
#define IDEPTH_CELL_MEANS_H

#include "field.h"

/* Replaces the fields of each of the levels by new ones, which its holder holds. */
idepth_status idepth_move_to_points(update_run* run, common_grid* grid, level_field* const* levels,
                                    memory_pool* const* holders, int count);

#endif
