/* Where the locations of a grid lie: its points, or the means of its cells' points. */
#ifndef IDEPTH_LOCATIONS_H
#define IDEPTH_LOCATIONS_H

#include "grid.h"

enum { LOCATED_AT_ONCE = 512 };

/* The positions of at most LOCATED_AT_ONCE consecutive locations. */
void idepth_locate(const idepth_grid* grid, bool on_cells, idepth_span span, vec3* positions);

static inline bool is_within(vec3 at, const double box[6], vec3 margin) {
  return at.x >= box[0] - margin.x && at.x <= box[1] + margin.x && at.y >= box[2] - margin.y &&
         at.y <= box[3] + margin.y && at.z >= box[4] - margin.z && at.z <= box[5] + margin.z;
}

#endif
