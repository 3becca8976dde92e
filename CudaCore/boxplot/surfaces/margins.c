#include "margins.h"

#include "domain/lattice.h"

/* Replaces each of the outline's fields by `count` zeros with a crop of it (optional). */
static idepth_status paste_fields(update_run* run, const idepth_crop* crop, int64_t count,
                                  memory_pool* pool, idepth_outline* outline) {
  const float** fields[] = {&outline->outer, &outline->inner, &outline->gaps};
  for (int k = 0; k < 3; k++) {
    if (!*fields[k])
      continue;
    float* copy;
    ALLOCATE(pool, copy, count);
    if (crop)
      TRY(idepth_paste((idepth_array){*fields[k], IDEPTH_FLOAT32}, NULL, crop, &run->working,
                       (idepth_target){copy, IDEPTH_FLOAT32}));
    *fields[k] = copy;
  }
  outline->excluded = NULL;
  return IDEPTH_OK;
}

idepth_grid idepth_with_rim(const idepth_grid* image) {
  idepth_grid whole = *image;
  for (int axis = 0; axis < 3; axis++) {
    if (image->dimensions[axis] == 1)
      continue;
    whole.dimensions[axis] += 2;
    for (int c = 0; c < 3; c++)
      whole.origin[c] -= image->steps[axis][c];
  }
  return whole;
}

/* Only the slices of the span are copied, so that the rest stays without memory. */
idepth_status idepth_add_rim(update_run* run, const idepth_grid* image, memory_pool* pool,
                             idepth_outline* outline) {
  const idepth_grid rimmed = idepth_with_rim(image);
  const int64_t *size = image->dimensions, *whole = rimmed.dimensions;
  const int64_t slice = size[0] * size[1], count = whole[0] * whole[1] * whole[2];
  const idepth_span span = outline->span;
  const int64_t first = span.begin / slice, end = max64(first + 1, ceil_div(span.end, slice));
  idepth_crop crop = {{size[0], size[1], end - first},
                      first * slice,
                      {1, size[0], slice},
                      first * whole[0] * whole[1],
                      {1, whole[0], whole[0] * whole[1]}};
  for (int axis = 0; axis < 3; axis++)
    crop.to += whole[axis] > 1 ? crop.to_steps[axis] : 0;
  outline->span =
      (idepth_span){min64(count, crop.to), min64(count, crop.to + crop.size[2] * crop.to_steps[2])};
  return paste_fields(run, span.begin < span.end ? &crop : NULL, count, pool, outline);
}

bool idepth_needs_seam_strip(const common_grid* grid) {
  if (grid->turn.columns == 0 || grid->purpose.on_cells || grid->excluded_cells[0])
    return false;
  const idepth_grid* map = grid->pieces->grid;
  return grid->turn.columns == map->dimensions[0] && idepth_has_ticks(map, 1) &&
         idepth_has_ticks(map, 2);
}

idepth_status idepth_make_seam_strip(const idepth_grid* map, memory_pool* pool,
                                     idepth_grid* strip) {
  const int64_t* size = map->dimensions;
  *strip = (idepth_grid){sizeof *strip, IDEPTH_RECTILINEAR, .dimensions = {2, size[1], size[2]}};
  for (int axis = 0; axis < 3; axis++) {
    double* ticks;
    ALLOCATE(pool, ticks, strip->dimensions[axis]);
    for (int64_t k = 0; axis > 0 && k < size[axis]; k++)
      ticks[k] = idepth_tick(map, axis, k);
    if (axis == 0) {
      ticks[0] = idepth_tick(map, 0, size[0] - 1);
      ticks[1] = idepth_tick(map, 0, 0) + 360;
    }
    strip->coordinates[axis] = (idepth_array){ticks, IDEPTH_FLOAT64};
  }
  return IDEPTH_OK;
}

idepth_status idepth_move_to_seam_strip(update_run* run, const idepth_grid* map, memory_pool* pool,
                                        idepth_outline* outline) {
  const int64_t width = map->dimensions[0], rows = map->dimensions[1] * map->dimensions[2];
  const idepth_crop last_then_first = {
      {2, rows, 1}, width - 1, {1 - width, width, 0}, 0, {1, 2, 0}};
  outline->span = (idepth_span){0, 2 * rows};
  return paste_fields(run, &last_then_first, 2 * rows, pool, outline);
}
