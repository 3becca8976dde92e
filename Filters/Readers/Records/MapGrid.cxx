#include "MapGrid.h"

#include "ArrayView.h"
#include "CoreStatus.h"
#include "Format.h"
#include "Packing.h"
#include "idepth_ticks.h"

#include <vtkFieldData.h>

#include <algorithm>
#include <cstdlib>

namespace inclusion::reading {

bool AreEven(const std::vector<double>& ticks) {
  return idepth_ticks_are_even(ticks.data(), static_cast<int64_t>(ticks.size()));
}

bool MakeAscending(std::vector<double>& ticks, char axis, bool areLongitudes) {
  const idepth_tick_order order =
      idepth_make_ascending(ticks.data(), static_cast<int64_t>(ticks.size()),
                            areLongitudes ? IDEPTH_LONGITUDES : IDEPTH_LENGTHS);
  if (order == IDEPTH_UNSORTED)
    throw Error(Remedy("Sort the file along its ", axis, " axis."), "its ", axis,
                " coordinates neither ascend nor descend.");
  return order == IDEPTH_DESCENDING;
}

MapGrid::MapGrid(std::vector<double> xs, std::vector<double> ys, bool geographic)
    : Size{static_cast<int64_t>(xs.size()), static_cast<int64_t>(ys.size())}, Xs(std::move(xs)),
      Ys(std::move(ys)), Geographic(geographic) {
  this->Flipped = {MakeAscending(this->Xs, 'x', geographic), MakeAscending(this->Ys, 'y', false)};
}

std::string PlainUuid(const std::string& text) {
  std::string digits = Lowercase(text);
  digits.erase(std::remove(digits.begin(), digits.end(), '-'), digits.end());
  const bool sound = digits.size() == 32 && digits != std::string(32, '0') &&
                     digits.find_first_not_of("0123456789abcdef") == std::string::npos;
  return sound ? digits : "";
}

void UnpackLevel(idepth_block block, int64_t valueSize, std::array<bool, 2> flipped,
                 vtkDataArray* array, int64_t z) {
  for (const int axis : {0, 1})
    if (flipped[axis]) {
      block.first = static_cast<const char*>(block.first) +
                    (block.dimensions[axis] - 1) * block.steps[axis] * valueSize;
      block.steps[axis] *= -1;
    }
  std::vector<vtkSmartPointer<vtkDataArray>> owners;
  Require(idepth_unpack(&block, ViewOf(array, 0, owners).type,
                        array->GetVoidPointer(z * block.dimensions[0] * block.dimensions[1])));
}

vtkSmartPointer<vtkDataArray> NewArray(int type, vtkIdType count) {
  auto array = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(type));
  // Some builds of VTK end the program if an allocation of their own fails.
  void* values = std::malloc(std::max<size_t>(1, count) * array->GetDataTypeSize());
  if (!values)
    throw std::bad_alloc();
  array->SetVoidArray(values, count, 0, vtkAbstractArray::VTK_DATA_ARRAY_FREE);
  return array;
}

vtkSmartPointer<vtkDataSet> NewValues(vtkDataArray* array) {
  vtkNew<vtkImageData> bare;
  bare->GetFieldData()->AddArray(array);
  return bare;
}

vtkDataArray* ValuesOf(vtkDataSet* loaded) {
  return loaded->GetFieldData()->GetArray(0);
}

vtkSmartPointer<vtkDataSet> NewValues(const Chart& chart) {
  const std::string bytes = Packed(chart);
  const auto array = NewArray(VTK_CHAR, static_cast<vtkIdType>(bytes.size()));
  bytes.copy(static_cast<char*>(array->GetVoidPointer(0)), bytes.size());
  return NewValues(array);
}

Chart ChartIn(vtkDataSet* loaded) {
  vtkDataArray* bytes = ValuesOf(loaded);
  return Unpacked<Chart>({static_cast<const char*>(bytes->GetVoidPointer(0)),
                          static_cast<size_t>(bytes->GetNumberOfValues())});
}

} // namespace inclusion::reading
