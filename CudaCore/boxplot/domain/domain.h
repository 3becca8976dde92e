/* The domain: the members that are in memory, on one weighted grid, as pieces for a sweep.
 *
 *   members      what the caller has described
 *   grid_plan    which grid they share: the reference member's, or a lattice around all
 *   common_grid  its pieces, and the cells of them that count
 *   router       each member's way onto it, which route moves the values along
 *   weights      what its locations weigh
 *
 * A member may show that the plan will not do. Placing then ends with the revision that it wants,
 * and whoever loads the members revises the plan and starts over. */
#ifndef IDEPTH_DOMAIN_H
#define IDEPTH_DOMAIN_H

#include "router.h"
#include "weights.h"

typedef struct ensemble_domain {
  member_set members;
  grid_plan plan;
  common_grid grid;
  uint64_t grid_count; /* so far, which gives each its version */
  mesh_sources meshes;

  /* These hold for as long as the plan does. */
  memory_pool notes;
  uint8_t* shifted; /* the members that the tolerance lets pass */
  bool has_crops;   /* a member is an image with fewer points than the grid */

  memory_pool given_memory;
  idepth_array* given_weights; /* the reference member's, on each piece */
  memory_pool value_memory;
  idepth_array* values; /* [piece][member] */
  memory_pool weight_memory;
  piece_weights* weights;
  idepth_piece* pieces;
} ensemble_domain;

/* Goes back to the first plan, for an ensemble of `member_count`. The grid stays for now. */
idepth_status idepth_start_plan(ensemble_domain* domain, int64_t member_count);

/* Brings domain->members onto the grid. If they include the reference member, it is chosen anew. */
idepth_status idepth_place_members(update_run* run, ensemble_domain* domain, move_rules moves,
                                   grid_revision* wanted);

/* See idepth_weigh_grid. It must follow the placing of the reference member. */
idepth_status idepth_weigh_domain(update_run* run, ensemble_domain* domain, bool first_copies_only);

void idepth_warn_of_domain(update_run* run, const ensemble_domain* domain, int64_t member_count);

/* Drops all but the count of grids. */
void idepth_clear_domain(ensemble_domain* domain);

#endif
