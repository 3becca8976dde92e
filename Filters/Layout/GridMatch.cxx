#include "GridMatch.h"

#include "CellTypes.h"
#include "CoreGrid.h"
#include "CoreStatus.h"
#include "Locations.h"
#include "Parallel.h"
#include "Structured.h"

#include <vtkCellArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkFieldData.h>
#include <vtkMath.h>
#include <vtkMatrix3x3.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstring>

namespace inclusion {
namespace {

// Axis a of the reference runs along Order[a] of the other image, backwards if Flipped(a).
struct AxisMap {
  std::array<int, 3> Order{0, 1, 2};
  int Flips = 0;

  bool Flipped(int axis) const { return (this->Flips >> axis) & 1; }

  vtkIdType Apply(const Index3& at, const Index3& dimensions) const {
    Index3 other{}, otherDimensions{};
    for (int axis = 0; axis < 3; axis++) {
      other[this->Order[axis]] = this->Flipped(axis) ? dimensions[axis] - 1 - at[axis] : at[axis];
      otherDimensions[this->Order[axis]] = dimensions[axis];
    }
    return FlatIndex(other, otherDimensions);
  }
};

double Distance(const Point3& a, const Point3& b) {
  return std::sqrt(vtkMath::Distance2BetweenPoints(a.data(), b.data()));
}

// How far apart the corners of two images lie.
double CornerGap(vtkDataSet* reference, vtkDataSet* other, const Index3& dimensions,
                 const AxisMap& map) {
  double gap = 0;
  for (int axis = -1; axis < 3; axis++) {
    Index3 corner{};
    if (axis >= 0)
      corner[axis] = dimensions[axis] - 1;
    const double distance = Distance(PointAt(reference, FlatIndex(corner, dimensions)),
                                     PointAt(other, map.Apply(corner, dimensions)));
    gap = distance <= gap ? gap : distance;
  }
  return gap;
}

// Members that were read apart each have their own mesh, which may be many times their values.
bool SameBytes(vtkDataArray* a, vtkDataArray* b, const idepth_execution* run) {
  if (a == b || a->GetDataType() != b->GetDataType() || !a->HasStandardMemoryLayout() ||
      !b->HasStandardMemoryLayout())
    return a == b;
  constexpr int64_t slice = 1 << 22;
  const int64_t size = a->GetNumberOfValues() * a->GetDataTypeSize();
  const auto *ours = static_cast<const char*>(a->GetVoidPointer(0)),
             *theirs = static_cast<const char*>(b->GetVoidPointer(0));
  std::atomic<bool> same{true};
  ForEachInParallel((size + slice - 1) / slice, run ? run->threads : 1, [&](int64_t k) {
    if (same &&
        std::memcmp(ours + k * slice, theirs + k * slice, std::min(slice, size - k * slice)) != 0)
      same = false;
  });
  return same;
}

// The largest difference of two arrays, beyond what storing one as floats explains.
double Gap(vtkDataArray* a, vtkDataArray* b, const idepth_execution* run = nullptr) {
  if (!a || !b || a->GetNumberOfValues() != b->GetNumberOfValues())
    return a == b ? 0 : VTK_DOUBLE_MAX;
  if (SameBytes(a, b, run))
    return 0;
  const double rounding =
      (a->GetDataType() == VTK_FLOAT) != (b->GetDataType() == VTK_FLOAT) ? 6e-8 : 0;
  double gap = 0;
  for (vtkIdType tuple = 0; tuple < a->GetNumberOfTuples(); tuple++)
    for (int c = 0; c < a->GetNumberOfComponents(); c++) {
      const double value = a->GetComponent(tuple, c);
      const double excess =
          std::abs(value - b->GetComponent(tuple, c)) - rounding * std::abs(value);
      gap = std::isnan(excess) ? VTK_DOUBLE_MAX : std::max(gap, excess);
    }
  return gap;
}

// Of an image or a rectilinear grid; 0 if it has none.
double ShortestEdge(vtkDataSet* grid) {
  double shortest = VTK_DOUBLE_MAX;
  const auto consider = [&](double length) {
    shortest = length > 0 ? std::min(shortest, length) : shortest;
  };
  if (auto* image = vtkImageData::SafeDownCast(grid))
    for (int axis = 0; axis < 3; axis++)
      consider(image->GetDimensions()[axis] > 1 ? std::abs(image->GetSpacing()[axis]) : 0);
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(grid))
    for (vtkDataArray* axis : AxesOf(rectilinear))
      for (vtkIdType k = 1; k < axis->GetNumberOfTuples(); k++)
        consider(std::abs(axis->GetComponent(k, 0) - axis->GetComponent(k - 1, 0)));
  return shortest < VTK_DOUBLE_MAX ? shortest : 0;
}

// This and the next give how far points lie apart, or 0 if all are within the tolerance.
double LatticeGap(vtkDataSet* reference, vtkDataSet* other, double tolerance) {
  double gap = 0;
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(reference))
    for (int axis = 0; axis < 3; axis++)
      gap = std::max(gap, Gap(AxesOf(rectilinear)[axis],
                              AxesOf(static_cast<vtkRectilinearGrid*>(other))[axis]));
  else
    gap = CornerGap(reference, other, PointDimensions(reference).value_or(Index3{1, 1, 1}), {});
  return gap == 0 || gap <= tolerance * ShortestEdge(reference) ? 0 : gap;
}

