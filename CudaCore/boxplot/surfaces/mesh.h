/* A finished surface: polygons, lines or vertices. NULL is the empty one. */
#ifndef IDEPTH_MESH_H
#define IDEPTH_MESH_H

#include "common/team.h"
#include "grid.h"

typedef struct surface_mesh {
  idepth_storage storage;
  idepth_surface arrays;
} surface_mesh;

/* With zeros for the points and cells, and no normals. */
idepth_status idepth_new_mesh(int64_t point_count, int64_t cell_count, int64_t id_count,
                              memory_pool* holder, surface_mesh** mesh);

/* Takes over the arrays that idepth_contour has made, also if it fails. */
idepth_status idepth_adopt_mesh(idepth_surface* made, memory_pool* holder, surface_mesh** mesh);

/* The mean of the unit normals of the triangles around each point. */
idepth_status idepth_add_normals(surface_mesh* mesh);

/* One mesh with the points and cells of all, and no normals. */
idepth_status idepth_append_meshes(const idepth_surface* parts, int64_t count, memory_pool* holder,
                                   surface_mesh** mesh);

/* The first process gets the meshes of all, appended. */
idepth_status idepth_gather_mesh(process_team* team, const surface_mesh* own, memory_pool* holder,
                                 surface_mesh** whole);

/* Widens a box to hold the mesh. */
void idepth_add_to_box(const surface_mesh* mesh, double box[6]);

static inline idepth_surface arrays_of(const surface_mesh* mesh) {
  static const int64_t no_cells = 0;
  return mesh ? mesh->arrays : (idepth_surface){.offsets = (int64_t*)&no_cells};
}

static inline int64_t id_count(const idepth_surface* surface) {
  return surface->cell_count > 0 ? surface->offsets[surface->cell_count] : 0;
}

static inline vec3 surface_point(const idepth_surface* surface, int64_t id) {
  return vector_of(surface->points + 3 * id);
}

#define EMPTY_BOX                                                                                  \
  { INFINITY, -INFINITY, INFINITY, -INFINITY, INFINITY, -INFINITY }

/* Its polygons as a grid, whose types go into the pool. */
idepth_status idepth_as_grid(const idepth_surface* polygons, memory_pool* pool, idepth_grid* grid);

#endif
