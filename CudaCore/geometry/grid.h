/* The points and cells of any grid, and work on them in threads. */
#ifndef IDEPTH_GEOMETRY_GRID_H
#define IDEPTH_GEOMETRY_GRID_H

#include "cell_types.h"
#include "idepth_grid.h"
#include "lists.h"

#include <stdatomic.h>

/* Copies and checks a caller's grid, and fills in the counts of a structured one. */
idepth_status idepth_adopt_grid(const idepth_grid* theirs, idepth_grid* grid);

/* Calls `work` on threads, for [0, count) in chunks of `size`. Chunk k starts at k * size. */
typedef idepth_status (*chunk_function)(void* context, idepth_span chunk);
idepth_status idepth_for_chunks(const idepth_execution* execution, int64_t count, int64_t size,
                                chunk_function work, void* context);

enum { CHUNK = 8192 };

/* Lowers a number that threads share. */
static inline void keep_lowest(_Atomic int64_t* lowest, int64_t value) {
  int64_t seen = *lowest;
  while (value < seen && !atomic_compare_exchange_weak(lowest, &seen, value)) {
  }
}

static inline double real_at(const idepth_array* array, int64_t index) {
  index *= array_stride(array);
  return array->type == IDEPTH_FLOAT32 ? ((const float*)array->values)[index]
                                       : ((const double*)array->values)[index];
}

static inline int64_t integer_at(const idepth_array* array, int64_t index) {
  return array->type == IDEPTH_INT32 ? ((const int32_t*)array->values)[index]
                                     : ((const int64_t*)array->values)[index];
}

static inline int64_t location_count(const idepth_grid* grid, bool on_cells) {
  return on_cells ? grid->cell_count : grid->point_count;
}

static inline bool cell_counts(const idepth_grid* grid, int64_t cell) {
  return !grid->excluded || !grid->excluded[cell];
}

static inline int64_t cells_along(const idepth_grid* grid, int axis) {
  return max64(1, grid->dimensions[axis] - 1);
}

static inline int structured_dimension(const idepth_grid* grid) {
  return (grid->dimensions[0] > 1) + (grid->dimensions[1] > 1) + (grid->dimensions[2] > 1);
}

/* Many processors divide 32 bits three times faster than 64. */
static inline void split_index(int64_t index, int64_t nx, int64_t ny, int64_t at[3]) {
  const bool narrow = (index | nx | ny) >> 32 == 0;
  const int64_t row = narrow ? (uint32_t)index / (uint32_t)nx : index / nx;
  at[2] = narrow ? (uint32_t)row / (uint32_t)ny : row / ny;
  at[1] = row - at[2] * ny;
  at[0] = index - row * nx;
}

/* Of an image or a rectilinear grid. */
static inline vec3 lattice_point(const idepth_grid* grid, const int64_t at[3]) {
  const idepth_array* ticks = grid->coordinates;
  if (grid->kind == IDEPTH_RECTILINEAR)
    return (vec3){real_at(ticks, at[0]), real_at(ticks + 1, at[1]), real_at(ticks + 2, at[2])};
  vec3 point = vector_of(grid->origin);
  for (int axis = 0; axis < 3; axis++)
    point = plus(point, times((double)at[axis], vector_of(grid->steps[axis])));
  return point;
}

static inline bool is_lattice(const idepth_grid* grid) {
  return grid->kind == IDEPTH_IMAGE || grid->kind == IDEPTH_RECTILINEAR;
}

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Of any other grid, whose coordinates have this type. */
ALWAYS_INLINE vec3 stored_point(const idepth_grid* grid, idepth_type type, int64_t id) {
  const idepth_array* xyz = grid->coordinates;
  id *= array_stride(xyz);
  return (vec3){real_at(&(idepth_array){xyz[0].values, type}, id),
                real_at(&(idepth_array){xyz[1].values, type}, id),
                real_at(&(idepth_array){xyz[2].values, type}, id)};
}

