#include "MapGrid.h"

#include "ArrayView.h"
#include "CoreStatus.h"
#include "Format.h"
#include "Packing.h"
#include "idepth_helpers.h"

#include <vtkFieldData.h>

#include <algorithm>
#include <cmath>

namespace inclusion::reading {

bool AreEven(const std::vector<double>& ticks) {
  const double step =
      (ticks.back() - ticks.front()) / static_cast<double>(std::max<size_t>(2, ticks.size()) - 1);
  for (size_t k = 0; k < ticks.size(); k++)
    if (std::abs(ticks[k] - ticks.front() - static_cast<double>(k) * step) >
        IDEPTH_ROUNDING_TOLERANCE * step + 1.2e-7 * std::abs(ticks[k]))
      return false;
  return true;
}

bool MakeAscending(std::vector<double>& ticks, char axis, bool areLongitudes) {
  for (size_t k = 1; areLongitudes && k < ticks.size(); k++)
    ticks[k] -= 360 * std::round((ticks[k] - ticks[k - 1]) / 360);
  const bool flipped = ticks.front() > ticks.back();
  if (flipped)
    std::reverse(ticks.begin(), ticks.end());
  if (!std::isfinite(ticks.back() - ticks.front()) ||
      std::adjacent_find(ticks.begin(), ticks.end(), [](double a, double b) { return !(a < b); }) !=
          ticks.end())
    throw Error(Remedy("Sort the file along its ", axis, " axis."), "its ", axis,
                " coordinates neither ascend nor descend.");
  return flipped;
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
  if (!array->Allocate(count))
    throw std::bad_alloc();
  array->SetNumberOfTuples(count);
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
