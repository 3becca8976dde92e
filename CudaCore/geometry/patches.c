#include "patches.h"

enum { SIDE = HIGHEST_DEGREE + 1, MOST_SAMPLES = 8 * HIGHEST_DEGREE, NO_NODE = -1 };

/* The nodes of a patch by their place on its lattice. A triangle has those with a + b <= p. */
typedef struct patch_lattice {
  int p, q;
  bool triangle;
  int nodes[SIDE][SIDE];
  int bubble; /* the seventh node of a quadratic triangle */
} patch_lattice;

static int64_t full_node_count(const cell_shape* shape, const int degrees[3]) {
  const int64_t p = degrees[0] + 1, q = degrees[1] + 1, r = degrees[2] + 1;
  return shape == &idepth_segment         ? p
         : shape == &idepth_triangle      ? p * (p + 1) / 2
         : shape == &idepth_quadrilateral ? p * q
         : shape == &idepth_tetrahedron   ? p * (p + 1) * (p + 2) / 6
         : shape == &idepth_wedge         ? p * (p + 1) / 2 * r
                                          : p * q * r;
}

/* Quadratic cells with a node in the middle of each triangle. */
static bool has_bubbles(const cell_kind* kind) {
  const cell_shape* shape = kind->type->shape;
  return !kind->type->bezier && kind->node_count == (shape == &idepth_triangle      ? 7
                                                     : shape == &idepth_tetrahedron ? 15
                                                     : shape == &idepth_wedge       ? 21
                                                     : shape == &idepth_pyramid     ? 19
                                                                                    : 0);
}

bool idepth_find_kind(const idepth_grid* grid, const grid_cell* cell, cell_kind* kind) {
  const cell_type* type = cell->type;
  *kind = (cell_kind){type, (int)min64(cell->count, INT32_MAX),
                      .rational = type->bezier && grid->rational_weights.values};
  const bool quadrilateral = type->shape == &idepth_quadrilateral;
  int* degrees = kind->degrees;
  for (int axis = 0; axis < 3; axis++)
    degrees[axis] = type->degrees[axis];
  if (degrees[0] > 0)
    return true;
  if (grid->degrees[0].values &&
      (quadrilateral || type->shape == &idepth_hexahedron || type->shape == &idepth_wedge)) {
    for (int axis = 0; axis < (quadrilateral ? 2 : 3); axis++) {
      const double given = real_at(&grid->degrees[axis], cell->index);
      if (!(given >= 1 && given <= HIGHEST_DEGREE))
        return false;
      degrees[axis] = (int)given;
    }
    if (full_node_count(type->shape, degrees) == kind->node_count)
      return true;
    if (!has_bubbles(kind))
      return false;
  }
  for (int degree = 1; degree <= HIGHEST_DEGREE; degree++) {
    degrees[0] = degrees[1] = degrees[2] = degree;
    if (has_bubbles(kind) ? degree == 2 : full_node_count(type->shape, degrees) == kind->node_count)
      return true;
  }
  return false;
}

/* Lists the nodes from one corner to the next, and returns the degree of their edge. */
static int nodes_along(const cell_kind* kind, int from, int to, int nodes[SIDE]) {
  const cell_shape* shape = kind->type->shape;
  const shape_edge* edge = shape->edges;
  int first = shape->corner_count;
  for (; !(edge->from == from && edge->to == to) && !(edge->from == to && edge->to == from); edge++)
    first += kind->degrees[edge->axis] - 1;
  const int degree = kind->degrees[edge->axis];
  for (int k = 1; k < degree; k++)
    nodes[k] = first + (edge->from == from ? k : degree - k) - 1;
  nodes[0] = from;
  nodes[degree] = to;
  return degree;
}

static void lay_rim(const cell_kind* kind, const shape_face* face, patch_lattice* lattice) {
  const uint8_t* corners = face->corners;
  int nodes[SIDE];
  lattice->triangle = face->count == 3;
  lattice->q = nodes_along(kind, corners[0], corners[face->count - 1], lattice->nodes[0]);
  const int p = lattice->p = nodes_along(kind, corners[0], corners[1], nodes);
  for (int a = 0; a <= p; a++)
    lattice->nodes[a][0] = nodes[a];
  nodes_along(kind, corners[1], corners[2], nodes);
  for (int b = 0; b <= lattice->q; b++)
    lattice->nodes[lattice->triangle ? p - b : p][b] = nodes[b];
  if (lattice->triangle)
    return;
  nodes_along(kind, corners[3], corners[2], nodes);
  for (int a = 0; a <= p; a++)
    lattice->nodes[a][lattice->q] = nodes[a];
}

