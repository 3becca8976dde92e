#include "grid_plan.h"

#include "lattice.h"

/* A lattice travels as these numbers, and a rectilinear one's ticks follow them. */
typedef struct lattice_header {
  double member, kind, geographic, dimensions[3], origin[3], steps[3][3];
} lattice_header;

enum { HEADER_NUMBERS = sizeof(lattice_header) / sizeof(double) };

static void write_lattice(const idepth_member_piece* piece, int64_t member, number_list* numbers) {
  const idepth_grid* grid = piece->grid;
  lattice_header header = {(double)member, grid->kind, piece->geographic};
  for (int axis = 0; axis < 3; axis++)
    header.dimensions[axis] = (double)grid->dimensions[axis];
  memcpy(header.origin, grid->origin, sizeof header.origin);
  memcpy(header.steps, grid->steps, sizeof header.steps);
  if (!reserve_numbers(numbers, numbers->count + HEADER_NUMBERS))
    return;
  memcpy(numbers->at + numbers->count, &header, sizeof header);
  numbers->count += HEADER_NUMBERS;
  for (int axis = 0; grid->kind == IDEPTH_RECTILINEAR && axis < 3; axis++)
    for (int64_t k = 0; k < grid->dimensions[axis]; k++)
      push_number(numbers, idepth_tick(grid, axis, k));
}

/* The grid points into the numbers. Returns those after it. */
static const double* read_lattice(const double* numbers, lattice_header* header,
                                  idepth_grid* grid) {
  memcpy(header, numbers, sizeof *header);
  numbers += HEADER_NUMBERS;
  *grid = (idepth_grid){sizeof *grid, (idepth_grid_kind)header->kind};
  memcpy(grid->origin, header->origin, sizeof header->origin);
  memcpy(grid->steps, header->steps, sizeof header->steps);
  for (int axis = 0; axis < 3; axis++) {
    grid->dimensions[axis] = (int64_t)header->dimensions[axis];
    if (grid->kind != IDEPTH_RECTILINEAR)
      continue;
    grid->coordinates[axis] = (idepth_array){numbers, IDEPTH_FLOAT64};
    numbers += grid->dimensions[axis];
  }
  return numbers;
}

idepth_status idepth_survey_members(update_run* run, const member_set* members,
                                    lattice_survey* survey) {
  for (int64_t k = 0; k < members->told.count; k++) {
    const idepth_piece_list own = pieces_of(members, k);
    for (int64_t p = 0; p < own.count; p++)
      if (is_lattice(own.at[p].grid))
        write_lattice(own.at + p, members->first + k, &survey->numbers);
      else
        survey->has_other_grids = true;
  }
  survey->member_count += members->told.count;
  return survey->numbers.failed ? IDEPTH_ERROR_MEMORY
                                : idepth_team_any(run->team, &survey->has_other_grids);
}

/* The pieces of all members. */
typedef struct lattice_parts {
  idepth_grid* at;
  int64_t count;
  int64_t base; /* the reference member's first */
  int dimension;
  bool are_images, geographic;
} lattice_parts;

static idepth_status read_parts(const joined_numbers* all, int64_t reference, memory_pool* pool,
                                lattice_parts* parts) {
  *parts = (lattice_parts){.base = -1, .are_images = true};
  ALLOCATE(pool, parts->at, all->count / HEADER_NUMBERS);
  for (const double* next = all->values; next < all->values + all->count; parts->count++) {
    idepth_grid* part = parts->at + parts->count;
    lattice_header header;
    next = read_lattice(next, &header, part);
    parts->are_images &= part->kind == IDEPTH_IMAGE;
    parts->dimension = (int)max64(parts->dimension, structured_dimension(part));
    if (parts->base < 0 && header.member == (double)reference) {
      parts->base = parts->count;
      parts->geographic = header.geographic != 0;
    }
  }
  return IDEPTH_OK;
}

/* The least box of the reference's lattice that holds all parts, if they lie on it. */
static idepth_status find_union(const lattice_parts* parts, double tolerance, memory_pool* pool,
                                idepth_grid* whole, lattice_place* places, bool* found) {
  int64_t base = parts->base;
  while (structured_dimension(parts->at + base) < parts->dimension)
    base = (base + 1) % parts->count; /* since its spacing across its plane means nothing */
  if (parts->are_images) {
    *found = idepth_cover_images(parts->at + base, parts->at, parts->count, tolerance, whole);
  } else {
    TRY(idepth_merge_ticks(parts->at, parts->count, base, tolerance, pool, whole));
    *found = whole->point_count > 0;
  }
  *found = *found && structured_dimension(whole) == parts->dimension;
  for (int64_t k = 0; *found && k < parts->count; k++)
    *found = idepth_place_within(whole, parts->at + k, tolerance, places + k);
  return IDEPTH_OK;
}

