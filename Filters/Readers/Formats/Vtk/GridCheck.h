// VTK's readers trust what a file says of its cells and sizes, and its filters later crash on it.
#pragma once

class vtkDataSet;

namespace inclusion::reading {

// Throws Damaged if the grid is missing or does not hold together.
void CheckGrid(vtkDataSet* grid);

} // namespace inclusion::reading
