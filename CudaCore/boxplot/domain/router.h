/* Finds the cheapest way onto the common grid for each member, as far as the settings allow. In
 * order: it is there already; it is a crop of the lattice; it lies off by less than the tolerance;
 * it is the same mesh, numbered or cut otherwise; it must be resampled. Nothing here is exchanged
 * with other processes. */
#ifndef IDEPTH_ROUTER_H
#define IDEPTH_ROUTER_H

#include "grid_plan.h"
#include "route.h"

typedef struct member_router {
  const common_grid* grid;
  const member_set* members;
  const grid_plan* plan;
  mesh_sources* meshes;
  move_rules moves;
  /* The grid's pieces, or the reference member's equal ones: others often share their arrays. */
  idepth_piece_list pieces;
  uint8_t** hidden; /* in each piece of the grid; NULL if it hides nothing */
} member_router;

/* Completes a router that has the fields up to `pieces`. */
idepth_status idepth_start_router(update_run* run, memory_pool* pool, member_router* router);

typedef struct routed_member {
  grid_revision wanted; /* if there is one, the rest is not set */
  idepth_array* values; /* the caller's array, for each piece of the grid */
  bool shifted;
} routed_member;

idepth_status idepth_route_member(update_run* run, const member_router* router, int64_t index,
                                  memory_pool* pool, routed_member* result);

#endif
