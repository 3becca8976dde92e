// Cell types, whose interface changed with VTK 9.6 (ParaView 6.1).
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

inline int DimensionOfType(unsigned char type) {
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 6, 0)
  return vtkCellTypeUtilities::GetDimension(type);
#else
  return vtkCellTypes::GetDimension(type);
#endif
}

inline vtkDataArray* CellTypesOf(vtkUnstructuredGrid* mesh) {
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 6, 0)
  return mesh->GetCellTypes();
#else
  return mesh->GetCellTypesArray();
#endif
}

} // namespace inclusion
