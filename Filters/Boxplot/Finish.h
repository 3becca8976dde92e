// What happens to a contour on its way out: tidying, normals and colour.
#pragma once

#include "Contourer.h"
#include "Settings.h"

namespace inclusion {

// Smooths, keeps the largest part and adds normals, as asked. Collective over the grid's owners.
Surface Polish(Surface contour, const Grid& grid, const BoxplotSettings& settings);

// Adds the cell array Part and the field array Color.
void Paint(vtkPolyData* surface, double part, int cluster, bool flat);

} // namespace inclusion
