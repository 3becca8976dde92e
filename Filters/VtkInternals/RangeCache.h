// ParaView asks every array for its range, twice, and VTK's own loop can take a hundred times as
// long as ranking the ensemble. So the arrays that we make come with their ranges.
//
// Leans on: the information keys under which vtkDataArray caches ranges, in VTK 9.2 to 9.6
// (ParaView 5.11 to 6.1). A VTK that ignores them is slower, not wrong.
#pragma once

#include "Memory.h"

#include "idepth.h"

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkSmartPointer.h>
#include <vtkTypeTraits.h>

#include <algorithm>
#include <array>
#include <string>

namespace inclusion {

// Call it last: a change to the array drops its range.
void RecordRange(vtkDataArray* array);

// The lowest and highest value of each component.
void RecordKnownRange(vtkDataArray* array, const double* ranges);

// Also for their length.
void RecordUnitVectors(vtkDataArray* array);

// For an array of one tuple over and over.
void RecordConstant(vtkDataArray* array);

template <typename T, size_t Size>
vtkSmartPointer<vtkDataArray> ConstantArray(const char* name, const std::array<T, Size>& tuple,
                                            vtkIdType count) {
  auto array = ZeroArray(vtkTypeTraits<T>::VTK_TYPE_ID, count, Size);
  array->SetName(name);
  std::fill_n(static_cast<std::array<T, Size>*>(array->GetVoidPointer(0)), count, tuple);
  RecordConstant(array);
  return array;
}

// Another array with the same values and ranges, without a copy of them.
vtkSmartPointer<vtkDataArray> Renamed(vtkDataArray* array, const std::string& name);

// For all point and cell arrays.
void RecordRanges(vtkDataSet* grid);

} // namespace inclusion