/* The inside of a triangle is numbered as a smaller triangle: corners, edges, and its own inside.
 */
static void lay_rings(patch_lattice* lattice, int* next) {
  for (int low = 1, side = lattice->p - 3; side >= 0; low++, side -= 3) {
    const int corners[4][2] = {{low, low}, {low + side, low}, {low, low + side}, {low, low}};
    for (int c = 0; c < (side > 0 ? 3 : 1); c++)
      lattice->nodes[corners[c][0]][corners[c][1]] = (*next)++;
    for (int c = 0; c < 3; c++)
      for (int k = 1; k < side; k++)
        lattice->nodes[corners[c][0] + k * (corners[c + 1][0] - corners[c][0]) / side]
                      [corners[c][1] + k * (corners[c + 1][1] - corners[c][1]) / side] = (*next)++;
  }
}

/* `next` is the first node that no edge or earlier face has. */
static void lay_face(const cell_kind* kind, int face, int* next, patch_lattice* lattice) {
  const cell_shape* shape = kind->type->shape;
  lay_rim(kind, &shape->faces[face], lattice);
  if (lattice->triangle && has_bubbles(kind))
    lattice->bubble = shape == &idepth_tetrahedron ? 10 + (face + 1) % 4 : (*next)++;
  else if (lattice->triangle && shape != &idepth_wedge)
    lay_rings(lattice, next);
  else
    for (int b = 1; b < lattice->q; b++)
      for (int a = 1; a < lattice->p - (lattice->triangle ? b : 0); a++)
        lattice->nodes[a][b] = *next < kind->node_count ? (*next)++ : NO_NODE;
}

static shape_value product(shape_value a, shape_value b) {
  return (shape_value){a.value * b.value, a.du * b.value + a.value * b.du,
                       a.dv * b.value + a.value * b.dv};
}

static shape_value add_scaled(shape_value sum, double factor, shape_value a) {
  return (shape_value){sum.value + factor * a.value, sum.du + factor * a.du,
                       sum.dv + factor * a.dv};
}

/* The shape function of a node on a segment or triangle, which lies `steps` away from each side. */
static shape_value simplex_shape(bool bezier, int sides, const int* steps,
                                 const shape_value* barycentric) {
  const int degree = steps[0] + steps[1] + (sides == 3 ? steps[2] : 0);
  shape_value shape = {1};
  for (int side = 0, done = 0; side < sides; side++)
    for (int m = 0; m < steps[side]; m++) {
      const shape_value start = {bezier ? 0 : -m / (m + 1.0)};
      const int slope = bezier ? ++done : degree;
      shape = product(shape, add_scaled(start, slope / (m + 1.0), barycentric[side]));
    }
  return shape;
}

static shape_value lattice_shape(const patch_lattice* lattice, bool bezier, int a, int b, double u,
                                 double v) {
  const shape_value along_u[] = {{u, 1, 0}, {1 - u, -1, 0}},
                    along_v[] = {{v, 0, 1}, {1 - v, 0, -1}};
  if (lattice->triangle)
    return simplex_shape(bezier, 3, (int[]){a, b, lattice->p - a - b},
                         (shape_value[]){along_u[0], along_v[0], {1 - u - v, -1, -1}});
  return product(simplex_shape(bezier, 2, (int[]){a, lattice->p - a}, along_u),
                 simplex_shape(bezier, 2, (int[]){b, lattice->q - b}, along_v));
}

/* Lists the patch's nodes with their shape functions at (u, v), and returns how many there are. */
static int sample_shapes(const patch_lattice* lattice, bool bezier, double u, double v, int* nodes,
                         shape_value* shapes) {
  const shape_value bubble =
      product((shape_value){27 * u * v, 27 * v, 27 * u}, (shape_value){1 - u - v, -1, -1});
  const bool lacks_centre = lattice->p == 2 && lattice->q == 2 && lattice->nodes[1][1] == NO_NODE;
  int count = 0;
  for (int b = 0; b <= lattice->q; b++)
    for (int a = 0; a <= lattice->p - (lattice->triangle ? b : 0); a++) {
      if (lattice->nodes[a][b] == NO_NODE)
        continue;
      const bool corner = a != 1 && b != 1;
      shape_value shape = lattice_shape(lattice, bezier, a, b, u, v);
      if (lacks_centre)
        shape = add_scaled(shape, corner ? -0.25 : 0.5, lattice_shape(lattice, false, 1, 1, u, v));
      if (lattice->bubble != NO_NODE)
        shape = add_scaled(shape, corner ? 1.0 / 9 : -4.0 / 9, bubble);
      nodes[count] = lattice->nodes[a][b];
      shapes[count++] = shape;
    }
  if (lattice->bubble != NO_NODE) {
    nodes[count] = lattice->bubble;
    shapes[count++] = bubble;
  }
  return count;
}

