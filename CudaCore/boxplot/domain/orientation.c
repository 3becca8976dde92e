/* The same voxels with flipped or permuted axes, and longitudes that go round, for the reader. */
#include "lattice.h"

int idepth_reorient(const idepth_grid* their_reference, const idepth_grid* their_other,
                    idepth_crop crops[2]) {
  idepth_grid reference, other;
  lattice_place place;
  if (idepth_adopt_grid(their_reference, &reference) != IDEPTH_OK ||
      idepth_adopt_grid(their_other, &other) != IDEPTH_OK || reference.kind != IDEPTH_IMAGE ||
      other.kind != IDEPTH_IMAGE || reference.point_count != other.point_count ||
      !idepth_place_within(&other, &reference, IDEPTH_ROUNDING_TOLERANCE, &place))
    return false;
  /* The reference is placed in the other and the crop reversed, so that it writes in order. */
  for (int on_cells = 0; on_cells < 2; on_cells++) {
    const idepth_crop back = idepth_crop_of(&other, &reference, &place, on_cells);
    crops[on_cells] = (idepth_crop){.from = back.to};
    memcpy(crops[on_cells].size, back.size, sizeof back.size);
    memcpy(crops[on_cells].from_steps, back.to_steps, sizeof back.to_steps);
    memcpy(crops[on_cells].to_steps, back.from_steps, sizeof back.from_steps);
  }
  return true;
}

int idepth_make_upright(const idepth_grid* image, idepth_grid* upright) {
  double box[6];
  if (idepth_grid_bounds(image, box) != IDEPTH_OK)
    return false;
  *upright = (idepth_grid){sizeof *upright, IDEPTH_IMAGE, .origin = {box[0], box[2], box[4]}};
  for (int own = 0; own < 3; own++) {
    const double* step = image->steps[own];
    const int wider = fabs(step[1]) > fabs(step[0]);
    const int axis = fabs(step[2]) > fabs(step[wider]) ? 2 : wider;
    upright->dimensions[axis] = image->dimensions[own];
    upright->steps[axis][axis] = norm(vector_of(step));
  }
  idepth_crop crops[2];
  return idepth_reorient(upright, image, crops);
}

idepth_turn idepth_find_turn(const double* longitudes, int64_t count) {
  const idepth_turn none = {0};
  for (int64_t k = 1; k < count; k++)
    if (longitudes[k] < longitudes[k - 1])
      return none;
  if (count < 3)
    return none;
  const double first_step = longitudes[1] - longitudes[0], again = longitudes[0] + 360;
  int64_t columns = 0;
  while (columns < count && longitudes[columns] < again - 0.1 * first_step)
    columns++;
  if (columns < 3)
    return none;
  const double last = longitudes[columns - 1], last_step = last - longitudes[columns - 2];
  return again - last > 1.25 * greater(first_step, last_step)
             ? none
             : (idepth_turn){columns, again - last};
}
