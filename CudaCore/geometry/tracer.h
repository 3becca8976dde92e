/* The contour of one cell after another. Wherever a polygon is ambiguous its inside corners are cut
 * off one run at a time, as VTK's tables do, so that all kinds of cells fit together. */
#ifndef IDEPTH_TRACER_H
#define IDEPTH_TRACER_H

#include "facets.h"
#include "surface.h"

typedef struct cell_tracer {
  surface_builder builder;
  const idepth_grid* grid;
  const idepth_outline* outline;
  float level;
  const idepth_case_tables* tables;
  int handedness;   /* of all solids: 1 or -1; 0 if each has its own */
  bool keeps_loops; /* solids give polygons rather than triangles */

  cell_facets facets;
  id_list ring, segments, polygon, triangles;
  vector_list points;
} cell_tracer;

idepth_status idepth_trace_cell(cell_tracer* tracer, const grid_cell* cell);

/* Frees all but the builder. Returns whether memory has sufficed. */
bool idepth_free_tracer(cell_tracer* tracer);

#endif
