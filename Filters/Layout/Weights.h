// What each location of a grid weighs.
#pragma once

#include "Grid.h"
#include "Members.h"

#include <vtkDataArray.h>

namespace inclusion {

// The weights of one piece, in the form that the core takes.
struct PieceWeights {
  idepth_array Values{}; // null: all are equal
  double Scale = 1;
  std::vector<vtkSmartPointer<vtkDataArray>> Owners;
};

// Lengths, areas or volumes; on a map, times cos(latitude). Collective over the grid's owners.
std::vector<PieceWeights> GeometryWeights(const Grid& grid, bool onCells);

// The weight array of the first member.
std::vector<PieceWeights> ArrayWeights(const Grid& grid, const Member& first,
                                       const ArrayChoice& choice, bool onCells);

} // namespace inclusion
