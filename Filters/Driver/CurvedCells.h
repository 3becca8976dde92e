// Quadratic, Lagrange and Bezier cells, which the core leaves to VTK to subdivide.
#pragma once

#include "idepth_host.h"

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace inclusion {

struct CurvedContour {
  std::vector<double> Points;
  std::vector<int64_t> Offsets{0}, Connectivity;
  std::vector<float> Values; // one field after the other

  idepth_surface View() {
    return {static_cast<int64_t>(this->Points.size() / 3),
            static_cast<int64_t>(this->Offsets.size() - 1),
            this->Points.data(),
            nullptr,
            this->Offsets.data(),
            this->Connectivity.data()};
  }
};

// Triangles face outwards.
CurvedContour ContourCurvedCells(vtkDataSet* piece, const idepth_curved_cells& request);

// On the same points.
vtkSmartPointer<vtkDataSet> WithStraightCells(vtkDataSet* piece);

} // namespace inclusion
