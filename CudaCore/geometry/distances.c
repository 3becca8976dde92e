/* idepth_add_distances: a tree of boxes over the vertices, then the cells around the near ones. The
 * distance filters of VTK take a hundred times as long, on one thread.
 *
 * A cell at distance d has a corner within sqrt(d² + slack), where the slack is a third of the
 * square of its longest edge. So no vertex beyond that needs a look. */
#include "grid.h"

enum { LEAF = 16, DEEPEST_HALVING = 48, MOST_CANDIDATES = 64 };

/* Floats, from the surface's first point on, so that large coordinates lose nothing. */
typedef struct tree_vertex {
  float at[3];
  float slack; /* the greatest of its cells */
  int32_t id;
} tree_vertex;

typedef struct tree_node {
  float low[3], high[3];
  int32_t begin, end; /* of its vertices */
  int32_t children;   /* the first of two, or 0 */
  float slack;
} tree_node;

DEFINE_LIST(node, tree_node)

typedef struct vertex_tree {
  const idepth_simplices* surface;
  vec3 origin;
  double scale;
  tree_vertex* vertices;
  node_list nodes;
  int64_t* first_around; /* for each vertex, where its cells start in `around` */
  int32_t* around;
} vertex_tree;

static float larger(float a, float b) {
  return a > b ? a : b;
}

static float squared_to_vertex(const float from[3], const float at[3]) {
  const float x = from[0] - at[0], y = from[1] - at[1], z = from[2] - at[2];
  return x * x + y * y + z * z;
}

static tree_vertex placed(const vertex_tree* tree, const double* point, int64_t id) {
  const vec3 at = times(tree->scale, minus(vector_of(point), tree->origin));
  return (tree_vertex){{(float)at.x, (float)at.y, (float)at.z}, 0, (int32_t)id};
}

static tree_node node_over(const tree_vertex* vertices, int32_t begin, int32_t end) {
  tree_node node = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, begin, end};
  for (int32_t k = begin; k < end; k++) {
    node.slack = larger(vertices[k].slack, node.slack);
    for (int axis = 0; axis < 3; axis++) {
      const float value = vertices[k].at[axis];
      node.low[axis] = value < node.low[axis] ? value : node.low[axis];
      node.high[axis] = value > node.high[axis] ? value : node.high[axis];
    }
  }
  return node;
}

/* Moves the vertices in the lower half of the longest side to the front; returns their end. */
static int32_t halve(tree_vertex* vertices, const tree_node* node) {
  int axis = 0;
  for (int other = 1; other < 3; other++)
    if (node->high[other] - node->low[other] > node->high[axis] - node->low[axis])
      axis = other;
  const float middle = (node->low[axis] + node->high[axis]) / 2;
  int32_t lower = node->begin;
  for (int32_t k = lower; k < node->end; k++) {
    const tree_vertex vertex = vertices[k];
    vertices[k] = vertices[lower];
    vertices[lower] = vertex;
    lower += vertex.at[axis] < middle;
  }
  return lower;
}

static void split_node(vertex_tree* tree, int64_t index, int depth) {
  const tree_node node = tree->nodes.at[index];
  if (node.end - node.begin <= LEAF)
    return;
  int32_t middle = depth < DEEPEST_HALVING ? halve(tree->vertices, &node) : node.begin;
  if (middle == node.begin || middle == node.end)
    middle = node.begin + (node.end - node.begin) / 2;
  const int64_t first = tree->nodes.count;
  push_node(&tree->nodes, node_over(tree->vertices, node.begin, middle));
  push_node(&tree->nodes, node_over(tree->vertices, middle, node.end));
  if (tree->nodes.failed)
    return;
  tree->nodes.at[index].children = (int32_t)first;
  split_node(tree, first, depth + 1);
  split_node(tree, first + 1, depth + 1);
}

static idepth_status list_cells_around(vertex_tree* tree) {
  const idepth_simplices* surface = tree->surface;
  const int64_t size = surface->cell_count * surface->corner_count;
  int64_t* first = tree->first_around = new_array(surface->point_count + 2, sizeof *first);
  tree->around = new_array(size, sizeof *tree->around);
  if (!first || !tree->around)
    return IDEPTH_ERROR_MEMORY;
  for (int64_t k = 0; k < size; k++) {
    if ((uint64_t)surface->connectivity[k] >= (uint64_t)surface->point_count)
      return IDEPTH_ERROR_ARGUMENT;
    first[surface->connectivity[k] + 2]++;
  }
  for (int64_t vertex = 0; vertex < surface->point_count; vertex++)
    first[vertex + 2] += first[vertex + 1];
  for (int64_t cell = 0, k = 0; cell < surface->cell_count; cell++)
    for (int corner = 0; corner < surface->corner_count; corner++)
      tree->around[first[surface->connectivity[k++] + 1]++] = (int32_t)cell;
  return IDEPTH_OK;
}

