#include "Finish.h"

#include "Palette.h"
#include "Structured.h"

#include <vtkAppendPolyData.h>
#include <vtkCellData.h>
#include <vtkCleanPolyData.h>
#include <vtkDoubleArray.h>
#include <vtkPointData.h>
#include <vtkPolyDataConnectivityFilter.h>
#include <vtkPolyDataNormals.h>
#include <vtkTriangleMeshPointNormals.h>
#include <vtkWindowedSincPolyDataFilter.h>

namespace inclusion {
namespace {

Surface Through(vtkPolyDataAlgorithm* filter, vtkPolyData* input) {
  if (input->GetNumberOfCells() == 0)
    return input;
  filter->SetInputData(input);
  filter->Update();
  return filter->GetOutput();
}

Surface Joined(const std::vector<vtkSmartPointer<vtkDataObject>>& parts, const Grid& grid) {
  vtkNew<vtkAppendPolyData> append;
  append->AddInputData(Surface::New());
  for (const auto& part : parts)
    if (auto* surface = vtkPolyData::SafeDownCast(part))
      append->AddInputData(surface);
  append->Update();
  vtkNew<vtkCleanPolyData> merge;
  merge->SetTolerance(grid.Shared.Exist() ? 1e-6 : 0);
  merge->ConvertLinesToPointsOff();
  merge->ConvertPolysToLinesOff();
  return Through(merge, append->GetOutput());
}

Surface LargestPart(vtkPolyData* contour) {
  vtkNew<vtkPolyDataConnectivityFilter> connectivity;
  connectivity->SetExtractionModeToLargestRegion();
  vtkNew<vtkCleanPolyData> dropUnusedPoints;
  dropUnusedPoints->PointMergingOff();
  return Through(dropUnusedPoints, Through(connectivity, contour));
}

// A low-pass filter, which unlike Laplacian smoothing keeps the volume. It is repeated rather than
// narrowed, since a narrower pass band makes small parts collapse.
Surface Smoothed(Surface contour, int passes) {
  for (int pass = 0; pass < passes; pass++) {
    vtkNew<vtkWindowedSincPolyDataFilter> smoother;
    smoother->SetPassBand(0.1);
    smoother->SetNumberOfIterations(20);
    smoother->NormalizeCoordinatesOn();
    smoother->BoundarySmoothingOff();
    contour = Through(smoother, contour);
  }
  return contour;
}

Surface WithNormals(vtkPolyData* contour, const Grid& grid) {
  // Cells of a mesh may be inside out, and so then are their triangles.
  if (!grid.Pieces.empty() && PointDimensions(grid.Pieces.front()) &&
      contour->GetNumberOfPolys() == contour->GetNumberOfCells())
    return Through(vtkNew<vtkTriangleMeshPointNormals>(), contour);
  vtkNew<vtkPolyDataNormals> normals;
  normals->SplittingOff();
  return Through(normals, contour);
}

} // namespace

bool NeedsWholeSurface(const Grid& grid, const BoxplotSettings& settings) {
  return settings.LargestPartOnly || (settings.Smoothing > 0 && grid.Dimension == 3);
}

Surface Polish(const std::vector<vtkSmartPointer<vtkDataObject>>& parts, const Grid& grid,
               const BoxplotSettings& settings) {
  Surface contour = NeedsWholeSurface(grid, settings)
                        ? Joined(parts, grid)
                        : Surface(vtkPolyData::SafeDownCast(parts.front()));
  if (settings.LargestPartOnly)
    contour = LargestPart(contour);
  if (grid.Dimension == 3)
    contour = Smoothed(contour, settings.Smoothing);
  return grid.Dimension == 3 ? WithNormals(contour, grid) : contour;
}

Surface Painted(vtkPolyData* plain, double part, int cluster, bool flat) {
  auto surface = Surface::New();
  surface->ShallowCopy(plain);
  vtkNew<vtkDoubleArray> code, color;
  code->SetName(PartArray);
  code->SetNumberOfValues(surface->GetNumberOfCells());
  code->FillValue(PartCode(part, cluster));
  surface->GetCellData()->SetScalars(code);
  color->SetName("Color");
  color->SetNumberOfComponents(4);
  color->InsertNextTuple(PartColor(part, cluster, flat).data());
  surface->GetFieldData()->AddArray(color);
  return surface;
}

} // namespace inclusion
