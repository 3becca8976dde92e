// The grid of a weather file: axes that may descend or wrap, or longitudes and latitudes by point.
#pragma once

#include "MemberFile.h"
#include "Structured.h"

namespace inclusion {

class Lattice {
public:
  Lattice() = default;

  // Axes in the file's order. `xs` and `ys`, x fastest, replace the first two if they are given.
  Lattice(Axes axes, bool geographic, std::vector<double> xs = {},
          const std::vector<double>& ys = {});

  // An image if the axes are evenly spaced. Its axes ascend.
  vtkSmartPointer<vtkDataSet> NewGrid() const;

  // Copies the file's values into an array of the grid. Neighbours along an axis lie `strides`
  // apart in `values`; a stride of 0 along z copies one level, the file's `level`.
  void Copy(const double* values, const Index3& strides, vtkDataArray* array,
            int64_t level = 0) const;

  Index3 Size{1, 1, 1};

private:
  std::array<bool, 3> Flipped{};
  vtkSmartPointer<vtkDataSet> Geometry;
};

// The indices [first, first + count) of the levels to read.
std::pair<int64_t, int64_t> ChosenLevels(const std::vector<double>& levels, int level);

} // namespace inclusion
