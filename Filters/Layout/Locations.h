// The locations of a grid: its points, or its cells.
#pragma once

#include "Structured.h"

#include <vtkDataSetAttributes.h>
#include <vtkIdList.h>

namespace inclusion {

inline vtkDataSetAttributes* AttributesOf(vtkDataSet* grid, bool onCells) {
  return grid->GetAttributes(onCells ? vtkDataObject::CELL : vtkDataObject::POINT);
}

inline vtkIdType LocationCount(vtkDataSet* grid, bool onCells) {
  return onCells ? grid->GetNumberOfCells() : grid->GetNumberOfPoints();
}

// The mean of a cell's points. Leaves the points in `ids`.
inline Point3 CellCentre(vtkDataSet* grid, vtkIdType cell, vtkIdList* ids) {
  grid->GetCellPoints(cell, ids);
  Point3 centre{};
  for (const vtkIdType id : *ids) {
    const Point3 point = PointAt(grid, id);
    for (int axis = 0; axis < 3; axis++)
      centre[axis] += point[axis] / static_cast<double>(ids->GetNumberOfIds());
  }
  return centre;
}

// Calls visit(id, position) for each point or cell centre.
template <typename Visit>
void ForEachLocation(vtkDataSet* grid, bool onCells, Visit visit) {
  if (auto* image = vtkImageData::SafeDownCast(grid)) {
    const Index3 points = *PointDimensions(grid), size = onCells ? CellDimensions(points) : points;
    const auto position = [&](const Index3& at) {
      Point3 index, place;
      for (size_t axis = 0; axis < 3; axis++)
        index[axis] = static_cast<double>(image->GetExtent()[2 * axis] + at[axis]) +
                      (onCells && points[axis] > 1 ? 0.5 : 0);
      image->TransformContinuousIndexToPhysicalPoint(index.data(), place.data());
      return place;
    };
    const Point3 first = position({0, 0, 0}), second = position({1, 0, 0});
    for (int64_t row = 0; row < size[1] * size[2]; row++) {
      const Point3 start = position({0, row % size[1], row / size[1]});
      for (int64_t x = 0; x < size[0]; x++) {
        const auto along = [&](int axis) {
          return start[axis] + static_cast<double>(x) * (second[axis] - first[axis]);
        };
        visit(row * size[0] + x, Point3{along(0), along(1), along(2)});
      }
    }
    return;
  }
  vtkNew<vtkIdList> ids;
  for (vtkIdType id = 0, count = LocationCount(grid, onCells); id < count; id++)
    visit(id, onCells ? CellCentre(grid, id, ids) : PointAt(grid, id));
}

} // namespace inclusion
