#include "tracer.h"
#include "case_tables.h"
#include "solids.h"

static bool is_inside(const cell_tracer* t, const float* field, int64_t id) {
  return field[id] >= t->level;
}

/* On an edge whose ends lie on different sides. Where a band has no width, it has one vertex. */
static int64_t crossing(cell_tracer* t, const float* field, int64_t a, int64_t b) {
  const float* outer = t->outline->outer;
  const int which = field[a] != outer[a] || field[b] != outer[b];
  return is_inside(t, field, a) ? crossing_vertex(&t->builder, field, which, a, b)
                                : crossing_vertex(&t->builder, field, which, b, a);
}

/* Whether the triangle of a table's first case turns away from corner 0 in a right-handed cell. In
 * all four shapes, that corner's neighbours are right-handed in ascending order. */
static bool turns_outward(const idepth_cases* cases) {
  int ends[3];
  for (int c = 0; c < 3; c++)
    ends[c] = cases->edges[cases->triangles[1][c]][0] + cases->edges[cases->triangles[1][c]][1];
  return (ends[0] < ends[1]) + (ends[1] < ends[2]) + (ends[2] < ends[0]) == 2;
}

/* Keeps the sides of a cell's triangles that no two of them share. */
static void add_rim_segment(id_list* segments, int64_t from, int64_t to) {
  for (int64_t k = 0; k + 1 < segments->count; k += 2)
    if (segments->at[k] == to && segments->at[k + 1] == from) {
      segments->count -= 2;
      memmove(segments->at + k, segments->at + segments->count, 2 * sizeof *segments->at);
      return;
    }
  push_id(segments, from);
  push_id(segments, to);
}

static void close_loops(cell_tracer* t);

static void trace_solid(cell_tracer* t, const grid_cell* cell) {
  const cell_shape* shape = cell->type->shape;
  const idepth_cases* cases = shape == &idepth_tetrahedron  ? &t->tables->tetrahedron
                              : shape == &idepth_hexahedron ? &t->tables->hexahedron
                              : shape == &idepth_wedge      ? &t->tables->wedge
                                                            : &t->tables->pyramid;
  const float* field = t->outline->outer;
  int64_t ids[8], vertices[12];
  unsigned inside = 0, crossed = 0;
  for (int k = 0; k < shape->corner_count; k++)
    inside |= (unsigned)is_inside(t, field, ids[k] = cell_point(cell, k)) << k;
  for (int edge = 0; edge < shape->edge_count; edge++)
    crossed |= ((inside >> cases->edges[edge][0] ^ inside >> cases->edges[edge][1]) & 1) << edge;
  for (; crossed; crossed &= crossed - 1) {
    const int edge = __builtin_ctz(crossed);
    const int8_t* ends = cases->edges[edge];
    const unsigned first_inside = inside >> ends[0] & 1;
    vertices[edge] =
        crossing_vertex(&t->builder, field, 0, ids[ends[!first_inside]], ids[ends[first_inside]]);
  }
  if (t->keeps_loops) {
    t->segments.count = 0;
    for (const int8_t* edges = cases->triangles[inside]; *edges >= 0; edges += 3)
      for (int c = 0; c < 3; c++)
        add_rim_segment(&t->segments, vertices[edges[c]], vertices[edges[(c + 1) % 3]]);
    close_loops(t);
    return;
  }
  const bool right_handed = t->handedness ? t->handedness > 0 : solid_volume(t->grid, cell) >= 0;
  const int first = right_handed == turns_outward(cases) ? 0 : 2;
  for (const int8_t* edges = cases->triangles[inside]; *edges >= 0; edges += 3)
    add_cell(&t->builder,
             (int64_t[]){vertices[edges[first]], vertices[edges[1]], vertices[edges[2 - first]]}, 3,
             3);
}

/* A corner that is outside, or -1. */
static int64_t find_outside(const cell_tracer* t, const int64_t* ring, int64_t count) {
  for (int64_t k = 0; k < count; k++)
    if (!is_inside(t, t->outline->outer, ring[k]))
      return k;
  return -1;
}

static int64_t next_corner(int64_t corner, int64_t count) {
  return corner + 1 < count ? corner + 1 : 0;
}