double MeshGap(vtkPointSet* reference, vtkPointSet* other, double tolerance,
               const idepth_execution* run, const std::function<const float*()>& shortestEdges) {
  if (SameBytes(reference->GetPoints()->GetData(), other->GetPoints()->GetData(), run))
    return 0;
  std::vector<vtkSmartPointer<vtkDataArray>> owners;
  double gap = 0;
  Require(idepth_largest_shift(CoordinatesOf(reference, owners).data(),
                               CoordinatesOf(other, owners).data(), reference->GetNumberOfPoints(),
                               shortestEdges ? shortestEdges() : nullptr, tolerance, run, &gap));
  return gap;
}

bool SameCells(vtkCellArray* a, vtkCellArray* b, const idepth_execution* run) {
  return a == b || (a && b && Gap(a->GetOffsetsArray(), b->GetOffsetsArray(), run) == 0 &&
                    Gap(a->GetConnectivityArray(), b->GetConnectivityArray(), run) == 0);
}

bool SameConnectivity(vtkDataSet* reference, vtkDataSet* other, const idepth_execution* run) {
  if (auto* a = vtkUnstructuredGrid::SafeDownCast(reference)) {
    auto* b = static_cast<vtkUnstructuredGrid*>(other);
    return a->GetNumberOfCells() == 0 || (SameCells(a->GetCells(), b->GetCells(), run) &&
                                          Gap(CellTypesOf(a), CellTypesOf(b)) == 0);
  }
  if (auto* a = vtkPolyData::SafeDownCast(reference)) {
    auto* b = static_cast<vtkPolyData*>(other);
    return SameCells(a->GetVerts(), b->GetVerts(), run) &&
           SameCells(a->GetLines(), b->GetLines(), run) &&
           SameCells(a->GetPolys(), b->GetPolys(), run) &&
           SameCells(a->GetStrips(), b->GetStrips(), run);
  }
  return true;
}

// No ghost array is the same as one without flags.
bool SameGhosts(vtkDataSet* reference, vtkDataSet* other, bool onCells) {
  vtkDataArray* a =
      AttributesOf(reference, onCells)->GetArray(vtkDataSetAttributes::GhostArrayName());
  vtkDataArray* b = AttributesOf(other, onCells)->GetArray(vtkDataSetAttributes::GhostArrayName());
  return a && b ? Gap(a, b) == 0 : a == b || (a ? a : b)->GetRange(0)[1] <= 0;
}

std::string SizeOf(vtkDataSet* grid) {
  if (const auto size = PointDimensions(grid))
    return Text((*size)[0], "x", (*size)[1], "x", (*size)[2], " points");
  return Text(grid->GetNumberOfPoints(), " points and ", grid->GetNumberOfCells(), " cells");
}

