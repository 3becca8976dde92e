// Structured grids are contoured as images of their indices, cropped to the shape, and the result
// is then put in place. So all of them get flying edges, and a small shape costs little.
#pragma once

#include "Seams.h"
#include "Structured.h"

#include <vtkPolyData.h>

namespace inclusion {

inline constexpr const char* OuterArray = "Outer";
inline constexpr const char* InnerArray = "Inner";

// Whether the grid's cells have this dimension.
bool CellSpans(vtkDataSet* grid, int dimension);

// The fields (`inner` is optional) in the box around outer >= level; null if there is none.
vtkSmartPointer<vtkDataSet> CropInIndexSpace(vtkDataSet* grid, const float* outer,
                                             const float* inner, idepth_span span, double level);

// Moves a contour from index space onto the grid, less what lies in excluded cells.
vtkSmartPointer<vtkPolyData> PlaceOnGrid(vtkPolyData* contour, vtkDataSet* grid,
                                         const Flags& excludedCells);

} // namespace inclusion
