#include "CoreGrid.h"

#include "ArrayView.h"
#include "CellStorage.h"
#include "Locations.h"
#include "Memory.h"
#include "Structured.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkMath.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <algorithm>
#include <cstring>

namespace inclusion {
namespace {

using Arrays = std::vector<vtkSmartPointer<vtkDataArray>>;

idepth_array RealView(vtkDataArray* array, int component, Arrays& owners) {
  const idepth_array view = ViewOf(array, component, owners);
  if (view.type == IDEPTH_FLOAT32 || view.type == IDEPTH_FLOAT64)
    return view;
  owners.push_back(ZeroArray(VTK_DOUBLE, array->GetNumberOfTuples()));
  void* values = owners.back()->GetVoidPointer(0);
  idepth_rescale(view, array->GetNumberOfTuples(), 1, 0, IDEPTH_FLOAT64, values);
  return {values, IDEPTH_FLOAT64, 1};
}

// From VTK 9.6 on, the cells of one size have implicit offsets, and those of one type implicit
// types.
idepth_array WholeNumberView(vtkDataArray* array, Arrays& owners) {
  if (array->HasStandardMemoryLayout())
    return ViewOf(array, 0, owners);
  const auto copy = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(array->GetDataType()));
  copy->DeepCopy(array);
  return ViewOf(copy, 0, owners);
}

void PlaceImage(vtkImageData* image, idepth_grid& grid) {
  const int* extent = image->GetExtent();
  image->TransformIndexToPhysicalPoint(extent[0], extent[2], extent[4], grid.origin);
  for (int axis = 0; axis < 3; axis++)
    for (int c = 0; c < 3; c++)
      grid.steps[axis][c] =
          image->GetDirectionMatrix()->GetElement(c, axis) * image->GetSpacing()[axis];
}

// The only kind of cells that polygonal data has, and a type that fits them all; or null.
std::pair<vtkCellArray*, int> OnlyCells(vtkPolyData* data) {
  for (const auto& kind : {std::pair<vtkCellArray*, int>(data->GetVerts(), VTK_POLY_VERTEX),
                           {data->GetLines(), VTK_POLY_LINE},
                           {data->GetPolys(), VTK_POLYGON},
                           {data->GetStrips(), VTK_TRIANGLE_STRIP}})
    if (kind.first && kind.first->GetNumberOfCells() == data->GetNumberOfCells())
      return kind;
  return {};
}

// The x, y and z of each point of a mesh, or the ticks of a rectilinear grid's axes.
std::array<idepth_array, 3> CoordinatesOf(vtkDataSet* data, Arrays& owners) {
  auto* rectilinear = vtkRectilinearGrid::SafeDownCast(data);
  vtkSmartPointer<vtkDataArray> points;
  if (auto* mesh = vtkPointSet::SafeDownCast(data)) {
    points = mesh->GetPoints()->GetData();
  } else if (!rectilinear) {
    points = ZeroArray(VTK_DOUBLE, data->GetNumberOfPoints(), 3);
    for (vtkIdType id = 0; id < data->GetNumberOfPoints(); id++)
      points->SetTuple(id, data->GetPoint(id));
  }
  std::array<idepth_array, 3> coordinates{};
  for (int axis = 0; axis < 3; axis++)
    coordinates[axis] = rectilinear ? RealView(AxesOf(rectilinear)[axis], 0, owners)
                                    : RealView(points, axis, owners);
  return coordinates;
}

// Empty for the data sets that keep their geometry in another way.
std::vector<const void*> GeometryArraysOf(vtkDataSet* data) {
  std::vector<vtkCellArray*> cellArrays;
  std::vector<const void*> arrays{ShapeArrayOf(data, false), ShapeArrayOf(data, true)};
  if (auto* mesh = vtkUnstructuredGrid::SafeDownCast(data)) {
    cellArrays = {mesh->GetCells()};
    arrays.push_back(CellTypesOf(mesh));
  } else if (auto* surface = vtkPolyData::SafeDownCast(data)) {
    cellArrays = {surface->GetVerts(), surface->GetLines(), surface->GetPolys(),
                  surface->GetStrips()};
  } else {
    return {};
  }
  arrays.push_back(vtkPointSet::SafeDownCast(data)->GetPoints()->GetData());
  for (vtkCellArray* cells : cellArrays)
    arrays.push_back(cells && cells->GetNumberOfCells() > 0 ? cells->GetConnectivityArray()
                                                            : nullptr);
  return arrays;
}

} // namespace