void CopyReordered(vtkDataSetAttributes* from, vtkDataSetAttributes* to, const Index3& size,
                   const AxisMap& map) {
  const vtkIdType start = map.Apply({0, 0, 0}, size), step = map.Apply({1, 0, 0}, size) - start;
  for (int k = 0; k < from->GetNumberOfArrays(); k++) {
    vtkDataArray* source = from->GetArray(k);
    if (!source || source->GetDataType() == VTK_BIT ||
        source->GetNumberOfTuples() != size[0] * size[1] * size[2])
      continue;
    const auto target = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(source->GetDataType()));
    target->SetName(source->GetName());
    target->SetNumberOfComponents(source->GetNumberOfComponents());
    target->SetNumberOfTuples(source->GetNumberOfTuples());
    const int64_t bytes = int64_t{source->GetDataTypeSize()} * source->GetNumberOfComponents();
    const auto* in = static_cast<const char*>(source->GetVoidPointer(0));
    auto* out = static_cast<char*>(target->GetVoidPointer(0));
    for (int64_t row = 0; row < size[1] * size[2]; row++) {
      const vtkIdType first = map.Apply({0, row % size[1], row / size[1]}, size);
      for (int64_t x = 0; x < size[0]; x++, out += bytes)
        std::memcpy(out, in + (first + x * step) * bytes, bytes);
    }
    to->AddArray(target);
    if (source == from->GetScalars())
      to->SetActiveScalars(source->GetName());
  }
}

} // namespace

std::string GridDifference(vtkDataSet* reference, vtkDataSet* other, double tolerance,
                           const idepth_execution* run,
                           const std::function<const float*()>& shortestEdges) {
  if (reference == other)
    return {};
  const bool images = reference->IsA("vtkImageData") && other->IsA("vtkImageData");
  if (!images && reference->GetDataObjectType() != other->GetDataObjectType())
    return Text("it is a ", other->GetClassName(), ", not a ", reference->GetClassName());
  if (PointDimensions(reference) != PointDimensions(other) ||
      reference->GetNumberOfPoints() != other->GetNumberOfPoints() ||
      reference->GetNumberOfCells() != other->GetNumberOfCells())
    return Text("it has ", SizeOf(other), ", not ", SizeOf(reference));
  auto* mesh = vtkPointSet::SafeDownCast(reference);
  const double gap =
      mesh ? MeshGap(mesh, static_cast<vtkPointSet*>(other), tolerance, run, shortestEdges)
           : LatticeGap(reference, other, tolerance);
  if (gap != 0)
    return Text("its points lie elsewhere, by up to ", gap);
  if (!SameConnectivity(reference, other, run))
    return "its cells connect other points";
  for (const bool onCells : {false, true})
    if (Gap(ShapeArrayOf(reference, onCells), ShapeArrayOf(other, onCells)) != 0)
      return "its cells have other degrees or rational weights";
  if (!SameGhosts(reference, other, false) || !SameGhosts(reference, other, true))
    return "other cells or points of it are hidden or ghosts";
  return {};
}

vtkSmartPointer<vtkDataSet> Reoriented(vtkDataSet* reference, vtkDataSet* other) {
  if (!reference->IsA("vtkImageData") || !other->IsA("vtkImageData"))
    return nullptr;
  const Index3 size = *PointDimensions(reference), otherSize = *PointDimensions(other);
  const double tolerance = CellTolerance * ShortestEdge(reference);
  AxisMap map;
  do {
    if (size != Index3{otherSize[map.Order[0]], otherSize[map.Order[1]], otherSize[map.Order[2]]})
      continue;
    for (map.Flips = 0; map.Flips < 8; map.Flips++) {
      if (!(CornerGap(reference, other, size, map) <= tolerance))
        continue;
      vtkNew<vtkImageData> copy;
      copy->CopyStructure(reference);
      copy->GetFieldData()->ShallowCopy(other->GetFieldData());
      for (const bool onCells : {false, true})
        CopyReordered(AttributesOf(other, onCells), AttributesOf(copy, onCells),
                      onCells ? CellDimensions(size) : size, map);
      return copy;
    }
  } while (std::next_permutation(map.Order.begin(), map.Order.end()));
  return nullptr;
}

} // namespace inclusion
