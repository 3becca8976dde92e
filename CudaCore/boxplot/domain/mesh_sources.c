#include "mesh_sources.h"

/* Beyond this, meshes are searched again, so that streaming stays within memory. */
#define MOST_KNOWN_BYTES 1e9

/* Pieces without their ghosts and refined cells; once checked, also without lower cells. */
typedef struct bare_mesh {
  int64_t count;
  idepth_grid* grids;
  const idepth_grid** pointers;
  bool has_curved_cells;
} bare_mesh;

static idepth_status strip_mesh(idepth_piece_list pieces, memory_pool* pool, bare_mesh* mesh) {
  *mesh = (bare_mesh){pieces.count};
  ALLOCATE(pool, mesh->grids, pieces.count);
  ALLOCATE(pool, mesh->pointers, pieces.count);
  for (int64_t p = 0; p < pieces.count; p++) {
    uint8_t* replaced;
    TRY(idepth_ghost_flags(pieces.at + p, true, REPLACED_CELL, pool, &replaced));
    mesh->grids[p] = without_cells(pieces.at[p].grid, replaced);
    mesh->pointers[p] = mesh->grids + p;
  }
  return IDEPTH_OK;
}

static idepth_status check_mesh(update_run* run, int64_t member, memory_pool* pool,
                                bare_mesh* mesh) {
  idepth_grid_facts* facts;
  ALLOCATE(pool, facts, mesh->count);
  int32_t dimension = 0;
  for (int64_t p = 0; p < mesh->count; p++) {
    TRY(idepth_check_piece(run, mesh->grids + p, member, facts + p));
    dimension = (int32_t)max64(dimension, facts[p].highest_dimension);
    mesh->has_curved_cells |= facts[p].has_curved_cells;
  }
  for (int64_t p = 0; p < mesh->count; p++) {
    idepth_grid* grid = mesh->grids + p;
    uint8_t* skipped = (uint8_t*)grid->excluded;
    if (facts[p].lowest_dimension >= dimension)
      continue;
    NEED_FLAGS(pool, skipped, grid->cell_count);
    TRY(idepth_flag_cells(grid, dimension, NULL, &run->working, skipped));
    grid->excluded = skipped;
  }
  return IDEPTH_OK;
}

void idepth_aim_sources(mesh_sources* sources, uint64_t grid_version, double tolerance,
                        bool resamples) {
  if (sources->grid_version == grid_version && sources->tolerance == tolerance &&
      sources->resamples == resamples)
    return;
  idepth_free_index(sources->index);
  idepth_clear_pool(&sources->memory);
  *sources = (mesh_sources){.grid_version = grid_version,
                            .tolerance = tolerance,
                            .resamples = resamples,
                            .searches = sources->searches};
}

static idepth_status index_grid(update_run* run, mesh_sources* sources, const common_grid* grid) {
  bare_mesh mesh;
  TRY(strip_mesh(grid_pieces(grid), &sources->memory, &mesh));
  TRY(check_mesh(run, grid->member, &sources->memory, &mesh));
  return idepth_index_grid(mesh.pointers, mesh.count, &sources->index);
}

/* So that values are interpolated between all nodes, and not just the corners. */
static idepth_status straighten(update_run* run, const member_set* members, int64_t index,
                                memory_pool* pool, bare_mesh* mesh) {
  idepth_piece_list theirs;
  idepth_member_piece* straight;
  TRY(status_of_callback(run->input->host->straighten(run->input->context, index, &theirs)));
  TRY(idepth_adopt_member_pieces(theirs, pool, &straight));
  TRY(strip_mesh((idepth_piece_list){straight, theirs.count}, pool, mesh));
  return check_mesh(run, members->first + index, pool, mesh);
}

static idepth_status search(update_run* run, mesh_sources* sources, const member_set* members,
                            int64_t index, memory_pool* scratch, bare_mesh* mesh,
                            known_sources* result) {
  const bool on_cells = members->told.on_cells;
  sources->searches++;
  TRY(check_mesh(run, members->first + index, scratch, mesh));
  TRY(idepth_match_grid(sources->index, mesh->pointers, mesh->count, on_cells, sources->tolerance,
                        &run->working, &result->match, &result->found));
  if (result->match.same || !sources->resamples)
    return IDEPTH_OK;
  if (mesh->has_curved_cells && !on_cells && run->input->host)
    TRY(straighten(run, members, index, scratch, mesh));
  return idepth_interpolate_grid(sources->index, mesh->pointers, mesh->count, on_cells,
                                 result->linear, sources->tolerance, &run->working, &result->found);
}

static double bytes_of(const idepth_sources* found) {
  return 8 * (double)found->count + (found->starts ? 12 * (double)found->starts[found->count] : 0);
}

idepth_status idepth_find_sources(update_run* run, mesh_sources* sources, const common_grid* grid,
                                  const member_set* members, int64_t index, bool linear,
                                  memory_pool* scratch, const known_sources** result) {
  bare_mesh mesh;
  known_sources fresh = {.linear = linear, .earlier = sources->latest};
  TRY(strip_mesh(pieces_of(members, index), scratch, &mesh));
  for (int64_t p = 0; p < mesh.count; p++)
    TRY(idepth_fingerprint_grid(mesh.grids + p, &run->working, &fresh.fingerprint));
  for (*result = sources->latest; *result; *result = (*result)->earlier)
    if ((*result)->fingerprint == fresh.fingerprint &&
        ((*result)->linear == linear || (*result)->match.same))
      return IDEPTH_OK;

  if (!sources->index)
    TRY(index_grid(run, sources, grid));
  TRY(search(run, sources, members, index, scratch, &mesh, &fresh));
  const bool keeps = sources->known_bytes + bytes_of(&fresh.found) <= MOST_KNOWN_BYTES;
  memory_pool* pool = keeps ? &sources->memory : scratch;
  known_sources* known;
  TRY(TAKE_OVER(pool, fresh.found.ids, fresh.found.starts, fresh.found.weights));
  ALLOCATE(pool, known, 1);
  *known = fresh;
  *result = known;
  if (keeps) {
    sources->known_bytes += bytes_of(&fresh.found);
    sources->latest = known;
  }
  return IDEPTH_OK;
}
