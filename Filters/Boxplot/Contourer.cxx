#include "Contourer.h"

#include "Corners.h"
#include "IndexSpace.h"
#include "Ranges.h"

#include <vtkAppendPolyData.h>
#include <vtkContour3DLinearGrid.h>
#include <vtkContourFilter.h>
#include <vtkDataSetSurfaceFilter.h>
#include <vtkFlyingEdges3D.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkTableBasedClipDataSet.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace inclusion {
namespace {

// Shares the piece's points, so that fields apply as they are.
vtkSmartPointer<vtkDataSet> CountedCells(const Grid& grid, size_t p) {
  vtkDataSet* piece = grid.Pieces[p];
  if (grid.ExcludedCells[p].empty())
    return piece;
  auto* source = vtkUnstructuredGrid::SafeDownCast(piece);
  vtkNew<vtkUnstructuredGrid> mesh;
  mesh->SetPoints(vtkPointSet::SafeDownCast(piece)->GetPoints());
  mesh->AllocateEstimate(piece->GetNumberOfCells(), 4);
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < piece->GetNumberOfCells(); cell++) {
    if (!grid.Counts(p, cell))
      continue;
    source ? source->GetFaceStream(cell, ids) : piece->GetCellPoints(cell, ids);
    mesh->InsertNextCell(piece->GetCellType(cell), ids);
  }
  return mesh;
}

template <typename Filter>
Surface Run(const vtkNew<Filter>& filter, vtkDataSet* input, double level) {
  filter->SetInputData(input);
  filter->SetValue(0, level);
  filter->ComputeNormalsOff();
  filter->Update();
  return vtkPolyData::SafeDownCast(filter->GetOutputDataObject(0));
}

Surface ContourOf(vtkDataSet* domain, double level) {
  if (auto* image = vtkImageData::SafeDownCast(domain); image && image->GetDataDimension() == 3) {
    vtkNew<vtkFlyingEdges3D> filter;
    filter->ComputeScalarsOff();
    return Run(filter, domain, level);
  }
  if (domain->IsA("vtkUnstructuredGrid") &&
      vtkContour3DLinearGrid::CanFullyProcessDataObject(domain, OuterArray)) {
    vtkNew<vtkContour3DLinearGrid> filter;
    filter->MergePointsOn();
    return Run(filter, domain, level);
  }
  return Run(vtkNew<vtkContourFilter>(), domain, level);
}

Surface RegionOf(vtkDataSet* domain, double level) {
  vtkSmartPointer<vtkDataSet> rest = domain;
  for (const char* name : {OuterArray, InnerArray}) {
    if (rest->GetNumberOfCells() == 0)
      return Surface::New();
    vtkNew<vtkTableBasedClipDataSet> clip;
    rest->GetPointData()->SetActiveScalars(name);
    clip->SetInputData(rest);
    clip->SetValue(level);
    clip->SetInsideOut(name == InnerArray);
    clip->Update();
    rest = clip->GetOutput();
  }
  vtkNew<vtkDataSetSurfaceFilter> surface;
  surface->SetInputData(rest);
  surface->Update();
  return surface->GetOutput();
}

} // namespace

Contourer::Contourer(std::shared_ptr<const Grid> shared, bool onCells)
    : Shared(std::move(shared)), OnCells(onCells) {
  const Grid& grid = *this->Shared;
  grid.Owners.Together([&] {
    for (size_t p = 0; p < grid.Pieces.size(); p++)
      this->Meshes.push_back(PointDimensions(grid.Pieces[p]) ? nullptr : CountedCells(grid, p));
  });
  if (!onCells)
    return;
  this->CellsAround = Field(grid, false, grid.Owners);
  for (size_t p = 0; p < grid.Pieces.size(); p++)
    AddToCorners<float>(grid, p, nullptr, {0, grid.Pieces[p]->GetNumberOfCells()},
                        this->CellsAround.Values[p]);
  grid.Shared.AddUp(this->CellsAround.Values, grid.Owners);
}

Field Contourer::OnPoints(const Field& field) const {
  if (!this->OnCells)
    return field;
  const Grid& grid = *this->Shared;
  Field means(grid, false, grid.Owners);
  for (size_t p = 0; p < means.Values.size(); p++)
    AddToCorners(grid, p, field.Values[p], field.Spans[p], means.Values[p]);
  grid.Shared.AddUp(means.Values, grid.Owners);
  for (size_t p = 0; p < means.Values.size(); p++)
    for (int64_t x = 0; x < means.Spans[p].end; x++)
      if (means.Values[p][x] != 0)
        means.Values[p][x] /= this->CellsAround.Values[p][x];
  return means;
}

bool Contourer::IsThreadSafe() const {
  return std::none_of(this->Meshes.begin(), this->Meshes.end(),
                      [](vtkDataSet* mesh) { return mesh; });
}

// Even asking a data set for a point writes to it.
vtkSmartPointer<vtkDataSet> Contourer::OwnCopy(vtkDataSet* grid) const {
  const std::lock_guard<std::mutex> guard(this->Copying);
  auto copy = vtk::TakeSmartPointer(grid->NewInstance());
  copy->CopyStructure(grid);
  return copy;
}

Surface Contourer::Extract(const Field& outer, const Field* inner, double level) const {
  const Grid& grid = *this->Shared;
  std::vector<Surface> parts;
  for (size_t p = 0; p < this->Meshes.size(); p++) {
    const bool structured = !this->Meshes[p];
    const auto piece = this->OwnCopy(structured ? grid.Pieces[p] : this->Meshes[p]);
    vtkSmartPointer<vtkDataSet> domain;
    if (!structured && piece->GetNumberOfCells() > 0) {
      domain = piece;
      domain->GetPointData()->AddArray(Renamed(outer.Arrays[p], OuterArray));
      if (inner)
        domain->GetPointData()->AddArray(Renamed(inner->Arrays[p], InnerArray));
    } else if (structured && CellSpans(piece, grid.Dimension)) {
      domain = CropInIndexSpace(piece, outer.Values[p], inner ? inner->Values[p] : nullptr,
                                outer.Spans[p], level);
    }
    if (!domain)
      continue;
    domain->GetPointData()->SetActiveScalars(OuterArray);
    const Surface found = inner ? RegionOf(domain, level) : ContourOf(domain, level);
    if (found->GetNumberOfCells() == 0)
      continue;
    parts.push_back(Surface::New());
    parts.back()->CopyStructure(found);
    if (structured)
      parts.back() = PlaceOnGrid(parts.back(), piece, grid.ExcludedCells[p]);
  }
  if (parts.size() <= 1)
    return parts.empty() ? Surface::New() : parts.front();
  vtkNew<vtkAppendPolyData> append;
  for (const Surface& part : parts)
    append->AddInputData(part);
  append->Update();
  return append->GetOutput();
}

} // namespace inclusion
