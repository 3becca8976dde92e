#include "Contourer.h"

#include "CaseTables.h"
#include "CoreStatus.h"
#include "CurvedCells.h"
#include "Finish.h"

#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkTypeInt64Array.h>

#include <algorithm>

namespace inclusion {
namespace {

idepth_outline OnPiece(const Outline& outline, size_t p) {
  const Levels &outer = *outline.Outer, &last = outline.Inner ? *outline.Inner : outer;
  return {outer.Values.Values[p], outline.Inner ? last.Values.Values[p] : nullptr,
          outer.Values.Spans[p], outer.Gaps ? outer.Gaps->Values[p] : nullptr,
          last.ValuelessCells.empty() ? nullptr : last.ValuelessCells[p].data()};
}

// Removes the curved cells from those that were found, and returns them.
std::vector<int64_t> TakeCurved(const idepth_grid& piece, idepth_outline& found) {
  int64_t* end = found.cells + found.cell_count;
  int64_t* curved = std::stable_partition(
      found.cells, end, [&](int64_t cell) { return !idepth_is_curved(piece.types[cell]); });
  found.cell_count = curved - found.cells;
  return {curved, end};
}

template <typename Array, typename T>
vtkSmartPointer<Array> AdoptedArray(T* values, int64_t tuples, int components) {
  vtkNew<Array> array;
  array->SetNumberOfComponents(components);
  array->SetVoidArray(values, tuples * components, 0, Array::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(idepth_free);
  return array;
}

Surface AdoptedSurface(const idepth_surface& made, int dimension) {
  vtkNew<vtkPoints> points;
  points->SetData(AdoptedArray<vtkDoubleArray>(made.points, made.point_count, 3));
  vtkNew<vtkCellArray> cells;
  cells->SetData(
      AdoptedArray<vtkTypeInt64Array>(made.offsets, made.cell_count + 1, 1).Get(),
      AdoptedArray<vtkTypeInt64Array>(made.connectivity, made.offsets[made.cell_count], 1).Get());
  const auto normals =
      made.normals ? AdoptedArray<vtkFloatArray>(made.normals, made.point_count, 3) : nullptr;
  auto surface = Surface::New();
  if (made.cell_count == 0)
    return surface;
  surface->SetPoints(points);
  dimension == 2   ? surface->SetPolys(cells)
  : dimension == 1 ? surface->SetLines(cells)
                   : surface->SetVerts(cells);
  if (normals) {
    normals->SetName("Normals");
    RecordUnitVectors(normals);
    surface->GetPointData()->SetNormals(normals);
  }
  return surface;
}

} // namespace

Contourer::Contourer(std::shared_ptr<const Grid> shared, bool onCells, const idepth_execution* run)
    : Shared(std::move(shared)), OnCells(onCells) {
  const Grid& grid = *this->Shared;
  grid.Owners.Together([&] {
    for (size_t p = 0; p < grid.Pieces.size(); p++)
      if (const int64_t cell = grid.Facts[p].shapeless_cell; cell >= 0)
        throw Error("Mend the mesh, or use Inclusion Depth with Weighting Uniform for the ranks "
                    "alone. ",
                    grid.NameCell(p, cell), ", cannot be contoured: ", grid.FaultOf(p, cell));
  });
  if (onCells)
    this->Averager.emplace(grid, run);
}

void Contourer::MoveToPoints(const std::vector<Outline>& outlines, int threads) const {
  std::vector<Levels*> all;
  for (const Outline& outline : outlines)
    for (Levels* levels : {outline.Outer.get(), outline.Inner.get()})
      if (levels)
        all.push_back(levels);
  if (this->Averager)
    this->Averager->MoveToPoints(all, threads);
}

std::vector<Surface> Contourer::Extract(const std::vector<Outline>& outlines, double level,
                                        const idepth_execution* run) const {
  const Grid& grid = *this->Shared;
  const size_t count = outlines.size();
  std::vector<idepth_grid> pieces(grid.Pieces.size());
  std::vector<const idepth_grid*> pointers;
  std::vector<idepth_outline> found(pieces.size() * count);
  std::vector<CoreArray<int64_t>> owners;
  std::vector<std::vector<Surface>> curvedParts(count);
  owners.reserve(found.size());
  for (size_t p = 0; p < pieces.size(); p++) {
    pointers.push_back(&(pieces[p] = grid.Counted(p)));
    idepth_outline* own = &found[p * count];
    for (size_t k = 0; k < count; k++)
      own[k] = OnPiece(outlines[k], p);
    Require(idepth_find_cells(&pieces[p], level, run, own, static_cast<int32_t>(count)));
    for (size_t k = 0; k < count; k++)
      owners.push_back(Adopted(own[k].cells));
    for (size_t k = 0; grid.Facts[p].has_curved_cells && k < count; k++)
      if (const std::vector<int64_t> cells = TakeCurved(pieces[p], own[k]); !cells.empty())
        curvedParts[k].push_back(
            CurvedOutline(grid.Pieces[p], cells, own[k], level, grid.Dimension));
  }
  std::vector<idepth_surface> made(count);
  Require(idepth_contour(pointers.data(), static_cast<int64_t>(pieces.size()), found.data(), level,
                         &CaseTables(), run, made.data(), static_cast<int32_t>(count)));
  std::vector<Surface> surfaces;
  for (size_t k = 0; k < count; k++)
    surfaces.push_back(AdoptedSurface(made[k], grid.Dimension - !outlines[k].Inner));
  for (size_t k = 0; k < count; k++)
    if (!curvedParts[k].empty()) {
      curvedParts[k].push_back(surfaces[k]);
      surfaces[k] = WithNormals(Appended(curvedParts[k]), grid);
    }
  return surfaces;
}

} // namespace inclusion
