#include "cut.h"

#include "surface.h"

#include <float.h>

/* ---- Surfaces ------------------------------------------------------------------------------ */

/* A surface as a grid, with how far each point lies behind the plane. */
typedef struct cut_surface {
  idepth_grid grid;
  float* depths;
} cut_surface;

/* What lies in the plane itself is not behind it. */
#define LEAST_DEPTH FLT_MIN

static idepth_status measure_depths(update_run* run, const surface_mesh* mesh,
                                    const cut_plane* plane, memory_pool* pool, cut_surface* cut) {
  const double backwards[3] = {-plane->normal[0], -plane->normal[1], -plane->normal[2]};
  TRY(idepth_as_grid(&mesh->arrays, pool, &cut->grid));
  ALLOCATE(pool, cut->depths, cut->grid.point_count);
  return idepth_plane_heights(&cut->grid, plane->origin, backwards, &run->working, cut->depths);
}

static void clip_triangles(const idepth_surface* triangles, const float* depths,
                           surface_builder* builder) {
  for (const int64_t* ids = triangles->connectivity;
       ids < triangles->connectivity + id_count(triangles); ids += 3) {
    int64_t corners[4], count = 0;
    for (int c = 0; c < 3; c++) {
      const int64_t from = ids[c], to = ids[(c + 1) % 3];
      const bool keeps_from = depths[from] >= LEAST_DEPTH, keeps_to = depths[to] >= LEAST_DEPTH;
      if (keeps_from)
        corners[count++] = crossing_vertex(builder, depths, 0, from, from);
      if (keeps_from != keeps_to)
        corners[count++] =
            crossing_vertex(builder, depths, 0, keeps_from ? from : to, keeps_from ? to : from);
    }
    add_cell(builder, corners, count, 3);
  }
}

/* Values with `width` components, from the old points onto the builder's. */
static idepth_status carry_over(const surface_builder* builder, const float* depths,
                                const float* values, int width, memory_pool* pool, float** result) {
  ALLOCATE(pool, *result, width * builder->edges.count);
  for (int64_t vertex = 0; vertex < builder->edges.count; vertex++) {
    const int64_t from = builder->edges.at[vertex].inside,
                  to = builder->edges.at[vertex].outside / 2;
    const float share = from == to ? 0 : depths[from] / (depths[from] - depths[to]);
    for (int c = 0; c < width; c++) {
      const float first = values[width * from + c];
      (*result)[width * vertex + c] = first + share * (values[width * to + c] - first);
    }
  }
  return IDEPTH_OK;
}

static void make_unit(float* normals, int64_t count) {
  for (float* normal = normals; normal < normals + 3 * count; normal += 3) {
    const double length = norm((vec3){normal[0], normal[1], normal[2]});
    for (int c = 0; length > 0 && c < 3; c++)
      normal[c] = (float)(normal[c] / length);
  }
}

idepth_status idepth_keep_behind(update_run* run, const surface_mesh* mesh, const cut_plane* plane,
                                 memory_pool* holder, surface_mesh** behind, const float** values) {
  *behind = NULL;
  if (!mesh)
    return IDEPTH_OK;
  SCRATCH(scratch);
  cut_surface cut;
  TRY(measure_depths(run, mesh, plane, &scratch, &cut));
  surface_builder builder = {LEAST_DEPTH};
  float *normals = NULL, *carried = NULL;
  idepth_status status = idepth_start_piece(&builder, &cut.grid, cut.grid.point_count);
  if (status == IDEPTH_OK) {
    clip_triangles(&mesh->arrays, cut.depths, &builder);
    status = carry_over(&builder, cut.depths, mesh->arrays.normals, 3, &scratch, &normals);
  }
  if (status == IDEPTH_OK && *values)
    status = carry_over(&builder, cut.depths, *values, 1, holder, &carried);
  idepth_surface made;
  TRY(idepth_finish_surface(&builder, false, false, status == IDEPTH_OK ? &made : NULL));
  TRY(idepth_adopt_mesh(&made, holder, behind));
  *values = carried;
  if (!*behind || !normals)
    return IDEPTH_OK;
  idepth_surface* arrays = &(*behind)->arrays;
  ALLOCATE(&(*behind)->storage.memory, arrays->normals, 3 * arrays->point_count);
  memcpy(arrays->normals, normals, 3 * (size_t)arrays->point_count * sizeof *normals);
  make_unit(arrays->normals, arrays->point_count);
  return IDEPTH_OK;
}

