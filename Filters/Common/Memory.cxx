#include "Memory.h"

#include "Error.h"
#include "idepth_helpers.h"

#include <cmath>

namespace inclusion {
namespace {

double Gigabytes(double bytes) {
  return std::round(bytes / 1e8) / 10;
}

} // namespace

vtkSmartPointer<vtkDataArray> ZeroArray(int type, vtkIdType tuples, int components) {
  auto array = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(type));
  array->SetNumberOfComponents(components);
  void* zeros =
      idepth_new_zeros(static_cast<size_t>(tuples) * components * array->GetDataTypeSize());
  if (!zeros)
    throw std::bad_alloc();
  array->SetVoidArray(zeros, tuples * components, 0, vtkAbstractArray::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(idepth_free_zeros);
  return array;
}

void RequireMemory(double bytes, const std::string& what, const std::string& remedy) {
  static const double limit = idepth_memory_bytes();
  if (!(bytes <= limit))
    throw Error(Remedy(remedy), what, " ", Gigabytes(bytes),
                " GB, more than this machine's memory of ", Gigabytes(limit), " GB.");
}

} // namespace inclusion
