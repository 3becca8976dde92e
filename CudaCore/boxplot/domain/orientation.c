/* The same voxels with flipped or permuted axes, for the reader. */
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
