// The core's common grid as VTK's, and its fields on it.
#pragma once

#include "DataSets.h"
#include "ProcessGroup.h"
#include "idepth_boxplot.h"

class vtkMultiBlockDataSet;

namespace inclusion {

// This rank's pieces, without values. `reference` is the copy of that member's grid.
DataSets CommonGridOf(const idepth_common_grid& grid, const DataSets& reference);

void FillFieldsCollectively(const idepth_boxplot* results, const DataSets& grid, bool onCells,
                            const ProcessGroup& group, vtkMultiBlockDataSet* fields);

} // namespace inclusion
