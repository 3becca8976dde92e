// How the core reads the geometry of a VTK data set.
#pragma once

#include "idepth_grid.h"

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <array>
#include <memory>
#include <vector>

namespace inclusion {

// Points into the data set, which must stay as it is.
class CoreGrid {
public:
  explicit CoreGrid(vtkDataSet* data);

  idepth_grid Whole{sizeof(idepth_grid)};

private:
  void ViewCells(vtkDataSet* data);
  void CopyCells(vtkDataSet* data);
  void ViewFaces(vtkDataSet* data);
  template <typename T>
  T* NewValues(int type, int64_t count);

  std::vector<vtkSmartPointer<vtkDataArray>> Owners;
};

// Whether two meshes have the very same arrays of points and cells.
bool ShareGeometry(vtkDataSet* one, vtkDataSet* other);

// An image or a rectilinear grid of the core's, whose ticks are doubles, as VTK's.
vtkSmartPointer<vtkDataSet> LatticeOf(const idepth_grid& lattice);

const char* NameOfCellType(int type);

} // namespace inclusion
