/* Images and rectilinear grids as crops of one lattice. Tolerances are in steps. All grids here
 * have been adopted. */
#ifndef IDEPTH_LATTICE_H
#define IDEPTH_LATTICE_H

#include "common/memory.h"
#include "grid.h"
#include "idepth_helpers.h"

/* Whether the points lie along that axis of space: an image may be turned. */
bool idepth_has_ticks(const idepth_grid* grid, int axis);
double idepth_tick(const idepth_grid* lattice, int axis, int64_t index);

/* Of a lattice; 0 if it has none. */
double idepth_shortest_step(const idepth_grid* lattice);

/* Where one lattice lies in another. */
typedef struct lattice_place {
  int along[3], direction[3]; /* its axis a runs along along[a], forwards (1) or backwards (-1) */
  int64_t first[3];           /* its first point, along the other's axes */
  double shift;               /* the most that a point lies off */
} lattice_place;

/* False unless all its points lie on points of the whole. */
bool idepth_place_within(const idepth_grid* whole, const idepth_grid* part, double tolerance,
                         lattice_place* place);

idepth_crop idepth_crop_of(const idepth_grid* whole, const idepth_grid* part,
                           const lattice_place* place, bool on_cells);

/* The first and the last index that a part takes along one of the whole's axes. */
idepth_span idepth_reach_of(const idepth_grid* part, const lattice_place* place, int axis);

/* The least box of an image's lattice that holds these images. False if it is absurdly large. */
bool idepth_cover_images(const idepth_grid* base, const idepth_grid* images, int64_t count,
                         double tolerance, idepth_grid* cover);

/* The ticks of all these lattices; of near ones, that of parts[base]. `merged->point_count` is 0
 * if one has none. */
idepth_status idepth_merge_ticks(const idepth_grid* parts, int64_t count, int64_t base,
                                 double tolerance, memory_pool* pool, idepth_grid* merged);

#endif
