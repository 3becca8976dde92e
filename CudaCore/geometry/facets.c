#include "facets.h"
#include "polygons.h"

static void end_face(cell_facets* facets) {
  push_id(&facets->starts, facets->ids.count);
}

static void list_prism(const grid_cell* cell, cell_facets* facets) {
  const int64_t sides = cell->count / 2;
  for (int64_t k = 0; k < cell->count; k++) {
    push_id(&facets->ids, cell_point(cell, k < sides ? sides - 1 - k : k));
    if ((k + 1) % sides == 0)
      end_face(facets);
  }
  for (int64_t k = 0; k < sides; k++) {
    const int64_t next = (k + 1) % sides, corners[] = {k, next, sides + next, sides + k};
    for (int c = 0; c < 4; c++)
      push_id(&facets->ids, cell_point(cell, corners[c]));
    end_face(facets);
  }
}

static void list_polyhedron(const int64_t* stream, cell_facets* facets) {
  for (int64_t faces = *stream++; faces > 0; faces--) {
    for (int64_t size = *stream++; size > 0; size--)
      push_id(&facets->ids, *stream++);
    end_face(facets);
  }
}

static void reverse_face(cell_facets* facets, int64_t face) {
  const idepth_span span = facet_span(facets, face);
  for (int64_t low = span.begin, high = span.end - 1; low < high; low++, high--) {
    const int64_t id = facets->ids.at[low];
    const vec3 point = facets->points.at[low];
    facets->ids.at[low] = facets->ids.at[high];
    facets->points.at[low] = facets->points.at[high];
    facets->ids.at[high] = id;
    facets->points.at[high] = point;
  }
}

/* Whether every edge is run as often one way as the other. */
static bool faces_agree(const cell_facets* facets) {
  const int64_t* ids = facets->ids.at;
  uint64_t balance = 0;
  for (int64_t face = 0; face < facet_count(facets); face++) {
    const idepth_span span = facet_span(facets, face);
    for (int64_t k = span.begin, before = span.end - 1; k < span.end; before = k++)
      balance += hash_pair(ids[before], ids[k]) - hash_pair(ids[k], ids[before]);
  }
  return balance == 0;
}

typedef struct face_edge {
  int64_t low, high, face, ascends;
} face_edge;

static int by_ends(const void* left, const void* right) {
  const face_edge *a = left, *b = right;
  return a->low != b->low ? (a->low > b->low) - (a->low < b->low)
                          : (a->high > b->high) - (a->high < b->high);
}

static int64_t list_edges(const cell_facets* facets, face_edge* edges) {
  const int64_t* ids = facets->ids.at;
  int64_t count = 0;
  for (int64_t face = 0; face < facet_count(facets); face++) {
    const idepth_span span = facet_span(facets, face);
    for (int64_t k = span.begin, before = span.end - 1; k < span.end; before = k++)
      if (ids[before] != ids[k])
        edges[count++] = (face_edge){min64(ids[before], ids[k]), max64(ids[before], ids[k]), face,
                                     ids[before] < ids[k]};
  }
  qsort(edges, (size_t)count, sizeof *edges, by_ends);
  return count;
}

/* links[face] is twice another face of its sheet, plus 1 if it turns against that. Returns the same
 * for the sheet's root. */
static int64_t root_link(const int64_t* links, int64_t face) {
  int64_t against = 0;
  for (; links[face] / 2 != face; face = links[face] / 2)
    against ^= links[face] & 1;
  return 2 * face + against;
}

/* Faces that share an edge must run it in opposite ways. Each sheet follows most of its faces. */
static void make_faces_agree(cell_facets* facets) {
  const int64_t faces = facet_count(facets);
  if (!reserve_ids(&facets->scratch, 2 * faces + 4 * facets->ids.count))
    return;
  int64_t *links = facets->scratch.at, *votes = links + faces;
  face_edge* edges = (face_edge*)(votes + faces);
  for (int64_t face = 0; face < faces; face++) {
    links[face] = 2 * face;
    votes[face] = 0;
  }
  const int64_t count = list_edges(facets, edges);
  for (int64_t k = 0, end = 0; k < count; k = end) {
    while (end < count && by_ends(edges + k, edges + end) == 0)
      end++;
    if (end - k != 2)
      continue;
    const int64_t a = root_link(links, edges[k].face), b = root_link(links, edges[k + 1].face);
    if (a / 2 != b / 2)
      links[a / 2] = b ^ (a & 1) ^ (edges[k].ascends == edges[k + 1].ascends);
  }
  for (int64_t face = 0; face < faces; face++)
    votes[root_link(links, face) / 2] += root_link(links, face) & 1 ? 1 : -1;
  for (int64_t face = 0; face < faces; face++)
    if ((root_link(links, face) & 1) != (votes[root_link(links, face) / 2] > 0))
      reverse_face(facets, face);
}

/* Hanging nodes leave edges without a partner, so only the areas can tell whether a face is absent.
 */
static void measure(cell_facets* facets, bool edges_pair) {
  vec3 opening = {0};
  double area = 0;
  facets->volume = 0;
  for (int64_t face = 0; face < facet_count(facets); face++) {
    const idepth_span span = facet_span(facets, face);
    if (span.end - span.begin < 3)
      continue;
    const vec3* ring = facets->points.at + span.begin;
    facets->volume += cone_volume(facets->points.at[0], ring, span.end - span.begin);
    if (!edges_pair) {
      opening = plus(opening, vector_area(ring, span.end - span.begin));
      area += norm(vector_area(ring, span.end - span.begin));
    }
  }
  facets->closed = !(norm(opening) > 1e-3 * area);
}

idepth_status idepth_load_facets(const idepth_grid* grid, const grid_cell* cell,
                                 cell_facets* facets) {
  facets->starts.count = facets->ids.count = facets->points.count = 0;
  end_face(facets);
  if (cell->code == CELL_POLYHEDRON) {
    list_polyhedron(grid->faces + grid->face_starts[cell->index], facets);
  } else if (cell->code == CELL_CONVEX_POINTS) {
    idepth_convex_hull(grid, cell, &facets->ids, &facets->scratch);
    for (int64_t end = 3; end <= facets->ids.count; end += 3)
      push_id(&facets->starts, end);
  } else {
    list_prism(cell, facets);
  }
  for (int64_t k = 0; k < facets->ids.count; k++)
    push_vector(&facets->points, point_at(grid, facets->ids.at[k]));
  if (facets->starts.failed || facets->ids.failed || facets->points.failed)
    return IDEPTH_ERROR_MEMORY;

  const bool agreed = faces_agree(facets);
  if (!agreed)
    make_faces_agree(facets);
  measure(facets, agreed);
  facets->closed = facets->closed && (cell->code != CELL_POLYHEDRON || facets->ids.count > 0);
  for (int64_t face = 0; facets->volume < 0 && face < facet_count(facets); face++)
    reverse_face(facets, face);
  facets->volume = fabs(facets->volume);
  return facets->scratch.failed ? IDEPTH_ERROR_MEMORY : IDEPTH_OK;
}

void idepth_free_facets(cell_facets* facets) {
  free(facets->starts.at);
  free(facets->ids.at);
  free(facets->points.at);
  free(facets->scratch.at);
}