/* The vertices are still in the surface's order. */
static void find_slacks(vertex_tree* tree) {
  const int count = tree->surface->corner_count;
  for (int64_t cell = 0; cell < tree->surface->cell_count; cell++) {
    const int64_t* ids = tree->surface->connectivity + cell * count;
    tree_vertex *a = tree->vertices + ids[0], *b = tree->vertices + ids[count / 2],
                *c = tree->vertices + ids[count - 1];
    const float longest =
        larger(squared_to_vertex(a->at, b->at),
               larger(squared_to_vertex(b->at, c->at), squared_to_vertex(c->at, a->at)));
    const float slack = 0.34f * longest; /* with room for rounding */
    a->slack = larger(a->slack, slack);
    b->slack = larger(b->slack, slack);
    c->slack = larger(c->slack, slack);
  }
}

static idepth_status build_tree(void* trees, idepth_span which) {
  vertex_tree* tree = (vertex_tree*)trees + which.begin;
  const idepth_simplices* surface = tree->surface;
  TRY(list_cells_around(tree));
  tree->vertices = new_array(surface->point_count, sizeof *tree->vertices);
  if (!tree->vertices)
    return IDEPTH_ERROR_MEMORY;
  tree->origin = vector_of(surface->points);
  double size = 0;
  for (int64_t k = 0; k < 3 * surface->point_count; k++)
    size = greater(fabs(surface->points[k] - surface->points[k % 3]), size);
  tree->scale = size > 0 ? 1 / size : 1;
  for (int64_t id = 0; id < surface->point_count; id++)
    tree->vertices[id] = placed(tree, surface->points + 3 * id, id);
  find_slacks(tree);
  int32_t used = 0;
  for (int64_t id = 0; id < surface->point_count; id++)
    if (tree->first_around[id + 1] > tree->first_around[id])
      tree->vertices[used++] = tree->vertices[id];
  push_node(&tree->nodes, node_over(tree->vertices, 0, used));
  if (!tree->nodes.failed)
    split_node(tree, 0, 0);
  return tree->nodes.failed ? IDEPTH_ERROR_MEMORY : IDEPTH_OK;
}

static float squared_to_box(const float from[3], const tree_node* node) {
  float at[3];
  for (int axis = 0; axis < 3; axis++) {
    const float above = from[axis] > node->low[axis] ? from[axis] : node->low[axis];
    at[axis] = above < node->high[axis] ? above : node->high[axis];
  }
  return squared_to_vertex(from, at);
}

/* This and the next measure from the origin. */
static double squared_to_segment(vec3 a, vec3 b) {
  const vec3 along = minus(b, a);
  const double share = lesser(greater(-dot(a, along) / dot(along, along), 0), 1);
  const vec3 foot = plus(a, times(share, along));
  return dot(foot, foot);
}

static double squared_to_triangle(vec3 a, vec3 b, vec3 c) {
  const vec3 corners[] = {a, b, c, a}, normal = cross(minus(b, a), minus(c, a));
  double squared = INFINITY;
  for (int k = 0; k < 3; k++)
    if (!(triple(normal, corners[k], corners[k + 1]) > 0))
      squared = lesser(squared_to_segment(corners[k], corners[k + 1]), squared);
  return squared < INFINITY ? squared : dot(a, normal) * dot(a, normal) / dot(normal, normal);
}

/* To those cells around a vertex that have no nearer corner, so that each is measured once. */
static double squared_around(const vertex_tree* tree, int64_t vertex, vec3 from) {
  const idepth_simplices* surface = tree->surface;
  const vec3 to_vertex = minus(vector_of(surface->points + 3 * vertex), from);
  const double own = dot(to_vertex, to_vertex), nearer = own * (1 - 1e-12);
  double squared = own;
  for (int64_t k = tree->first_around[vertex]; squared > 0 && k < tree->first_around[vertex + 1];
       k++) {
    const int64_t* ids = surface->connectivity + (int64_t)tree->around[k] * surface->corner_count;
    vec3 at[3];
    for (int c = 0; c < 3; c++)
      at[c] =
          minus(vector_of(surface->points + 3 * ids[min64(c, surface->corner_count - 1)]), from);
    if (lesser(dot(at[0], at[0]), lesser(dot(at[1], at[1]), dot(at[2], at[2]))) >= nearer)
      squared = lesser(surface->corner_count == 3 ? squared_to_triangle(at[0], at[1], at[2])
                                                  : squared_to_segment(at[0], at[1]),
                       squared);
  }
  return squared;
}

