// Whether two data sets lie on the same grid, and images whose axes are only flipped or permuted.
#pragma once

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

namespace inclusion {

// With the same ghosts too. See idepth_are_same_grids.
bool AreSameGrid(vtkDataSet* reference, vtkDataSet* other, double tolerance);

// If `other` is an image of the reference's voxels with flipped or permuted axes, a copy of it in
// the reference's order. Otherwise null.
vtkSmartPointer<vtkDataSet> Reoriented(vtkDataSet* reference, vtkDataSet* other);

// A copy of an image whose axes ascend along x, y and z. Anything else stays as it is: other grids,
// oblique images, and those with bit or text arrays, which are not reordered.
vtkSmartPointer<vtkDataSet> Aligned(vtkDataSet* grid);

} // namespace inclusion
