#include "ArrayView.h"

#include "Memory.h"

#include <vtkSOADataArrayTemplate.h>

namespace inclusion {
namespace {

template <typename T>
idepth_type TypeOf() {
  if (std::is_floating_point<T>())
    return sizeof(T) == 4 ? IDEPTH_FLOAT32 : IDEPTH_FLOAT64;
  const int doublings = sizeof(T) == 1 ? 0 : sizeof(T) == 2 ? 1 : sizeof(T) == 4 ? 2 : 3;
  return static_cast<idepth_type>(IDEPTH_INT8 + 2 * doublings + !std::is_signed<T>());
}

template <typename T>
idepth_array InPlace(vtkDataArray* array, int component) {
  if (auto* interleaved = vtkAOSDataArrayTemplate<T>::FastDownCast(array))
    return {interleaved->GetPointer(component), TypeOf<T>(), array->GetNumberOfComponents()};
  if (auto* separate = vtkSOADataArrayTemplate<T>::FastDownCast(array)) {
    // Such an array turns interleaved, with no way to ask, once someone wants its raw pointer.
    const int warnings = vtkObject::GetGlobalWarningDisplay();
    vtkObject::GlobalWarningDisplayOff();
    const T* values = separate->GetComponentArrayPointer(component);
    vtkObject::SetGlobalWarningDisplay(warnings);
    return {values, TypeOf<T>(), 1};
  }
  return {};
}

} // namespace

idepth_array ViewOf(vtkDataArray* array, int component,
                    std::vector<vtkSmartPointer<vtkDataArray>>& owners) {
  idepth_array view{};
  switch (array->GetDataType()) { vtkTemplateMacro(view = InPlace<VTK_TT>(array, component)); }
  if (view.values) {
    owners.emplace_back(array);
    return view;
  }
  const auto copy = ZeroArray(VTK_DOUBLE, array->GetNumberOfTuples());
  auto* values = static_cast<double*>(copy->GetVoidPointer(0));
  for (vtkIdType x = 0; x < array->GetNumberOfTuples(); x++)
    values[x] = array->GetComponent(x, component);
  owners.emplace_back(copy);
  return {values, IDEPTH_FLOAT64, 1};
}

std::vector<idepth_array> ComponentsOf(vtkDataArray* array,
                                       std::vector<vtkSmartPointer<vtkDataArray>>& owners) {
  std::vector<idepth_array> components(array->GetNumberOfComponents());
  for (size_t c = 0; c < components.size(); c++)
    components[c] = ViewOf(array, static_cast<int>(c), owners);
  return components;
}

} // namespace inclusion
