#include "CurvedCells.h"

#include "Geometry.h"
#include "Structured.h"

#include <vtkCellData.h>
#include <vtkDataSetSurfaceFilter.h>
#include <vtkDataSetTriangleFilter.h>
#include <vtkGenericCell.h>
#include <vtkMath.h>
#include <vtkPointData.h>
#include <vtkPointLocator.h>
#include <vtkPolyData.h>
#include <vtkTableBasedClipDataSet.h>
#include <vtkUnstructuredGrid.h>

#include <unordered_map>

namespace inclusion {
namespace {

using Surface = vtkSmartPointer<vtkPolyData>;

constexpr const char *OuterArray = "Outer", *InnerArray = "Inner", *InwardArray = "Inward";

// The cells as a mesh of their own. `used` gets the ids that its points have in the piece.
vtkSmartPointer<vtkUnstructuredGrid> Extracted(vtkDataSet* piece, const std::vector<int64_t>& cells,
                                               std::vector<vtkIdType>& used) {
  vtkNew<vtkUnstructuredGrid> mesh;
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  mesh->SetPoints(points);
  mesh->AllocateEstimate(static_cast<vtkIdType>(cells.size()), 20);
  mesh->GetPointData()->CopyAllocate(piece->GetPointData());
  mesh->GetCellData()->CopyAllocate(piece->GetCellData());
  std::unordered_map<vtkIdType, vtkIdType> renumbered;
  vtkNew<vtkIdList> ids;
  for (const int64_t cell : cells) {
    piece->GetCellPoints(cell, ids);
    for (vtkIdType& id : *ids) {
      const auto [entry, isNew] = renumbered.emplace(id, used.size());
      if (isNew) {
        used.push_back(id);
        mesh->GetPointData()->CopyData(piece->GetPointData(), id,
                                       points->InsertNextPoint(PointAt(piece, id).data()));
      }
      id = entry->second;
    }
    mesh->GetCellData()->CopyData(piece->GetCellData(), cell,
                                  mesh->InsertNextCell(piece->GetCellType(cell), ids));
  }
  return mesh;
}

vtkDoubleArray* AddArray(vtkDataSet* mesh, const char* name, int components) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  array->SetNumberOfTuples(mesh->GetNumberOfPoints());
  mesh->GetPointData()->AddArray(array);
  return array;
}

void AddField(vtkDataSet* mesh, const char* name, const float* field,
              const std::vector<vtkIdType>& used) {
  std::transform(used.begin(), used.end(), AddArray(mesh, name, 1)->GetPointer(0),
                 [&](vtkIdType id) { return field[id]; });
}

// Interpolated to where an edge meets the level, (f - level) x points to the edge's inside end.
void AddInward(vtkDataSet* mesh, vtkDataArray* field, double level) {
  vtkDoubleArray* inward = AddArray(mesh, InwardArray, 3);
  const Point3 origin = PointAt(mesh, 0);
  for (vtkIdType id = 0; id < mesh->GetNumberOfPoints(); id++) {
    Point3 at = PointAt(mesh, id);
    vtkMath::Subtract(at.data(), origin.data(), at.data());
    vtkMath::MultiplyScalar(at.data(), field->GetComponent(id, 0) - level);
    inward->SetTypedTuple(id, at.data());
  }
}

// VTK's triangles turn with their cell, which may be mirrored.
void TurnOutwards(vtkPoints* points, vtkCellArray* triangles, vtkDataArray* inward) {
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < triangles->GetNumberOfCells(); cell++) {
    triangles->GetCellAtId(cell, ids);
    double corners[3][3], sum[3] = {};
    for (int c = 0; c < 3; c++) {
      points->GetPoint(ids->GetId(c), corners[c]);
      vtkMath::Add(sum, inward->GetTuple3(ids->GetId(c)), sum);
    }
    for (int c = 1; c < 3; c++)
      vtkMath::Subtract(corners[c], corners[0], corners[c]);
    if (vtkMath::Determinant3x3(corners[1], corners[2], sum) > 0)
      triangles->ReverseCellAtId(cell);
  }
}

