// The lists of nodes and cells in a NetCDF file: UGRID, MPAS, and coordinates with or without their
// corners, as ICON and FESOM write them.
#pragma once

#include "CfConventions.h"

namespace inclusion::reading::cf {

// What gives places to the entries of one dimension.
struct Mesh {
  int Dimension;
  std::array<const Variable*, 2> Nodes{};  // x and y
  std::array<const Variable*, 2> Bounds{}; // or those of each cell's corners
  const Variable* Table = nullptr;         // or each polygon's nodes ...
  int Polygons = -1;                       // ... along this dimension
  const Variable* Counts = nullptr;        // optional: of each polygon's nodes
  double FirstIndex = 0;
};

// One for each dimension that has one; those with polygons first.
std::vector<Mesh> MeshesIn(const NetCdfHandle& file);

// The dimension along which a variable lists nodes or cells, also of a mesh in another file; or -1.
int ListDimensionOf(const NetCdfHandle& file, const std::vector<Mesh>& meshes,
                    const Variable& variable);

// Not `whole`, it has just enough to tell it from others.
Chart ChartOf(const NetCdfHandle& file, const Mesh& mesh, bool whole);

// Fields, as against coordinates, bounds and the tables of a mesh; the likeliest first.
std::vector<Variable> DataVariables(const NetCdfHandle& file, const std::vector<Mesh>& meshes);

} // namespace inclusion::reading::cf