/* Lists a segment from where the ring enters each inside run to where it leaves. */
static void cut_ring(cell_tracer* t, const int64_t* ring, int64_t count) {
  const float* field = t->outline->outer;
  for (int64_t k = find_outside(t, ring, count), left = count; k >= 0 && left > 0; left--) {
    const int64_t from = ring[k], to = ring[k = next_corner(k, count)];
    if (is_inside(t, field, from) != is_inside(t, field, to))
      push_id(&t->segments, crossing(t, field, from, to));
  }
}

/* Each run inside the outer boundary, less the runs inside the inner one, is a convex polygon. */
static void fill_ring(cell_tracer* t, const int64_t* ring, int64_t count) {
  const float *outer = t->outline->outer, *inner = t->outline->inner;
  t->polygon.count = 0;
  for (int64_t k = max64(0, find_outside(t, ring, count)), left = count; left > 0; left--) {
    const int64_t from = ring[k], to = ring[k = next_corner(k, count)];
    const bool was_in = is_inside(t, outer, from), is_in = is_inside(t, outer, to);
    if (is_in && !was_in)
      push_id(&t->polygon, crossing(t, outer, from, to));
    if (is_inside(t, inner, from) != is_inside(t, inner, to))
      push_id(&t->polygon, crossing(t, inner, from, to));
    if (is_in && !is_inside(t, inner, to))
      push_id(&t->polygon, crossing_vertex(&t->builder, outer, 0, to, to));
    if (was_in && !is_in)
      push_id(&t->polygon, crossing(t, outer, from, to));
    if (!is_in || left == 1) {
      add_cell(&t->builder, t->polygon.at, t->polygon.count, 3);
      t->polygon.count = 0;
    }
  }
}

static void trace_ring(cell_tracer* t, const int64_t* ring, int64_t count) {
  if (t->outline->inner)
    fill_ring(t, ring, count);
  else
    cut_ring(t, ring, count);
}

/* A chord of a concave polygon may leave it. */
static void trace_triangles(cell_tracer* t, const int64_t* ring, const vec3* points,
                            int64_t count) {
  idepth_triangulate(points, count, &t->triangles);
  for (int64_t k = 0; k < t->triangles.count; k += 3) {
    const int64_t* corners = t->triangles.at + k;
    trace_ring(t, (int64_t[]){ring[corners[0]], ring[corners[1]], ring[corners[2]]}, 3);
  }
}

static void trace_sheet(cell_tracer* t, const grid_cell* cell) {
  t->ring.count = t->segments.count = 0;
  for (int64_t k = 0; k < cell->count; k++)
    push_id(&t->ring, cell_point(cell, k));
  const int64_t *ring = t->ring.at, count = t->ring.count;
  if (cell->type->family == FAMILY_STRIP)
    for (int64_t k = 2; k < count; k++)
      trace_ring(t, (int64_t[]){ring[k - 2 + k % 2], ring[k - 1 - k % 2], ring[k]}, 3);
  else if (t->grid->kind == IDEPTH_MESH && count > 3 && load_points(t->grid, cell, &t->points) &&
           !idepth_is_convex(t->points.at, count))
    trace_triangles(t, ring, t->points.at, count);
  else
    trace_ring(t, ring, count);
  for (int64_t k = 0; k + 1 < t->segments.count; k += 2)
    add_cell(&t->builder, t->segments.at + k, 2, 2);
}

static void trace_lines(cell_tracer* t, const grid_cell* cell) {
  const float* field = t->outline->outer;
  for (int64_t k = 1; k < cell->count; k++) {
    const int64_t from = cell_point(cell, k - 1), to = cell_point(cell, k);
    if (is_inside(t, field, from) != is_inside(t, field, to))
      add_cell(&t->builder, (int64_t[]){crossing(t, field, from, to)}, 1, 1);
  }
}

static int64_t count_crossings(const cell_tracer* t, const int64_t* ring, int64_t count) {
  const float* field = t->outline->outer;
  int64_t crossings = 0;
  for (int64_t k = 0, before = count - 1; k < count; before = k++)
    crossings += is_inside(t, field, ring[before]) != is_inside(t, field, ring[k]);
  return crossings;
}

