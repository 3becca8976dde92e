#include "common_grid.h"

#include "lattice.h"
#include "piece_overlaps.h"

static const char* cell_words(update_run* run, const idepth_grid* piece, int64_t cell,
                              int64_t member) {
  const idepth_host* host = run->input->host;
  const int type = piece->types[cell];
  return idepth_words(run, "Cell %.0f of member %s, a %s (type %d),", (double)cell,
                      idepth_quoted_member(run, member),
                      host ? host->name_cell_type(type) : "VTK cell", type);
}

idepth_status idepth_check_piece(update_run* run, const idepth_grid* piece, int64_t member,
                                 idepth_grid_facts* facts) {
  *facts = (idepth_grid_facts){sizeof *facts};
  const idepth_status status = idepth_check_grid(piece, &run->working, facts);
  if (status != IDEPTH_ERROR_CELL)
    return status;
  const int64_t cell = facts->invalid_cell;
  return idepth_refuse(run, ABOUT_MEMBER(IDEPTH_BAD_CELL, member, cell, piece->types[cell]),
                       "Write the mesh again, or mend the filter that made it.",
                       "%s has points or faces that do not fit its type or do not exist.",
                       cell_words(run, piece, cell, member));
}

idepth_status idepth_refuse_shapeless(update_run* run, const common_grid* grid, int64_t piece,
                                      int64_t cell, const char* work, const char* remedy) {
  const idepth_grid* mesh = grid->pieces[piece].grid;
  const uint8_t type = mesh->types[cell];
  const char* fault = idepth_is_curved(type)
                          ? "the number of its points fits no degree up to 20, or not the one that "
                            "the attribute HigherOrderDegrees gives"
                      : type == CELL_POLYHEDRON ? "its faces do not close"
                                                : "VTK defines no shape for this type";
  return idepth_refuse(run, ABOUT_MEMBER(IDEPTH_BAD_CELL, grid->member, cell, type), remedy,
                       "%s cannot be %s: %s.", cell_words(run, mesh, cell, grid->member), work,
                       fault);
}

static idepth_status copy_ticks(common_grid* grid, idepth_grid* lattice) {
  for (int axis = 0; lattice->kind == IDEPTH_RECTILINEAR && axis < 3; axis++) {
    double* ticks;
    ALLOCATE(&grid->memory, ticks, lattice->dimensions[axis]);
    for (int64_t k = 0; k < lattice->dimensions[axis]; k++)
      ticks[k] = idepth_tick(lattice, axis, k);
    lattice->coordinates[axis] = (idepth_array){ticks, IDEPTH_FLOAT64};
  }
  return IDEPTH_OK;
}

static idepth_status remove_hiding(common_grid* grid, idepth_member_piece* piece, bool on_cells) {
  if (!idepth_has_ghosts(piece, on_cells, hidden_bit(on_cells)))
    return IDEPTH_OK;
  const int64_t count = location_count(piece->grid, on_cells);
  uint8_t* ghosts;
  ALLOCATE(&grid->memory, ghosts, count);
  for (int64_t x = 0; x < count; x++)
    ghosts[x] = piece->ghosts[on_cells][x] & ~hidden_bit(on_cells);
  piece->ghosts[on_cells] = ghosts;
  return IDEPTH_OK;
}

static idepth_status take_pieces(update_run* run, idepth_piece_list lasting, common_grid* grid) {
  TRY(idepth_adopt_member_pieces(lasting, &grid->memory, &grid->given));
  const int64_t count = grid->piece_count = lasting.count;
  ALLOCATE(&grid->memory, grid->pieces, count);
  ALLOCATE(&grid->memory, grid->facts, count);
  ALLOCATE(&grid->memory, grid->excluded_cells, count);
  ALLOCATE(&grid->memory, grid->edges.of_piece, count);
  grid->edges.memory = &grid->memory;
  for (int64_t p = 0; p < count; p++) {
    const idepth_member_piece* given = grid->given + p;
    if (grid->purpose.is_enlarged)
      TRY(copy_ticks(grid, (idepth_grid*)given->grid));
    grid->pieces[p] = (idepth_member_piece){.grid = given->grid,
                                            .ghosts = {given->ghosts[0], given->ghosts[1]},
                                            .true_sizes = given->true_sizes,
                                            .kind_name = given->kind_name};
    for (int on_cells = 0; grid->purpose.shows_hidden && on_cells < 2; on_cells++)
      TRY(remove_hiding(grid, grid->pieces + p, on_cells));
    TRY(idepth_check_piece(run, given->grid, grid->member, grid->facts + p));
  }
  return IDEPTH_OK;
}

