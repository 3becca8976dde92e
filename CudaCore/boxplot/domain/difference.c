#include "difference.h"

#include "flags.h"
#include "lattice.h"

#include <float.h>

typedef struct byte_comparison {
  const char *ours, *theirs;
  atomic_bool differ;
} byte_comparison;

static idepth_status compare_bytes(void* context, idepth_span span) {
  byte_comparison* bytes = context;
  if (!bytes->differ && memcmp(bytes->ours + span.begin, bytes->theirs + span.begin,
                               (size_t)(span.end - span.begin)) != 0)
    bytes->differ = true;
  return IDEPTH_OK;
}

/* On threads: members that were read apart each have a mesh, which may be many times their values.
 * Arrays of two layouts count as different. */
static idepth_status have_same_bytes(idepth_array ours, idepth_array theirs, int64_t count,
                                     const idepth_execution* execution, bool* same) {
  const bool alike = ours.type == theirs.type && array_stride(&ours) == array_stride(&theirs);
  *same = ours.values == theirs.values && (alike || !ours.values);
  if (*same || !alike || array_stride(&ours) != 1 || !ours.values || !theirs.values)
    return IDEPTH_OK;
  byte_comparison bytes = {ours.values, theirs.values, false};
  TRY(idepth_for_chunks(execution, count * type_size(ours.type), 1 << 22, compare_bytes, &bytes));
  *same = !bytes.differ;
  return IDEPTH_OK;
}

static idepth_status have_same_indices(idepth_array ours, idepth_array theirs, int64_t count,
                                       const idepth_execution* execution, bool* same) {
  if (ours.type == theirs.type)
    return have_same_bytes(ours, theirs, count, execution, same);
  *same = true;
  for (int64_t k = 0; k < count; k++)
    *same &= integer_at(&ours, k) == integer_at(&theirs, k);
  return IDEPTH_OK;
}

/* The largest difference of two arrays of reals, beyond what storing one as floats explains. */
static double largest_gap(const idepth_array* ours, const idepth_array* theirs, int64_t count) {
  if (ours->values == theirs->values || !ours->values || !theirs->values)
    return ours->values == theirs->values ? 0 : DBL_MAX;
  const double rounding = ours->type != theirs->type ? 6e-8 : 0;
  double gap = 0;
  for (int64_t k = 0; k < count; k++) {
    const double a = real_at(ours, k), b = real_at(theirs, k);
    if (a == b || (isnan(a) && isnan(b)))
      continue;
    const double excess = fabs(a - b) - rounding * fabs(a);
    gap = isnan(excess) ? DBL_MAX : greater(gap, excess);
  }
  return gap;
}

static double corner_gap(const idepth_grid* ours, const idepth_grid* theirs) {
  double gap = 0;
  for (int corner = 0; corner < 8; corner++) {
    int64_t at[3];
    for (int axis = 0; axis < 3; axis++)
      at[axis] = (corner >> axis & 1) * (ours->dimensions[axis] - 1);
    const double distance = norm(minus(lattice_point(ours, at), lattice_point(theirs, at)));
    gap = isnan(distance) ? DBL_MAX : greater(gap, distance);
  }
  return gap;
}

/* This and the next give how far points lie apart, or 0 if all are within the tolerance. */
static double lattice_gap(const idepth_grid* ours, const idepth_grid* theirs, double tolerance) {
  double gap = ours->kind == IDEPTH_IMAGE ? corner_gap(ours, theirs) : 0;
  for (int axis = 0; ours->kind == IDEPTH_RECTILINEAR && axis < 3; axis++)
    gap = greater(gap, largest_gap(ours->coordinates + axis, theirs->coordinates + axis,
                                   ours->dimensions[axis]));
  return gap == 0 || gap <= tolerance * idepth_shortest_step(ours) ? 0 : gap;
}

/* Interleaved points as one array; else none. */
static idepth_array all_coordinates(const idepth_grid* grid) {
  const idepth_array* xyz = grid->coordinates;
  const idepth_array all = {xyz->values, xyz->type};
  const bool interleaved =
      xyz->stride == 3 && xyz[1].values == array_at(&all, 1) && xyz[2].values == array_at(&all, 2);
  return interleaved ? all : (idepth_array){0};
}

