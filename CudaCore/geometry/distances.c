/* idepth_lower_distances. A batch of points goes down a cell tree together, level by level, so that
 * no step waits for a branch. The distance filters of VTK take a hundred times as long. */
#include "cell_tree.h"
#include "kernels.h"

enum { BATCH = 16 };

DEFINE_LIST(visit, tree_visit)
DEFINE_LIST(gap, node_gaps)

typedef struct distance_tasks {
  const cpu_kernels* kernels;
  const idepth_tree* tree;
  const double* points;
  double* distances;
} distance_tasks;

typedef struct batch_search {
  const cpu_kernels* kernels;
  const idepth_tree* tree;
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

static float squared_in(const idepth_tree* tree, double distance) {
  return (float)(distance * tree->scale * distance * tree->scale);
}

static bool measure_batch(batch_search* search, const double* points, int64_t count,
                          double* distances) {
  const idepth_tree* tree = search->tree;
  for (int64_t k = 0; k < count; k++) {
    search->queries[k] =
        (tree_query){placed_in(tree, points + 3 * k), squared_in(tree, distances[k])};
    push_visit(&search->level, (tree_visit){(int32_t)k, tree->root});
  }
  while (search->level.count > 0)
    if (!descend(search))
      return false;
  for (int64_t k = 0; k < count; k++)
    if (search->queries[k].squared < squared_in(tree, distances[k]))
      distances[k] = sqrtf(search->queries[k].squared) / tree->scale;
  return !search->level.failed;
}

static idepth_status measure_chunk(void* context, idepth_span chunk) {
  const distance_tasks* tasks = context;
  batch_search search = {tasks->kernels, tasks->tree};
  bool has_room = true;
  for (int64_t k = chunk.begin; has_room && k < chunk.end; k += BATCH)
    has_room = measure_batch(&search, tasks->points + 3 * k, min64(BATCH, chunk.end - k),
                             tasks->distances + k);
  free(search.level.at);
  free(search.to_leaves.at);
  free(search.to_nodes.at);
  free(search.gaps.at);
  return has_room ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

idepth_status idepth_lower_distances(const idepth_tree* tree, const double* points,
                                     int64_t point_count, const idepth_execution* execution,
                                     double* distances) {
  if (!tree || point_count < 0 || (point_count > 0 && (!points || !distances)))
    return IDEPTH_ERROR_ARGUMENT;
  idepth_execution plan;
  TRY(adopt(&plan, sizeof plan, execution));
  const cpu_kernels* kernels = idepth_find_kernels(plan.kernel);
  if (!kernels)
    return IDEPTH_ERROR_UNSUPPORTED;
  if (tree->leaves.count == 0 || point_count == 0)
    return IDEPTH_OK;
  return idepth_for_chunks(execution, point_count, 512, measure_chunk,
                           &(distance_tasks){kernels, tree, points, distances});
}
