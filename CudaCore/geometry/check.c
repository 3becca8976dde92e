/* Whether a mesh can be read safely, and which kinds of cells it has. */
#include "patches.h"

typedef struct mesh_check {
  const idepth_grid* grid;
  _Atomic int64_t invalid_cell, shapeless_cell;
  _Atomic bool has_type[256];
} mesh_check;

static bool are_points(const idepth_grid* grid, const idepth_array* ids, idepth_span span) {
  bool outside = false;
  for (int64_t k = span.begin; k < span.end; k++)
    outside |= (uint64_t)integer_at(ids, k) >= (uint64_t)grid->point_count;
  return !outside;
}

static bool has_valid_faces(const idepth_grid* grid, int64_t cell) {
  int64_t next = grid->face_starts && grid->faces ? grid->face_starts[cell] : -1;
  if (next < 0 || next >= grid->faces_size)
    return false;
  for (int64_t left = grid->faces[next++]; left > 0; left--) {
    const int64_t size = next < grid->faces_size ? grid->faces[next++] : -1;
    if (size < 0 || size > grid->faces_size - next ||
        !are_points(grid, &(idepth_array){grid->faces, IDEPTH_INT64},
                    (idepth_span){next, next + size}))
      return false;
    next += size;
  }
  return true;
}

static bool is_valid_cell(const idepth_grid* grid, int64_t cell) {
  const cell_type* type = &idepth_cell_types[grid->types[cell]];
  const idepth_span span = {integer_at(&grid->offsets, cell), integer_at(&grid->offsets, cell + 1)};
  if (span.begin < 0 || span.end < span.begin || span.end > grid->connectivity_size)
    return false;
  const int64_t count = span.end - span.begin;
  return (type->point_count ? count == type->point_count
                            : !type->shape || count >= type->shape->corner_count) &&
         are_points(grid, &grid->connectivity, span) &&
         (grid->types[cell] != CELL_POLYHEDRON || has_valid_faces(grid, cell));
}

static bool has_shape(const idepth_grid* grid, int64_t index) {
  const cell_family family = idepth_cell_types[grid->types[index]].family;
  if (family != FAMILY_CURVED && family != FAMILY_CURVED_POLYGON)
    return family != FAMILY_UNKNOWN;
  grid_cell cell;
  cell_kind kind;
  load_cell(grid, index, &cell);
  return family == FAMILY_CURVED ? idepth_find_kind(grid, &cell, &kind) : cell.count % 2 == 0;
}

static idepth_status check_cells(void* context, idepth_span cells) {
  mesh_check* check = context;
  const idepth_grid grid = *check->grid;
  for (int64_t cell = cells.begin; cell < cells.end; cell++) {
    if (!is_valid_cell(&grid, cell))
      keep_lowest(&check->invalid_cell, cell);
    else if (!has_shape(&grid, cell))
      keep_lowest(&check->shapeless_cell, cell);
    if (!check->has_type[grid.types[cell]])
      check->has_type[grid.types[cell]] = true;
  }
  return IDEPTH_OK;
}

static idepth_status check_mesh(const idepth_grid* grid, const idepth_execution* execution,
                                idepth_grid_facts* facts) {
  mesh_check check = {grid, INT64_MAX, INT64_MAX};
  TRY(idepth_for_chunks(execution, grid->cell_count, CHUNK, check_cells, &check));
  for (int code = 0; code < 256; code++) {
    const cell_type* type = &idepth_cell_types[code];
    if (!check.has_type[code] || type->family == FAMILY_UNKNOWN)
      continue;
    facts->lowest_dimension = (int32_t)min64(facts->lowest_dimension, type->dimension);
    facts->highest_dimension = (int32_t)max64(facts->highest_dimension, type->dimension);
    facts->has_curved_cells |= idepth_is_curved((uint8_t)code);
  }
  facts->shapeless_cell = check.shapeless_cell < INT64_MAX ? check.shapeless_cell : -1;
  facts->invalid_cell = check.invalid_cell < INT64_MAX ? check.invalid_cell : -1;
  return facts->invalid_cell < 0 ? IDEPTH_OK : IDEPTH_ERROR_CELL;
}

idepth_status idepth_check_grid(const idepth_grid* their_grid, const idepth_execution* execution,
                                idepth_grid_facts* their_facts) {
  idepth_grid grid;
  idepth_grid_facts facts;
  TRY(idepth_adopt_grid(their_grid, &grid));
  TRY(their_facts ? adopt(&facts, sizeof facts, their_facts) : IDEPTH_ERROR_ARGUMENT);
  facts = (idepth_grid_facts){facts.struct_size, 3, 0, 0, -1, -1};
  idepth_status status = IDEPTH_OK;
  if (grid.kind == IDEPTH_MESH)
    status = check_mesh(&grid, execution, &facts);
  else
    facts.lowest_dimension = facts.highest_dimension = structured_dimension(&grid);
  memcpy(their_facts, &facts, (size_t)min64((int64_t)facts.struct_size, sizeof facts));
  return status;
}
