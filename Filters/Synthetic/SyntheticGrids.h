// The grids of vtkSyntheticEnsemble, which fill the cube [-1, 1]^3.
#pragma once

#include "Structured.h"

namespace inclusion {

// Graded ticks crowd towards the middle, so that cells differ in size.
Axes MakeAxes(const int extent[6], int resolution, bool graded, bool flat);

// Numbered as vtkSyntheticEnsemble::GridTypes are.
enum class SyntheticGrid { Image, Rectilinear, Curvilinear, Unstructured, Polygonal };

vtkSmartPointer<vtkDataSet> MakeGrid(SyntheticGrid type, int extent[6], const Axes& axes,
                                     int resolution, bool flatShape);

} // namespace inclusion