bool ShareGeometry(vtkDataSet* one, vtkDataSet* other) {
  const auto arrays = GeometryArraysOf(one);
  return one == other || (!arrays.empty() && arrays == GeometryArraysOf(other));
}

vtkSmartPointer<vtkDataSet> LatticeOf(const idepth_grid& lattice) {
  int extent[6] = {};
  Axes ticks;
  double spacing[3], directions[9];
  for (int axis = 0; axis < 3; axis++) {
    extent[2 * axis + 1] = static_cast<int>(lattice.dimensions[axis] - 1);
    if (const auto* first = static_cast<const double*>(lattice.coordinates[axis].values))
      ticks[axis].assign(first, first + lattice.dimensions[axis]);
    spacing[axis] = vtkMath::Norm(lattice.steps[axis]);
    for (int c = 0; c < 3; c++)
      directions[3 * c + axis] =
          spacing[axis] > 0 ? lattice.steps[axis][c] / spacing[axis] : c == axis;
  }
  if (lattice.kind == IDEPTH_RECTILINEAR)
    return RectilinearGrid(extent, ticks);
  vtkNew<vtkImageData> image;
  image->SetExtent(extent);
  image->SetOrigin(lattice.origin);
  image->SetSpacing(spacing);
  image->SetDirectionMatrix(directions);
  return image;
}

const char* NameOfCellType(int type) {
  return CellTypeName(type);
}

CoreGrid::CoreGrid(vtkDataSet* data) {
  idepth_grid& grid = this->Whole;
  auto* image = vtkImageData::SafeDownCast(data);
  const auto size = PointDimensions(data);
  grid.kind = image                             ? IDEPTH_IMAGE
              : data->IsA("vtkRectilinearGrid") ? IDEPTH_RECTILINEAR
              : size                            ? IDEPTH_CURVILINEAR
                                                : IDEPTH_MESH;
  grid.point_count = data->GetNumberOfPoints();
  grid.cell_count = data->GetNumberOfCells();
  if (image)
    PlaceImage(image, grid);
  else
    std::copy_n(CoordinatesOf(data, this->Owners).data(), 3, grid.coordinates);
  if (size)
    std::copy_n(size->data(), 3, grid.dimensions);
  if (size || grid.cell_count == 0)
    return;
  this->ViewCells(data);
  this->ViewFaces(data);
  vtkDataArray* degrees = data->GetCellData()->GetHigherOrderDegrees();
  if (degrees && degrees->GetNumberOfValues() == 3 * grid.cell_count)
    for (int axis = 0; axis < 3; axis++)
      grid.degrees[axis] = RealView(degrees, axis, this->Owners);
  vtkDataArray* weights = data->GetPointData()->GetRationalWeights();
  if (weights && weights->GetNumberOfTuples() == grid.point_count)
    grid.rational_weights = RealView(weights, 0, this->Owners);
}

template <typename T>
T* CoreGrid::NewValues(int type, int64_t count) {
  this->Owners.push_back(ZeroArray(type, std::max<int64_t>(1, count)));
  return static_cast<T*>(this->Owners.back()->GetVoidPointer(0));
}

