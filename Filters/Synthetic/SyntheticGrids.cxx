#include "SyntheticGrids.h"

#include <vtkCellArray.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <cmath>

namespace inclusion {
namespace {

// A twist about z; a polygonal sheet is also curved, unless it is to be flat.
vtkSmartPointer<vtkPoints> BentPoints(const Axes& axes, double bulge) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const double z : axes[2])
    for (const double y : axes[1])
      for (const double x : axes[0]) {
        const double angle = 0.3 * (1 - x * x) * (1 - y * y);
        points->InsertNextPoint(x * std::cos(angle) - y * std::sin(angle),
                                x * std::sin(angle) + y * std::cos(angle),
                                z + bulge * (x * x - y * y));
      }
  return points;
}

// Each box becomes the two triangles or six tetrahedra around its diagonal, which fit across slabs.
vtkSmartPointer<vtkCellArray> Simplices(const Index3& size) {
  const int dimension = size[2] > 1 ? 3 : 2;
  const Index3 cells = CellDimensions(size), strides{1, size[0], size[0] * size[1]};
  vtkNew<vtkCellArray> simplices;
  for (int64_t cell = 0; cell < cells[0] * cells[1] * cells[2]; cell++) {
    std::array<int, 3> order{0, 1, 2};
    do {
      vtkIdType ids[4] = {FlatIndex(
          {cell % cells[0], cell / cells[0] % cells[1], cell / cells[0] / cells[1]}, size)};
      for (int k = 0; k < dimension; k++)
        ids[k + 1] = ids[k] + strides[order[k]];
      if ((order[0] + 1) % 3 != order[1]) // an odd order turns it inside out
        std::swap(ids[0], ids[1]);
      simplices->InsertNextCell(dimension + 1, ids);
    } while (std::next_permutation(order.begin(), order.begin() + dimension));
  }
  return simplices;
}

} // namespace

Axes MakeAxes(const int extent[6], int resolution, bool graded, bool flat) {
  Axes axes;
  for (size_t axis = 0; axis < 3; axis++)
    for (int k = extent[2 * axis]; k <= extent[2 * axis + 1]; k++) {
      const double t = flat && axis == 2 ? 0 : 2.0 * k / (resolution - 1) - 1;
      axes[axis].push_back(graded ? t * (0.6 + 0.4 * t * t) : t);
    }
  return axes;
}

vtkSmartPointer<vtkDataSet> MakeGrid(SyntheticGrid type, int extent[6], const Axes& axes,
                                     int resolution, bool flatShape) {
  const Index3 size{extent[1] - extent[0] + 1, extent[3] - extent[2] + 1,
                    extent[5] - extent[4] + 1};
  if (type == SyntheticGrid::Image) {
    vtkNew<vtkImageData> image;
    image->SetExtent(extent);
    image->SetOrigin(-1, -1, flatShape ? 0 : -1);
    image->SetSpacing(2.0 / (resolution - 1), 2.0 / (resolution - 1), 2.0 / (resolution - 1));
    return image;
  }
  if (type == SyntheticGrid::Rectilinear)
    return RectilinearGrid(extent, axes);
  if (type == SyntheticGrid::Curvilinear) {
    vtkNew<vtkStructuredGrid> grid;
    grid->SetExtent(extent);
    grid->SetPoints(BentPoints(axes, 0));
    return grid;
  }
  if (type == SyntheticGrid::Unstructured) {
    vtkNew<vtkUnstructuredGrid> mesh;
    mesh->SetPoints(BentPoints(axes, 0));
    mesh->SetCells(size[2] > 1 ? VTK_TETRA : VTK_TRIANGLE, Simplices(size));
    return mesh;
  }
  vtkNew<vtkPolyData> sheet;
  sheet->SetPoints(BentPoints(axes, flatShape ? 0 : 0.3));
  sheet->SetPolys(Simplices(size));
  return sheet;
}

} // namespace inclusion
