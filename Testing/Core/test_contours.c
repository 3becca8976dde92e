/* The cells of outlines against a look at every cell, and contours whose size is known. The
 * pipeline's tests hold those of noise against VTK's filters. */
#include "shapes.h"

#include <math.h>

enum { OUTLINES = 11 };

static bool is_wanted(const idepth_grid* mesh, const idepth_outline* outline, int64_t cell,
                      double level) {
  const int64_t size = mesh->connectivity_size / mesh->cell_count;
  const int32_t* ids = (const int32_t*)mesh->connectivity.values + cell * size;
  bool inside = false, outside = false;
  for (int64_t c = 0; c < size; c++) {
    inside |= outline->outer[ids[c]] >= level;
    outside |= (outline->inner ? outline->inner : outline->outer)[ids[c]] < level;
    if (outline->gaps && outline->gaps[ids[c]] != (outline->inner ? 0 : outline->gaps[ids[0]]))
      return false;
  }
  return inside && outside && !mesh->excluded[cell];
}

static void check_found_cells(idepth_grid box, double level, int outline_count) {
  describe("cells at level %g, %d layers", level, (int)box.dimensions[2]);
  uint8_t* excluded = allocate(box.cell_count, 1);
  float* gaps = allocate(box.point_count, sizeof(float));
  for (int64_t k = 0; k < box.cell_count; k++) {
    excluded[k] = uniform() < 0.1;
    gaps[k] = (float)(k / 700 % 3);
  }
  box.excluded = excluded;
  const idepth_grid mesh = as_mesh(&box, box.dimensions[2] > 1 ? HEXAHEDRON : QUAD);
  idepth_outline outlines[OUTLINES];
  for (int k = 0; k < outline_count; k++) {
    float *outer = allocate(box.point_count, sizeof(float)),
          *inner = allocate(box.point_count, sizeof(float));
    const idepth_span span = {box.point_count / 3 + k, box.point_count / 2};
    for (int64_t x = span.begin; x < span.end; x++)
      inner[x] = (outer[x] = (float)(2 * uniform() - 1)) - 0.3f;
    outlines[k] = (idepth_outline){outer, k % 3 == 2 ? inner : NULL, span, k % 2 ? gaps : NULL};
  }
  for (int structured = 0; structured < 2; structured++) {
    CHECK_OK(idepth_find_cells(structured ? &box : &mesh, level, NULL, outlines, outline_count));
    for (const idepth_outline* o = outlines; o < outlines + outline_count; o++) {
      int64_t next = 0;
      for (int64_t cell = 0; cell < box.cell_count; cell++)
        if (is_wanted(&mesh, o, cell, level))
          CHECK(next < o->cell_count && o->cells[next++] == cell);
      CHECK(next == o->cell_count && next > 0);
      idepth_free(o->cells);
    }
  }
}

/* x + slope y - front. */
static float* ramp(const idepth_grid* grid, double slope, double front) {
  float* field = allocate(grid->point_count, sizeof *field);
  for (int64_t id = 0; id < grid->point_count; id++)
    field[id] = (float)(points_of(grid)[3 * id] + slope * points_of(grid)[3 * id + 1] - front);
  return field;
}

static double cell_size(const idepth_surface* surface, int64_t cell) {
  const int64_t* ids = surface->connectivity + surface->offsets[cell];
  const int64_t count = surface->offsets[cell + 1] - surface->offsets[cell];
  double sum[3] = {0};
  for (int64_t k = 0; k < count; k++) {
    const double *a = surface->points + 3 * ids[k], *b = surface->points + 3 * ids[(k + 1) % count];
    for (int i = 0; i < 3; i++)
      sum[i] =
          count == 2
              ? b[i] - a[i]
              : sum[i] + (a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]) / 2;
  }
  return hypot(hypot(sum[0], sum[1]), sum[2]);
}

/* Returns the number of points. The cells are dealt out to one piece or two. */
static int64_t check_size(const idepth_grid* grid, const float* outer, const float* inner,
                          int pieces, double wanted) {
  idepth_outline outline = {outer, inner, {0, grid->point_count}};
  idepth_surface surface;
  CHECK_OK(idepth_find_cells(grid, 0, NULL, &outline, 1));
  idepth_outline halves[] = {outline, outline};
  halves[0].cell_count /= pieces;
  halves[1].cells += halves[0].cell_count;
  halves[1].cell_count -= halves[0].cell_count;
  CHECK_OK(idepth_contour((const idepth_grid*[]){grid, grid}, pieces, halves, 0, NULL, NULL,
                          &surface, 1));
  double size = 0;
  for (int64_t cell = 0; cell < surface.cell_count; cell++)
    size += cell_size(&surface, cell);
  CHECK_NEAR(size, wanted, 1e-5);
  for (int64_t id = 0; surface.normals && id < surface.point_count; id++)
    CHECK_NEAR(surface.normals[3 * id], -0.8, 1e-3);
  CHECK(!surface.normals == (grid->dimensions[2] == 1));
  void* arrays[] = {outline.cells, surface.points, surface.normals, surface.offsets,
                    surface.connectivity};
  for (int k = 0; k < COUNT(arrays); k++)
    idepth_free(arrays[k]);
  return surface.point_count;
}

static void check_plane(idepth_grid grid) {
  describe("a plane in kind %d, %d layers", grid.kind, (int)grid.dimensions[2]);
  const float *outer = ramp(&grid, 0.75, 0.8), *inner = ramp(&grid, 0.75, 0.95);
  CHECK(check_size(&grid, outer, NULL, 2, 1.25) == check_size(&grid, outer, NULL, 1, 1.25));
  if (grid.dimensions[2] == 1)
    CHECK(check_size(&grid, outer, inner, 2, 0.15) == check_size(&grid, outer, inner, 1, 0.15));
}

int main(void) {
  for (int sign = -1; sign <= 1; sign++) {
    check_found_cells(curvilinear_box(70, 30, 24, 0), 0.2 * sign, sign ? OUTLINES : 1);
    check_found_cells(curvilinear_box(150, 400, 0, 0), 0.2 * sign, sign ? OUTLINES : 1);
  }
  const idepth_grid solid = curvilinear_box(9, 8, 7, 0.2), flat = curvilinear_box(19, 17, 0, 0.2);
  check_plane(flat);
  check_plane(as_mesh(&flat, QUAD));
  check_plane(solid);
  check_plane(as_mesh(&solid, HEXAHEDRON));
  check_plane(as_mesh(&solid, POLYHEDRON));
  return finish();
}
