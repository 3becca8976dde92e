#include "IndexSpace.h"

#include "Locations.h"

#include <vtkCellArray.h>
#include <vtkCleanPolyData.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkIdList.h>
#include <vtkMath.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolygon.h>

#include <algorithm>

namespace inclusion {
namespace {

Index3 CellAt(const Point3& index, const Index3& size) {
  Index3 cell;
  for (int axis = 0; axis < 3; axis++)
    cell[axis] = std::clamp<int64_t>(static_cast<int64_t>(index[axis]), 0,
                                     std::max<int64_t>(0, size[axis] - 2));
  return cell;
}

Point3 Interpolate(vtkDataSet* grid, const Index3& size, const Point3& index) {
  const Index3 cell = CellAt(index, size);
  Point3 place{};
  for (int corner = 0; corner < 8; corner++) {
    Index3 at = cell;
    double weight = 1;
    for (int axis = 0; axis < 3; axis++) {
      const double t = size[axis] > 1 ? index[axis] - static_cast<double>(cell[axis]) : 0;
      at[axis] += (corner >> axis) & 1;
      weight *= at[axis] > cell[axis] ? t : 1 - t;
    }
    if (weight == 0)
      continue;
    const Point3 point = PointAt(grid, FlatIndex(at, size));
    for (int axis = 0; axis < 3; axis++)
      place[axis] += weight * point[axis];
  }
  return place;
}

bool IsMirrored(vtkDataSet* grid, const Index3& size) {
  if (*std::min_element(size.begin(), size.end()) < 2)
    return false;
  const Index3 middle{(size[0] - 1) / 2, (size[1] - 1) / 2, (size[2] - 1) / 2};
  double edges[3][3];
  for (int axis = 0; axis < 3; axis++) {
    Index3 next = middle;
    next[axis]++;
    vtkMath::Subtract(PointAt(grid, FlatIndex(next, size)).data(),
                      PointAt(grid, FlatIndex(middle, size)).data(), edges[axis]);
  }
  return vtkMath::Determinant3x3(edges) < 0;
}

vtkSmartPointer<vtkPolyData> WithoutExcluded(vtkPolyData* contour, const Index3& size,
                                             const Flags& excluded) {
  const bool solid = *std::min_element(size.begin(), size.end()) > 1;
  vtkNew<vtkPolyData> kept;
  kept->SetPoints(contour->GetPoints());
  kept->AllocateCopy(contour);
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < contour->GetNumberOfCells(); cell++) {
    Point3 centre = CellCentre(contour, cell, ids), outward{};
    // A face that lies between two cells belongs to the one outside the shape.
    if (solid)
      vtkPolygon::ComputeNormal(contour->GetPoints(), static_cast<int>(ids->GetNumberOfIds()),
                                ids->begin(), outward.data());
    for (int axis = 0; axis < 3; axis++)
      centre[axis] += centre[axis] == std::floor(centre[axis]) ? 0.5 * outward[axis] : 0;
    if (!excluded[FlatIndex(CellAt(centre, size), CellDimensions(size))])
      kept->InsertNextCell(contour->GetCellType(cell), ids);
  }
  vtkNew<vtkCleanPolyData> dropUnusedPoints;
  dropUnusedPoints->SetInputData(kept);
  dropUnusedPoints->PointMergingOff();
  dropUnusedPoints->Update();
  return dropUnusedPoints->GetOutput();
}

void AddCropped(vtkImageData* crop, const float* field, const Index3& size, const int64_t box[6],
                const char* name) {
  vtkNew<vtkFloatArray> array;
  array->SetName(name);
  array->SetNumberOfValues(crop->GetNumberOfPoints());
  float* out = array->GetPointer(0);
  for (int64_t z = box[4]; z <= box[5]; z++)
    for (int64_t y = box[2]; y <= box[3]; y++)
      out = std::copy_n(field + FlatIndex({box[0], y, z}, size), box[1] - box[0] + 1, out);
  crop->GetPointData()->AddArray(array);
}

} // namespace

bool CellSpans(vtkDataSet* grid, int dimension) {
  const Index3 size = *PointDimensions(grid);
  return std::count_if(size.begin(), size.end(), [](int64_t points) { return points > 1; }) ==
         dimension;
}

vtkSmartPointer<vtkDataSet> CropInIndexSpace(vtkDataSet* grid, const float* outer,
                                             const float* inner, idepth_span span, double level) {
  const Index3 size = *PointDimensions(grid);
  if (level <= 0) // then the zeros around the span are inside
    span = {0, grid->GetNumberOfPoints()};
  int64_t box[6];
  if (!idepth_inside_box(outer, size.data(), span, level, box))
    return nullptr;
  int extent[6];
  for (int side = 0; side < 6; side++) {
    box[side] = std::clamp<int64_t>(box[side] + (side % 2 ? 1 : -1), 0, size[side / 2] - 1);
    extent[side] = static_cast<int>(box[side]);
  }
  vtkNew<vtkImageData> crop;
  crop->SetExtent(extent);
  AddCropped(crop, outer, size, box, OuterArray);
  if (inner)
    AddCropped(crop, inner, size, box, InnerArray);
  return crop;
}

vtkSmartPointer<vtkPolyData> PlaceOnGrid(vtkPolyData* contour, vtkDataSet* grid,
                                         const Flags& excludedCells) {
  const Index3 size = *PointDimensions(grid);
  vtkSmartPointer<vtkPolyData> placed = contour;
  if (!excludedCells.empty())
    placed = WithoutExcluded(contour, size, excludedCells);
  auto* image = vtkImageData::SafeDownCast(grid);
  vtkNew<vtkDoubleArray> places;
  places->SetNumberOfComponents(3);
  places->SetNumberOfTuples(placed->GetNumberOfPoints());
  for (vtkIdType id = 0; id < placed->GetNumberOfPoints(); id++) {
    Point3 at = PointAt(placed, id);
    if (image) {
      const int* extent = image->GetExtent();
      image->TransformContinuousIndexToPhysicalPoint(at[0] + extent[0], at[1] + extent[2],
                                                     at[2] + extent[4], at.data());
    } else {
      at = Interpolate(grid, size, at);
    }
    places->SetTypedTuple(id, at.data());
  }
  vtkNew<vtkPoints> points;
  points->SetData(places);
  placed->SetPoints(points);
  if (IsMirrored(grid, size))
    for (vtkIdType cell = 0; cell < placed->GetNumberOfPolys(); cell++)
      placed->GetPolys()->ReverseCellAtId(cell);
  return placed;
}

} // namespace inclusion
