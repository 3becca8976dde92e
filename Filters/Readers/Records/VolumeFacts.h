// What a volume's header says that the assembler must hold against the other volumes.
#pragma once

#include "Structured.h"

#include <string>
#include <tuple>
#include <vector>

namespace inclusion::reading {

struct VoxelGrid {
  Index3 Size{1, 1, 1};
  Point3 Origin{};
  std::array<Point3, 3> Steps{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}; // from one voxel to the next

  // It names the array Values.
  vtkSmartPointer<vtkDataSet> ImageOf(vtkDataArray* values) const;
};

struct Segment {
  std::string Name;
  int64_t Layer = 0, Label = 1;

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Name, s.Layer, s.Label);
  }
};

struct VolumeFacts {
  VoxelGrid Grid;
  bool Placed = true;     // else the grid is only the format's default
  double Millimetres = 0; // in one of the grid's units; 0 if the file does not say
  int DepthAxis = -1;     // which of the record's coordinates is z, if any

  bool IsSegmentation = false; // its only coordinate, if it has one, is the layer
  bool IsBlank = false;        // it stands for nothing drawn, on any grid
  std::vector<Segment> Segments;
  std::vector<uint32_t> Palette;

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Grid, s.Placed, s.Millimetres, s.DepthAxis, s.IsSegmentation, s.IsBlank,
                    s.Segments, s.Palette);
  }
};

} // namespace inclusion::reading
