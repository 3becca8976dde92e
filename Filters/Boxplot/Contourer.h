// Contours of fields on one grid, by VTK's filters, without cracks or doubled faces at seams.
#pragma once

#include "Field.h"

#include <vtkPolyData.h>

namespace inclusion {

using Surface = vtkSmartPointer<vtkPolyData>;

// All methods are collective over the grid's owners.
class Contourer {
public:
  Contourer(const Grid& grid, bool onCells, double level);

  // A field of cells becomes the mean of the cells around each point, as in Cell Data to Point
  // Data.
  Field OnPoints(const Field& field) const;

  // The boundary of field >= level. These take fields on points.
  Surface Contour(const Field& field) const;

  // On a grid of two dimensions, the region inside `outer` and outside `inner`.
  Surface Between(const Field& outer, const Field& inner) const;

private:
  Surface Extract(const Field& outer, const Field* inner) const;

  const Grid& Shared;
  bool OnCells;
  double Level;
  std::vector<vtkSmartPointer<vtkDataSet>> Meshes; // the cells that count; null if structured
  Field CellsAround;                               // how many count at each point
};

} // namespace inclusion
