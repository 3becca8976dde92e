// The grids of a NetCDF file's variables.
#pragma once

#include "CfMeshes.h"

namespace inclusion::reading::cf {

// Which grid is meant.
struct GridAddress {
  std::string Field;                // a variable on it; none for a mesh alone
  std::array<int, 2> Plane{-1, -1}; // the dimensions along x and y, if there are any
  bool IsList = false;
  std::vector<std::array<int64_t, 2>> Moment; // if it moves: dimensions with an index each

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Field, s.Plane, s.IsList, s.Moment);
  }
};

class Grids {
public:
  explicit Grids(const NetCdfHandle& file) : Meshes(MeshesIn(file)), File(file) {}

  // Throws if it is of a kind that is not read. May leave a warning.
  MapGrid Describe(const GridAddress& address, std::string& caveat) const;

  // The variable's dimensions along which its positions change.
  std::vector<int> MovesAlong(const GridAddress& address) const;

  // Not `whole`, it has just enough to tell it from others.
  Chart ChartAt(const GridAddress& address, bool whole) const;

  const std::vector<Mesh> Meshes;

private:
  struct Parts {
    std::array<const Variable*, 2> Axes{}, Nodes{};
    const Variable *Area = nullptr, *Mapping = nullptr;
    bool NodesOnGlobe = false;
  };

  const Mesh* MeshAlong(int dimension) const;
  Parts PartsOf(const GridAddress& address) const;
  const Variable* AxisOf(const Variable& field, std::array<int, 2> plane, Meaning axis) const;
  Chart ChartOfPlane(const GridAddress& address, const Parts& parts, bool whole) const;
  void RefuseOtherKinds(const GridAddress& address, const Parts& parts) const;

  const NetCdfHandle& File;
};

// CfAreas.cxx. From the bounds of a chart's axes, unless they say nothing new, or of its nodes.
std::vector<double> AreasBetweenBounds(const NetCdfHandle& file, const Chart& chart,
                                       std::array<const Variable*, 2> axes,
                                       std::array<int, 2> plane, const NetCdfHandle::Picks& moment);
std::vector<double> AreasWithinCorners(const NetCdfHandle& file,
                                       std::array<const Variable*, 2> nodes,
                                       std::array<int, 2> plane, NetCdfHandle::Picks moment);

} // namespace inclusion::reading::cf