static idepth_status agree_on_traits(process_team* owners, common_grid* grid) {
  enum { DIMENSION, GEOGRAPHIC, NO_IMAGE, MESH, TRAIT_COUNT };
  double traits[TRAIT_COUNT] = {0}, piece_count = (double)grid->piece_count;
  for (int64_t p = 0; p < grid->piece_count; p++) {
    traits[DIMENSION] = greater(traits[DIMENSION], grid->facts[p].highest_dimension);
    traits[GEOGRAPHIC] += grid->given[p].geographic != 0;
    traits[NO_IMAGE] += grid->given[p].grid->kind != IDEPTH_IMAGE;
    traits[MESH] += grid->given[p].grid->kind == IDEPTH_MESH;
  }
  TRY(team_max(owners, traits, TRAIT_COUNT));
  TRY(team_sum(owners, &piece_count, 1));
  grid->dimension = (int)traits[DIMENSION];
  grid->geographic = traits[GEOGRAPHIC] > 0;
  grid->has_only_images = traits[NO_IMAGE] == 0;
  grid->has_meshes = traits[MESH] > 0 && grid->dimension > 0;
  grid->all_piece_count = (int64_t)piece_count;
  return IDEPTH_OK;
}

static idepth_status exclude_cells(update_run* run, common_grid* grid, int64_t p) {
  const idepth_member_piece* piece = grid->pieces + p;
  uint8_t *hidden_points, **excluded = grid->excluded_cells + p;
  SCRATCH(scratch);
  TRY(idepth_ghost_flags(piece, true, REPLACED_CELL | IDEPTH_HIDDEN_CELL, &grid->memory, excluded));
  TRY(idepth_ghost_flags(piece, false, IDEPTH_HIDDEN_POINT, &scratch, &hidden_points));
  if (!hidden_points && grid->facts[p].lowest_dimension >= grid->dimension)
    return IDEPTH_OK;
  NEED_FLAGS(&grid->memory, *excluded, piece->grid->cell_count);
  return idepth_flag_cells(piece->grid, grid->dimension, hidden_points, &run->working, *excluded);
}

static idepth_status gather_bounds(process_team* owners, common_grid* grid) {
  SCRATCH(scratch);
  double* own;
  ALLOCATE(&scratch, own, 6 * grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++)
    TRY(idepth_grid_bounds(grid->pieces[p].grid, own + 6 * p));
  joined_numbers all;
  TRY(idepth_team_join(owners, own, 6 * grid->piece_count, false, &grid->memory, &all));
  grid->bounds = all.values;
  grid->first_piece = all.starts[team_rank(owners)] / 6;
  return IDEPTH_OK;
}

/* A cell counts only in the first piece that has it. */
static idepth_status exclude_repeated_cells(update_run* run, common_grid* grid) {
  SCRATCH(scratch);
  piece_overlap overlap;
  TRY(idepth_find_overlap(run, grid, true, &scratch, &overlap));
  for (const location_copy* copy = overlap.copies; copy < overlap.copies + overlap.count; copy++)
    if (overlap.first_pieces[copy->group] != grid->first_piece + copy->piece) {
      NEED_FLAGS(&grid->memory, grid->excluded_cells[copy->piece],
                 grid->pieces[copy->piece].grid->cell_count);
      grid->excluded_cells[copy->piece][copy->id] = 1;
    }
  return IDEPTH_OK;
}

static idepth_status find_turn(common_grid* grid) {
  const idepth_grid* map = grid->pieces->grid;
  SCRATCH(scratch);
  double* longitudes;
  ALLOCATE(&scratch, longitudes, map->dimensions[0]);
  for (int64_t k = 0; k < map->dimensions[0]; k++)
    longitudes[k] = idepth_tick(map, 0, k);
  grid->turn = idepth_find_turn(longitudes, map->dimensions[0]);
  return IDEPTH_OK;
}

idepth_status idepth_build_grid(update_run* run, idepth_piece_list lasting, grid_purpose purpose,
                                int64_t member, uint64_t version, common_grid* grid) {
  *grid = (common_grid){.version = version, .purpose = purpose, .member = member};
  TRY(take_pieces(run, lasting, grid));
  TRY(agree_on_traits(owners_of(grid, run), grid));
  for (int64_t p = 0; p < grid->piece_count; p++)
    TRY(exclude_cells(run, grid, p));
  if (is_in_pieces(grid)) {
    TRY(gather_bounds(owners_of(grid, run), grid));
    return exclude_repeated_cells(run, grid);
  }
  const bool is_plain_map =
      grid->geographic && grid->piece_count > 0 && idepth_has_ticks(grid->pieces->grid, 0);
  return is_plain_map ? find_turn(grid) : IDEPTH_OK;
}

void idepth_drop_grid(common_grid* grid) {
  idepth_clear_pool(&grid->memory);
  *grid = (common_grid){0};
}

idepth_status idepth_whole_bounds(update_run* run, const common_grid* grid, double bounds[6]) {
  for (int side = 0; side < 6; side++)
    bounds[side] = side % 2 ? -INFINITY : INFINITY;
  if (!is_in_pieces(grid) && grid->piece_count > 0)
    TRY(idepth_grid_bounds(grid->pieces->grid, bounds));
  for (int64_t k = 0; is_in_pieces(grid) && k < 6 * grid->all_piece_count; k++)
    bounds[k % 6] = (k % 2 ? greater : lesser)(grid->bounds[k], bounds[k % 6]);
  return idepth_team_widen_box(owners_of(grid, run), bounds);
}
