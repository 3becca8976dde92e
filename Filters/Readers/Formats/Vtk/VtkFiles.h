// Legacy VTK and VTK XML files that hold one grid.
#pragma once

#include "Format.h"

namespace inclusion::reading {

// Also a structured grid in pieces (.pvti, .pvtr, .pvts), whole. Null if the grid is empty.
vtkSmartPointer<vtkDataSet> LoadVtkGrid(const std::string& path);

// The field array TimeValue of an XML file, from its start alone; NaN if there is none.
double TimeValueIn(const std::string& head);

} // namespace inclusion::reading
