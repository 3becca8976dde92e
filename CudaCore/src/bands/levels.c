/* Operations on finished level fields. */
#include "kernels.h"

idepth_status idepth_levels_to_mask(const idepth_mask* their_mask, float* values, int64_t count) {
  idepth_mask mask;
  TRY(idepth_adopt_mask(their_mask, &mask));
  if (count < 0 || (count > 0 && !values))
    return IDEPTH_ERROR_ARGUMENT;
  if (!idepth_mask_is_resolved(&mask))
    return IDEPTH_ERROR_MASK;
  const mask_shape shape = idepth_make_shape(&mask, FROM_LEVEL);
  const cpu_kernels* kernels = idepth_find_kernels(IDEPTH_KERNEL_BEST);
  if (!kernels)
    return IDEPTH_ERROR_UNSUPPORTED;
  for (int64_t begin = 0; shape.kind != SHAPE_UNIT && begin < count; begin += TILE) {
    _Alignas(64) float u[TILE];
    const int64_t length = min64(TILE, count - begin), size = length * (int64_t)sizeof(float);
    if (shape.zero_stays && is_blank(kernels, values + begin, size))
      continue;
    kernels->decode(&shape, IDEPTH_FLOAT32, values + begin, (int)length, u);
    memcpy(values + begin, u, (size_t)size);
  }
  return IDEPTH_OK;
}

int idepth_inside_box(const float* field, const int64_t dimensions[3], idepth_span span,
                      double level, int64_t box[6]) {
  const int64_t nx = dimensions[0], ny = dimensions[1];
  /* Rounding the level may only widen the box. */
  const float bound = (float)(level - (level < 0 ? -level : level) * 1e-7);
  int found = 0;
  for (int64_t row = span.begin / nx; row * nx < span.end; row++) {
    const float* values = field + row * nx;
    int any = 0;
    for (int64_t x = 0; x < nx; x++)
      any |= values[x] >= bound;
    if (!any)
      continue;
    int64_t first = 0, last = nx - 1;
    while (!(values[first] >= bound))
      first++;
    while (!(values[last] >= bound))
      last--;
    const int64_t extent[6] = {first, last, row % ny, row % ny, row / ny, row / ny};
    for (int side = 0; side < 6; side++)
      box[side] = !found ? extent[side] : (side % 2 ? max64 : min64)(box[side], extent[side]);
    found = 1;
  }
  return found;
}
