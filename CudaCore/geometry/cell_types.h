/* What each of VTK's cell types is. All other code asks this table. */
#ifndef IDEPTH_CELL_TYPES_H
#define IDEPTH_CELL_TYPES_H

#include "common.h"

/* Its nodes run from the first corner to the second, as many as the degree along `axis` asks. */
typedef struct shape_edge {
  uint8_t from, to, axis;
} shape_edge;

/* Its inner nodes run from corner 0 towards corner 1 first, and then towards the last corner. */
typedef struct shape_face {
  uint8_t count, corners[4];
  bool inward; /* in a right-handed cell, by the right-hand rule */
} shape_face;

/* Nodes are numbered corners first, then along each edge, then within each face, then within. */
typedef struct cell_shape {
  int corner_count, edge_count, face_count;
  shape_edge edges[12];
  shape_face faces[6];
} cell_shape;

extern const cell_shape idepth_segment, idepth_triangle, idepth_quadrilateral, idepth_tetrahedron,
    idepth_hexahedron, idepth_wedge, idepth_pyramid;

typedef enum cell_family {
  FAMILY_UNKNOWN,
  FAMILY_EMPTY,
  FAMILY_VERTICES,
  FAMILY_LINES,
  FAMILY_POLYGON,
  FAMILY_STRIP,
  FAMILY_SOLID,   /* one of the four shapes, with straight edges */
  FAMILY_FACETED, /* any other solid with straight edges */
  FAMILY_CURVED,  /* a shape of higher order */
  FAMILY_CURVED_POLYGON
} cell_family;

typedef struct cell_type {
  cell_family family;
  int dimension;
  int point_count; /* 0: any */
  const cell_shape* shape;
  uint8_t degrees[3]; /* 0: they follow from the cell */
  bool bezier;
  bool lacks_centres; /* of faces, where the values may overshoot those of the nodes */
} cell_type;

enum {
  CELL_VERTEX = 1,
  CELL_LINE = 3,
  CELL_POLYGON = 7,
  CELL_PIXEL = 8,
  CELL_QUAD = 9,
  CELL_VOXEL = 11,
  CELL_HEXAHEDRON = 12,
  CELL_CONVEX_POINTS = 41,
  CELL_POLYHEDRON = 42
};

extern const cell_type idepth_cell_types[256];

#endif
