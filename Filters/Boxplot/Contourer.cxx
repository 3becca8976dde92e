#include "Contourer.h"

#include "IndexSpace.h"

#include <vtkAppendPolyData.h>
#include <vtkContour3DLinearGrid.h>
#include <vtkContourFilter.h>
#include <vtkDataSetSurfaceFilter.h>
#include <vtkFlyingEdges3D.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkTableBasedClipDataSet.h>
#include <vtkUnstructuredGrid.h>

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

template <typename Value>
void AddToPoints(const Grid& grid, size_t p, idepth_span cells, float* sums, Value value) {
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = cells.begin; cell < cells.end; cell++) {
    if (value(cell) == 0 || !grid.Counts(p, cell))
      continue;
    grid.Pieces[p]->GetCellPoints(cell, ids);
    for (const vtkIdType id : *ids)
      sums[id] += value(cell);
  }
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

void Attach(vtkDataSet* mesh, vtkDataArray* values, const char* name) {
  const auto named = vtk::TakeSmartPointer(values->NewInstance());
  named->ShallowCopy(values);
  named->SetName(name);
  mesh->GetPointData()->AddArray(named);
}

} // namespace

Contourer::Contourer(const Grid& grid, bool onCells, double level)
    : Shared(grid), OnCells(onCells), Level(level) {
  for (size_t p = 0; p < grid.Pieces.size(); p++)
    this->Meshes.push_back(PointDimensions(grid.Pieces[p]) ? nullptr : CountedCells(grid, p));
  if (!onCells)
    return;
  this->CellsAround = Field(grid, false);
  for (size_t p = 0; p < grid.Pieces.size(); p++)
    AddToPoints(grid, p, {0, grid.Pieces[p]->GetNumberOfCells()}, this->CellsAround.Values[p],
                [](vtkIdType) { return 1.0F; });
  grid.Shared.AddUp(this->CellsAround.Values, grid.Owners);
}

// VTK's own filter would count ghost and hidden cells, and miss those in other pieces.
Field Contourer::OnPoints(const Field& field) const {
  if (!this->OnCells)
    return field;
  Field means(this->Shared, false);
  for (size_t p = 0; p < means.Values.size(); p++)
    AddToPoints(this->Shared, p, field.Spans[p], means.Values[p],
                [&](vtkIdType cell) { return field.Values[p][cell]; });
  this->Shared.Shared.AddUp(means.Values, this->Shared.Owners);
  for (size_t p = 0; p < means.Values.size(); p++)
    for (int64_t x = 0; x < means.Spans[p].end; x++)
      if (means.Values[p][x] != 0)
        means.Values[p][x] /= this->CellsAround.Values[p][x];
  return means;
}

Surface Contourer::Contour(const Field& field) const {
  return this->Extract(field, nullptr);
}

Surface Contourer::Between(const Field& outer, const Field& inner) const {
  return this->Extract(outer, &inner);
}

Surface Contourer::Extract(const Field& outer, const Field* inner) const {
  std::vector<Surface> parts;
  for (size_t p = 0; p < this->Meshes.size(); p++) {
    vtkDataSet *piece = this->Shared.Pieces[p], *mesh = this->Meshes[p];
    vtkSmartPointer<vtkDataSet> domain;
    if (mesh && mesh->GetNumberOfCells() > 0) {
      domain.TakeReference(mesh->NewInstance());
      domain->CopyStructure(mesh);
      Attach(domain, outer.Arrays[p], OuterArray);
      if (inner)
        Attach(domain, inner->Arrays[p], InnerArray);
    } else if (!mesh && CellSpans(piece, this->Shared.Dimension)) {
      domain = CropInIndexSpace(piece, outer.Values[p], inner ? inner->Values[p] : nullptr,
                                outer.Spans[p], this->Level);
    }
    if (!domain)
      continue;
    domain->GetPointData()->SetActiveScalars(OuterArray);
    const Surface found = inner ? RegionOf(domain, this->Level) : ContourOf(domain, this->Level);
    if (found->GetNumberOfCells() == 0)
      continue;
    parts.push_back(Surface::New());
    parts.back()->CopyStructure(found);
    if (!mesh)
      parts.back() = PlaceOnGrid(parts.back(), piece, this->Shared.ExcludedCells[p]);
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