// vtkContourFilter passes over a cell whose nodes lie on one side, even if the centre of a face
// does not, and merges only points with equal bits. Both leave holes.
Surface Boundary(vtkUnstructuredGrid* mesh, double level, int dimension) {
  vtkDataArray* field = mesh->GetPointData()->GetArray(OuterArray);
  mesh->GetPointData()->SetActiveScalars(OuterArray);
  AddInward(mesh, field, level);
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  vtkNew<vtkPointLocator> locator;
  locator->SetTolerance(1e-10 * mesh->GetLength());
  locator->InitPointInsertion(points, mesh->GetBounds(), 4 * mesh->GetNumberOfPoints());
  vtkNew<vtkCellArray> vertices, lines, triangles;
  vtkNew<vtkPointData> onPoints;
  vtkNew<vtkCellData> onCells;
  onPoints->InterpolateAllocate(mesh->GetPointData());
  onCells->CopyAllocate(mesh->GetCellData());
  vtkNew<vtkGenericCell> cell;
  vtkNew<vtkDoubleArray> values;
  for (vtkIdType id = 0; id < mesh->GetNumberOfCells(); id++) {
    mesh->GetCell(id, cell);
    values->SetNumberOfTuples(cell->GetNumberOfPoints());
    field->GetTuples(cell->GetPointIds(), values);
    cell->Contour(level, values, locator, vertices, lines, triangles, mesh->GetPointData(),
                  onPoints, mesh->GetCellData(), id, onCells);
  }
  auto surface = Surface::New();
  surface->SetPoints(points);
  surface->GetPointData()->ShallowCopy(onPoints);
  if (dimension == 3) {
    TurnOutwards(points, triangles, onPoints->GetArray(InwardArray));
    surface->SetPolys(triangles);
  } else {
    dimension == 2 ? surface->SetLines(lines) : surface->SetVerts(vertices);
  }
  return surface;
}

Surface Band(vtkSmartPointer<vtkDataSet> rest, double level) {
  for (const char* name : {OuterArray, InnerArray}) {
    vtkNew<vtkTableBasedClipDataSet> clip;
    rest->GetPointData()->SetActiveScalars(name);
    clip->SetInputData(rest);
    clip->SetValue(level);
    clip->SetInsideOut(name == InnerArray);
    clip->Update();
    rest = clip->GetOutput();
    if (rest->GetNumberOfCells() == 0)
      return Surface::New();
  }
  vtkNew<vtkDataSetSurfaceFilter> polygons;
  polygons->SetInputData(rest);
  polygons->Update();
  auto surface = Surface::New();
  surface->CopyStructure(polygons->GetOutput());
  return surface;
}

CurvedContour Flattened(vtkPolyData* surface, int fieldCount) {
  CurvedContour contour;
  for (vtkIdType id = 0; id < surface->GetNumberOfPoints(); id++) {
    const Point3 at = PointAt(surface, id);
    contour.Points.insert(contour.Points.end(), at.begin(), at.end());
  }
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < surface->GetNumberOfCells(); cell++) {
    surface->GetCellPoints(cell, ids);
    contour.Connectivity.insert(contour.Connectivity.end(), ids->begin(), ids->end());
    contour.Offsets.push_back(static_cast<int64_t>(contour.Connectivity.size()));
  }
  for (int k = 0; k < fieldCount; k++) {
    vtkDataArray* field = surface->GetPointData()->GetArray(std::to_string(k).c_str());
    for (vtkIdType id = 0; id < surface->GetNumberOfPoints(); id++)
      contour.Values.push_back(static_cast<float>(field->GetComponent(id, 0)));
  }
  return contour;
}

} // namespace

CurvedContour ContourCurvedCells(vtkDataSet* piece, const idepth_curved_cells& request) {
  const idepth_outline& outline = *request.outline;
  std::vector<vtkIdType> used;
  const auto mesh = Extracted(piece, {outline.cells, outline.cells + outline.cell_count}, used);
  AddField(mesh, OuterArray, outline.outer, used);
  if (outline.inner)
    AddField(mesh, InnerArray, outline.inner, used);
  for (int k = 0; k < request.field_count; k++)
    AddField(mesh, std::to_string(k).c_str(), request.fields[k], used);
  return Flattened(outline.inner ? Band(mesh, request.level)
                                 : Boundary(mesh, request.level, request.dimension),
                   request.field_count);
}

vtkSmartPointer<vtkDataSet> WithStraightCells(vtkDataSet* piece) {
  vtkNew<vtkDataSetTriangleFilter> simplices;
  simplices->SetInputData(GeometryOf(piece));
  simplices->Update();
  return simplices->GetOutput();
}

} // namespace inclusion
