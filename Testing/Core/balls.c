#include "balls.h"

#include <math.h>

const double ball_radii[BALL_COUNT] = {0.70, 0.62, 0.74, 0.66, 0.68, 0.72, 0.3};

enum { VTK_HEXAHEDRON = 12 };

static void lattice_index(const int64_t sizes[3], int64_t number, int64_t index[3]) {
  for (int axis = 0; axis < 3; number /= sizes[axis++])
    index[axis] = number % sizes[axis];
}

static void turn_into_mesh(idepth_grid* grid) {
  const int64_t* sizes = grid->dimensions;
  const int64_t cells[3] = {sizes[0] - 1, sizes[1] - 1, sizes[2] - 1};
  grid->kind = IDEPTH_MESH;
  grid->point_count = sizes[0] * sizes[1] * sizes[2];
  grid->cell_count = cells[0] * cells[1] * cells[2];
  grid->connectivity_size = 8 * grid->cell_count;
  double* points = allocate(3 * grid->point_count, sizeof *points);
  int64_t at[3];
  for (int64_t point = 0; point < grid->point_count; point++) {
    lattice_index(sizes, point, at);
    for (int axis = 0; axis < 3; axis++)
      points[3 * point + axis] = grid->origin[axis] + (double)at[axis] * grid->steps[axis][axis];
  }
  for (int axis = 0; axis < 3; axis++)
    grid->coordinates[axis] = (idepth_array){points + axis, IDEPTH_FLOAT64, 3};

  uint8_t* types = allocate(grid->cell_count, 1);
  int64_t* offsets = allocate(grid->cell_count + 1, sizeof *offsets);
  int64_t* corners = allocate(grid->connectivity_size, sizeof *corners);
  const int64_t round_the_base[4] = {0, 1, sizes[0] + 1, sizes[0]};
  for (int64_t cell = 0; cell < grid->cell_count; cell++) {
    lattice_index(cells, cell, at);
    types[cell] = VTK_HEXAHEDRON;
    offsets[cell + 1] = 8 * (cell + 1);
    for (int k = 0; k < 8; k++)
      corners[8 * cell + k] =
          at[0] + sizes[0] * (at[1] + sizes[1] * (at[2] + k / 4)) + round_the_base[k % 4];
  }
  grid->types = types;
  grid->offsets = (idepth_array){offsets, IDEPTH_INT64, 1};
  grid->connectivity = (idepth_array){corners, IDEPTH_INT64, 1};
}

static float* new_distances(const idepth_grid* image, bool on_cells, double radius) {
  int64_t sizes[3], at[3];
  for (int axis = 0; axis < 3; axis++)
    sizes[axis] = image->dimensions[axis] - on_cells;
  const int64_t count = sizes[0] * sizes[1] * sizes[2];
  float* distances = allocate(count, sizeof *distances);
  for (int64_t x = 0; x < count; x++) {
    lattice_index(sizes, x, at);
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      const double steps = (double)at[axis] + (on_cells ? 0.5 : 0);
      square += pow(image->origin[axis] + steps * image->steps[axis][axis], 2);
    }
    distances[x] = (float)(sqrt(square) - radius);
  }
  return distances;
}

static idepth_member_piece new_piece(const ball_layout* layout, int member) {
  const double step = 2.0 / (double)(layout->size - 1);
  const int slabs = layout->by_member ? 1 : layout->process_count;
  const int slab = layout->by_member ? 0 : layout->process;
  int64_t first_layer = (layout->size - 1) * slab / slabs;
  const int64_t last_layer = (layout->size - 1) * (slab + 1) / slabs;
  first_layer += layout->cropped && member == 1 && slab == 0;

  idepth_grid* grid = allocate(1, sizeof *grid);
  *grid = (idepth_grid){sizeof *grid, IDEPTH_IMAGE,
                        .dimensions = {layout->size, layout->size, last_layer - first_layer + 1},
                        .origin = {-1, -1, -1 + (double)first_layer * step},
                        .steps = {{step, 0, 0}, {0, step, 0}, {0, 0, step}}};
  grid->origin[0] += layout->displaced && member == 2 ? step / 3 : 0;
  const float* values = new_distances(grid, layout->on_cells, ball_radii[member]);
  if (layout->as_mesh)
    turn_into_mesh(grid);
  return (idepth_member_piece){sizeof(idepth_member_piece), member, grid,
                               .values = {values, IDEPTH_FLOAT32, 1}};
}

idepth_members* new_balls(ball_layout layout) {
  layout.process_count += layout.process_count == 0;
  idepth_member_piece* pieces = allocate(BALL_COUNT, sizeof *pieces);
  idepth_members* members = allocate(1, sizeof *members);
  *members = (idepth_members){sizeof *members, BALL_COUNT, pieces, .on_cells = layout.on_cells};
  for (int member = 0; member < BALL_COUNT; member++) {
    const bool is_own = !layout.by_member || member % layout.process_count == layout.process;
    if (!is_own && member > 0)
      continue;
    pieces[members->piece_count] = new_piece(&layout, member);
    if (!is_own)
      pieces[members->piece_count].values = (idepth_array){0};
    members->piece_count++;
  }
  return members;
}

idepth_settings ball_settings(void) {
  idepth_settings settings;
  idepth_default_settings(&settings, sizeof settings);
  settings.mask_model = IDEPTH_BELOW;
  settings.isovalue = 0;
  return settings;
}

double part_size(const idepth_part* part) {
  const idepth_surface* surface = &part->surface;
  double size = 0;
  for (int64_t cell = 0; cell < surface->cell_count; cell++) {
    const int64_t* corners = surface->connectivity + surface->offsets[cell];
    const int64_t count = surface->offsets[cell + 1] - surface->offsets[cell];
    double sum[3] = {0}; /* a line's direction, or twice a polygon's vector area */
    for (int64_t k = 0; k < count; k++) {
      const double* from = surface->points + 3 * corners[k];
      const double* to = surface->points + 3 * corners[(k + 1) % count];
      for (int x = 0; x < 3; x++) {
        const int y = (x + 1) % 3, z = (x + 2) % 3;
        sum[x] = count == 2 ? to[x] - from[x] : sum[x] + from[y] * to[z] - from[z] * to[y];
      }
    }
    size += hypot(sum[0], hypot(sum[1], sum[2])) / (count == 2 ? 1 : 2);
  }
  return size;
}
