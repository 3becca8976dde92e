/* idepth_build_trees: sorts the cells along a Z curve, and divides them where its codes do. */
#include "cell_tree.h"

enum { CODE_BITS = 10, CODES = 1 << CODE_BITS };

typedef struct coded_cell {
  uint32_t code; /* its place on a Z curve */
  int32_t id;
} coded_cell;

typedef struct tree_builder {
  const idepth_simplices* surface;
  idepth_tree* tree;
  vec3f *points, *centres;
  coded_cell *cells, *spare_cells;
} tree_builder;

/* What a branch tells its parent. */
typedef struct branch {
  int32_t child;
  float cell_count;
  vec3f sum_of_centres, sum_of_directions, centre;
} branch;

static inline vec3f corner_of(const tree_builder* builder, int64_t cell, int corner) {
  const int count = builder->surface->corner_count;
  return builder->points[builder->surface->connectivity[cell * count + min64(corner, count - 1)]];
}

/* The whole part, with two zeros between its bits. */
static inline uint32_t spread(float place) {
  uint32_t bits = (uint32_t)lesserf(place, CODES - 1);
  bits = (bits | bits << 16) & 0x030000ff;
  bits = (bits | bits << 8) & 0x0300f00f;
  bits = (bits | bits << 4) & 0x030c30c3;
  return (bits | bits << 2) & 0x09249249;
}

static void encode(const vec3f* centres, const coded_cell* cells, int64_t count,
                   coded_cell* coded) {
  vec3f low = {INFINITY, INFINITY, INFINITY}, high = times3(-1, low);
  for (int64_t k = 0; k < count; k++) {
    const vec3f at = centres[cells[k].id];
    low = (vec3f){lesserf(at.x, low.x), lesserf(at.y, low.y), lesserf(at.z, low.z)};
    high = (vec3f){greaterf(at.x, high.x), greaterf(at.y, high.y), greaterf(at.z, high.z)};
  }
  const vec3f sides = minus3(high, low);
  const float scale = CODES / greaterf(greaterf(sides.x, greaterf(sides.y, sides.z)), 0);
  for (int64_t k = 0; k < count; k++) {
    const vec3f at = times3(scale, minus3(centres[cells[k].id], low));
    coded[k] = (coded_cell){spread(at.x) | spread(at.y) << 1 | spread(at.z) << 2, cells[k].id};
  }
}

static void sort_along_curve(tree_builder* builder, idepth_span range) {
  coded_cell *from = builder->spare_cells, *to = builder->cells + range.begin;
  const int64_t count = range.end - range.begin;
  encode(builder->centres, to, count, from);
  for (int shift = 0; shift < 3 * CODE_BITS; shift += CODE_BITS) {
    int32_t starts[CODES + 1] = {0};
    for (int64_t k = 0; k < count; k++)
      starts[(from[k].code >> shift) % CODES + 1]++;
    for (int digit = 0; digit < CODES; digit++)
      starts[digit + 1] += starts[digit];
    for (int64_t k = 0; k < count; k++)
      to[starts[(from[k].code >> shift) % CODES]++] = from[k];
    coded_cell* sorted = to;
    to = from;
    from = sorted;
  }
}

/* Where the cells' box is halved. Cells that the curve cannot tell apart get a finer one. */
static int64_t middle_of(tree_builder* builder, idepth_span range) {
  const coded_cell* cells = builder->cells;
  int64_t low = range.begin, high = range.end - 1;
  if (cells[low].code == cells[high].code)
    sort_along_curve(builder, range);
  if (cells[low].code == cells[high].code)
    return (range.begin + range.end) / 2;
  const uint32_t bit = 0x80000000u >> __builtin_clz(cells[low].code ^ cells[high].code);
  while (high - low > 1) {
    const int64_t middle = (low + high) / 2;
    const bool upper = cells[middle].code & bit;
    high = upper ? middle : high;
    low = upper ? low : middle;
  }
  return high;
}

