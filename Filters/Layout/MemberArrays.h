// Which array holds each member's values, and how the core reads it.
#pragma once

#include "Members.h"

#include <vtkDataArray.h>

namespace inclusion {

// Sets OnCells and each member's Array; with FromArrays, makes a member of each. Collective.
void ChooseArrays(MemberList& list, const MemberSettings& settings, const Team& team);

vtkDataSetAttributes* AttributesOf(vtkDataSet* grid, bool onCells);
vtkIdType LocationCount(vtkDataSet* grid, bool onCells);

// One component, in place if its storage allows and else as a copy. `owners` keeps it alive.
idepth_array ViewOf(vtkDataArray* array, int component,
                    std::vector<vtkSmartPointer<vtkDataArray>>& owners);

} // namespace inclusion
