// Cell types, whose interface changed with VTK 9.6 (ParaView 6.1).
#pragma once

#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 6, 0)
#include <vtkCellTypeUtilities.h>

namespace inclusion {

inline int DimensionOfType(unsigned char type) {
  return vtkCellTypeUtilities::GetDimension(type);
}

inline vtkDataArray* CellTypesOf(vtkUnstructuredGrid* mesh) {
  return mesh->GetCellTypes();
}

} // namespace inclusion
#else
#include <vtkCellTypes.h>

namespace inclusion {

inline int DimensionOfType(unsigned char type) {
  return vtkCellTypes::GetDimension(type);
}

inline vtkDataArray* CellTypesOf(vtkUnstructuredGrid* mesh) {
  return mesh->GetCellTypesArray();
}

} // namespace inclusion
#endif
