/* From the cells of a structured grid to its points, a row of cells at a time. */
#include "common.h"

/* Zeros are passed over, so that the pages of a sparse field stay untouched. */
#define DEFINE_ADD_ROW(T)                                                                          \
  static void add_row_##T(const T* cells, const uint8_t* excluded, idepth_span row,                \
                          int64_t cell_to_point, bool wide, T sums[]) {                            \
    for (int64_t cell = row.begin; cell < row.end; cell++) {                                       \
      const T value = cells ? cells[cell] : 1;                                                     \
      if (value == 0 || (excluded && excluded[cell]))                                              \
        continue;                                                                                  \
      sums[cell + cell_to_point] += value;                                                         \
      if (wide)                                                                                    \
        sums[cell + cell_to_point + 1] += value;                                                   \
    }                                                                                              \
  }
DEFINE_ADD_ROW(float)
DEFINE_ADD_ROW(double)

idepth_status idepth_add_to_corners(idepth_type type, const void* cells, const uint8_t* excluded,
                                    const int64_t dimensions[3], idepth_span span, void* sums) {
  if (!is_float_type(type) || !sums || !dimensions ||
      min64(dimensions[0], min64(dimensions[1], dimensions[2])) < 1)
    return IDEPTH_ERROR_ARGUMENT;
  const int64_t nx = dimensions[0], ny = dimensions[1], nz = dimensions[2];
  const int64_t cells_x = max64(1, nx - 1), cells_y = max64(1, ny - 1);
  if (span.begin < 0 || span.end > cells_x * cells_y * max64(1, nz - 1))
    return IDEPTH_ERROR_ARGUMENT;
  for (int64_t row = span.begin / cells_x; row * cells_x < span.end; row++) {
    const int64_t first = row * cells_x, y = row % cells_y, z = row / cells_y;
    const idepth_span part = {max64(first, span.begin), min64(first + cells_x, span.end)};
    for (int64_t point_z = z; point_z <= z + (nz > 1); point_z++)
      for (int64_t point_y = y; point_y <= y + (ny > 1); point_y++) {
        const int64_t cell_to_point = (point_z * ny + point_y) * nx - first;
        if (type == IDEPTH_FLOAT32)
          add_row_float(cells, excluded, part, cell_to_point, nx > 1, sums);
        else
          add_row_double(cells, excluded, part, cell_to_point, nx > 1, sums);
      }
  }
  return IDEPTH_OK;
}