/* Whether any two parts share more than a border. */
static bool any_overlap(const lattice_parts* parts, const lattice_place* places,
                        const idepth_grid* whole) {
  for (int64_t a = 0; a < parts->count; a++)
    for (int64_t b = 0; b < a; b++) {
      bool overlap = true;
      for (int axis = 0; overlap && axis < 3; axis++) {
        const idepth_span one = idepth_reach_of(parts->at + a, places + a, axis),
                          other = idepth_reach_of(parts->at + b, places + b, axis);
        overlap = min64(one.end, other.end) - max64(one.begin, other.begin) >=
                  (whole->dimensions[axis] > 1);
      }
      if (overlap)
        return true;
    }
  return false;
}

static double coarseness(const idepth_grid* image, int dimension) {
  double size = structured_dimension(image) == dimension ? 1 : INFINITY;
  for (int axis = 0; axis < 3; axis++)
    size *= image->dimensions[axis] > 1 ? norm(vector_of(image->steps[axis])) : 1;
  return size;
}

/* The least box of the finest image's lattice that holds all. Of equals, the reference is taken. */
static bool find_finest_cover(const lattice_parts* parts, double tolerance, idepth_grid* whole) {
  const idepth_grid* finest = parts->at + parts->base;
  for (const idepth_grid* image = parts->at; image < parts->at + parts->count; image++)
    if (coarseness(image, parts->dimension) < (1 - 1e-4) * coarseness(finest, parts->dimension))
      finest = image;
  return idepth_cover_images(finest, parts->at, parts->count, tolerance, whole) &&
         structured_dimension(whole) == parts->dimension;
}

static double in_gigabytes(double bytes) {
  return round(bytes / 1e8) / 10;
}

static idepth_status check_size(update_run* run, const idepth_grid* whole, int64_t member_count) {
  const double x = (double)whole->dimensions[0], y = (double)whole->dimensions[1],
               z = (double)whole->dimensions[2];
  const double held = is_streamed(run) ? 1 : (double)member_count / team_size(run->team);
  const double bytes = greater(8, held) * x * y * z, limit = idepth_memory_bytes();
  if (bytes <= limit)
    return IDEPTH_OK;
  return idepth_refuse(run, ABOUT_ALL(IDEPTH_OTHER_GRID, 0),
                       "Check the members' origins and units, or stream them as time steps.",
                       "The members together span %.0fx%.0fx%.0f points, which need at least %g "
                       "GB, more than this machine's memory of %g GB.",
                       x, y, z, in_gigabytes(bytes), in_gigabytes(limit));
}

static idepth_status check_one_globe(update_run* run, const idepth_grid* map) {
  double box[6];
  TRY(idepth_grid_bounds(map, box));
  if (box[1] - box[0] <= 360.001)
    return IDEPTH_OK;
  return idepth_refuse(run, ABOUT_ALL(IDEPTH_OTHER_GRID, 0),
                       "Give all members the same range of longitudes, for example with cdo "
                       "sellonlatbox,-180,180,-90,90.",
                       "The members' longitudes run from %g to %g together.", box[0], box[1]);
}

idepth_status idepth_plan_from_survey(update_run* run, const lattice_survey* survey,
                                      grid_plan* plan) {
  plan->has_surveyed = true;
  if (survey->has_other_grids)
    return IDEPTH_OK;
  SCRATCH(scratch);
  joined_numbers all;
  lattice_parts parts;
  lattice_place* places;
  TRY(idepth_team_join(run->team, survey->numbers.at, survey->numbers.count, false, &scratch,
                       &all));
  TRY(read_parts(&all, run->settings.reference_member, &scratch, &parts));
  ALLOCATE(&scratch, places, parts.count);

  const double tolerance = grid_tolerance_of(run);
  const bool one_each = parts.count == survey->member_count;
  idepth_grid whole, *adopted;
  bool found;
  TRY(find_union(&parts, tolerance, &plan->memory, &whole, places, &found));
  plan->nothing_overlaps = found && one_each && !any_overlap(&parts, places, &whole);
  if (!found && run->settings.common_grid == IDEPTH_GRID_RESAMPLE && one_each && parts.are_images)
    found = find_finest_cover(&parts, tolerance, &whole);
  if (!found)
    return IDEPTH_OK;

  TRY(check_size(run, &whole, survey->member_count));
  ALLOCATE(&plan->memory, adopted, 1);
  TRY(idepth_adopt_grid(&whole, adopted));
  plan->enlarged =
      (idepth_member_piece){sizeof plan->enlarged, .grid = adopted, .geographic = parts.geographic};
  return parts.geographic ? check_one_globe(run, adopted) : IDEPTH_OK;
}
