/* Grids for the tests of the geometry. */
#ifndef SHAPES_H
#define SHAPES_H

#include "check.h"
#include "idepth_grid.h"

enum { QUAD = 9, HEXAHEDRON = 12, POLYHEDRON = 42 };

/* x, y and z of each point, interleaved. */
double* points_of(const idepth_grid* grid);

/* A mesh of one cell that has all the points. */
idepth_grid one_cell(uint8_t type, int64_t count, const double (*points)[3]);

/* The unit square or cube, with inner points moved by up to `shake` of a cell. */
idepth_grid curvilinear_box(int64_t nx, int64_t ny, int64_t nz, double shake);

/* Its cells as QUAD, HEXAHEDRON or POLYHEDRON, whose faces turn either way. */
idepth_grid as_mesh(const idepth_grid* box, uint8_t type);

#endif