static idepth_status mesh_gap(const idepth_grid* ours, const idepth_grid* theirs, double tolerance,
                              memory_pool* edge_memory, float** edges,
                              const idepth_execution* execution, double* gap) {
  bool same = false;
  if (all_coordinates(ours).values)
    TRY(have_same_bytes(all_coordinates(ours), all_coordinates(theirs), 3 * ours->point_count,
                        execution, &same));
  if (same)
    return IDEPTH_OK;
  if (edges && !*edges) {
    float* shortest;
    ALLOCATE(edge_memory, shortest, ours->point_count);
    TRY(idepth_shortest_edges(ours, execution, shortest));
    *edges = shortest;
  }
  return idepth_largest_shift(ours->coordinates, theirs->coordinates, ours->point_count,
                              edges ? *edges : NULL, tolerance, execution, gap);
}

static idepth_status have_same_cells(const idepth_grid* ours, const idepth_grid* theirs,
                                     const idepth_execution* execution, bool* same) {
  *same = ours->connectivity_size == theirs->connectivity_size;
  if (*same)
    TRY(have_same_bytes((idepth_array){ours->types, IDEPTH_UINT8},
                        (idepth_array){theirs->types, IDEPTH_UINT8}, ours->cell_count, execution,
                        same));
  if (*same)
    TRY(have_same_indices(ours->offsets, theirs->offsets, ours->cell_count + 1, execution, same));
  if (*same)
    TRY(have_same_indices(ours->connectivity, theirs->connectivity, ours->connectivity_size,
                          execution, same));
  return IDEPTH_OK;
}

static bool have_same_cell_shapes(const idepth_grid* ours, const idepth_grid* theirs) {
  for (int axis = 0; axis < 3; axis++)
    if (largest_gap(ours->degrees + axis, theirs->degrees + axis, ours->cell_count) != 0)
      return false;
  return largest_gap(&ours->rational_weights, &theirs->rational_weights, ours->point_count) == 0;
}

static idepth_status compare_grids(const idepth_grid* ours, const idepth_grid* theirs,
                                   double tolerance, memory_pool* edge_memory, float** edges,
                                   const idepth_execution* execution, grid_difference* difference) {
  const bool same_size =
      ours->point_count == theirs->point_count && ours->cell_count == theirs->cell_count &&
      (ours->kind == IDEPTH_MESH ||
       memcmp(ours->dimensions, theirs->dimensions, sizeof ours->dimensions) == 0);
  difference->kind = ours->kind != theirs->kind ? OTHER_KIND
                     : !same_size               ? OTHER_SIZE
                                                : NO_DIFFERENCE;
  if (ours == theirs || difference->kind != NO_DIFFERENCE)
    return IDEPTH_OK;
  if (is_lattice(ours))
    difference->distance = lattice_gap(ours, theirs, tolerance);
  else
    TRY(mesh_gap(ours, theirs, tolerance, edge_memory, edges, execution, &difference->distance));
  bool same_cells = true;
  if (difference->distance == 0 && ours->kind == IDEPTH_MESH && ours->cell_count > 0)
    TRY(have_same_cells(ours, theirs, execution, &same_cells));
  difference->kind = difference->distance != 0              ? OTHER_PLACES
                     : !same_cells                          ? OTHER_CONNECTIONS
                     : !have_same_cell_shapes(ours, theirs) ? OTHER_CELL_SHAPES
                                                            : NO_DIFFERENCE;
  return IDEPTH_OK;
}

idepth_status idepth_are_same_grids(const idepth_grid* their_first, const idepth_grid* their_second,
                                    double tolerance, int* same) {
  idepth_grid first, second;
  grid_difference difference = {0};
  TRY(idepth_adopt_grid(their_first, &first));
  TRY(idepth_adopt_grid(their_second, &second));
  const idepth_execution one_thread = {sizeof one_thread, 1};
  TRY(compare_grids(&first, &second, tolerance, NULL, NULL, &one_thread, &difference));
  *same = difference.kind == NO_DIFFERENCE;
  return IDEPTH_OK;
}

