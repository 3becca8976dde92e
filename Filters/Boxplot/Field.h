// One float for each location of a grid, piece by piece.
#pragma once

#include "Grid.h"
#include "MemberArrays.h"
#include "Memory.h"

namespace inclusion {

struct Field {
  Field() = default;

  // All zeros.
  Field(const Grid& grid, bool onCells) {
    for (const auto& piece : grid.Pieces) {
      const vtkIdType count = LocationCount(piece, onCells);
      this->Arrays.push_back(ZeroArray(VTK_FLOAT, count));
      this->Values.push_back(static_cast<float*>(this->Arrays.back()->GetVoidPointer(0)));
      this->Spans.push_back({0, count});
    }
  }

  std::vector<vtkSmartPointer<vtkDataArray>> Arrays;
  std::vector<float*> Values;
  std::vector<idepth_span> Spans; // outside which the values are 0
};

} // namespace inclusion
