// What the pages of a TIFF file stand for, as its first page's description tells.
#pragma once

#include "Volume.h"

namespace inclusion::reading {

// Adds the axes of the pages, and their spacing. `resolution` is in pixels a unit, or 0.
void DescribePages(const std::string& description, int64_t pages, std::array<double, 2> resolution,
                   VolumeLayout& layout);

} // namespace inclusion::reading
