// Contours of fields on one grid, by VTK's filters, without cracks or doubled faces at seams.
#pragma once

#include "Field.h"

#include <vtkPolyData.h>

#include <memory>
#include <mutex>

namespace inclusion {

using Surface = vtkSmartPointer<vtkPolyData>;

class Contourer {
public:
  // Collective over the grid's owners.
  Contourer(std::shared_ptr<const Grid> grid, bool onCells);

  // A field of cells becomes the mean of the cells around each point, as in Cell Data to Point
  // Data. Collective over the grid's owners.
  Field OnPoints(const Field& field) const;

  // The boundary of outer >= level; with `inner`, on a grid of two dimensions, the region inside
  // `outer` and outside `inner`. Takes fields on points.
  Surface Extract(const Field& outer, const Field* inner, double level) const;

  // Whether threads may call Extract at once. The cells of a mesh are read through shared buffers.
  bool IsThreadSafe() const;

  const std::shared_ptr<const Grid> Shared;
  const bool OnCells;

private:
  vtkSmartPointer<vtkDataSet> OwnCopy(vtkDataSet* grid) const;

  DataSets Meshes;   // the cells that count; null if structured
  Field CellsAround; // how many count at each point
  mutable std::mutex Copying;
};

} // namespace inclusion
