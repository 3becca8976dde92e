#include "weights.h"

#include "lattice.h"
#include "repeated_points.h"

double* idepth_rewrite_weights(piece_weights* weights, int64_t count, memory_pool* pool) {
  double* values = idepth_allocate(pool, count, sizeof *values);
  if (values && weights->values.values)
    (void)idepth_rescale(weights->values, count, 1, 0, IDEPTH_FLOAT64, values);
  for (int64_t x = 0; values && !weights->values.values && x < count; x++)
    values[x] = 1;
  weights->values = (idepth_array){values, IDEPTH_FLOAT64};
  return values;
}

uint8_t* idepth_rewrite_excluded(piece_weights* weights, int64_t count, memory_pool* pool) {
  uint8_t* excluded = idepth_allocate(pool, count, 1);
  if (excluded && weights->excluded)
    memcpy(excluded, weights->excluded, (size_t)count);
  weights->excluded = excluded;
  return excluded;
}

/* Columns beyond a full turn show the first ones again. */
static idepth_status exclude_repeated_columns(const common_grid* grid, memory_pool* pool,
                                              piece_weights* weights) {
  const idepth_grid* map = grid->pieces->grid;
  const int64_t width = map->dimensions[0], own = grid->turn.columns;
  if (own == width)
    return IDEPTH_OK;
  uint8_t* excluded = idepth_rewrite_excluded(weights, map->point_count, pool);
  for (int64_t row = 0; excluded && row < map->point_count; row += width)
    memset(excluded + row + own, 1, (size_t)(width - own));
  return excluded ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

/* The columns beside the seam of a rectilinear map have only one of their two cells. */
static void add_seam_shares(const common_grid* grid, double* shares) {
  const idepth_grid* map = grid->pieces->grid;
  const int64_t last = map->dimensions[0] - 1;
  const double west = idepth_tick(map, 0, 1) - idepth_tick(map, 0, 0),
               east = idepth_tick(map, 0, last) - idepth_tick(map, 0, last - 1);
  for (int64_t row = 0; row < map->point_count; row += last + 1) {
    shares[row] *= 1 + grid->turn.gap / west;
    if (grid->turn.columns > last)
      shares[row + last] *= 1 + grid->turn.gap / east;
  }
}

static idepth_status start_weights(const common_grid* grid, memory_pool* pool,
                                   piece_weights** weights) {
  ALLOCATE(pool, *weights, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++)
    (*weights)[p] = (piece_weights){
        .scale = 1, .excluded = grid->purpose.on_cells ? grid->excluded_cells[p] : NULL};
  return IDEPTH_OK;
}

/* The values of an array on each piece; without any, 1. */
static idepth_status given_weights(update_run* run, common_grid* grid, const idepth_array* arrays,
                                   memory_pool* pool, piece_weights** weights) {
  TRY(start_weights(grid, pool, weights));
  for (int64_t p = 0; arrays && p < grid->piece_count; p++)
    (*weights)[p].values = arrays[p];
  if (grid->purpose.on_cells)
    return IDEPTH_OK;
  TRY(idepth_count_points_once(run, grid, !arrays, pool, *weights));
  return grid->turn.columns > 0 ? exclude_repeated_columns(grid, pool, *weights) : IDEPTH_OK;
}

static double voxel_size(const idepth_grid* image) {
  vec3 steps[3];
  int count = 0;
  for (int axis = 0; axis < 3; axis++)
    if (image->dimensions[axis] > 1)
      steps[count++] = vector_of(image->steps[axis]);
  return count == 3   ? fabs(triple(steps[0], steps[1], steps[2]))
         : count == 2 ? norm(cross(steps[0], steps[1]))
         : count == 1 ? norm(steps[0])
                      : 1;
}

static idepth_status measure_cells(update_run* run, common_grid* grid, int64_t p, double** sizes) {
  const idepth_grid piece = counted_cells(grid, p);
  ALLOCATE(&grid->memory, *sizes, piece_locations(grid, p));
  int64_t culprit = 0;
  const idepth_status status = (grid->purpose.on_cells ? idepth_cell_sizes : idepth_point_shares)(
      &piece, &run->working, *sizes, &culprit);
  return status != IDEPTH_ERROR_CELL
             ? status
             : idepth_refuse_shapeless(run, grid, p, culprit, "measured",
                                       "Set {Weighting} to Uniform, or mend the mesh.");
}

static idepth_status measure_piece(update_run* run, common_grid* grid, int64_t p,
                                   bool shares_cells) {
  const idepth_grid piece = counted_cells(grid, p);
  const int64_t count = piece_locations(grid, p);
  piece_weights* weights = grid->sizes + p;
  double* sizes = NULL;
  if (piece.kind == IDEPTH_IMAGE && !shares_cells) {
    weights->scale = voxel_size(&piece);
  } else if (grid->dimension > 0 || grid->facts[p].shapeless_cell >= 0) {
    TRY(measure_cells(run, grid, p, &sizes));
    weights->values = (idepth_array){sizes, IDEPTH_FLOAT64};
  }
  if (shares_cells && piece.excluded) {
    uint8_t* lone = idepth_rewrite_excluded(weights, count, &grid->memory);
    TRY(lone ? idepth_flag_lone_points(&piece, lone) : IDEPTH_ERROR_MEMORY);
  }
  if (shares_cells && sizes && grid->turn.columns > 0) {
    add_seam_shares(grid, sizes);
    TRY(exclude_repeated_columns(grid, &grid->memory, weights));
  }
  if (!grid->geographic)
    return IDEPTH_OK;
  sizes = sizes ? sizes : idepth_rewrite_weights(weights, count, &grid->memory);
  return sizes ? idepth_weigh_by_latitude(&piece, grid->purpose.on_cells, &run->working, sizes)
               : IDEPTH_ERROR_MEMORY;
}

/* Lengths, areas or volumes; on a map its true sizes, or else times cos(latitude). On a mesh each
 * copy of a point has the shares of its own cells, so none has to be matched. */
static idepth_status measure_grid(update_run* run, common_grid* grid) {
  SCRATCH(scratch);
  idepth_array* true_sizes;
  ALLOCATE(&scratch, true_sizes, grid->piece_count);
  bool lacks_true_sizes = false;
  for (int64_t p = 0; p < grid->piece_count; p++) {
    true_sizes[p] = grid->pieces[p].true_sizes;
    lacks_true_sizes |= !true_sizes[p].values;
  }
  TRY(idepth_team_any(owners_of(grid, run), &lacks_true_sizes));
  if (!lacks_true_sizes)
    return given_weights(run, grid, true_sizes, &grid->memory, &grid->sizes);
  const bool shares_cells = !grid->purpose.on_cells && has_weighted_copies(grid);
  TRY(shares_cells ? start_weights(grid, &grid->memory, &grid->sizes)
                   : given_weights(run, grid, NULL, &grid->memory, &grid->sizes));
  for (int64_t p = 0; p < grid->piece_count; p++)
    TRY(measure_piece(run, grid, p, shares_cells));
  return IDEPTH_OK;
}

static idepth_status zero_outside(update_run* run, const common_grid* grid, int64_t p,
                                  memory_pool* pool, piece_weights* weights, bool* any_inside) {
  const int64_t count = piece_locations(grid, p);
  uint8_t* inside;
  ALLOCATE(pool, inside, count);
  TRY((grid->geographic ? idepth_flag_within_on_globe : idepth_flag_within)(
      grid->pieces[p].grid, grid->purpose.on_cells, run->settings.region, &run->working, inside));
  *any_inside = *any_inside || memchr(inside, 1, (size_t)count);
  if (!weights->values.values) {
    weights->values = (idepth_array){inside, IDEPTH_UINT8};
    return IDEPTH_OK;
  }
  double* values = idepth_rewrite_weights(weights, count, pool);
  for (int64_t x = 0; values && x < count; x++)
    values[x] = inside[x] ? values[x] : 0;
  return values ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

static idepth_status keep_region(update_run* run, const common_grid* grid, memory_pool* pool,
                                 piece_weights* weights) {
  bool any_inside = false;
  for (int64_t p = 0; p < grid->piece_count; p++)
    TRY(zero_outside(run, grid, p, pool, weights + p, &any_inside));
  TRY(idepth_team_any(run->team, &any_inside));
  if (any_inside)
    return IDEPTH_OK;
  return idepth_refuse(run, ABOUT_SETTING, "Move the box onto the data, or turn {UseRegion} off.",
                       "The {Region} (%s) holds no %s of the grid.",
                       idepth_listed_numbers(run, run->settings.region, 6, 6),
                       grid->purpose.on_cells ? "cell centre" : "point");
}

idepth_status idepth_weigh_grid(update_run* run, common_grid* grid, const idepth_array* arrays,
                                bool first_copies_only, memory_pool* pool,
                                piece_weights** weights) {
  if (run->settings.weighting == IDEPTH_WEIGHTING_GEOMETRY) {
    if (!grid->sizes)
      TRY(measure_grid(run, grid));
    ALLOCATE(pool, *weights, grid->piece_count);
    memcpy(*weights, grid->sizes, (size_t)grid->piece_count * sizeof **weights);
  } else {
    TRY(given_weights(run, grid, arrays, pool, weights));
  }
  if (first_copies_only)
    TRY(idepth_keep_first_copies(run, grid, pool, *weights));
  return run->settings.use_region ? keep_region(run, grid, pool, *weights) : IDEPTH_OK;
}
