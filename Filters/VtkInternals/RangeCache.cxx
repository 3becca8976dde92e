#include "RangeCache.h"

#include "ArrayView.h"
#include "Locations.h"
#include "idepth_helpers.h"

#include <vtkDataSetAttributes.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>

#include <algorithm>
#include <cmath>

namespace inclusion {
namespace {

void RecordLength(vtkDataArray* array, double length) {
  const double range[2] = {length, length};
  for (auto* key : {vtkDataArray::L2_NORM_RANGE(), vtkDataArray::L2_NORM_FINITE_RANGE()})
    array->GetInformation()->Set(key, range, 2);
}

} // namespace

void RecordKnownRange(vtkDataArray* array, const double* ranges) {
  const int components = array->GetNumberOfComponents();
  if (!std::all_of(ranges, ranges + 2 * components, [](double end) { return std::isfinite(end); }))
    return;
  vtkNew<vtkInformationVector> all;
  all->SetNumberOfInformationObjects(components);
  for (int c = 0; c < components; c++)
    all->GetInformationObject(c)->Set(vtkDataArray::COMPONENT_RANGE(), ranges + 2 * c, 2);
  for (auto* key : {vtkAbstractArray::PER_COMPONENT(), vtkAbstractArray::PER_FINITE_COMPONENT()})
    array->GetInformation()->Set(key, all);
}

void RecordRange(vtkDataArray* array) {
  if (!array || !array->HasStandardMemoryLayout() || array->GetDataType() == VTK_BIT)
    return;
  const int64_t count = array->GetNumberOfTuples();
  std::vector<vtkSmartPointer<vtkDataArray>> owners;
  std::vector<double> ranges;
  for (const idepth_array& values : ComponentsOf(array, owners)) {
    double range[2];
    if (idepth_array_range(values, count, {0, count}, range) != IDEPTH_OK)
      return;
    ranges.insert(ranges.end(), range, range + 2);
  }
  RecordKnownRange(array, ranges.data());
}

void RecordUnitVectors(vtkDataArray* array) {
  RecordRange(array);
  RecordLength(array, 1);
}

void RecordConstant(vtkDataArray* array) {
  if (array->GetNumberOfTuples() == 0)
    return;
  std::vector<double> ranges;
  double length = 0;
  for (int component = 0; component < array->GetNumberOfComponents(); component++) {
    ranges.insert(ranges.end(), 2, array->GetComponent(0, component));
    length = std::hypot(length, ranges.back());
  }
  RecordKnownRange(array, ranges.data());
  RecordLength(array, length);
}

vtkSmartPointer<vtkDataArray> Renamed(vtkDataArray* array, const std::string& name) {
  auto renamed = vtk::TakeSmartPointer(array->NewInstance());
  renamed->ShallowCopy(array);
  renamed->SetName(name.c_str());
  for (auto* key : {vtkAbstractArray::PER_COMPONENT(), vtkAbstractArray::PER_FINITE_COMPONENT()})
    if (array->HasInformation() && array->GetInformation()->Has(key))
      renamed->GetInformation()->CopyEntry(array->GetInformation(), key, 1);
  return renamed;
}

void RecordRanges(vtkDataSet* grid) {
  for (const bool onCells : {false, true})
    for (int k = 0; k < AttributesOf(grid, onCells)->GetNumberOfArrays(); k++)
      RecordRange(AttributesOf(grid, onCells)->GetArray(k));
}

} // namespace inclusion
