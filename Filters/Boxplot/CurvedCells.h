// Contours in quadratic, Lagrange and Bezier cells, which VTK subdivides.
#pragma once

#include "idepth_grid.h"

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace inclusion {

// The outline within these cells of a piece. Triangles face outwards.
vtkSmartPointer<vtkPolyData> CurvedOutline(vtkDataSet* piece, const std::vector<int64_t>& cells,
                                           const idepth_outline& outline, double level,
                                           int dimension);

} // namespace inclusion
