// What happens to a contour on its way out: tidying, normals and colour.
#pragma once

#include "Contourer.h"
#include "Settings.h"

namespace inclusion {

// Connected parts and smoothing reach across seams, so they need the surface whole, on rank 0.
bool NeedsWholeSurface(const Grid& grid, const BoxplotSettings& settings);

// Joins the parts of a contour, smooths, keeps the largest part and adds normals, as asked.
Surface Polish(const std::vector<vtkSmartPointer<vtkDataObject>>& parts, const Grid& grid,
               const BoxplotSettings& settings);

// A shallow copy with the cell array Part and the field array Color.
Surface Painted(vtkPolyData* surface, double part, int cluster, bool flat);

} // namespace inclusion