static idepth_status contour_sheet(update_run* run, const idepth_grid* sheet,
                                   idepth_outline outline, double level, memory_pool* holder,
                                   surface_mesh** result) {
  SCRATCH(scratch);
  idepth_surface made;
  outline.span = (idepth_span){0, sheet->point_count};
  TRY(idepth_find_outlines(run, sheet, level, &scratch, &outline, 1));
  TRY(idepth_contour(&sheet, 1, &outline, level, NULL, &run->working, &made, 1));
  return idepth_adopt_mesh(&made, holder, result);
}

idepth_status idepth_lines_in_plane(update_run* run, const surface_mesh* mesh,
                                    const cut_plane* plane, memory_pool* holder,
                                    surface_mesh** lines) {
  *lines = NULL;
  if (!mesh)
    return IDEPTH_OK;
  SCRATCH(scratch);
  cut_surface cut;
  TRY(measure_depths(run, mesh, plane, &scratch, &cut));
  return contour_sheet(run, &cut.grid, (idepth_outline){cut.depths}, LEAST_DEPTH, holder, lines);
}

/* ---- Filled sections ----------------------------------------------------------------------- */

/* `values` are the outer levels at the sheet's points, then the inner ones, then any gaps. */
static idepth_status fill_sheet(update_run* run, const idepth_surface* sheet, const float* values,
                                const idepth_outline* band, double level, memory_pool* holder,
                                idepth_surface* filled) {
  const int64_t count = sheet->point_count;
  if (sheet->cell_count == 0)
    return IDEPTH_OK;
  SCRATCH(scratch);
  idepth_grid grid;
  idepth_outline outline = {values, values + count, .gaps = band->gaps ? values + 2 * count : NULL};
  if (!band->inner) {
    float* nowhere;
    ALLOCATE(&scratch, nowhere, count);
    for (int64_t id = 0; id < count; id++)
      nowhere[id] = -FLT_MAX;
    outline.inner = nowhere;
  }
  surface_mesh* mesh;
  TRY(idepth_as_grid(sheet, &scratch, &grid));
  TRY(contour_sheet(run, &grid, outline, level, holder, &mesh));
  *filled = arrays_of(mesh);
  return IDEPTH_OK;
}

/* One band in one piece: its part in the curved cells, and that in the straight ones. */
static idepth_status fill_piece(update_run* run, const common_grid* grid, int64_t p,
                                idepth_outline* plane, const idepth_outline* band, double level,
                                memory_pool* holder, idepth_surface filled[2]) {
  const float* fields[] = {band->outer, band->inner ? band->inner : band->outer, band->gaps};
  const int field_count = band->gaps ? 3 : 2;
  idepth_surface sheet;
  const float* curved_values = NULL;
  TRY(idepth_contour_curved(run, grid,
                            (idepth_curved_cells){p, .fields = fields, .field_count = field_count},
                            plane, &sheet, &curved_values));
  TRY(fill_sheet(run, &sheet, curved_values, band, level, holder, filled));

  const idepth_grid piece = counted_cells(grid, p);
  SCRATCH(scratch);
  float* values;
  TRY(idepth_section(&piece, plane, NULL, fields, field_count, &sheet, &values));
  TRY(TAKE_OVER(&scratch, values, sheet.points, sheet.offsets, sheet.connectivity));
  return fill_sheet(run, &sheet, values, band, level, holder, filled + 1);
}

idepth_status idepth_fill_sections(update_run* run, const common_grid* grid, double level,
                                   const cut_plane* plane, const contour_request* bands,
                                   int count) {
  const int64_t parts_a_band = 2 * grid->piece_count;
  SCRATCH(scratch);
  idepth_surface* parts;
  idepth_outline* planes;
  ALLOCATE(&scratch, parts, count * parts_a_band);
  ALLOCATE(&scratch, planes, count);
  for (int64_t p = 0; count > 0 && p < grid->piece_count; p++) {
    const idepth_grid piece = counted_cells(grid, p);
    SCRATCH(of_piece);
    float* heights;
    ALLOCATE(&of_piece, heights, piece.point_count);
    TRY(idepth_plane_heights(&piece, plane->origin, plane->normal, &run->working, heights));
    for (int b = 0; b < count; b++)
      planes[b] =
          (idepth_outline){heights, .span = {0, piece.point_count},
                           .excluded = idepth_outline_on_piece(bands[b].outline, p).excluded};
    TRY(idepth_find_outlines(run, &piece, 0, &of_piece, planes, count));
    for (int b = 0; b < count; b++) {
      const idepth_outline band = idepth_outline_on_piece(bands[b].outline, p);
      TRY(fill_piece(run, grid, p, planes + b, &band, level, &scratch,
                     parts + b * parts_a_band + 2 * p));
    }
  }
  for (int b = 0; b < count; b++)
    TRY(idepth_append_meshes(parts + b * parts_a_band, parts_a_band, bands[b].holder,
                             bands[b].result));
  return IDEPTH_OK;
}
