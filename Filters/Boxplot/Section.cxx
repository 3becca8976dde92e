#include "Section.h"

#include "CoreStatus.h"
#include "CurvedCells.h"
#include "SurfaceCleanup.h"

#include <vtkCleanPolyData.h>
#include <vtkDoubleArray.h>
#include <vtkPlane.h>
#include <vtkPointData.h>
#include <vtkPolyDataPlaneClipper.h>

#include <cfloat>

namespace inclusion {
namespace {

// vtkPolyDataPlaneCutter would give the lines too, but logs each run in ParaView 5.11.
Surface AtPlane(vtkPolyData* surface, const Plane& plane, bool lines) {
  if (surface->GetNumberOfCells() == 0)
    return Surface::New();
  vtkNew<vtkPlane> backwards;
  backwards->SetOrigin(plane.Origin.data());
  backwards->SetNormal(-plane.Normal[0], -plane.Normal[1], -plane.Normal[2]);
  vtkNew<vtkPolyDataPlaneClipper> clipper;
  clipper->SetPlane(backwards);
  clipper->SetClippingLoops(lines);
  clipper->CappingOff();
  clipper->SetInputData(surface);
  clipper->Update();
  return lines ? clipper->GetCap() : clipper->GetOutput();
}

// `values` are the outer levels at the sheet's points, then the inner ones, then any gaps.
Surface BandOn(vtkPolyData* sheet, float* values, const idepth_outline& source, double level,
               const idepth_execution* run) {
  const int64_t count = sheet->GetNumberOfPoints();
  if (sheet->GetNumberOfCells() == 0)
    return nullptr;
  if (!source.inner)
    std::fill_n(values + count, count, -FLT_MAX);
  const CoreGrid view(sheet);
  const idepth_grid* grid = &view.Whole;
  idepth_outline band{
      values, values + count, {0, count}, source.gaps ? values + 2 * count : nullptr};
  Require(idepth_find_cells(grid, level, run, &band, 1));
  const auto cells = Adopted(band.cells);
  idepth_surface made{};
  Require(idepth_contour(&grid, 1, &band, level, nullptr, run, &made, 1));
  return AdoptedSurface(made, 2);
}

void AddSection(const Grid& grid, size_t p, idepth_outline cut, const idepth_outline& band,
                double level, const idepth_execution* run, std::vector<Surface>& parts) {
  const idepth_grid piece = grid.Counted(p);
  std::vector<const float*> fields{band.outer, band.inner ? band.inner : band.outer};
  if (band.gaps)
    fields.push_back(band.gaps);
  const auto curved =
      grid.Facts[p].has_curved_cells ? TakeCurved(piece, cut) : std::vector<int64_t>();
  if (!curved.empty()) {
    const Surface sheet = CurvedSection(grid.Pieces[p], curved, cut.outer, fields);
    std::vector<float> values;
    for (size_t k = 0; k < fields.size(); k++) {
      auto* array = vtkDoubleArray::SafeDownCast(sheet->GetPointData()->GetArray(Text(k).c_str()));
      values.insert(values.end(), array->GetPointer(0),
                    array->GetPointer(sheet->GetNumberOfPoints()));
    }
    parts.push_back(BandOn(sheet, values.data(), band, level, run));
  }
  idepth_surface polygons{};
  float* values = nullptr;
  Require(idepth_section(&piece, &cut, nullptr, fields.data(), static_cast<int32_t>(fields.size()),
                         &polygons, &values));
  const auto owner = Adopted(values);
  parts.push_back(BandOn(AdoptedSurface(polygons, 2), values, band, level, run));
}

} // namespace

Surface Behind(vtkPolyData* surface, const Plane& plane) {
  return AtPlane(surface, plane, false);
}

Surface LinesIn(vtkPolyData* surface, const Plane& plane) {
  auto bare = Surface::New();
  bare->CopyStructure(surface);
  vtkNew<vtkCleanPolyData> dropUnusedPoints;
  dropUnusedPoints->PointMergingOff();
  return Through(dropUnusedPoints, AtPlane(bare, plane, true));
}

std::vector<Surface> FilledSections(const Grid& grid, const std::vector<Outline>& bands,
                                    double level, const Plane& plane, const idepth_execution* run) {
  std::vector<std::vector<Surface>> parts(bands.size());
  for (size_t p = 0; !bands.empty() && p < grid.Pieces.size(); p++) {
    const idepth_grid piece = grid.Counted(p);
    const auto storage = ZeroArray(VTK_FLOAT, piece.point_count);
    auto* heights = static_cast<float*>(storage->GetVoidPointer(0));
    Require(idepth_plane_heights(&piece, plane.Origin.data(), plane.Normal.data(), run, heights));
    std::vector<idepth_outline> cuts(bands.size());
    for (size_t b = 0; b < bands.size(); b++)
      cuts[b] = {heights, nullptr, {0, piece.point_count}, nullptr, OnPiece(bands[b], p).excluded};
    Require(idepth_find_cells(&piece, 0, run, cuts.data(), static_cast<int32_t>(cuts.size())));
    std::vector<CoreArray<int64_t>> owners;
    owners.reserve(cuts.size());
    for (const idepth_outline& cut : cuts)
      owners.push_back(Adopted(cut.cells));
    for (size_t b = 0; b < bands.size(); b++)
      AddSection(grid, p, cuts[b], OnPiece(bands[b], p), level, run, parts[b]);
  }
  std::vector<Surface> sections(bands.size());
  std::transform(parts.begin(), parts.end(), sections.begin(), Appended);
  return sections;
}

} // namespace inclusion
