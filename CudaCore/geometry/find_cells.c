/* Finds the cells of up to eight outlines at once. Each point gets two bits an outline: whether it
 * is inside the outer boundary, and whether it is outside the inner one. A cell that has both among
 * its points is crossed or covered. */
#include "grid.h"
#include "shape.h"

#include <float.h>

enum { AT_ONCE = 8 };

typedef struct cell_search {
  const idepth_grid* grid;
  const idepth_outline* outlines;
  int count;
  float level;
  idepth_span points; /* that have bits */
  uint16_t* bits;
  idepth_span units; /* to look through: cells of a mesh, else rows of cells */
  int64_t chunk_size;
  id_list* lists; /* [chunk][outline] */
} cell_search;

static idepth_status classify_points(void* context, idepth_span chunk) {
  const cell_search* search = context;
  const float level = search->level;
  uint16_t* restrict bits = search->bits + chunk.begin;
  memset(bits, 0, (size_t)(chunk.end - chunk.begin) * sizeof *bits);
  for (int k = 0; k < search->count; k++) {
    const idepth_outline* outline = search->outlines + k;
    const int64_t first = search->points.begin + chunk.begin;
    const float* outer = outline->outer + first;
    const uint16_t inside = (uint16_t)(1 << k), outside = (uint16_t)(inside << AT_ONCE);
    const uint16_t beyond = outline->inner ? 0 : outside;
    for (int64_t x = 0; x < chunk.end - chunk.begin; x++)
      bits[x] |= outer[x] >= level ? inside : beyond;
    for (int64_t x = 0; outline->inner && x < chunk.end - chunk.begin; x++)
      bits[x] |= outline->inner[first + x] < level ? outside : 0;
  }
  return IDEPTH_OK;
}

static bool has_values(const idepth_grid* grid, const idepth_outline* outline, int64_t index) {
  if (!outline->gaps)
    return true;
  grid_cell cell;
  load_cell(grid, index, &cell);
  const float wanted = outline->inner ? 0 : outline->gaps[cell_point(&cell, 0)];
  for (int64_t k = 0; k < cell.count; k++)
    if (outline->gaps[cell_point(&cell, k)] != wanted)
      return false;
  return true;
}

static void list_cell(const cell_search* search, int64_t cell, unsigned outlines, id_list* lists) {
  for (; outlines && cell_counts(search->grid, cell); outlines &= outlines - 1) {
    const int k = __builtin_ctz(outlines);
    const idepth_outline* outline = search->outlines + k;
    if (!(outline->excluded && outline->excluded[cell]) && has_values(search->grid, outline, cell))
      push_id(lists + k, cell);
  }
}

/* A centre that a cell lacks passes its nodes by at most three times the largest sag of an edge.
 * Returns the field's highest value in the cell, or with a sign of -1 its lowest. */
static double extreme_with_centres(const grid_cell* cell, const float* field, double sign) {
  const cell_shape* shape = cell->type->shape;
  double extreme = -INFINITY, sag = 0;
  for (int64_t n = 0; n < cell->count; n++)
    extreme = greater(sign * field[cell_point(cell, n)], extreme);
  for (int e = 0; e < shape->edge_count; e++) {
    const double ends = (double)field[cell_point(cell, shape->edges[e].from)] +
                        field[cell_point(cell, shape->edges[e].to)];
    sag = greater(sign * (field[cell_point(cell, shape->corner_count + e)] - ends / 2), sag);
  }
  return sign * (extreme + 3 * sag);
}

static unsigned bits_with_centres(const cell_search* search, int64_t index) {
  grid_cell cell;
  unsigned bits = 0;
  load_cell(search->grid, index, &cell);
  for (int k = 0; k < search->count; k++) {
    const float *outer = search->outlines[k].outer, *inner = search->outlines[k].inner;
    bits |= (unsigned)(extreme_with_centres(&cell, outer, 1) >= search->level) << k;
    bits |= (unsigned)(extreme_with_centres(&cell, inner ? inner : outer, -1) < search->level)
            << (k + AT_ONCE);
  }
  return bits;
}

ALWAYS_INLINE void search_mesh_as(idepth_type type, const cell_search* search, idepth_span cells) {
  const idepth_array offsets = search->grid->offsets,
                     ids = {search->grid->connectivity.values, type};
  const uint8_t* types = search->grid->types;
  const uint16_t* bits = search->bits;
  id_list* lists = search->lists + cells.begin / search->chunk_size * search->count;
  for (int64_t cell = cells.begin, k = integer_at(&offsets, cell); cell < cells.end; cell++) {
    const int64_t end = integer_at(&offsets, cell + 1);
    unsigned seen = 0;
    for (; k + 4 <= end; k += 4)
      seen |= bits[integer_at(&ids, k)] | bits[integer_at(&ids, k + 1)] |
              bits[integer_at(&ids, k + 2)] | bits[integer_at(&ids, k + 3)];
    for (; k < end; k++)
      seen |= bits[integer_at(&ids, k)];
    if (idepth_cell_types[types[cell]].lacks_centres)
      seen = bits_with_centres(search, cell);
    if (seen & seen >> AT_ONCE)
      list_cell(search, cell, seen & seen >> AT_ONCE, lists);
  }
}

static idepth_status search_mesh(void* context, idepth_span cells) {
  const cell_search* search = context;
  if (search->grid->connectivity.type == IDEPTH_INT32)
    search_mesh_as(IDEPTH_INT32, search, cells);
  else
    search_mesh_as(IDEPTH_INT64, search, cells);
  return IDEPTH_OK;
}

