// FreeSurfer's .mgh, and .mgz, which is the same under gzip. It is big-endian, and its frame is
// RAS.
#include "Volume.h"

#include <vtkByteSwap.h>

#include <map>

namespace inclusion::reading {

Contents ListMgh(const ListRequest& request) {
  constexpr int64_t headerBytes = 284;
  VolumeLayout layout;
  layout.Parts = {{request.Path, 0, headerBytes}};
  layout.Stored = IsGzip(request.Path) ? Encoding::Deflated : Encoding::Raw;
  layout.Swap = !BigEndianMachine;
  const Stream stream = PlainOrInflating(request.Path);
  int32_t whole[7]; // version; width, height, depth and frames; type; degrees of freedom
  int16_t placed = 0;
  float real[5][3]; // spacing; three directions; the middle
  stream->Read(reinterpret_cast<char*>(whole), sizeof whole);
  stream->Read(reinterpret_cast<char*>(&placed), sizeof placed);
  stream->Read(reinterpret_cast<char*>(real), sizeof real);
  vtkByteSwap::Swap4BERange(whole, 7);
  vtkByteSwap::Swap2BE(&placed);
  vtkByteSwap::Swap4BERange(real, 15);
  if ((whole[0] & 0xff) != 1) // the higher bytes say what it is for
    throw Damaged("it has no MGH header");
  static const std::map<int, int> types{{0, VTK_UNSIGNED_CHAR},
                                        {1, VTK_INT},
                                        {3, VTK_FLOAT},
                                        {4, VTK_SHORT},
                                        {10, VTK_UNSIGNED_SHORT}};
  layout.Type = types.count(whole[5]) ? types.at(whole[5]) : VTK_VOID;
  layout.Axes = PlainAxes({whole + 1, whole + 5});
  layout.Facts.Placed = placed > 0;
  layout.Facts.Millimetres = 1;
  VoxelGrid& grid = layout.Facts.Grid;
  grid.Steps = {{{-1, 0, 0}, {0, 0, -1}, {0, 1, 0}}}; // FreeSurfer's default: coronal slices
  for (int row = 0; row < 3; row++) {
    grid.Origin[row] = placed > 0 ? real[4][row] : 0;
    for (int axis = 0; axis < 3; axis++) {
      if (placed > 0)
        grid.Steps[axis][row] = double{real[0][axis]} * real[1 + axis][row];
      grid.Origin[row] -= grid.Steps[axis][row] * whole[1 + axis] / 2;
    }
  }
  return ListVolume(layout);
}

} // namespace inclusion::reading
