// What places a boxplot on the Earth: coastlines, a graticule and its labels.
#pragma once

#include "DataSets.h"
#include "ProcessGroup.h"
#include "idepth_boxplot.h"

class vtkMultiBlockDataSet;

namespace inclusion {

// Adds nothing unless the grid is a map. Only the first rank's blocks have cells.
void AddBackdropCollectively(const idepth_common_grid& grid, const DataSets& pieces,
                             const ProcessGroup& group, vtkMultiBlockDataSet* blocks);

} // namespace inclusion
