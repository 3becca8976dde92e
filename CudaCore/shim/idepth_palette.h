/* How the parts of a boxplot look, for our own front ends. This header is not installed. */
#ifndef IDEPTH_PALETTE_H
#define IDEPTH_PALETTE_H

#include "idepth_boxplot.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What the cell array Part holds: one number for all that share an entry of the legend. */
IDEPTH_API double idepth_part_code(const idepth_label* label);

/* That entry. */
IDEPTH_API void idepth_part_legend(const idepth_label* label, char text[64]);

/* Red, green, blue and opacity. Lines and areas are `flat`. */
IDEPTH_API void idepth_part_color(const idepth_label* label, int flat, double color[4]);

#ifdef __cplusplus
}
#endif

#endif
