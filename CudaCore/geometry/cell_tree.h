/* The tree of tree_nodes.h over a surface or line. */
#ifndef IDEPTH_CELL_TREE_H
#define IDEPTH_CELL_TREE_H

#include "grid.h"
#include "tree_nodes.h"

DEFINE_LIST(tree_leaf, tree_leaf)
DEFINE_LIST(tree_node, tree_node)

struct idepth_tree {
  vec3 origin;
  double scale;
  tree_leaf_list leaves;
  tree_node_list nodes;
  int32_t root; /* as a child */
};

/* Floats, from the surface's first point on, so that large coordinates lose nothing. */
static inline vec3f placed_in(const idepth_tree* tree, const double* point) {
  const vec3 at = times(tree->scale, minus(vector_of(point), tree->origin));
  return (vec3f){(float)at.x, (float)at.y, (float)at.z};
}

#endif
