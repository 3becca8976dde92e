// The locations of a grid: its points, or its cells.
#pragma once

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUnsignedCharArray.h>

namespace inclusion {

inline vtkDataSetAttributes* AttributesOf(vtkDataSet* grid, bool onCells) {
  return grid->GetAttributes(onCells ? vtkDataObject::CELL : vtkDataObject::POINT);
}

inline vtkIdType LocationCount(vtkDataSet* grid, bool onCells) {
  return onCells ? grid->GetNumberOfCells() : grid->GetNumberOfPoints();
}

// The ghost flags, or null.
inline const uint8_t* GhostsOf(vtkDataSet* grid, bool onCells) {
  auto* ghosts = vtkUnsignedCharArray::SafeDownCast(
      AttributesOf(grid, onCells)->GetArray(vtkDataSetAttributes::GhostArrayName()));
  return ghosts && ghosts->GetNumberOfValues() == LocationCount(grid, onCells)
             ? ghosts->GetPointer(0)
             : nullptr;
}

// The array that higher-order cells need for their shape, or null.
inline vtkDataArray* ShapeArrayOf(vtkDataSet* grid, bool onCells) {
  return onCells ? AttributesOf(grid, true)->GetHigherOrderDegrees()
                 : AttributesOf(grid, false)->GetRationalWeights();
}

} // namespace inclusion
