// What is to be contoured, on its way into the core and out again.
#pragma once

#include "Levels.h"

#include <vtkPolyData.h>

#include <memory>

namespace inclusion {

using Surface = vtkSmartPointer<vtkPolyData>;

// The boundary of Outer >= level; with Inner, on a grid of two dimensions, the band between both.
struct Outline {
  std::shared_ptr<Levels> Outer, Inner;
};

idepth_outline OnPiece(const Outline& outline, size_t piece);

// Removes the curved cells from those that were found, and returns them.
std::vector<int64_t> TakeCurved(const idepth_grid& piece, idepth_outline& found);

// Takes over the arrays. `dimension` is that of the cells.
Surface AdoptedSurface(const idepth_surface& made, int dimension);

} // namespace inclusion
