/* idepth_add_distances. A batch of points goes down a cell tree together, level by level, so that
 * no step waits for a branch. The distance filters of VTK take a hundred times as long. */
#include "cell_tree.h"
#include "kernels.h"

enum { BATCH = 16 };

DEFINE_LIST(visit, tree_visit)
DEFINE_LIST(gap, node_gaps)

typedef struct distance_tasks {
  const idepth_simplices* surfaces;
  cell_tree* trees;
  int32_t tree_count;
  const cpu_kernels* kernels;
  const double* points;
  float* sums;
} distance_tasks;

typedef struct batch_search {
  const cpu_kernels* kernels;
  const cell_tree* tree;
  tree_query queries[BATCH];
  visit_list level, to_leaves, to_nodes;
  gap_list gaps;
} batch_search;

/* Replaces the visits of a level by those to the children that can still be nearest. */
static bool descend(batch_search* search) {
  const int64_t count = search->level.count;
  if (!reserve_visits(&search->to_leaves, count) || !reserve_visits(&search->to_nodes, count) ||
      !reserve_gaps(&search->gaps, count) || !reserve_visits(&search->level, TREE_WIDTH * count))
    return false;
  const tree_node* nodes = search->tree->nodes.at;
  tree_visit *to_leaves = search->to_leaves.at, *to_nodes = search->to_nodes.at,
             *next = search->level.at;
  int64_t leaf_count = 0;
  for (int64_t k = 0; k < count; k++) {
    const tree_visit visit = next[k];
    to_leaves[leaf_count] = to_nodes[k - leaf_count] = visit;
    leaf_count += visit.child < 0;
  }
  search->kernels->visit_leaves(search->tree->leaves.at, to_leaves, leaf_count, search->queries);
  search->kernels->visit_nodes(nodes, to_nodes, count - leaf_count, search->queries,
                               search->gaps.at);
  for (int64_t k = 0; k < count - leaf_count; k++) {
    const tree_visit visit = to_nodes[k];
    const float squared = search->queries[visit.query].squared, *gaps = search->gaps.at[k].to;
    for (int lane = 0; lane < TREE_WIDTH; lane++) {
      *next = (tree_visit){visit.query, nodes[visit.child].children[lane]};
      next += gaps[lane] < squared;
    }
  }
  search->level.count = next - search->level.at;
  return true;
}

static bool measure_batch(batch_search* search, const double* points, int64_t count, float* sums) {
  const cell_tree* tree = search->tree;
  for (int64_t k = 0; k < count; k++) {
    search->queries[k] = (tree_query){placed_in(tree, points + 3 * k), INFINITY};
    push_visit(&search->level, (tree_visit){(int32_t)k, tree->root});
  }
  while (search->level.count > 0)
    if (!descend(search))
      return false;
  for (int64_t k = 0; k < count; k++)
    sums[k] += (float)(sqrtf(search->queries[k].squared) / tree->scale);
  return !search->level.failed;
}

static idepth_status measure_chunk(void* context, idepth_span chunk) {
  const distance_tasks* tasks = context;
  batch_search search = {tasks->kernels};
  bool has_room = true;
  for (search.tree = tasks->trees; search.tree < tasks->trees + tasks->tree_count; search.tree++)
    for (int64_t k = chunk.begin; has_room && k < chunk.end; k += BATCH)
      has_room = measure_batch(&search, tasks->points + 3 * k, min64(BATCH, chunk.end - k),
                               tasks->sums + k);
  free(search.level.at);
  free(search.to_leaves.at);
  free(search.to_nodes.at);
  free(search.gaps.at);
  return has_room ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

static idepth_status build_tree(void* context, idepth_span which) {
  const distance_tasks* tasks = context;
  return idepth_build_cell_tree(tasks->surfaces + which.begin, tasks->trees + which.begin);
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
  idepth_execution plan;
  TRY(adopt(&plan, sizeof plan, execution));
  const cpu_kernels* kernels = idepth_find_kernels(plan.kernel);
  if (!kernels)
    return IDEPTH_ERROR_UNSUPPORTED;
  cell_tree* trees = new_array(surface_count, sizeof *trees);
  if (!trees)
    return IDEPTH_ERROR_MEMORY;
  distance_tasks tasks = {surfaces, trees, surface_count, kernels, points, sums};
  idepth_status status = idepth_for_chunks(execution, surface_count, 1, build_tree, &tasks);
  if (status == IDEPTH_OK)
    status = idepth_for_chunks(execution, point_count, 512, measure_chunk, &tasks);
  for (int32_t k = 0; k < surface_count; k++) {
    free(trees[k].leaves.at);
    free(trees[k].nodes.at);
  }
  free(trees);
  return status;
}