/* Halves the largest part again and again; returns how many there are. */
static int divide(tree_builder* builder, idepth_span parts[TREE_WIDTH]) {
  for (int count = 1; count < TREE_WIDTH; count++) {
    idepth_span* largest = parts;
    for (idepth_span* part = parts + 1; part < parts + count; part++)
      largest = part->end - part->begin > largest->end - largest->begin ? part : largest;
    if (largest->end - largest->begin <= TREE_WIDTH)
      return count;
    parts[count] = (idepth_span){middle_of(builder, *largest), largest->end};
    largest->end = parts[count].begin;
  }
  return TREE_WIDTH;
}

static vec3f most_central(const branch* whole, const lanes3* points) {
  const vec3f mean = times3(1 / whole->cell_count, whole->sum_of_centres);
  int best = 0;
  float least = INFINITY;
  for (int lane = 0; lane < TREE_WIDTH; lane++) {
    const float squared = squared3(minus3(lane_of(points, lane), mean));
    best = squared < least ? lane : best;
    least = lesserf(squared, least);
  }
  return lane_of(points, best);
}

static branch add_leaf(tree_builder* builder, idepth_span range) {
  branch made = {~(int32_t)builder->tree->leaves.count, (float)(range.end - range.begin)};
  tree_leaf leaf;
  lanes3 centres;
  for (int lane = 0; lane < TREE_WIDTH; lane++) {
    const int64_t cell = builder->cells[min64(range.begin + lane, range.end - 1)].id;
    const vec3f corner = corner_of(builder, cell, 0);
    const vec3f u = minus3(corner_of(builder, cell, 1), corner),
                v = minus3(corner_of(builder, cell, 2), corner);
    const vec3f normal = {u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x};
    set_lane(&leaf.corner, lane, corner);
    set_lane(&leaf.first, lane, u);
    set_lane(&leaf.second, lane, v);
    set_lane(&centres, lane, builder->centres[cell]);
    const float once = range.begin + lane < range.end;
    made.sum_of_centres = moved3(made.sum_of_centres, once, builder->centres[cell]);
    made.sum_of_directions =
        moved3(made.sum_of_directions, once, builder->surface->corner_count == 3 ? normal : u);
  }
  made.centre = most_central(&made, &centres);
  push_tree_leaf(&builder->tree->leaves, leaf);
  return made;
}

/* Around the branch that was added last, whose leaves start at `first`. */
static void fit_cylinder(const tree_leaf_list* leaves, int64_t first, const branch* last,
                         tree_node* node, int child) {
  const float length = sqrtf(squared3(last->sum_of_directions));
  const vec3f centre = last->centre, axis = length > 1e-18f
                                                ? times3(1 / length, last->sum_of_directions)
                                                : (vec3f){0, 0, 1};
  float low = INFINITY, high = -INFINITY, squared = 0;
  for (const tree_leaf* leaf = leaves->at + first; leaf < leaves->at + leaves->count; leaf++)
#pragma omp simd reduction(min : low) reduction(max : high, squared)
    for (int lane = 0; lane < TREE_WIDTH; lane++) {
      const vec3f a = minus3(lane_of(&leaf->corner, lane), centre),
                  b = plus3(a, lane_of(&leaf->first, lane)),
                  c = plus3(a, lane_of(&leaf->second, lane));
      const float up_a = dot3(a, axis), up_b = dot3(b, axis), up_c = dot3(c, axis);
      low = lesserf(lesserf(up_a, lesserf(up_b, up_c)), low);
      high = greaterf(greaterf(up_a, greaterf(up_b, up_c)), high);
      squared = greaterf(squared3(moved3(a, -up_a, axis)), squared);
      squared = greaterf(squared3(moved3(b, -up_b, axis)), squared);
      squared = greaterf(squared3(moved3(c, -up_c, axis)), squared);
    }
  set_lane(&node->centre, child, centre);
  set_lane(&node->axis, child, axis);
  node->low[child] = low;
  node->high[child] = high;
  node->radius[child] = sqrtf(squared);
  node->children[child] = last->child;
}

