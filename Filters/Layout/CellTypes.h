// What differs between versions of VTK in the cells of a mesh.
#pragma once

#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 6, 0)
#include <vtkCellTypeUtilities.h>
#else
#include <vtkCellTypes.h>
#endif

namespace inclusion {

inline const char* CellTypeName(int type) {
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 6, 0)
  return vtkCellTypeUtilities::GetClassNameFromTypeId(type);
#else
  return vtkCellTypes::GetClassNameFromTypeId(type);
#endif
}

inline vtkDataArray* CellTypesOf(vtkUnstructuredGrid* mesh) {
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 6, 0)
  return mesh->GetCellTypes();
#else
  return mesh->GetCellTypesArray();
#endif
}

inline bool HasFaces(vtkUnstructuredGrid* mesh) {
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 20240301)
  return mesh->GetPolyhedronFaces() && mesh->GetPolyhedronFaceLocations();
#else
  return mesh->GetFaces() && mesh->GetFaceLocations();
#endif
}

// Spares the search for polyhedra that SetCells makes.
inline void SetCellsWithoutFaces(vtkUnstructuredGrid* mesh, vtkUnsignedCharArray* types,
                                 vtkCellArray* cells) {
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 20240301)
  mesh->SetPolyhedralCells(types, cells, nullptr, nullptr);
#else
  mesh->SetCells(types, cells, nullptr, nullptr);
#endif
}

} // namespace inclusion
