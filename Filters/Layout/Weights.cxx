#include "Weights.h"

#include "ArrayView.h"
#include "Corners.h"
#include "Error.h"
#include "Locations.h"

#include <vtkCellData.h>
#include <vtkCellSizeFilter.h>
#include <vtkDoubleArray.h>
#include <vtkMath.h>
#include <vtkMatrix3x3.h>

#include <algorithm>
#include <cmath>

namespace inclusion {
namespace {

using Doubles = vtkSmartPointer<vtkDoubleArray>;

Doubles Filled(vtkIdType count, double value) {
  auto array = Doubles::New();
  array->SetNumberOfValues(count);
  array->FillValue(value);
  return array;
}

double VoxelSize(vtkImageData* image) {
  double edges[3][3] = {}, gram[3][3];
  for (int axis = 0; axis < 3; axis++)
    for (int c = 0; c < 3; c++)
      edges[axis][c] = image->GetDirectionMatrix()->GetElement(c, axis) * image->GetSpacing()[axis];
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++)
      gram[a][b] = image->GetDimensions()[a] > 1 && image->GetDimensions()[b] > 1
                       ? vtkMath::Dot(edges[a], edges[b])
                       : a == b;
  return std::sqrt(std::abs(vtkMath::Determinant3x3(gram)));
}

// Products of the widths along the axes: a hundred times faster than measuring each cell.
Doubles BoxSizes(vtkRectilinearGrid* grid) {
  std::array<std::vector<double>, 3> widths;
  for (int axis = 0; axis < 3; axis++) {
    vtkDataArray* ticks = AxesOf(grid)[axis];
    for (vtkIdType k = 1; k < grid->GetDimensions()[axis]; k++)
      widths[axis].push_back(std::abs(ticks->GetComponent(k, 0) - ticks->GetComponent(k - 1, 0)));
    widths[axis].resize(std::max<size_t>(1, widths[axis].size()), 1);
  }
  Doubles sizes = Filled(grid->GetNumberOfCells(), 0);
  double* next = sizes->GetPointer(0);
  for (const double z : widths[2])
    for (const double y : widths[1])
      for (const double x : widths[0])
        *next++ = x * y * z;
  return sizes;
}

Doubles CellSizes(vtkDataSet* grid, int dimension) {
  if (dimension == 0 || grid->GetNumberOfCells() == 0)
    return Filled(grid->GetNumberOfCells(), 1);
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(grid))
    return BoxSizes(rectilinear);
  vtkNew<vtkCellSizeFilter> measure;
  measure->SetInputData(grid);
  measure->SetComputeVertexCount(false);
  measure->SetComputeLength(dimension == 1);
  measure->SetComputeArea(dimension == 2);
  measure->SetComputeVolume(dimension == 3);
  measure->Update();
  const char* name = dimension == 1 ? "Length" : dimension == 2 ? "Area" : "Volume";
  Doubles sizes = vtkDoubleArray::SafeDownCast(
      vtkDataSet::SafeDownCast(measure->GetOutput())->GetCellData()->GetArray(name));
  std::transform(sizes->Begin(), sizes->End(), sizes->Begin(),
                 [](double size) { return std::abs(size); });
  return sizes;
}

Doubles PointShares(const Grid& grid, size_t p) {
  vtkDataSet* piece = grid.Pieces[p];
  Doubles shares = Filled(piece->GetNumberOfPoints(), 0);
  const Doubles sizes = CellSizes(piece, grid.Dimension);
  double* size = sizes->GetPointer(0);
  const vtkIdType count = sizes->GetNumberOfValues();
  const bool structured = PointDimensions(piece).has_value();
  for (vtkIdType cell = 0; cell < count; cell++)
    size[cell] /= static_cast<double>(structured ? 1 << grid.Dimension : piece->GetCellSize(cell));
  AddToCorners(grid, p, size, {0, count}, shares->GetPointer(0));
  return shares;
}

} // namespace

std::vector<PieceWeights> GeometryWeights(const Grid& grid, bool onCells) {
  const size_t count = grid.Pieces.size();
  std::vector<PieceWeights> weights(count);
  std::vector<Doubles> sizes(count);
  bool hasMesh = false;
  for (const auto& piece : grid.Pieces)
    hasMesh = hasMesh || !piece->IsA("vtkImageData");
  const bool sharesCells = grid.Owners.Any(hasMesh) && !onCells && grid.Dimension > 0;
  std::vector<double*> shares;
  grid.Owners.Together([&] {
    for (size_t p = 0; p < count; p++) {
      auto* image = vtkImageData::SafeDownCast(grid.Pieces[p]);
      if (sharesCells)
        shares.push_back((sizes[p] = PointShares(grid, p))->GetPointer(0));
      else if (image)
        weights[p].Scale = VoxelSize(image);
      else if (onCells)
        sizes[p] = CellSizes(grid.Pieces[p], grid.Dimension);
    }
  });
  if (sharesCells)
    grid.Shared.AddUp(shares, grid.Owners);

  for (size_t p = 0; p < count; p++) {
    if (grid.Geographic) {
      if (!sizes[p])
        sizes[p] = Filled(LocationCount(grid.Pieces[p], onCells), 1);
      double* size = sizes[p]->GetPointer(0);
      ForEachLocation(grid.Pieces[p], onCells, [&](vtkIdType id, const Point3& at) {
        size[id] *= std::max(0.0, std::cos(vtkMath::RadiansFromDegrees(at[1])));
      });
    }
    if (sizes[p])
      weights[p].Values = ViewOf(sizes[p], 0, weights[p].Owners);
  }
  return weights;
}

std::vector<PieceWeights> ArrayWeights(const Grid& grid, const Member& first,
                                       const ArrayChoice& choice, bool onCells) {
  const char* kind = onCells ? "cell" : "point";
  std::vector<PieceWeights> weights(grid.Pieces.size());
  for (size_t p = 0; p < weights.size(); p++) {
    vtkDataArray* array = AttributesOf(first.Pieces[p], onCells)->GetArray(choice.Name.c_str());
    if (!array || array->GetNumberOfValues() != LocationCount(first.Pieces[p], onCells))
      throw Error(
          "Member '", first.Name, "' has no one-component ", kind, " array '", choice.Name,
          "' to take the weights from. Set WeightArray to one, or choose another Weighting.");
    weights[p].Values = ViewOf(array, 0, weights[p].Owners);
  }
  return weights;
}

} // namespace inclusion
