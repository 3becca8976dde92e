#include "lattice.h"

#define MOST_POINTS 1e9 /* along an axis */

bool idepth_has_ticks(const idepth_grid* grid, int axis) {
  const double* step = grid->steps[axis];
  return grid->kind == IDEPTH_RECTILINEAR ||
         (grid->kind == IDEPTH_IMAGE && step[(axis + 1) % 3] == 0 && step[(axis + 2) % 3] == 0);
}

double idepth_tick(const idepth_grid* lattice, int axis, int64_t index) {
  return lattice->kind == IDEPTH_RECTILINEAR
             ? real_at(lattice->coordinates + axis, index)
             : lattice->origin[axis] + (double)index * lattice->steps[axis][axis];
}

static double step_before(const idepth_grid* lattice, int axis, int64_t index) {
  return fabs(idepth_tick(lattice, axis, index) - idepth_tick(lattice, axis, index - 1));
}

double idepth_shortest_step(const idepth_grid* lattice) {
  const bool is_image = lattice->kind == IDEPTH_IMAGE;
  double shortest = INFINITY;
  for (int axis = 0; axis < 3; axis++)
    for (int64_t k = 1; k < lattice->dimensions[axis] && (k == 1 || !is_image); k++) {
      const double step =
          is_image ? norm(vector_of(lattice->steps[axis])) : step_before(lattice, axis, k);
      shortest = step > 0 ? lesser(step, shortest) : shortest;
    }
  return isfinite(shortest) ? shortest : 0;
}

/* ---- Images -------------------------------------------------------------------------------- */

/* An axis of one point need not have a step, but a position across it must be measured. */
static void complete_steps(const idepth_grid* image, vec3 steps[3]) {
  for (int axis = 0; axis < 3; axis++)
    steps[axis] = vector_of(image->steps[axis]);
  for (int axis = 0; axis < 3; axis++) {
    if (image->dimensions[axis] > 1 || norm(steps[axis]) > 0)
      continue;
    const vec3 across = cross(steps[(axis + 1) % 3], steps[(axis + 2) % 3]);
    steps[axis] = norm(across) > 0 ? times(1 / norm(across), across)
                                   : (vec3){axis == 0, axis == 1, axis == 2};
  }
}

/* An image in the indices of another: its first point, and how far each of its axes leads. */
typedef struct index_box {
  double first[3], spans[3][3];
} index_box;

static index_box in_indices_of(const idepth_grid* whole, const idepth_grid* part) {
  vec3 steps[3];
  complete_steps(whole, steps);
  const double volume = triple(steps[0], steps[1], steps[2]);
  index_box box;
  for (int axis = 0; axis < 3; axis++) {
    const vec3 dual = times(1 / volume, cross(steps[(axis + 1) % 3], steps[(axis + 2) % 3]));
    box.first[axis] = dot(dual, minus(vector_of(part->origin), vector_of(whole->origin)));
    for (int own = 0; own < 3; own++)
      box.spans[own][axis] =
          dot(dual, vector_of(part->steps[own])) * (double)(part->dimensions[own] - 1);
  }
  return box;
}

/* The lowest index among the corners (side -1), or the highest (side 1). */
static double extreme_index(const index_box* box, int axis, int side) {
  double index = box->first[axis];
  for (int own = 0; own < 3; own++)
    index += side * box->spans[own][axis] < 0 ? 0 : box->spans[own][axis];
  return index;
}

/* Gives the part's axis the free one that it mostly runs along, and leaves how far it strays. */
static void assign_axis(const idepth_grid* part, int own, double span[3], bool taken[3],
                        lattice_place* place) {
  int along = -1;
  for (int axis = 0; axis < 3; axis++)
    if (!taken[axis] && (along < 0 || fabs(span[axis]) > fabs(span[along])))
      along = axis;
  taken[along] = true;
  place->along[own] = along;
  place->direction[own] = span[along] < 0 ? -1 : 1;
  span[along] -= (double)(place->direction[own] * (part->dimensions[own] - 1));
}

