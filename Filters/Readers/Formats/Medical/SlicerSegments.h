// What 3D Slicer notes in the header of a .seg.nrrd.
#pragma once

#include "Volume.h"

#include <map>

namespace inclusion::reading {

// Does nothing unless the notes are those of a segmentation.
void DescribeSegments(const std::map<std::string, std::string>& notes, VolumeLayout& layout);

// With nothing drawn, Slicer saves one voxel of 0, which lies anywhere.
void MarkIfBlank(Record& record, Loader& loader);

} // namespace inclusion::reading