/* Gauss and Legendre's rule on [0, 1]. */
static void gauss_rule(int count, double* at, double* weights) {
  for (int k = 0; k < count; k++) {
    double x = cos(acos(-1) * (k + 0.75) / (count + 0.5)), slope = 1;
    for (int step = 0; step < 6; step++) {
      double before = 1, value = x;
      for (int n = 2; n <= count; n++) {
        const double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
        before = value;
        value = next;
      }
      slope = count * (x * value - before) / (x * x - 1);
      x -= value / slope;
    }
    at[k] = (1 - x) / 2;
    weights[k] = 1 / ((1 - x * x) * slope * slope);
  }
}

/* The flux through a polynomial face is of degree 3 p - 1. Lengths and areas hold a root. */
static int samples_along(const cell_kind* kind, int degree) {
  if (degree == 0 || kind->type->dimension == 1)
    return (int)max64(1, 8 * degree);
  return kind->type->dimension == 3 && !kind->rational ? (3 * degree + 1) / 2 : 3 * degree + 1;
}

static idepth_status make_patch(const cell_kind* kind, const patch_lattice* lattice, double sign,
                                cell_patch* patch) {
  const int raised = lattice->bubble != NO_NODE, most_nodes = (lattice->p + 1) * (lattice->q + 1);
  const int nu = samples_along(kind, lattice->p + raised);
  const int nv = samples_along(kind, lattice->q + raised);
  double us[MOST_SAMPLES], vs[MOST_SAMPLES], u_weights[MOST_SAMPLES], v_weights[MOST_SAMPLES];
  gauss_rule(nu, us, u_weights);
  gauss_rule(nv, vs, v_weights);
  *patch = (cell_patch){0, nu * nv, new_array(most_nodes, sizeof(int)),
                        new_array(nu * nv, sizeof(double)),
                        new_array(nu * nv * most_nodes, sizeof(shape_value))};
  if (!patch->nodes || !patch->weights || !patch->shapes)
    return IDEPTH_ERROR_MEMORY;
  for (int sample = 0; sample < nu * nv; sample++) {
    const double v = vs[sample / nu], width = lattice->triangle ? 1 - v : 1;
    patch->weights[sample] = sign * u_weights[sample % nu] * v_weights[sample / nu] * width;
    patch->node_count = sample_shapes(lattice, kind->type->bezier, us[sample % nu] * width, v,
                                      patch->nodes, patch->shapes + sample * patch->node_count);
  }
  return IDEPTH_OK;
}

idepth_status idepth_make_patches(const cell_kind* kind, patch_set* set) {
  const cell_shape* shape = kind->type->shape;
  *set = (patch_set){*kind, (int)max64(1, shape->face_count)};
  patch_lattice lattice = {.bubble = NO_NODE};
  if (shape == &idepth_segment) {
    int nodes[SIDE];
    lattice.p = nodes_along(kind, 0, 1, nodes);
    for (int a = 0; a <= lattice.p; a++)
      lattice.nodes[a][0] = nodes[a];
    return make_patch(kind, &lattice, 1, set->patches);
  }
  int next = shape->corner_count;
  for (int edge = 0; edge < shape->edge_count; edge++)
    next += kind->degrees[shape->edges[edge].axis] - 1;
  for (int face = 0; face < shape->face_count; face++) {
    lattice.bubble = NO_NODE;
    lay_face(kind, face, &next, &lattice);
    TRY(make_patch(kind, &lattice, shape->faces[face].inward ? -1 : 1, set->patches + face));
  }
  return IDEPTH_OK;
}

void idepth_free_patches(patch_set* set) {
  for (int k = 0; k < set->count; k++) {
    free(set->patches[k].nodes);
    free(set->patches[k].weights);
    free(set->patches[k].shapes);
  }
}