idepth_status idepth_compare_pieces(idepth_piece_list ours, idepth_piece_list theirs,
                                    double tolerance, const edge_cache* edges,
                                    const idepth_execution* execution,
                                    grid_difference* difference) {
  *difference = (grid_difference){ours.count != theirs.count ? OTHER_PIECE_COUNT : NO_DIFFERENCE};
  for (int64_t p = 0; difference->kind == NO_DIFFERENCE && p < ours.count; p++) {
    const idepth_member_piece *a = ours.at + p, *b = theirs.at + p;
    difference->piece = p;
    TRY(compare_grids(a->grid, b->grid, tolerance, edges ? edges->memory : NULL,
                      edges ? edges->of_piece + p : NULL, execution, difference));
    if (difference->kind == NO_DIFFERENCE &&
        !(idepth_have_same_ghosts(a, b, false, IDEPTH_DUPLICATE) &&
          idepth_have_same_ghosts(a, b, true, REPLACED_CELL)))
      difference->kind = OTHER_GHOSTS;
  }
  return IDEPTH_OK;
}

idepth_status idepth_are_identical(idepth_piece_list ours, idepth_piece_list theirs, bool on_cells,
                                   const idepth_execution* execution, bool* identical) {
  grid_difference difference;
  TRY(idepth_compare_pieces(ours, theirs, 0, NULL, execution, &difference));
  *identical = difference.kind == NO_DIFFERENCE;
  for (int64_t p = 0; *identical && p < ours.count; p++) {
    const idepth_member_piece *a = ours.at + p, *b = theirs.at + p;
    TRY(have_same_bytes(a->true_sizes, b->true_sizes, location_count(a->grid, on_cells), execution,
                        identical));
    *identical = *identical && !a->geographic == !b->geographic &&
                 idepth_have_same_ghosts(a, b, false, IDEPTH_HIDDEN_POINT) &&
                 idepth_have_same_ghosts(a, b, true, IDEPTH_HIDDEN_CELL);
  }
  return IDEPTH_OK;
}

static const char* kind_words(const idepth_member_piece* piece) {
  static const char* const names[] = {[IDEPTH_IMAGE] = "regular grid",
                                      [IDEPTH_RECTILINEAR] = "rectilinear grid",
                                      [IDEPTH_CURVILINEAR] = "curvilinear grid",
                                      [IDEPTH_MESH] = "mesh"};
  return piece->kind_name ? piece->kind_name : names[piece->grid->kind];
}

static const char* size_words(update_run* run, const idepth_grid* grid) {
  const int64_t* size = grid->dimensions;
  return grid->kind == IDEPTH_MESH
             ? idepth_words(run, "%.0f points and %.0f cells", (double)grid->point_count,
                            (double)grid->cell_count)
             : idepth_words(run, "%.0fx%.0fx%.0f points", (double)size[0], (double)size[1],
                            (double)size[2]);
}

const char* idepth_difference_words(update_run* run, idepth_piece_list ours,
                                    idepth_piece_list theirs, grid_difference difference) {
  const int64_t p = difference.piece;
  switch (difference.kind) {
  case OTHER_PIECE_COUNT:
    return idepth_words(run, "it has %d pieces, not %d", (int)theirs.count, (int)ours.count);
  case OTHER_KIND:
    return idepth_words(run, "it is a %s, not a %s", kind_words(theirs.at + p),
                        kind_words(ours.at + p));
  case OTHER_SIZE:
    return idepth_words(run, "it has %s, not %s", size_words(run, theirs.at[p].grid),
                        size_words(run, ours.at[p].grid));
  case OTHER_PLACES:
    return idepth_words(run, "its points lie elsewhere, by up to %g", difference.distance);
  case OTHER_CONNECTIONS:
    return "its cells connect other points";
  case OTHER_CELL_SHAPES:
    return "its cells have other degrees or rational weights";
  case OTHER_GHOSTS:
    return "other cells or points of it are ghosts";
  case OTHER_HIDDEN:
    return "other cells or points of it are hidden";
  case NO_DIFFERENCE:
    break;
  }
  return "it is cut into other pieces";
}