static bool place_image(const idepth_grid* whole, const idepth_grid* part, double tolerance,
                        lattice_place* place) {
  index_box off = in_indices_of(whole, part);
  bool taken[3] = {false};
  for (int flat = 0; flat < 2; flat++)
    for (int own = 0; own < 3; own++)
      if ((part->dimensions[own] == 1) == flat)
        assign_axis(part, own, off.spans[own], taken, place);
  for (int axis = 0; axis < 3; axis++) {
    const double first = round(off.first[axis]);
    const double below = first - extreme_index(&off, axis, -1),
                 above = extreme_index(&off, axis, 1) - first;
    if (!(fabs(first) < MOST_POINTS && below <= tolerance && above <= tolerance))
      return false;
    place->first[axis] = (int64_t)first;
    place->shift = greater(place->shift, greater(below, above));
  }
  return true;
}

bool idepth_cover_images(const idepth_grid* base, const idepth_grid* images, int64_t count,
                         double tolerance, idepth_grid* cover) {
  double low[3] = {0}, high[3] = {0};
  for (const idepth_grid* image = images; image < images + count; image++) {
    const index_box own = in_indices_of(base, image);
    for (int axis = 0; axis < 3; axis++) {
      const double first = extreme_index(&own, axis, -1), last = extreme_index(&own, axis, 1);
      if (!(fabs(first) + fabs(last) < MOST_POINTS))
        return false;
      low[axis] = lesser(low[axis], floor(first + tolerance));
      high[axis] = greater(high[axis], ceil(last - tolerance));
    }
  }
  *cover = *base;
  for (int axis = 0; axis < 3; axis++) {
    cover->dimensions[axis] = (int64_t)(high[axis] - low[axis]) + 1;
    for (int c = 0; c < 3; c++)
      cover->origin[c] += low[axis] * base->steps[axis][c];
  }
  return true;
}

/* ---- Ticks --------------------------------------------------------------------------------- */

/* The shorter one beside a tick. A lone tick may differ only by rounding. */
static double step_at(const idepth_grid* lattice, int axis, int64_t index) {
  const int64_t count = lattice->dimensions[axis];
  if (count == 1)
    return 1e-5 * fabs(idepth_tick(lattice, axis, 0));
  return lesser(index > 0 ? step_before(lattice, axis, index) : INFINITY,
                index + 1 < count ? step_before(lattice, axis, index + 1) : INFINITY);
}

static bool descends(const idepth_grid* lattice, int axis) {
  return idepth_tick(lattice, axis, lattice->dimensions[axis] - 1) < idepth_tick(lattice, axis, 0);
}

static int64_t nearest_tick(const idepth_grid* lattice, int axis, double value) {
  int64_t nearest = 0;
  for (int64_t k = 1; k < lattice->dimensions[axis]; k++)
    if (fabs(idepth_tick(lattice, axis, k) - value) <
        fabs(idepth_tick(lattice, axis, nearest) - value))
      nearest = k;
  return nearest;
}

static bool place_ticks(const idepth_grid* whole, const idepth_grid* part, double tolerance,
                        lattice_place* place) {
  for (int axis = 0; axis < 3; axis++) {
    if (!idepth_has_ticks(whole, axis) || !idepth_has_ticks(part, axis))
      return false;
    place->along[axis] = axis;
    place->first[axis] = nearest_tick(whole, axis, idepth_tick(part, axis, 0));
    place->direction[axis] = descends(whole, axis) == descends(part, axis) ? 1 : -1;
    for (int64_t k = 0; k < part->dimensions[axis]; k++) {
      const int64_t at = place->first[axis] + k * place->direction[axis];
      if (at < 0 || at >= whole->dimensions[axis])
        return false;
      const double gap = fabs(idepth_tick(whole, axis, at) - idepth_tick(part, axis, k));
      if (gap != 0 && !(gap <= tolerance * step_at(whole, axis, at)))
        return false;
      if (gap > 0 && whole->dimensions[axis] > 1)
        place->shift = greater(place->shift, gap / step_at(whole, axis, at));
    }
  }
  return true;
}

