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

// Like idepth_section, but the triangles have the fields as point arrays named 0, 1, ...
vtkSmartPointer<vtkPolyData> CurvedSection(vtkDataSet* piece, const std::vector<int64_t>& cells,
                                           const float* heights,
                                           const std::vector<const float*>& fields);

} // namespace inclusion
