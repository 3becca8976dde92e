/* Smooths triangles with a windowed sinc filter (Taubin, Zhang and Golub, "Optimal surface
 * smoothing as filter design", 1996). It removes the high frequencies of the mesh's Laplacian, and
 * so keeps the volume that plain averaging would lose. Points on a rim stay where they are. The
 * filter is repeated rather than narrowed, since a narrower one makes small parts collapse. */
#ifndef IDEPTH_SMOOTHING_H
#define IDEPTH_SMOOTHING_H

#include "mesh.h"

typedef struct smoothing_plan {
  memory_pool memory;
  surface_mesh* mesh;
  int64_t* starts; /* of each point's neighbours; a point that stays has none */
  int32_t* neighbours;
  struct offset* terms[2]; /* the last two of the filter's series ... */
  struct offset* sums;     /* ... and its sum so far */
  vec3 centre;
} smoothing_plan;

/* `plan` is zeroed. Clear its memory also after a failure. */
idepth_status idepth_plan_smoothing(surface_mesh* mesh, smoothing_plan* plan);

/* One pass of the filter over the points of each mesh. */
idepth_status idepth_smooth_once(const idepth_execution* execution, smoothing_plan* plans,
                                 int count);

#endif
