/* A tree over the cells of a surface or line, with eight children to a node for vector code. Each
 * child lies in a cylinder along its mean normal, or along a line's direction. Boxes fit a slanted
 * surface so loosely that a search from a few cells away meets twice as many leaves. */
#ifndef IDEPTH_TREE_NODES_H
#define IDEPTH_TREE_NODES_H

#include <stdint.h>

enum { TREE_WIDTH = 8 };

typedef struct vec3f {
  float x, y, z;
} vec3f;

typedef struct lanes3 {
  float x[TREE_WIDTH], y[TREE_WIDTH], z[TREE_WIDTH];
} lanes3;

/* A corner and two edges of each triangle. Segments and vertices repeat their last corner, and a
 * leaf that is not full repeats its last cell. */
typedef struct tree_leaf {
  lanes3 corner, first, second;
} tree_leaf;

/* Centres lie on a cell, so they bound a distance from above as the cylinders do from below. */
typedef struct tree_node {
  lanes3 centre, axis;
  float low[TREE_WIDTH], high[TREE_WIDTH]; /* along the axis; infinite where there is no child */
  float radius[TREE_WIDTH];
  int32_t children[TREE_WIDTH]; /* a node's index, or the complement of a leaf's */
} tree_node;

typedef struct tree_query {
  vec3f from;
  float squared; /* the least distance so far */
} tree_query;

typedef struct tree_visit {
  int32_t query, child;
} tree_visit;

/* Squared distances to a node's cylinders. */
typedef struct node_gaps {
  float to[TREE_WIDTH];
} node_gaps;

static inline vec3f lane_of(const lanes3* lanes, int lane) {
  return (vec3f){lanes->x[lane], lanes->y[lane], lanes->z[lane]};
}

static inline void set_lane(lanes3* lanes, int lane, vec3f value) {
  lanes->x[lane] = value.x;
  lanes->y[lane] = value.y;
  lanes->z[lane] = value.z;
}

static inline vec3f moved3(vec3f a, float share, vec3f b) {
  return (vec3f){a.x + share * b.x, a.y + share * b.y, a.z + share * b.z};
}

static inline vec3f plus3(vec3f a, vec3f b) {
  return moved3(a, 1, b);
}

static inline vec3f minus3(vec3f a, vec3f b) {
  return moved3(a, -1, b);
}

static inline vec3f times3(float factor, vec3f a) {
  return (vec3f){factor * a.x, factor * a.y, factor * a.z};
}

static inline float dot3(vec3f a, vec3f b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline float squared3(vec3f a) {
  return dot3(a, a);
}

/* Both return `b` if either is NaN. */
static inline float lesserf(float a, float b) {
  return a < b ? a : b;
}

static inline float greaterf(float a, float b) {
  return a > b ? a : b;
}

#endif
