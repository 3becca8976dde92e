#include "Outline.h"

#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkTypeInt64Array.h>

#include <algorithm>

namespace inclusion {
namespace {

template <typename Array, typename T>
vtkSmartPointer<Array> AdoptedArray(T* values, int64_t tuples, int components) {
  vtkNew<Array> array;
  array->SetNumberOfComponents(components);
  array->SetVoidArray(values, tuples * components, 0, Array::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(idepth_free);
  return array;
}

} // namespace

idepth_outline OnPiece(const Outline& outline, size_t p) {
  const Levels &outer = *outline.Outer, &last = outline.Inner ? *outline.Inner : outer;
  return {outer.Values.Values[p], outline.Inner ? last.Values.Values[p] : nullptr,
          outer.Values.Spans[p], outer.Gaps ? outer.Gaps->Values[p] : nullptr,
          last.ValuelessCells.empty() ? nullptr : last.ValuelessCells[p].data()};
}

std::vector<int64_t> TakeCurved(const idepth_grid& piece, idepth_outline& found) {
  int64_t* end = found.cells + found.cell_count;
  int64_t* curved = std::stable_partition(
      found.cells, end, [&](int64_t cell) { return !idepth_is_curved(piece.types[cell]); });
  found.cell_count = curved - found.cells;
  return {curved, end};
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

} // namespace inclusion
