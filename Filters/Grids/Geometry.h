// A data set without its values: its points, cells, ghost arrays and marks.
#pragma once

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

namespace inclusion {

// Shares them with the data set.
vtkSmartPointer<vtkDataSet> GeometryOf(vtkDataSet* data);

// Shares nothing.
vtkSmartPointer<vtkDataSet> CopyOfGeometry(vtkDataSet* data, int threads);

// See MapWeightArray. Null if it has none that hold.
vtkDataArray* MapWeightsOf(vtkDataSet* data, bool onCells);

} // namespace inclusion
