#include "GridCheck.h"

#include "CellStorage.h"
#include "Format.h"
#include "Locations.h"
#include "Structured.h"

#include <vtkCellArray.h>
#include <vtkGenericCell.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace inclusion::reading {
namespace {

void CheckCells(vtkCellArray* cells, vtkIdType points) {
  if (!cells || cells->GetNumberOfCells() == 0)
    return;
  const double* range = cells->GetConnectivityArray()->GetRange(0);
  if (!cells->IsValid() || range[0] < 0 || range[1] >= static_cast<double>(points))
    throw Damaged("its cells name points that it does not have");
}

bool HasValidFaces(vtkUnstructuredGrid* mesh, vtkIdType cell) {
  vtkNew<vtkIdList> stream; // the number of faces, then each one's size and points
  mesh->GetFaceStream(cell, stream);
  return stream->GetNumberOfIds() > 1 &&
         std::all_of(stream->begin() + 1, stream->end(),
                     [&](vtkIdType id) { return id >= 0 && id <= mesh->GetNumberOfPoints(); });
}

void CheckCellTypes(vtkUnstructuredGrid* mesh) {
  if (mesh->GetNumberOfCells() > 0 &&
      (!CellTypesOf(mesh) || CellTypesOf(mesh)->GetNumberOfValues() != mesh->GetNumberOfCells()))
    throw Damaged("it lacks the types of its cells");
  static const std::array<int, VTK_PYRAMID + 1> corners{0, 1, -1, 2, -1, 3, -1, -1,
                                                        4, 4, 4,  8, 8,  6, 5}; // -1: any
  std::array<vtkIdType, 256> least{};
  for (vtkIdType cell = 0; cell < mesh->GetNumberOfCells(); cell++) {
    const int type = mesh->GetCellType(cell);
    const vtkIdType size = mesh->GetCells()->GetCellSize(cell);
    if (type > VTK_PYRAMID && least[type] == 0) {
      const auto example = vtk::TakeSmartPointer(vtkGenericCell::InstantiateCell(type));
      least[type] = example ? std::max<vtkIdType>(1, example->GetNumberOfPoints()) : VTK_ID_MAX;
    }
    if (type > VTK_PYRAMID
            ? size < least[type] || (type == VTK_POLYHEDRON && !HasValidFaces(mesh, cell))
            : corners[type] >= 0 && size != corners[type])
      throw Damaged("its cell ", cell, " is of no valid type");
  }
}

} // namespace

void CheckGrid(vtkDataSet* grid) {
  if (!grid || grid->GetNumberOfPoints() <= 0)
    throw Damaged("it holds no grid");
  const auto size = PointDimensions(grid);
  bool complete = !size || (*size)[0] * (*size)[1] * (*size)[2] == grid->GetNumberOfPoints();
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(grid))
    for (int axis = 0; axis < 3; axis++)
      complete =
          complete && AxesOf(rectilinear)[axis] &&
          AxesOf(rectilinear)[axis]->GetNumberOfValues() == rectilinear->GetDimensions()[axis];
  if (!complete)
    throw Damaged("its coordinates do not match its size");
  if (auto* mesh = vtkUnstructuredGrid::SafeDownCast(grid)) {
    CheckCells(mesh->GetCells(), grid->GetNumberOfPoints());
    CheckCellTypes(mesh);
  } else if (auto* surface = vtkPolyData::SafeDownCast(grid)) {
    for (vtkCellArray* cells :
         {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()})
      CheckCells(cells, grid->GetNumberOfPoints());
  }
  for (const bool onCells : {false, true})
    for (int k = 0; k < AttributesOf(grid, onCells)->GetNumberOfArrays(); k++)
      if (AttributesOf(grid, onCells)->GetAbstractArray(k)->GetNumberOfTuples() !=
          LocationCount(grid, onCells))
        throw Damaged("an array does not match its grid");
}

} // namespace inclusion::reading
