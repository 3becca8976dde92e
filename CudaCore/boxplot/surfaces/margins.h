/* Cells that a grid lacks at its margin, and that its contours need in order to close. */
#ifndef IDEPTH_MARGINS_H
#define IDEPTH_MARGINS_H

#include "field.h"

/* The union of cropped masks touches the faces of their common box, beyond which all is outside.
 * These put a rim of zeros around the image, and around an outline on it. */
idepth_grid idepth_with_rim(const idepth_grid* image);
idepth_status idepth_add_rim(update_run* run, const idepth_grid* image, memory_pool* pool,
                             idepth_outline* outline);

/* A global map has no cells between its last column and its first. These make that strip, and an
 * outline's part on it. */
bool idepth_needs_seam_strip(const common_grid* grid);
idepth_status idepth_make_seam_strip(const idepth_grid* map, memory_pool* pool, idepth_grid* strip);
idepth_status idepth_move_to_seam_strip(update_run* run, const idepth_grid* map, memory_pool* pool,
                                        idepth_outline* outline);

#endif
