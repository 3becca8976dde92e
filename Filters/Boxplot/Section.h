// Where a plane meets a boxplot of solids.
#pragma once

#include "Outline.h"

namespace inclusion {

struct Plane {
  std::array<double, 3> Origin, Normal;
};

// The part of a surface behind the plane, and the lines in which it meets it.
Surface Behind(vtkPolyData* surface, const Plane& plane);
Surface LinesIn(vtkPolyData* surface, const Plane& plane);

// This rank's part of each band within the plane, filled; without Inner, all that is inside.
// The levels must be on points.
std::vector<Surface> FilledSections(const Grid& grid, const std::vector<Outline>& bands,
                                    double level, const Plane& plane, const idepth_execution* run);

} // namespace inclusion
