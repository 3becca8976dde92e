// The core's parts as the blocks of the outputs Surfaces and Median Edge.
#pragma once

#include "idepth_boxplot.h"

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

#include <map>

class vtkMultiBlockDataSet;

namespace inclusion {

// The surfaces of the last update. Those that stay keep their bounds and ranges, which ParaView
// would take longer to find again than the update takes.
using WrappedSurfaces = std::map<idepth_storage*, vtkSmartPointer<vtkPolyData>>;

// A display has one line width, so the dark edge of each median's line is an output of its own.
void FillSurfaces(const idepth_boxplot* results, WrappedSurfaces& wrapped,
                  vtkMultiBlockDataSet* surfaces, vtkMultiBlockDataSet* medianEdges);

} // namespace inclusion