static int64_t first_point_of_row(const idepth_grid* grid, int64_t row) {
  const int64_t ny = cells_along(grid, 1);
  return (row / ny * grid->dimensions[1] + row % ny) * grid->dimensions[0];
}

static idepth_status search_rows(void* context, idepth_span rows) {
  enum { RUN = 64 };
  const cell_search* search = context;
  const int64_t *size = search->grid->dimensions, nx = cells_along(search->grid, 0);
  const int64_t dx = size[0] > 1, dy = size[1] > 1 ? size[0] : 0;
  const int64_t dz = size[2] > 1 ? size[0] * size[1] : 0;
  id_list* lists = search->lists + rows.begin / search->chunk_size * search->count;
  for (int64_t row = search->units.begin + rows.begin; row < search->units.begin + rows.end;
       row++) {
    const uint16_t* start =
        search->bits + (first_point_of_row(search->grid, row) - search->points.begin);
    for (int64_t first = 0; first < nx; first += RUN) {
      const int64_t count = min64(RUN, nx - first);
      const uint16_t *near = start + first, *far = near + dz;
      uint16_t found[RUN], any = 0;
      for (int64_t x = 0; x < count; x++) {
        const uint16_t seen = near[x] | near[x + dx] | near[x + dy] | near[x + dx + dy] | far[x] |
                              far[x + dx] | far[x + dy] | far[x + dx + dy];
        any |= found[x] = seen & seen >> AT_ONCE;
      }
      for (int64_t x = 0; any && x < count; x++)
        if (found[x])
          list_cell(search, row * nx + first + x, found[x], lists);
    }
  }
  return IDEPTH_OK;
}

/* Cells whose points are all 0 have no outline, so whole layers of them are left out. */
static void narrow_search(cell_search* search) {
  const idepth_grid* grid = search->grid;
  idepth_span span = {grid->point_count, 0};
  for (int k = 0; k < search->count; k++) {
    const idepth_span own = search->outlines[k].span;
    if (own.begin < own.end)
      span = (idepth_span){min64(span.begin, own.begin), max64(span.end, own.end)};
  }
  if (span.begin >= span.end)
    return;
  if (grid->kind == IDEPTH_MESH) {
    search->points = (idepth_span){0, grid->point_count};
    search->units = (idepth_span){0, grid->cell_count};
    return;
  }
  const int axis = grid->dimensions[2] > 1 ? 2 : 1;
  const int64_t layer = grid->point_count / grid->dimensions[axis];
  const int64_t rows_a_layer = axis == 2 ? cells_along(grid, 1) : 1;
  const int64_t first = max64(0, span.begin / layer - 1);
  const int64_t end = min64(cells_along(grid, axis), ceil_div(span.end, layer));
  search->points = (idepth_span){first * layer, min64(grid->point_count, (end + 1) * layer)};
  search->units = (idepth_span){first * rows_a_layer, end * rows_a_layer};
  search->chunk_size = ceil_div(4 * CHUNK, grid->dimensions[0]);
}

static idepth_status search_cells(const idepth_grid* grid, float level,
                                  const idepth_execution* execution, idepth_outline* outlines,
                                  int count) {
  cell_search search = {grid, outlines, count, level, .chunk_size = CHUNK};
  narrow_search(&search);
  const int64_t points = search.points.end - search.points.begin;
  const int64_t units = search.units.end - search.units.begin;
  const int64_t chunks = ceil_div(units, search.chunk_size);
  search.bits = malloc((size_t)(points + 1) * sizeof *search.bits);
  search.lists = new_array(chunks * count, sizeof(id_list));
  idepth_status status = search.bits && search.lists ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
  if (status == IDEPTH_OK)
    status = idepth_for_chunks(execution, points, CHUNK, classify_points, &search);
  if (status == IDEPTH_OK)
    status = idepth_for_chunks(execution, units, search.chunk_size,
                               grid->kind == IDEPTH_MESH ? search_mesh : search_rows, &search);
  for (int k = 0; status == IDEPTH_OK && k < count; k++) {
    outlines[k].cells =
        join_ids(search.lists + (chunks > 0 ? k : 0), chunks, count, &outlines[k].cell_count);
    status = outlines[k].cells ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
  }
  free(search.bits);
  free_id_lists(search.lists, chunks * count);
  return status;
}

idepth_status idepth_find_cells(const idepth_grid* their_grid, double level,
                                const idepth_execution* execution, idepth_outline* outlines,
                                int32_t outline_count) {
  idepth_grid grid;
  TRY(idepth_adopt_grid(their_grid, &grid));
  if (outline_count < 0 || (outline_count > 0 && !outlines) || !(fabs(level) <= FLT_MAX))
    return IDEPTH_ERROR_ARGUMENT;
  idepth_status status = IDEPTH_OK;
  for (int32_t k = 0; k < outline_count; k++) {
    outlines[k].cells = NULL;
    if (!outlines[k].outer || outlines[k].span.begin < 0 || outlines[k].span.end > grid.point_count)
      status = IDEPTH_ERROR_ARGUMENT;
  }
  for (int32_t first = 0; status == IDEPTH_OK && first < outline_count; first += AT_ONCE)
    status = search_cells(&grid, idepth_float_at_least(level), execution, outlines + first,
                          (int)min64(AT_ONCE, outline_count - first));
  for (int32_t k = 0; status != IDEPTH_OK && k < outline_count; k++) {
    free(outlines[k].cells);
    outlines[k].cells = NULL;
    outlines[k].cell_count = 0;
  }
  return status;
}