typedef struct distance_search {
  const vertex_tree* tree;
  vec3 point;
  tree_vertex from;
  const tree_vertex* nearest;
  float bound;    /* on the squared distance, at the tree's scale */
  double squared; /* to the cells that are measured */
  int candidate_count;
  const tree_vertex* candidates[MOST_CANDIDATES];
} distance_search;

static void measure_around(distance_search* search, const tree_vertex* vertex) {
  const vertex_tree* tree = search->tree;
  search->squared = lesser(squared_around(tree, vertex->id, search->point), search->squared);
  search->bound = (float)lesser(search->squared * tree->scale * tree->scale, search->bound);
}

/* The nearest comes first, since its cells rule out most others. */
static void measure_candidates(distance_search* search) {
  measure_around(search, search->nearest);
  while (search->candidate_count > 0) {
    const tree_vertex* vertex = search->candidates[--search->candidate_count];
    if (vertex != search->nearest &&
        squared_to_vertex(search->from.at, vertex->at) < search->bound + vertex->slack)
      measure_around(search, vertex);
  }
}

static void search_leaf(distance_search* search, const tree_node* leaf) {
  if (search->candidate_count > MOST_CANDIDATES - LEAF)
    measure_candidates(search);
  const tree_vertex* vertices = search->tree->vertices;
  for (const tree_vertex* vertex = vertices + leaf->begin; vertex < vertices + leaf->end;
       vertex++) {
    const float squared = squared_to_vertex(search->from.at, vertex->at);
    search->candidates[search->candidate_count] = vertex;
    search->candidate_count += squared < search->bound + vertex->slack;
    if (squared < search->bound) {
      search->bound = squared;
      search->nearest = vertex;
    }
  }
}

static void search_node(distance_search* search, const tree_node* node) {
  if (!node->children) {
    search_leaf(search, node);
    return;
  }
  const float* from = search->from.at;
  const tree_node* children = search->tree->nodes.at + node->children;
  const float gaps[2] = {squared_to_box(from, children), squared_to_box(from, children + 1)};
  const int nearer = gaps[1] < gaps[0];
  if (gaps[nearer] <= search->bound + children[nearer].slack)
    search_node(search, children + nearer);
  if (gaps[!nearer] <= search->bound + children[!nearer].slack)
    search_node(search, children + !nearer);
}

typedef struct distance_tasks {
  const vertex_tree* trees;
  int32_t tree_count;
  const double* points;
  float* sums;
} distance_tasks;

/* Consecutive points are mostly neighbours, so each search starts from the last one's answer. */
static idepth_status measure_chunk(void* context, idepth_span chunk) {
  const distance_tasks* tasks = context;
  for (const vertex_tree* tree = tasks->trees; tree < tasks->trees + tasks->tree_count; tree++) {
    distance_search search = {tree, .nearest = tree->vertices};
    for (int64_t k = chunk.begin; k < chunk.end; k++) {
      const double* point = tasks->points + 3 * k;
      search.from = placed(tree, point, 0);
      search.point = vector_of(point);
      search.bound = squared_to_vertex(search.from.at, search.nearest->at);
      search.squared = INFINITY;
      search_node(&search, tree->nodes.at);
      measure_candidates(&search);
      tasks->sums[k] += (float)sqrt(search.squared);
    }
  }
  return IDEPTH_OK;
}

idepth_status idepth_add_distances(const double* points, int64_t point_count,
                                   const idepth_simplices* surfaces, int32_t surface_count,
                                   const idepth_execution* execution, float* sums) {
  if (point_count < 0 || surface_count < 1 || !surfaces || (point_count > 0 && (!points || !sums)))
    return IDEPTH_ERROR_ARGUMENT;
  for (const idepth_simplices* one = surfaces; one < surfaces + surface_count; one++)
    if (one->cell_count < 1 || one->point_count < 1 || !one->points || !one->connectivity ||
        one->corner_count < 1 || one->corner_count > 3 ||
        max64(one->cell_count, one->point_count) > INT32_MAX / 2)
      return IDEPTH_ERROR_ARGUMENT;
  vertex_tree* trees = new_array(surface_count, sizeof *trees);
  if (!trees)
    return IDEPTH_ERROR_MEMORY;
  for (int32_t k = 0; k < surface_count; k++)
    trees[k].surface = surfaces + k;
  idepth_status status = idepth_for_chunks(execution, surface_count, 1, build_tree, trees);
  if (status == IDEPTH_OK)
    status = idepth_for_chunks(execution, point_count, 1024, measure_chunk,
                               &(distance_tasks){trees, surface_count, points, sums});
  for (int32_t k = 0; k < surface_count; k++) {
    free(trees[k].vertices);
    free(trees[k].nodes.at);
    free(trees[k].first_around);
    free(trees[k].around);
  }
  free(trees);
  return status;
}
