// Whether two members lie on the same grid.
#pragma once

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <string>

namespace inclusion {

// Positions that differ by less than this part of a cell differ only by rounding.
constexpr double CellTolerance = 1e-3;

// How `other` differs from `reference`, as a phrase; empty if it does not.
std::string GridDifference(vtkDataSet* reference, vtkDataSet* other, double tolerance);

// If `other` is an image of the reference's voxels with flipped or permuted axes, a copy of it in
// the reference's order. Otherwise null.
vtkSmartPointer<vtkDataSet> Reoriented(vtkDataSet* reference, vtkDataSet* other);

// The length of the shortest cell: for images and rectilinear grids an edge, else a diagonal.
double SmallestCell(vtkDataSet* grid);

} // namespace inclusion
