// ParaView asks every array for its range, twice, and VTK's own loop can take a hundred times as
// long as ranking the ensemble. So the arrays that we make come with their ranges.
#pragma once

#include "idepth.h"

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <string>

namespace inclusion {

// The values outside `span` are 0. Call it last: a change to the array drops its range.
void RecordRange(vtkDataArray* array, idepth_span span);

// Also for their length.
void RecordUnitVectors(vtkDataArray* array);

// Another array with the same values and ranges, without a copy of them.
vtkSmartPointer<vtkDataArray> Renamed(vtkDataArray* array, const std::string& name);

// For all point and cell arrays.
void RecordRanges(vtkDataSet* grid);

} // namespace inclusion
