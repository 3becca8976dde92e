/* A curved cell as polynomial patches: the curve or surface that it is, or the faces of a solid.
 * Each patch comes as a quadrature rule over the cell's nodes. */
#ifndef IDEPTH_PATCHES_H
#define IDEPTH_PATCHES_H

#include "grid.h"

enum { HIGHEST_DEGREE = 20 };

/* What cells must have in common to share their patches. */
typedef struct cell_kind {
  const cell_type* type;
  int node_count, degrees[3];
  bool rational;
} cell_kind;

/* A shape function at one sample, and its slopes along the patch's two parameters. */
typedef struct shape_value {
  double value, du, dv;
} shape_value;

typedef struct cell_patch {
  int node_count, sample_count;
  int* nodes;
  double* weights;     /* of the samples; negative on a face that turns inwards */
  shape_value* shapes; /* [sample][node] */
} cell_patch;

typedef struct patch_set {
  cell_kind kind;
  int count;
  cell_patch patches[6];
} patch_set;

/* False if the cell's points fit no degree, or not the one that the grid gives. */
bool idepth_find_kind(const idepth_grid* grid, const grid_cell* cell, cell_kind* kind);

/* The set must be freed even if making it fails. */
idepth_status idepth_make_patches(const cell_kind* kind, patch_set* set);
void idepth_free_patches(patch_set* set);

#endif
