#include "TiffStacks.h"

#include <vtk_nlohmannjson.h>
#include VTK_NLOHMANN_JSON(json.hpp)

#include <algorithm>

namespace inclusion::reading {
namespace {

// The text between a key and the next `end`.
std::string ValueAfter(const std::string& text, const std::string& key, char end) {
  const size_t at = text.find(key);
  return at == std::string::npos
             ? ""
             : text.substr(at + key.size(), text.find(end, at + key.size()) - at - key.size());
}

// Z is "page"; C is "channel"; any other counts volumes.
VoxelAxis PageAxis(char letter, double size, size_t position = 0) {
  const auto count = static_cast<int64_t>(size >= 1 ? std::min(size, 1e9) : 1);
  return letter == 'Z'   ? VoxelAxis{count, 2, "page"}
         : letter == 'C' ? ChannelAxis(count)
                         : VoxelAxis{count, -1, position > 0 ? Text("axis", position) : "volume"};
}

void SetSpacing(const Point3& spacing, const std::string& unit, VolumeFacts& facts) {
  for (int axis = 0; axis < 3; axis++)
    if (spacing[axis] > 0 && std::isfinite(spacing[axis])) {
      facts.Grid.Steps[axis][axis] *= spacing[axis];
      facts.Grid.Origin[axis] *= spacing[axis];
    }
  facts.Millimetres = MillimetresIn(unit);
}

// tifffile's own note of an array's shape. Without names, the axis before the rows is z.
std::vector<VoxelAxis> ShapedAxes(const std::string& description, int64_t pages) {
  const auto note = nlohmann::json::parse(description, nullptr, false);
  std::vector<VoxelAxis> axes;
  if (!note.is_object() || !note.contains("shape") || !note["shape"].is_array())
    return axes;
  const std::string letters = note.contains("axes") && note["axes"].is_string() ? note["axes"] : "";
  std::vector<double> sizes;
  double product = 1;
  for (const auto& size : note["shape"])
    if (product < static_cast<double>(pages) && size.is_number())
      product *= sizes.emplace_back(size.get<double>());
  for (size_t k = sizes.size(); k-- > 0;) {
    const bool named = k < letters.size() && letters.find_first_of("ZC") != std::string::npos;
    axes.push_back(PageAxis(named ? letters[k] : k + 1 == sizes.size() ? 'Z' : 'T', sizes[k], k));
  }
  return axes;
}

} // namespace

void DescribePages(const std::string& description, int64_t pages, std::array<double, 2> resolution,
                   VolumeLayout& layout) {
  std::vector<VoxelAxis> axes;
  if (description.rfind("ImageJ=", 0) == 0) {
    const auto number = [&](const char* key) {
      return NumberIn(ValueAfter(description, Text('\n', key, '='), '\n'));
    };
    axes = {PageAxis('C', number("channels")), PageAxis('Z', number("slices")),
            PageAxis('T', number("frames"))};
    if (number("images") > static_cast<double>(pages))
      throw Error(Remedy("Copy it again; or, if it is whole, save it as a BigTIFF or as NRRD."),
                  "it has ", pages, " of the ", number("images"), " pages that ImageJ counted.");
    if (const std::string unit = ValueAfter(description, "\nunit=", '\n'); !unit.empty())
      SetSpacing({1 / resolution[0], 1 / resolution[1], number("spacing")}, unit, layout.Facts);
  } else if (const size_t pixels = description.find("Pixels ");
             pixels != std::string::npos && description.find("OME") < pixels) {
    const std::string tag = " " + ValueAfter(description, "Pixels ", '>');
    const auto text = [&](const std::string& key) {
      return ValueAfter(tag, " " + key + "=\"", '"');
    };
    const bool hasSamples = layout.Axes.front().Size > 1 && layout.Axes.front().Along < 0;
    for (const char letter : text("DimensionOrder"))
      if (letter == 'Z' || letter == 'T' || (letter == 'C' && !hasSamples))
        axes.push_back(PageAxis(letter, NumberIn(text(Text("Size", letter)))));
    if (const std::string unit = text("PhysicalSizeXUnit"); !text("PhysicalSizeX").empty())
      SetSpacing({NumberIn(text("PhysicalSizeX")), NumberIn(text("PhysicalSizeY")),
                  NumberIn(text("PhysicalSizeZ"))},
                 unit.empty() ? "um" : unit, layout.Facts);
  } else {
    axes = ShapedAxes(description, pages);
  }
  axes.erase(std::remove_if(axes.begin(), axes.end(), [](auto& axis) { return axis.Size == 1; }),
             axes.end());
  double product = 1;
  for (const VoxelAxis& axis : axes)
    product *= static_cast<double>(axis.Size);
  // Writers call the pages of a plain stack anything, and tifffile calls them channels.
  if (axes.size() < 2)
    axes = {PageAxis('Z', static_cast<double>(pages))};
  else if (product != static_cast<double>(pages) ||
           std::count_if(axes.begin(), axes.end(), [](auto& a) { return a.Along == 2; }) > 1)
    throw Error(Remedy("Save each stack as a file of its own."), "it has ", pages,
                " pages, and its description calls for ", product, ".");
  // Beside another axis, the pages are z even in a lone file.
  for (VoxelAxis& axis : axes)
    if (axis.Along == 2 && (axes.size() > 1 || layout.Facts.Grid.Steps[2][2] != 1))
      axis.Is = Role::Depth;
  layout.Axes.insert(layout.Axes.end(), axes.begin(), axes.end());
}

} // namespace inclusion::reading
