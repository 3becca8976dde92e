#include "Refinement.h"

#include "Structured.h"

#include <vtkCellData.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>

namespace inclusion::reading {
namespace {

void FlagCellsWithin(vtkImageData* image, const double* bounds) {
  const Index3 size = CellDimensions(PointDimensions(image).value_or(Index3{}));
  const double* own = image->GetBounds();
  Index3 low{}, high = size;
  for (int axis = 0; axis < 3; axis++) {
    const double start = own[2 * axis], width = own[2 * axis + 1] - start;
    const auto cellAt = [&](double place) {
      const auto count = static_cast<double>(size[axis]);
      return std::llround(std::clamp((place - start) / width, 0.0, 1.0) * count);
    };
    if (width > 0) {
      low[axis] = cellAt(bounds[2 * axis]);
      high[axis] = cellAt(bounds[2 * axis + 1]);
    }
    if (low[axis] >= high[axis])
      return;
  }
  image->AllocateCellGhostArray();
  unsigned char* flags = image->GetCellGhostArray()->GetPointer(0);
  for (int64_t z = low[2]; z < high[2]; z++)
    for (int64_t y = low[1]; y < high[1]; y++)
      std::fill_n(flags + FlatIndex({low[0], y, z}, size), high[0] - low[0],
                  vtkDataSetAttributes::REFINEDCELL);
}

} // namespace

void FlagRefinedCells(const DataSets& images, const std::vector<int>& levels) {
  for (size_t coarse = 0; coarse < images.size(); coarse++)
    if (auto* image = vtkImageData::SafeDownCast(images[coarse]))
      for (size_t fine = 0; fine < images.size(); fine++)
        if (levels[fine] > levels[coarse])
          FlagCellsWithin(image, images[fine]->GetBounds());
}

} // namespace inclusion::reading
