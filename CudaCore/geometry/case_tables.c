/* Derives the marching tables from the faces of each solid.
 *
 * On a face, a segment cuts off each run of inside corners. That keeps inside corners apart where a
 * face is ambiguous, and depends on the face alone, so any two cells fit together. The segments
 * close into loops. Each loop is filled by the triangles whose diagonals stay nearest to the
 * contour of the trilinear field, and no diagonal may lie in a face, where the neighbour could
 * have it too. */
#include "case_tables.h"

#include "cell_types.h"

#include <math.h>
#include <pthread.h>

enum { MOST_EDGES = 12, NO_EDGE = -1 };

/* One case of one solid. */
typedef struct cell_case {
  const cell_shape* shape;
  const uint8_t* as_cube; /* the solid's corner at each of a cube's, numbered by the bits zyx */
  unsigned inside;
} cell_case;

static bool is_inside(const cell_case* cell, int corner) {
  return cell->inside >> corner & 1;
}

static bool joins(const shape_edge* edge, int a, int b) {
  return (edge->from == a && edge->to == b) || (edge->from == b && edge->to == a);
}

static int edge_between(const cell_shape* shape, int a, int b) {
  int edge = 0;
  while (!joins(shape->edges + edge, a, b))
    edge++;
  return edge;
}

/* Counterclockwise, seen from outside. */
static int face_corner(const shape_face* face, int k) {
  return face->corners[face->inward ? face->count - 1 - k % face->count : k % face->count];
}

/* next[e] is the edge at which the segment from edge e ends. */
static void link_edges(const cell_case* cell, int next[MOST_EDGES]) {
  const cell_shape* shape = cell->shape;
  for (int edge = 0; edge < MOST_EDGES; edge++)
    next[edge] = NO_EDGE;
  for (const shape_face* face = shape->faces; face < shape->faces + shape->face_count; face++)
    for (int before = 0; before < face->count; before++) {
      if (is_inside(cell, face_corner(face, before)) ||
          !is_inside(cell, face_corner(face, before + 1)))
        continue;
      int last = before + 1;
      while (is_inside(cell, face_corner(face, last + 1)))
        last++;
      next[edge_between(shape, face_corner(face, before), face_corner(face, before + 1))] =
          edge_between(shape, face_corner(face, last), face_corner(face, last + 1));
    }
}

static bool face_has(const cell_shape* shape, const shape_face* face, int edge) {
  for (int k = 0; k < face->count; k++)
    if (joins(shape->edges + edge, face_corner(face, k), face_corner(face, k + 1)))
      return true;
  return false;
}

/* The middle of an edge along one axis of the unit cube. */
static double middle_in_cube(const cell_case* cell, int edge, int axis) {
  for (int corner = 0; corner < 8; corner++)
    for (int step = 1; step < 8; step *= 2)
      if (joins(cell->shape->edges + edge, cell->as_cube[corner], cell->as_cube[corner ^ step]))
        return ((corner >> axis & 1) + ((corner ^ step) >> axis & 1)) / 2.0;
  return NAN;
}

/* How far the field, which is 1 or -1 at the corners, is from 0 in the middle of a diagonal. */
static double diagonal_cost(const cell_case* cell, int from, int to) {
  const cell_shape* shape = cell->shape;
  for (const shape_face* face = shape->faces; face < shape->faces + shape->face_count; face++)
    if (face_has(shape, face, from) && face_has(shape, face, to))
      return INFINITY;
  double middle[3], field = 0;
  for (int axis = 0; axis < 3; axis++)
    middle[axis] = (middle_in_cube(cell, from, axis) + middle_in_cube(cell, to, axis)) / 2;
  for (int corner = 0; corner < 8; corner++) {
    double term = is_inside(cell, cell->as_cube[corner]) ? 1 : -1;
    for (int axis = 0; axis < 3; axis++)
      term *= corner >> axis & 1 ? middle[axis] : 1 - middle[axis];
    field += term;
  }
  return fabs(field);
}

/* For the part of a loop from `first` to `last`: the third corner of the triangle on that chord. */
typedef int apex_table[MOST_EDGES][MOST_EDGES];

static void choose_apexes(const cell_case* cell, const int* loop, int count, apex_table apexes) {
  double costs[MOST_EDGES][MOST_EDGES] = {{0}};
  for (int length = 2; length < count; length++)
    for (int first = 0, last = length; last < count; first++, last++) {
      int best = first + 1;
      for (int apex = best + 1; apex < last; apex++)
        if (costs[first][apex] + costs[apex][last] < costs[first][best] + costs[best][last])
          best = apex;
      apexes[first][last] = best;
      costs[first][last] =
          costs[first][best] + costs[best][last] + diagonal_cost(cell, loop[first], loop[last]);
    }
}

static int8_t* write_triangles(const int* loop, apex_table apexes, int first, int last,
                               int8_t* out) {
  if (last - first < 2)
    return out;
  const int apex = apexes[first][last];
  *out++ = (int8_t)loop[first];
  *out++ = (int8_t)loop[apex];
  *out++ = (int8_t)loop[last];
  out = write_triangles(loop, apexes, first, apex, out);
  return write_triangles(loop, apexes, apex, last, out);
}

static void write_case(const cell_case* cell, int8_t* out) {
  int next[MOST_EDGES];
  link_edges(cell, next);
  for (int start = 0; start < MOST_EDGES; start++) {
    int loop[MOST_EDGES], count = 0;
    for (int edge = start; next[edge] != NO_EDGE; count++) {
      loop[count] = edge;
      edge = next[edge];
      next[loop[count]] = NO_EDGE;
    }
    apex_table apexes;
    choose_apexes(cell, loop, count, apexes);
    out = write_triangles(loop, apexes, 0, count - 1, out);
  }
  *out = NO_EDGE;
}

static void write_cases(const cell_shape* shape, const uint8_t as_cube[8], idepth_cases* cases) {
  for (int edge = 0; edge < shape->edge_count; edge++) {
    cases->edges[edge][0] = (int8_t)shape->edges[edge].from;
    cases->edges[edge][1] = (int8_t)shape->edges[edge].to;
  }
  for (unsigned inside = 0; inside < 1U << shape->corner_count; inside++)
    write_case(&(cell_case){shape, as_cube, inside}, cases->triangles[inside]);
}

static idepth_case_tables tables;

static void write_tables(void) {
  write_cases(&idepth_tetrahedron, (uint8_t[]){0, 1, 2, 2, 3, 3, 3, 3}, &tables.tetrahedron);
  write_cases(&idepth_hexahedron, (uint8_t[]){0, 1, 3, 2, 4, 5, 7, 6}, &tables.hexahedron);
  write_cases(&idepth_wedge, (uint8_t[]){0, 1, 2, 2, 3, 4, 5, 5}, &tables.wedge);
  write_cases(&idepth_pyramid, (uint8_t[]){0, 1, 3, 2, 4, 4, 4, 4}, &tables.pyramid);
}

const idepth_case_tables* idepth_own_case_tables(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  (void)pthread_once(&once, write_tables);
  return &tables;
}
