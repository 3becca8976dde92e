#include "mesh.h"

#include "surface.h"

idepth_status idepth_new_mesh(int64_t point_count, int64_t cell_count, int64_t id_count,
                              memory_pool* holder, surface_mesh** result) {
  surface_mesh* mesh = *result = idepth_new_shared(holder, sizeof *mesh);
  if (!mesh)
    return IDEPTH_ERROR_MEMORY;
  mesh->arrays = (idepth_surface){point_count, cell_count};
  ALLOCATE(&mesh->storage.memory, mesh->arrays.points, 3 * point_count);
  ALLOCATE(&mesh->storage.memory, mesh->arrays.offsets, cell_count + 1);
  ALLOCATE(&mesh->storage.memory, mesh->arrays.connectivity, id_count);
  return IDEPTH_OK;
}

idepth_status idepth_adopt_mesh(idepth_surface* made, memory_pool* holder, surface_mesh** result) {
  SCRATCH(unwanted);
  const idepth_surface arrays = *made;
  *made = (idepth_surface){0};
  surface_mesh* mesh = *result =
      arrays.cell_count > 0 ? idepth_new_shared(holder, sizeof *mesh) : NULL;
  TRY(TAKE_OVER(mesh ? &mesh->storage.memory : &unwanted, arrays.points, arrays.normals,
                arrays.offsets, arrays.connectivity));
  if (mesh)
    mesh->arrays = arrays;
  return mesh || arrays.cell_count == 0 ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

idepth_status idepth_add_normals(surface_mesh* mesh) {
  idepth_surface* arrays = &mesh->arrays;
  arrays->normals = idepth_make_normals((const vec3*)arrays->points, arrays->point_count,
                                        arrays->connectivity, id_count(arrays), NULL);
  return arrays->normals ? TAKE_OVER(&mesh->storage.memory, arrays->normals) : IDEPTH_ERROR_MEMORY;
}

idepth_status idepth_append_meshes(const idepth_surface* parts, int64_t count, memory_pool* holder,
                                   surface_mesh** mesh) {
  int64_t points = 0, cells = 0, ids = 0;
  for (const idepth_surface* part = parts; part < parts + count; part++) {
    points += part->cell_count > 0 ? part->point_count : 0;
    cells += part->cell_count;
    ids += id_count(part);
  }
  *mesh = NULL;
  if (cells == 0)
    return IDEPTH_OK;
  TRY(idepth_new_mesh(points, cells, ids, holder, mesh));
  const idepth_surface* all = &(*mesh)->arrays;
  points = cells = ids = 0;
  for (const idepth_surface* part = parts; part < parts + count; part++) {
    if (part->cell_count == 0)
      continue;
    memcpy(all->points + 3 * points, part->points, (size_t)part->point_count * sizeof(vec3));
    for (int64_t cell = 1; cell <= part->cell_count; cell++)
      all->offsets[++cells] = ids + part->offsets[cell];
    for (int64_t k = 0; k < id_count(part); k++)
      all->connectivity[ids++] = points + part->connectivity[k];
    points += part->point_count;
  }
  return IDEPTH_OK;
}

/* A mesh travels as these counts, its points, its offsets and its connectivity. */
enum { POINT_COUNT, CELL_COUNT, COUNTS };

static idepth_status read_mesh(double* numbers, int64_t count, memory_pool* pool,
                               idepth_surface* mesh) {
  *mesh = (idepth_surface){(int64_t)numbers[POINT_COUNT], (int64_t)numbers[CELL_COUNT],
                           numbers + COUNTS};
  const int64_t first_index = COUNTS + 3 * mesh->point_count;
  ALLOCATE(pool, mesh->offsets, count - first_index);
  for (int64_t k = first_index; k < count; k++)
    mesh->offsets[k - first_index] = (int64_t)numbers[k];
  mesh->connectivity = mesh->offsets + mesh->cell_count + 1;
  return IDEPTH_OK;
}

idepth_status idepth_gather_mesh(process_team* team, const surface_mesh* mesh, memory_pool* holder,
                                 surface_mesh** whole) {
  const idepth_surface own = arrays_of(mesh);
  SCRATCH(scratch);
  double* numbers;
  ALLOCATE(&scratch, numbers, COUNTS + 3 * own.point_count + own.cell_count + 1 + id_count(&own));
  numbers[POINT_COUNT] = (double)own.point_count;
  numbers[CELL_COUNT] = (double)own.cell_count;
  int64_t count = COUNTS;
  for (int64_t k = 0; k < 3 * own.point_count; k++)
    numbers[count++] = own.points[k];
  for (int64_t k = 0; k <= own.cell_count; k++)
    numbers[count++] = (double)own.offsets[k];
  for (int64_t k = 0; k < id_count(&own); k++)
    numbers[count++] = (double)own.connectivity[k];

  joined_numbers all;
  TRY(idepth_team_join(team, numbers, count, true, &scratch, &all));
  const int part_count = all.values ? team_size(team) : 0;
  idepth_surface* parts;
  ALLOCATE(&scratch, parts, part_count);
  for (int k = 0; k < part_count; k++)
    TRY(read_mesh(all.values + all.starts[k], all.starts[k + 1] - all.starts[k], &scratch,
                  parts + k));
  return idepth_append_meshes(parts, part_count, holder, whole);
}

void idepth_add_to_box(const surface_mesh* mesh, double box[6]) {
  for (int64_t id = 0; mesh && id < mesh->arrays.point_count; id++)
    for (int axis = 0; axis < 3; axis++) {
      const double at = mesh->arrays.points[3 * id + axis];
      box[2 * axis] = lesser(at, box[2 * axis]);
      box[2 * axis + 1] = greater(at, box[2 * axis + 1]);
    }
}

idepth_status idepth_as_grid(const idepth_surface* polygons, memory_pool* pool, idepth_grid* grid) {
  uint8_t* types;
  ALLOCATE(pool, types, polygons->cell_count);
  memset(types, CELL_POLYGON, (size_t)polygons->cell_count);
  *grid = (idepth_grid){sizeof *grid,
                        IDEPTH_MESH,
                        .point_count = polygons->point_count,
                        .cell_count = polygons->cell_count,
                        .connectivity_size = id_count(polygons),
                        .types = types,
                        .offsets = {polygons->offsets, IDEPTH_INT64},
                        .connectivity = {polygons->connectivity, IDEPTH_INT64}};
  for (int axis = 0; axis < 3; axis++)
    grid->coordinates[axis] = (idepth_array){polygons->points + axis, IDEPTH_FLOAT64, 3};
  return IDEPTH_OK;
}
