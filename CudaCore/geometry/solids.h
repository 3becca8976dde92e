/* The volumes of tetrahedra, hexahedra, wedges and pyramids. */
#ifndef IDEPTH_SOLIDS_H
#define IDEPTH_SOLIDS_H

#include "grid.h"
#include "polygons.h"

/* The integral of the trilinear map's Jacobian, in closed form. */
ALWAYS_INLINE double hexahedron_volume(const vec3* p) {
  const vec3 a = minus(p[6], p[1]), b = minus(p[7], p[0]), c = minus(p[6], p[3]);
  const vec3 d = minus(p[2], p[0]), e = minus(p[5], p[0]), f = minus(p[6], p[4]);
  return (triple(plus(a, b), c, d) + triple(b, plus(c, e), f) + triple(a, e, plus(f, d))) / 12;
}

/* Negative if the cell is left-handed. */
static inline double solid_volume(const idepth_grid* grid, const grid_cell* cell) {
  const cell_shape* shape = cell->type->shape;
  vec3 p[8];
  if (shape == &idepth_tetrahedron) {
    gather_points(grid, cell, 4, p);
    return triple(minus(p[1], p[0]), minus(p[2], p[0]), minus(p[3], p[0])) / 6;
  }
  if (shape == &idepth_hexahedron) {
    gather_points(grid, cell, 8, p);
    return hexahedron_volume(p);
  }
  gather_points(grid, cell, shape == &idepth_wedge ? 6 : 5, p);
  if (shape == &idepth_wedge) /* a hexahedron with a collapsed face */
    return hexahedron_volume((vec3[]){p[0], p[1], p[2], p[2], p[3], p[4], p[5], p[5]});
  return cone_volume(p[4], (vec3[]){p[3], p[2], p[1], p[0]}, 4);
}

#endif