void CoreGrid::ViewCells(vtkDataSet* data) {
  idepth_grid& grid = this->Whole;
  vtkCellArray* cells = nullptr;
  if (auto* mesh = vtkUnstructuredGrid::SafeDownCast(data)) {
    cells = mesh->GetCells();
    if (vtkDataArray* types = CellTypesOf(mesh);
        types && types->GetNumberOfValues() >= grid.cell_count)
      grid.types = static_cast<const uint8_t*>(WholeNumberView(types, this->Owners).values);
  } else if (auto* surface = vtkPolyData::SafeDownCast(data); surface && OnlyCells(surface).first) {
    cells = OnlyCells(surface).first;
    auto* types = this->NewValues<uint8_t>(VTK_UNSIGNED_CHAR, grid.cell_count);
    std::fill_n(types, grid.cell_count, OnlyCells(surface).second);
    grid.types = types;
  } else {
    return this->CopyCells(data);
  }
  grid.offsets = WholeNumberView(cells->GetOffsetsArray(), this->Owners);
  grid.connectivity_size = cells->GetConnectivityArray()->GetNumberOfValues();
  grid.connectivity = grid.connectivity_size > 0
                          ? WholeNumberView(cells->GetConnectivityArray(), this->Owners)
                          : grid.offsets;
}

// One by one, for the data sets that keep their cells in no plain array.
void CoreGrid::CopyCells(vtkDataSet* data) {
  idepth_grid& grid = this->Whole;
  auto* types = this->NewValues<uint8_t>(VTK_UNSIGNED_CHAR, grid.cell_count);
  auto* offsets = this->NewValues<int64_t>(VTK_TYPE_INT64, grid.cell_count + 1);
  std::vector<int64_t> all;
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < grid.cell_count; cell++) {
    types[cell] = static_cast<uint8_t>(data->GetCellType(cell));
    data->GetCellPoints(cell, ids);
    all.insert(all.end(), ids->begin(), ids->end());
    offsets[cell + 1] = grid.connectivity_size = static_cast<int64_t>(all.size());
  }
  auto* connectivity = this->NewValues<int64_t>(VTK_TYPE_INT64, grid.connectivity_size);
  std::copy(all.begin(), all.end(), connectivity);
  grid.types = types;
  grid.offsets = {offsets, IDEPTH_INT64};
  grid.connectivity = {connectivity, IDEPTH_INT64};
}

// VTK has stored faces in several ways, but has always given them as a stream. Up to 9.3 it keeps
// one.
void CoreGrid::ViewFaces(vtkDataSet* data) {
  idepth_grid& grid = this->Whole;
  auto* mesh = vtkUnstructuredGrid::SafeDownCast(data);
  if (!mesh || !grid.types || !std::memchr(grid.types, VTK_POLYHEDRON, grid.cell_count) ||
      !HasFaces(mesh))
    return;
  if (const auto stored = FaceArraysOf(mesh); stored.size() == 2 &&
                                              stored[0]->GetDataTypeSize() == 8 &&
                                              stored[0]->GetNumberOfValues() >= grid.cell_count) {
    grid.face_starts = static_cast<const int64_t*>(ViewOf(stored[0], 0, this->Owners).values);
    grid.faces = static_cast<const int64_t*>(ViewOf(stored[1], 0, this->Owners).values);
    grid.faces_size = stored[1]->GetNumberOfValues();
    return;
  }
  auto* starts = this->NewValues<int64_t>(VTK_TYPE_INT64, grid.cell_count);
  std::vector<int64_t> all;
  vtkNew<vtkIdList> stream;
  for (vtkIdType cell = 0; cell < grid.cell_count; cell++) {
    if (grid.types[cell] != VTK_POLYHEDRON)
      continue;
    mesh->GetFaceStream(cell, stream);
    starts[cell] = stream->GetNumberOfIds() > 0 ? static_cast<int64_t>(all.size()) : -1;
    all.insert(all.end(), stream->begin(), stream->end());
  }
  grid.faces_size = static_cast<int64_t>(all.size());
  auto* faces = this->NewValues<int64_t>(VTK_TYPE_INT64, grid.faces_size);
  std::copy(all.begin(), all.end(), faces);
  grid.face_starts = starts;
  grid.faces = faces;
}

} // namespace inclusion
