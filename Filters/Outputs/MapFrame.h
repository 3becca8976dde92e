// The box of a map, and where on it longitudes and latitudes lie.
#pragma once

#include <vtkDataArray.h>

#include <array>
#include <vector>

namespace inclusion {

using Segments = std::vector<double>; // x, y, x, y of each

class MapFrame {
public:
  // `projection` is a ProjectionArray, or null where x and y are longitude and latitude.
  MapFrame(const std::array<double, 6>& bounds, vtkDataArray* projection);

  // The parts of short segments of the globe that are on the map.
  Segments Place(const Segments& onGlobe) const;

  bool IsProjected() const { return this->Width > 0; }

  std::array<double, 6> Bounds;
  std::array<double, 4> Reach; // west, east, south and north

private:
  Segments Projected(const Segments& onGlobe) const;

  int64_t Width = 0;
  std::vector<double> Xs, Ys, Longitudes, Latitudes;
};

} // namespace inclusion
