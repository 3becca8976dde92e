#include "Lattice.h"

#include "Error.h"
#include "Geometry.h"
#include "GridMatch.h"

#include <vtkFieldData.h>
#include <vtkIntArray.h>

#include <algorithm>
#include <cmath>

namespace inclusion {
namespace {

// The same longitude, within half a turn of its neighbour's.
double Near(double longitude, double neighbour) {
  return longitude - 360 * std::round((longitude - neighbour) / 360);
}

bool IsEven(const std::vector<double>& ticks, double step) {
  for (size_t k = 0; k < ticks.size(); k++)
    if (std::abs(ticks[k] - ticks.front() - static_cast<double>(k) * step) >
        CellTolerance * step + 1.2e-7 * std::abs(ticks[k]))
      return false;
  return true;
}

vtkSmartPointer<vtkDataSet> GridOnAxes(int extent[6], const Axes& axes) {
  double steps[3];
  for (int axis = 0; axis < 3; axis++) {
    const std::vector<double>& ticks = axes[axis];
    steps[axis] = ticks.size() > 1
                      ? (ticks.back() - ticks.front()) / static_cast<double>(ticks.size() - 1)
                      : 1;
    if (!IsEven(ticks, steps[axis]))
      return RectilinearGrid(extent, axes);
  }
  vtkNew<vtkImageData> image;
  image->SetExtent(extent);
  image->SetOrigin(axes[0].front(), axes[1].front(), axes[2].front());
  image->SetSpacing(steps);
  return image;
}

vtkSmartPointer<vtkDataSet> GridOnPoints(int extent[6], std::vector<double>& xs,
                                         const std::vector<double>& ys,
                                         const std::vector<double>& zs, bool geographic) {
  const size_t width = extent[1] + 1;
  for (size_t k = 0; k < xs.size(); k++) {
    if (!(std::abs(xs[k]) + std::abs(ys[k]) < (geographic ? 1e4 : 1e30)))
      throw Error(Remedy("Fill in the coordinates, or regrid the file."),
                  "its 2D coordinates have missing values.");
    if (geographic && k > 0)
      xs[k] = Near(xs[k], xs[k % width ? k - 1 : k - width]);
  }
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const double z : zs)
    for (size_t k = 0; k < xs.size(); k++)
      points->InsertNextPoint(xs[k], ys[k], z);
  vtkNew<vtkStructuredGrid> grid;
  grid->SetExtent(extent);
  grid->SetPoints(points);
  return grid;
}

template <typename T>
void CopyRow(const double* from, int64_t stride, int64_t count, T* to) {
  for (int64_t x = 0; x < count; x++)
    to[x] = static_cast<T>(from[x * stride]);
}

} // namespace

Lattice::Lattice(Axes axes, bool geographic, std::vector<double> xs,
                 const std::vector<double>& ys) {
  int extent[6] = {};
  if (axes[2].size() == 1) // a flat map lies at z = 0, whatever its level
    axes[2] = {0};
  for (size_t axis = 0; axis < 3; axis++) {
    std::vector<double>& ticks = axes[axis];
    this->Size[axis] = static_cast<int64_t>(ticks.size());
    extent[2 * axis + 1] = static_cast<int>(ticks.size()) - 1;
    if (axis < 2 && !xs.empty())
      continue;
    for (size_t k = 1; geographic && axis == 0 && k < ticks.size(); k++)
      ticks[k] = Near(ticks[k], ticks[k - 1]);
    this->Flipped[axis] = ticks.front() > ticks.back();
    if (this->Flipped[axis])
      std::reverse(ticks.begin(), ticks.end());
    if (!std::isfinite(ticks.back() - ticks.front()) ||
        std::adjacent_find(ticks.begin(), ticks.end(),
                           [](double a, double b) { return !(a < b); }) != ticks.end())
      throw Error(Remedy("Sort the file along its ", "xyz"[axis], " axis."), "its ", "xyz"[axis],
                  " coordinates neither ascend nor descend.");
  }
  this->Geometry =
      xs.empty() ? GridOnAxes(extent, axes) : GridOnPoints(extent, xs, ys, axes[2], geographic);
  if (geographic) {
    vtkNew<vtkIntArray> marker;
    marker->SetName(GeographicMarker);
    marker->InsertNextValue(1);
    this->Geometry->GetFieldData()->AddArray(marker);
  }
}

vtkSmartPointer<vtkDataSet> Lattice::NewGrid() const {
  return GeometryOf(this->Geometry);
}

void Lattice::Copy(const double* values, const Index3& strides, vtkDataArray* array,
                   int64_t level) const {
  const Index3& size = this->Size;
  const auto inGrid = [&](int axis, int64_t index) {
    return this->Flipped[axis] ? size[axis] - 1 - index : index;
  };
  for (int64_t z = level; z < (strides[2] == 0 ? level + 1 : size[2]); z++)
    for (int64_t y = 0; y < size[1]; y++) {
      const double* from = values + z * strides[2] + y * strides[1] + inGrid(0, 0) * strides[0];
      void* to = array->GetVoidPointer(FlatIndex({0, inGrid(1, y), inGrid(2, z)}, size));
      switch (array->GetDataType()) {
        vtkTemplateMacro(CopyRow(from, this->Flipped[0] ? -strides[0] : strides[0], size[0],
                                 static_cast<VTK_TT*>(to)));
      }
    }
}

std::pair<int64_t, int64_t> ChosenLevels(const std::vector<double>& levels, int level) {
  const auto count = static_cast<int64_t>(levels.size());
  if (level >= count)
    throw Error(Remedy("Set Level to an index from 0 to ", count - 1, ", or to -1 for all."),
                "it has no level ", level, ": its ", count, " levels are ", Listed(levels), ".");
  return level < 0 ? std::pair<int64_t, int64_t>(0, count) : std::pair<int64_t, int64_t>(level, 1);
}

} // namespace inclusion