/* Into ascending ticks, unless one of them is within reach. Returns their new count. */
static int64_t insert_tick(double* ticks, int64_t count, double tick, double reach) {
  int64_t next = 0;
  for (int64_t end = count; next < end;) {
    const int64_t middle = (next + end) / 2;
    if (ticks[middle] < tick - reach)
      next = middle + 1;
    else
      end = middle;
  }
  if (next < count && ticks[next] <= tick + reach)
    return count;
  memmove(ticks + next + 1, ticks + next, (size_t)(count - next) * sizeof *ticks);
  ticks[next] = tick;
  return count + 1;
}

idepth_status idepth_merge_ticks(const idepth_grid* parts, int64_t count, int64_t base,
                                 double tolerance, memory_pool* pool, idepth_grid* merged) {
  *merged = (idepth_grid){sizeof *merged, IDEPTH_RECTILINEAR};
  for (int axis = 0; axis < 3; axis++) {
    int64_t most = 0, *length = merged->dimensions + axis;
    for (int64_t k = 0; k < count; k++)
      most += parts[k].dimensions[axis];
    double* ticks;
    ALLOCATE(pool, ticks, most);
    merged->coordinates[axis] = (idepth_array){ticks, IDEPTH_FLOAT64};
    for (int64_t k = 0; k < count; k++) {
      const idepth_grid* part = parts + (base + k) % count;
      for (int64_t at = 0; at < part->dimensions[axis]; at++) {
        const double tick = idepth_tick(part, axis, at);
        if (!idepth_has_ticks(part, axis) || !isfinite(tick))
          return IDEPTH_OK;
        *length = insert_tick(ticks, *length, tick, tolerance * step_at(part, axis, at));
      }
    }
  }
  merged->point_count = 1;
  return IDEPTH_OK;
}

/* ---- Either -------------------------------------------------------------------------------- */

idepth_span idepth_reach_of(const idepth_grid* part, const lattice_place* place, int axis) {
  const int own = place->along[0] == axis ? 0 : place->along[1] == axis ? 1 : 2;
  const int64_t first = place->first[axis],
                last = first + place->direction[own] * (part->dimensions[own] - 1);
  return (idepth_span){min64(first, last), max64(first, last)};
}

bool idepth_place_within(const idepth_grid* whole, const idepth_grid* part, double tolerance,
                         lattice_place* place) {
  *place = (lattice_place){0};
  const bool images = whole->kind == IDEPTH_IMAGE && part->kind == IDEPTH_IMAGE;
  bool fits = (images ? place_image : place_ticks)(whole, part, tolerance, place);
  for (int axis = 0; fits && axis < 3; axis++) {
    const idepth_span reach = idepth_reach_of(part, place, axis);
    fits = reach.begin >= 0 && reach.end < whole->dimensions[axis];
  }
  return fits;
}

static int64_t locations_along(const idepth_grid* grid, int axis, bool on_cells) {
  return on_cells ? cells_along(grid, axis) : grid->dimensions[axis];
}

static int64_t stride_along(const idepth_grid* grid, int axis, bool on_cells) {
  return (axis > 0 ? locations_along(grid, 0, on_cells) : 1) *
         (axis > 1 ? locations_along(grid, 1, on_cells) : 1);
}

idepth_crop idepth_crop_of(const idepth_grid* whole, const idepth_grid* part,
                           const lattice_place* place, bool on_cells) {
  idepth_crop crop = {0};
  for (int own = 0; own < 3; own++) {
    const int along = place->along[own];
    const int64_t stride = stride_along(whole, along, on_cells);
    const bool backwards = place->direction[own] < 0 && part->dimensions[own] > 1;
    crop.size[own] = locations_along(part, own, on_cells);
    crop.from_steps[own] = stride_along(part, own, on_cells);
    crop.to += (place->first[along] - (on_cells && backwards)) * stride;
    crop.to_steps[own] = place->direction[own] * stride;
  }
  return crop;
}
