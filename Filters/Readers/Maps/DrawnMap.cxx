#include "DrawnMap.h"

#include "ArrayView.h"
#include "CoreStatus.h"
#include "FieldArrays.h"
#include "Format.h"
#include "Locations.h"
#include "Memory.h"
#include "RangeCache.h"
#include "idepth_transfer.h"

namespace inclusion::reading {
namespace {

// As the levels of an image or a rectilinear grid weigh.
std::vector<double> ThicknessesOf(const std::vector<double>& levels) {
  const size_t last = levels.size() - 1;
  const bool even = AreEven(levels);
  std::vector<double> thicknesses(levels.size(), 1);
  for (size_t z = 0; last > 0 && z <= last; z++)
    thicknesses[z] = even ? levels[1] - levels[0]
                          : (levels[std::min(z + 1, last)] - levels[z > 0 ? z - 1 : 0]) / 2;
  return thicknesses;
}

void GatherLevel(idepth_array from, const std::vector<int64_t>& ids, void* to) {
  const auto count = static_cast<int64_t>(ids.size());
  const idepth_sources sources{count, count, const_cast<int64_t*>(ids.data())};
  const idepth_execution oneThread{sizeof oneThread, 1};
  Require(idepth_gather(from, &sources, {0, count}, &oneThread, {to, from.type}));
}

} // namespace

void RequirePlaces(idepth_status status) {
  if (status == IDEPTH_ERROR_CELL)
    throw Error(Remedy("Fill in the coordinates, check their units and the start_index of the "
                       "cells, or regrid the file."),
                "its grid has nodes that do not exist, or have no place on the globe.");
  Require(status);
}

std::array<std::vector<double>, 2> NodesOn(const std::vector<double>& xs,
                                           const std::vector<double>& ys) {
  const auto width = static_cast<int64_t>(xs.size()), height = static_cast<int64_t>(ys.size());
  const std::vector<double> ones(std::max(width, height), 1);
  std::array nodes{std::vector<double>(width * height), std::vector<double>(width * height)};
  idepth_outer_product(xs.data(), width, ones.data(), height, nodes[0].data());
  idepth_outer_product(ones.data(), width, ys.data(), height, nodes[1].data());
  return nodes;
}

DrawnMap::DrawnMap(Chart chart, MapView view) : OnCells(chart.OnCells), View(std::move(view)) {
  if (this->View.Levels.size() < 2)
    this->View.Levels = {0};
  this->FileCount =
      static_cast<int64_t>(chart.OnCells              ? chart.Corners.size() / chart.Width
                           : chart.Longitudes.empty() ? chart.Xs.size() * chart.Ys.size()
                                                      : chart.Longitudes.size());
  switch (chart.Is) {
  case Chart::OnAxes:
    this->DrawAxes(chart);
    break;
  case Chart::OnLattice:
    this->DrawLattice(chart);
    break;
  case Chart::OnRows:
    this->DrawRows(chart);
    break;
  case Chart::OnMesh:
    this->DrawMesh(chart);
    break;
  }
  if (!this->Projected.empty()) {
    const auto places =
        ZeroArray(VTK_DOUBLE, static_cast<vtkIdType>(this->Projected.size() / 4), 4);
    std::copy(this->Projected.begin(), this->Projected.end(),
              static_cast<double*>(places->GetVoidPointer(0)));
    places->SetName(ProjectionArray);
    this->Geometry->GetFieldData()->AddArray(places);
  }
  RecordRanges(this->Geometry);
}

void DrawnMap::MarkGeographic() {
  this->Geometry->GetFieldData()->AddArray(ConstantArray(GeographicMarker, std::array{1}, 1));
}

vtkSmartPointer<vtkPoints> DrawnMap::PointsAtLevels(const double* points, int64_t count) const {
  const auto levels = static_cast<int64_t>(this->View.Levels.size());
  vtkNew<vtkPoints> all;
  all->SetData(ZeroArray(VTK_DOUBLE, count * levels, 3));
  idepth_stack_points(points, count, this->View.Levels.data(), levels,
                      static_cast<double*>(all->GetData()->GetVoidPointer(0)));
  return all;
}

std::vector<double> DrawnMap::Gathered(const std::vector<double>& areas) const {
  if (areas.empty() || this->Sources.empty())
    return areas;
  if (static_cast<int64_t>(areas.size()) != this->FileCount)
    throw Changed();
  std::vector<double> gathered(this->Sources.size());
  GatherLevel({areas.data(), IDEPTH_FLOAT64}, this->Sources, gathered.data());
  return gathered;
}

void DrawnMap::AddWeights(std::vector<double> areas) {
  if (areas.empty())
    return;
  const std::vector<double> thicknesses = ThicknessesOf(this->View.Levels);
  const auto count = static_cast<int64_t>(areas.size()),
             levels = static_cast<int64_t>(thicknesses.size());
  idepth_clear_areas(nullptr, count, areas.data());
  const auto weights = ZeroArray(VTK_DOUBLE, count * levels);
  idepth_outer_product(areas.data(), count, thicknesses.data(), levels,
                       static_cast<double*>(weights->GetVoidPointer(0)));
  weights->SetName(MapWeightArray);
  AttributesOf(this->Geometry, this->OnCells)->AddArray(weights);
  this->Geometry->GetFieldData()->AddArray(
      ConstantArray(MapWeightMarker, std::array{this->Geometry->GetDataObjectType()}, 1));
}

vtkSmartPointer<vtkDataArray> DrawnMap::Arranged(vtkDataArray* values) const {
  const auto levels = static_cast<int64_t>(this->View.Levels.size()),
             count = static_cast<int64_t>(this->Sources.size());
  if (values->GetNumberOfValues() != this->FileCount * levels)
    return nullptr;
  if (count == 0)
    return values;
  auto arranged = ZeroArray(values->GetDataType(), count * levels);
  std::vector<vtkSmartPointer<vtkDataArray>> owners;
  const idepth_type type = ViewOf(values, 0, owners).type;
  for (int64_t z = 0; z < levels; z++)
    GatherLevel({values->GetVoidPointer(z * this->FileCount), type}, this->Sources,
                arranged->GetVoidPointer(z * count));
  return arranged;
}

} // namespace inclusion::reading
