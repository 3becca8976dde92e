#include "Picture.h"

#include "Memory.h"
#include "idepth_voxels.h"

#include <algorithm>
#include <cstring>

namespace inclusion::reading {
namespace {

bool IsPaletteOfGreys(const std::vector<uint32_t>& palette) {
  return !palette.empty() && palette[0] != 0 &&
         std::all_of(palette.begin(), palette.end(),
                     [](uint32_t colour) { return colour == (colour & 0xff) * 0x010101; });
}

} // namespace

void PageBytes::Skip(int64_t count) {
  this->Position += count;
}

void PageBytes::ApplyIfGrey(const std::vector<uint32_t>& palette, uint8_t* bytes, int64_t count) {
  if (!IsPaletteOfGreys(palette))
    return;
  uint8_t table[256] = {};
  std::copy_n(palette.begin(), std::min<size_t>(palette.size(), 256), table);
  idepth_look_up(table, count, bytes);
}

int64_t PageBytes::Produce(char* bytes, int64_t count) {
  const int64_t number = this->Position / this->PageSize, at = this->Position % this->PageSize;
  if (number >= this->Pages)
    return 0;
  if (number != this->Decoded) {
    this->Page = ZeroArray(VTK_UNSIGNED_CHAR, this->PageSize);
    this->Decode(number, static_cast<uint8_t*>(this->Page->GetVoidPointer(0)));
    this->Decoded = number;
  }
  count = std::min(count, this->PageSize - at);
  std::memcpy(bytes, this->Page->GetVoidPointer(at), count);
  this->Position += count;
  return count;
}

VolumeLayout Picture::Layout(const ListRequest& request, int type) const {
  VolumeLayout layout;
  layout.Type = type;
  layout.Parts = {{request.Path}};
  layout.Stored = Encoding::Own;
  layout.Facts.Placed = false;
  layout.Facts.Grid.Steps[1][1] = -1;
  layout.Facts.Grid.Origin[1] = static_cast<double>(this->Height - 1);
  if (!IsPaletteOfGreys(this->Palette))
    layout.Facts.Palette = this->Palette;
  VoxelAxis channels = ChannelAxis(this->Samples);
  if (this->Colours > 0 && this->Samples > 1 && this->Samples <= this->Colours + 1) {
    channels.Labels = this->Colours == 3 ? std::vector<std::string>{"red", "green", "blue", "alpha"}
                                         : std::vector<std::string>{"grey", "alpha"};
    channels.Labels.resize(this->Samples);
    if (std::count(request.Keys.begin(), request.Keys.end(), channels.Name) == 0)
      layout.Colours = this->Colours;
  }
  layout.Axes = PlainAxes({this->Width, this->Height});
  layout.Axes.insert(this->InPlanes ? layout.Axes.end() : layout.Axes.begin(), channels);
  return layout;
}

} // namespace inclusion::reading