ALWAYS_INLINE vec3 point_at(const idepth_grid* grid, int64_t id) {
  if (!is_lattice(grid))
    return stored_point(grid, grid->coordinates->type, id);
  int64_t at[3];
  split_index(id, grid->dimensions[0], grid->dimensions[1], at);
  return lattice_point(grid, at);
}

/* Pixels and voxels come in the order of quadrilaterals and hexahedra. Not to be copied. */
typedef struct grid_cell {
  int64_t index, count;
  uint8_t code;
  const cell_type* type;
  idepth_array ids;
  int64_t own_ids[8];
} grid_cell;

static inline int64_t cell_point(const grid_cell* cell, int64_t k) {
  return integer_at(&cell->ids, k);
}

static inline void load_structured_cell(const idepth_grid* grid, grid_cell* cell) {
  static const uint8_t codes[] = {CELL_VERTEX, CELL_LINE, CELL_QUAD, CELL_HEXAHEDRON};
  const int64_t* size = grid->dimensions;
  int64_t at[3], *ids = cell->own_ids;
  split_index(cell->index, cells_along(grid, 0), cells_along(grid, 1), at);
  const int64_t layer = size[0] * size[1], second = size[0] > 1 && size[1] > 1 ? size[0] : 0;
  ids[0] = at[2] * layer + at[1] * size[0] + at[0];
  ids[1] = ids[0] + 1; /* the first axis with cells has a stride of 1, whichever it is */
  ids[2] = ids[1] + (second ? second : layer);
  ids[3] = ids[2] - 1;
  for (int k = 0; k < 4; k++)
    ids[4 + k] = ids[k] + layer;
  cell->code = codes[structured_dimension(grid)];
  cell->count = idepth_cell_types[cell->code].point_count;
  cell->ids = (idepth_array){ids, IDEPTH_INT64};
}

static inline void load_mesh_cell(const idepth_grid* grid, grid_cell* cell) {
  const int64_t first = integer_at(&grid->offsets, cell->index);
  const idepth_type type = grid->connectivity.type;
  cell->count = integer_at(&grid->offsets, cell->index + 1) - first;
  cell->code = grid->types[cell->index];
  cell->ids = (idepth_array){
      (const char*)grid->connectivity.values + first * (type == IDEPTH_INT32 ? 4 : 8), type};
  if (cell->code != CELL_PIXEL && cell->code != CELL_VOXEL)
    return;
  for (int64_t k = 0; k < cell->count; k++)
    cell->own_ids[k] = cell_point(cell, k ^ (k >> 1 & 1));
  cell->ids = (idepth_array){cell->own_ids, IDEPTH_INT64};
}

static inline void load_cell(const idepth_grid* grid, int64_t index, grid_cell* cell) {
  cell->index = index;
  if (grid->kind == IDEPTH_MESH)
    load_mesh_cell(grid, cell);
  else
    load_structured_cell(grid, cell);
  cell->type = &idepth_cell_types[cell->code];
}

/* The cell's first points. Fastest with a constant count. */
ALWAYS_INLINE void gather_points(const idepth_grid* grid, const grid_cell* cell, int64_t count,
                                 vec3* points) {
  const idepth_type type = grid->coordinates->type;
  if (is_lattice(grid))
    for (int64_t k = 0; k < count; k++)
      points[k] = point_at(grid, cell_point(cell, k));
  else if (type == IDEPTH_FLOAT32)
    _Pragma("GCC unroll 8") for (int64_t k = 0; k < count; k++) points[k] =
        stored_point(grid, IDEPTH_FLOAT32, cell_point(cell, k));
  else
    _Pragma("GCC unroll 8") for (int64_t k = 0; k < count; k++) points[k] =
        stored_point(grid, IDEPTH_FLOAT64, cell_point(cell, k));
}

/* Replaces the list by the cell's points. Returns false if there is no memory for them. */
static inline bool load_points(const idepth_grid* grid, const grid_cell* cell,
                               vector_list* points) {
  if (!reserve_vectors(points, cell->count))
    return false;
  points->count = cell->count;
  gather_points(grid, cell, cell->count, points->at);
  return true;
}

#endif
