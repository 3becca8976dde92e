// ParaView asks every array for its range, twice, and VTK's own loop can take a hundred times as
// long as ranking the ensemble. So the arrays that we make come with their ranges.
#pragma once

#include "idepth.h"

#include <vtkDataArray.h>
#include <vtkDataSet.h>

namespace inclusion {

// The values outside `span` are 0. Call it last: a change to the array drops its range.
void RecordRange(vtkDataArray* array, idepth_span span);

// For all point and cell arrays.
void RecordRanges(vtkDataSet* grid);

} // namespace inclusion
