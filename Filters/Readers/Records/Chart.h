// All that a file says about a grid that is more than two axes. It can be as large as several
// fields, so it is loaded only for the grids that are read, and once for all members.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

namespace inclusion::reading {

// Everything is in the order of the values, x fastest. Angles are in degrees.
struct Chart {
  enum Kind {
    OnAxes,    // Xs and Ys
    OnLattice, // rows of Width nodes; or Xs and Ys with a Projection; or both
    OnRows,    // nodes that nothing connects
    OnMesh     // polygons of up to Width nodes
  };

  Kind Is = OnAxes;
  bool Geographic = true; // else the axes or nodes are x and y of a plane
  std::vector<double> Xs, Ys, Longitudes, Latitudes;
  int64_t Width = 0;
  std::vector<double> Areas; // optional

  bool Projected = false, Rotated = false; // a rotated grid's axes are in degrees
  bool KeepsAxes = false;                  // it is drawn on them, also far from a pole
  std::string Projection;                  // for PROJ, if it is known
  std::vector<double> Anchor;              // optional: the longitude and latitude of x = y = 0

  std::vector<int64_t> Corners;
  bool OnCells = false, SharesNodes = true;

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Is, s.Geographic, s.Xs, s.Ys, s.Longitudes, s.Latitudes, s.Width, s.Areas,
                    s.Projected, s.Rotated, s.KeepsAxes, s.Projection, s.Anchor, s.Corners,
                    s.OnCells, s.SharesNodes);
  }
};

} // namespace inclusion::reading
