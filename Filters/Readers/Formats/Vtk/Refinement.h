// Overlapping AMR. VTK blanks cells only within its own AMR class, which cannot be a block.
#pragma once

#include "DataSets.h"

namespace inclusion::reading {

// Marks the cells of images that lie under an image of a higher level.
void FlagRefinedCells(const DataSets& images, const std::vector<int>& levels);

} // namespace inclusion::reading
