// The core's results as VTK arrays, without a copy.
#pragma once

#include "idepth_boxplot.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

namespace inclusion {

// Retains the storage for as long as VTK holds the values.
void ShareValues(vtkDataArray* array, const void* values, int64_t count, idepth_storage* storage);

template <typename Array>
vtkSmartPointer<Array> SharedArray(const void* values, int64_t tuples, int components,
                                   idepth_storage* storage) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetNumberOfComponents(components);
  ShareValues(array, values, tuples * components, storage);
  return array;
}

} // namespace inclusion
