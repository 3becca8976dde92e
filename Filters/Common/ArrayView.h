// How the core reads a VTK array.
#pragma once

#include "idepth.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace inclusion {

// One component, in place if its storage allows and else as a copy. `owners` keeps it alive.
idepth_array ViewOf(vtkDataArray* array, int component,
                    std::vector<vtkSmartPointer<vtkDataArray>>& owners);

// A view of each component.
std::vector<idepth_array> ComponentsOf(vtkDataArray* array,
                                       std::vector<vtkSmartPointer<vtkDataArray>>& owners);

} // namespace inclusion
