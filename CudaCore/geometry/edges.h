/* The shortest edge at a location, from which all tolerances follow. */
#ifndef IDEPTH_EDGES_H
#define IDEPTH_EDGES_H

#include "grid.h"

/* Both give infinity where there is no edge of any length. */
double idepth_cell_edge(const idepth_grid* grid, const grid_cell* cell);
double idepth_structured_point_edge(const idepth_grid* grid, int64_t id);

#endif
