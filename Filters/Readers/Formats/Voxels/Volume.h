// Medical volumes, arrays and pictures all hold a block of voxels behind a header. The block is
// read here: VTK's readers accept truncated files and misplace the voxels, and neither they nor
// Teem and MetaIO can take one member from a file of many.
#pragma once

#include "ByteStream.h"
#include "Format.h"

namespace inclusion::reading {

constexpr bool BigEndianMachine = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;

struct VoxelAxis {
  int64_t Size = 1;
  int Along = -1;   // x, y or z; -1 if it is not in space
  std::string Name; // of its coordinate. Of the axes in space, only z may be one.
  Role Is = Role::Series;
  std::vector<std::string> Labels;

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Size, s.Along, s.Name, s.Is, s.Labels);
  }
};

inline VoxelAxis ChannelAxis(int64_t size) {
  return {size, -1, "channel", Role::Channel};
}

// The data may be split evenly among several files.
struct DataPart {
  std::string Path;
  int64_t Offset = 0; // where its encoded data starts
  int64_t Skip = 0;   // decoded bytes before the first voxel; -1: the voxels come last

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Path, s.Offset, s.Skip);
  }
};

enum class Encoding { Raw, Deflated, Hex, Text, Own };

struct VolumeLayout {
  std::vector<VoxelAxis> Axes; // the fastest first
  int Type = VTK_VOID;
  bool Halves = false; // the type is VTK_UNSIGNED_SHORT, and holds floats
  bool Swap = false;
  double Slope = 1, Intercept = 0;
  int Colours = 0; // if the channels are a grey picture: 1 or 3, and one more is alpha

  std::vector<DataPart> Parts;
  Encoding Stored = Encoding::Raw;
  int64_t Entry = 0; // for the format's own stream

  VolumeFacts Facts; // ListVolume fills in the size, and steps of 0 along a flat axis

  // Negates x or y, to bring left-posterior coordinates into the RAS frame.
  void Mirror(bool x, bool y);

  int TypeSize() const;
  double StoredBytes() const;
  bool IsScaled() const { return this->Slope != 1 || this->Intercept != 0; }
  int LoadedType() const;

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Axes, s.Type, s.Halves, s.Swap, s.Slope, s.Intercept, s.Colours, s.Parts,
                    s.Stored, s.Entry, s.Facts.Grid);
  }
};

// x, y and z, and then axes without a meaning of their own.
std::vector<VoxelAxis> PlainAxes(const std::vector<int64_t>& sizes);

// Checks the layout, and adds its record.
Record& AddVolume(VolumeLayout layout, Contents& contents);

Contents ListVolume(VolumeLayout layout);

// For Encoding::Own.
using StreamFunction = Stream(const VolumeLayout& layout, const DataPart& part);

std::unique_ptr<Loader> NewVolumeLoader(StreamFunction* own = nullptr);

// 0 if the name is no unit of length.
double MillimetresIn(const std::string& unit);

} // namespace inclusion::reading