/* The segment that goes on from `end`, or -1 if the loop closes. Beside a hanging node two faces do
 * not share their edge, and then it is the nearest. */
static int64_t next_segment(const cell_tracer* t, int64_t start, int64_t end) {
  const vec3* points = t->builder.points.at;
  double nearest = norm(minus(points[start], points[end]));
  int64_t next = -1;
  for (int64_t k = 0; end != start && k < t->segments.count; k += 2) {
    if (t->segments.at[k] == end)
      return k;
    const double distance = norm(minus(points[t->segments.at[k]], points[end]));
    next = distance < nearest ? k : next;
    nearest = lesser(distance, nearest);
  }
  return next;
}

static void take_loop(cell_tracer* t) {
  id_list *segments = &t->segments, *loop = &t->polygon;
  const int64_t start = segments->at[0];
  loop->count = t->points.count = 0;
  for (int64_t k = 0, end = -1; k >= 0; k = next_segment(t, start, end)) {
    if (segments->at[k] != end)
      push_id(loop, segments->at[k]);
    end = segments->at[k + 1];
    if (end != start)
      push_id(loop, end);
    segments->count -= 2;
    memmove(segments->at + k, segments->at + segments->count, 2 * sizeof *segments->at);
  }
  for (int64_t k = 0; k < loop->count; k++)
    push_vector(&t->points, t->builder.points.at[loop->at[k]]);
}

/* Joins the segments into loops, and fills each. */
static void close_loops(cell_tracer* t) {
  while (t->segments.count > 0 && !t->segments.failed && !t->builder.failed) {
    take_loop(t);
    const int64_t* loop = t->polygon.at;
    if (t->keeps_loops) {
      add_cell(&t->builder, loop, t->polygon.count, 3);
      continue;
    }
    idepth_triangulate(t->points.at, t->points.count, &t->triangles);
    for (int64_t k = 0; k < t->triangles.count; k += 3) {
      const int64_t* corners = t->triangles.at + k;
      add_cell(&t->builder, (int64_t[]){loop[corners[0]], loop[corners[1]], loop[corners[2]]}, 3,
               3);
    }
  }
}

static idepth_status trace_faceted(cell_tracer* t, const grid_cell* cell) {
  TRY(idepth_load_facets(t->grid, cell, &t->facets));
  t->segments.count = 0;
  for (int64_t face = 0; face < facet_count(&t->facets); face++) {
    const idepth_span span = facet_span(&t->facets, face);
    const int64_t count = span.end - span.begin;
    if (count < 3)
      continue;
    const int64_t* ring = t->facets.ids.at + span.begin;
    const vec3* points = t->facets.points.at + span.begin;
    if (count > 4 && count_crossings(t, ring, count) > 2 && !idepth_is_convex(points, count))
      trace_triangles(t, ring, points, count);
    else
      cut_ring(t, ring, count);
  }
  close_loops(t);
  return IDEPTH_OK;
}

idepth_status idepth_trace_cell(cell_tracer* t, const grid_cell* cell) {
  if (t->outline->inner && cell->type->dimension != 2)
    return IDEPTH_ERROR_ARGUMENT;
  switch (cell->type->family) {
  case FAMILY_EMPTY:
  case FAMILY_VERTICES:
    break;
  case FAMILY_LINES:
    trace_lines(t, cell);
    break;
  case FAMILY_POLYGON:
  case FAMILY_STRIP:
    trace_sheet(t, cell);
    break;
  case FAMILY_SOLID:
    if (!t->tables)
      t->tables = idepth_own_case_tables();
    trace_solid(t, cell);
    break;
  case FAMILY_FACETED:
    return trace_faceted(t, cell);
  case FAMILY_UNKNOWN:
  case FAMILY_CURVED:
  case FAMILY_CURVED_POLYGON:
    return IDEPTH_ERROR_UNSUPPORTED;
  }
  return IDEPTH_OK;
}

bool idepth_free_tracer(cell_tracer* t) {
  idepth_free_facets(&t->facets);
  free(t->ring.at);
  free(t->segments.at);
  free(t->polygon.at);
  free(t->triangles.at);
  free(t->points.at);
  return !(t->ring.failed || t->segments.failed || t->polygon.failed || t->triangles.failed ||
           t->points.failed);
}
