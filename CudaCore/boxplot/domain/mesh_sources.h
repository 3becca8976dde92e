/* For each location of the common grid, where its value lies in a member on another mesh. What is
 * found is kept by the mesh's fingerprint, for the next member or time step on it. */
#ifndef IDEPTH_MESH_SOURCES_H
#define IDEPTH_MESH_SOURCES_H

#include "common_grid.h"

typedef struct known_sources {
  idepth_match match;
  idepth_sources found; /* without ids if the mesh is another, and may not be resampled */
  uint64_t fingerprint;
  bool linear;
  struct known_sources* earlier;
} known_sources;

/* It holds for one grid, tolerance and rule. Zero is empty. */
typedef struct mesh_sources {
  memory_pool memory;
  uint64_t grid_version;
  double tolerance;
  bool resamples;
  idepth_grid_index* index;
  known_sources* latest;
  double known_bytes;
  int64_t searches;
} mesh_sources;

/* Forgets what it knows unless that holds for these. */
void idepth_aim_sources(mesh_sources* sources, uint64_t grid_version, double tolerance,
                        bool resamples);

/* What is too large to keep goes into `scratch`. */
idepth_status idepth_find_sources(update_run* run, mesh_sources* sources, const common_grid* grid,
                                  const member_set* members, int64_t index, bool linear,
                                  memory_pool* scratch, const known_sources** result);

#endif