static branch add_branch(tree_builder* builder, idepth_span range) {
  if (range.end - range.begin <= TREE_WIDTH)
    return add_leaf(builder, range);
  idepth_tree* tree = builder->tree;
  idepth_span parts[TREE_WIDTH] = {range};
  const int count = divide(builder, parts);
  branch made = {.cell_count = (float)(range.end - range.begin)};
  tree_node node = {0};
  for (int lane = 0; lane < count; lane++) {
    const int64_t first = tree->leaves.count;
    const branch part = add_branch(builder, parts[lane]);
    fit_cylinder(&tree->leaves, first, &part, &node, lane);
    made.sum_of_centres = plus3(made.sum_of_centres, part.sum_of_centres);
    made.sum_of_directions = plus3(made.sum_of_directions, part.sum_of_directions);
  }
  for (int lane = count; lane < TREE_WIDTH; lane++) {
    set_lane(&node.centre, lane, lane_of(&node.centre, 0));
    node.low[lane] = node.high[lane] = INFINITY;
  }
  made.centre = most_central(&made, &node.centre);
  made.child = (int32_t)tree->nodes.count;
  push_tree_node(&tree->nodes, node);
  return made;
}

static void place_cells(tree_builder* builder) {
  const idepth_simplices* surface = builder->surface;
  idepth_tree* tree = builder->tree;
  double size = 0;
  for (int64_t id = 0; id < surface->point_count; id++)
    for (int axis = 0; axis < 3; axis++)
      size = greater(fabs(surface->points[3 * id + axis] - surface->points[axis]), size);
  tree->origin = vector_of(surface->points);
  tree->scale = size > 0 ? 1 / size : 1;
  for (int64_t id = 0; id < surface->point_count; id++)
    builder->points[id] = placed_in(tree, surface->points + 3 * id);
  for (int32_t id = 0; id < surface->cell_count; id++) {
    builder->cells[id].id = id;
    builder->centres[id] =
        times3(1.f / 3, plus3(corner_of(builder, id, 0),
                              plus3(corner_of(builder, id, 1), corner_of(builder, id, 2))));
  }
}

typedef struct tree_tasks {
  const idepth_simplices* surfaces;
  idepth_tree** trees;
} tree_tasks;

static idepth_status build_tree(void* context, idepth_span which) {
  const tree_tasks* tasks = context;
  const idepth_simplices* surface = tasks->surfaces + which.begin;
  const int64_t count = surface->cell_count;
  if (count < 0 || surface->point_count < 0 || max64(count, surface->point_count) > INT32_MAX / 2 ||
      surface->corner_count < 1 || surface->corner_count > 3 ||
      (count > 0 && (!surface->points || !surface->connectivity)))
    return IDEPTH_ERROR_ARGUMENT;
  for (int64_t k = 0; k < count * surface->corner_count; k++)
    if ((uint64_t)surface->connectivity[k] >= (uint64_t)surface->point_count)
      return IDEPTH_ERROR_ARGUMENT;
  idepth_tree* tree = tasks->trees[which.begin] = new_array(1, sizeof *tree);
  if (!tree || count == 0)
    return tree ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
  vec3f* points = new_array(surface->point_count + count, sizeof *points);
  coded_cell* cells = new_array(2 * count, sizeof *cells);
  const bool has_room = points && cells && reserve_tree_leafs(&tree->leaves, count / 4 + 1);
  if (has_room) {
    tree_builder builder = {surface, tree,         points, points + surface->point_count,
                            cells,   cells + count};
    place_cells(&builder);
    tree->root = add_branch(&builder, (idepth_span){0, count}).child;
  }
  free(points);
  free(cells);
  return has_room && !tree->leaves.failed && !tree->nodes.failed ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

idepth_status idepth_build_trees(const idepth_simplices* surfaces, int32_t surface_count,
                                 const idepth_execution* execution, idepth_tree** trees) {
  if (surface_count < 1 || !surfaces || !trees)
    return IDEPTH_ERROR_ARGUMENT;
  for (int32_t k = 0; k < surface_count; k++)
    trees[k] = NULL;
  const idepth_status status =
      idepth_for_chunks(execution, surface_count, 1, build_tree, &(tree_tasks){surfaces, trees});
  for (int32_t k = 0; status != IDEPTH_OK && k < surface_count; k++) {
    idepth_free_tree(trees[k]);
    trees[k] = NULL;
  }
  return status;
}

void idepth_free_tree(idepth_tree* tree) {
  if (!tree)
    return;
  free(tree->leaves.at);
  free(tree->nodes.at);
  free(tree);
}
