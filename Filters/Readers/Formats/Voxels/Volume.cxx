#include "Volume.h"

#include "Memory.h"
#include "Packing.h"

#include <vtkMath.h>

#include <algorithm>
#include <filesystem>
#include <map>

namespace inclusion::reading {
namespace {

// A plane's header need not say where its third axis points, nor a line's.
void CompleteSteps(VoxelGrid& grid) {
  auto& steps = grid.Steps;
  if (steps[1] == Point3{} && steps[2] == Point3{} && grid.Size[1] == 1 && steps[0] != Point3{})
    vtkMath::Perpendiculars(steps[0].data(), steps[1].data(), nullptr, 0);
  for (int axis = 0; axis < 3; axis++)
    if (steps[axis] == Point3{} && grid.Size[axis] == 1) {
      vtkMath::Cross(steps[(axis + 1) % 3].data(), steps[(axis + 2) % 3].data(),
                     steps[axis].data());
      vtkMath::Normalize(steps[axis].data());
    }
  const double volume = vtkMath::Determinant3x3(steps[0].data(), steps[1].data(), steps[2].data());
  if (volume == 0 || !std::isfinite(volume + vtkMath::Norm(grid.Origin.data())))
    throw Damaged("its header gives no valid position or spacing");
}

void CheckParts(VolumeLayout& layout) {
  const auto count = static_cast<int64_t>(layout.Parts.size());
  if (layout.StoredBytes() > 1e18)
    throw Damaged("its header claims ", layout.StoredBytes(), " bytes");
  const auto bytes = static_cast<int64_t>(layout.StoredBytes());
  if (count == 0 || bytes / layout.TypeSize() % count != 0)
    throw Damaged("its values cannot be shared among its ", count, " data files");
  for (DataPart& part : layout.Parts) {
    std::error_code failure;
    const auto size = static_cast<int64_t>(std::filesystem::file_size(part.Path, failure));
    if (failure)
      throw Error(Remedy("Keep the data file beside the header."), "its data file '", part.Path,
                  "' cannot be opened.");
    if (part.Skip < -1 || part.Offset < 0 || std::max(part.Skip, part.Offset) > INT64_C(1) << 50)
      throw Damaged("its header gives no valid start of the data");
    if (layout.Stored != Encoding::Raw)
      continue;
    if (part.Skip < 0)
      part.Skip = std::max<int64_t>(0, size - part.Offset - bytes / count);
    if (const int64_t needed = part.Offset + part.Skip + bytes / count; size < needed)
      throw Damaged(count > 1 ? "'" + part.Path + "'" : "it", " has ", size,
                    " bytes, and its header calls for ", needed);
  }
}

} // namespace

void VolumeLayout::Mirror(bool x, bool y) {
  VoxelGrid& grid = this->Facts.Grid;
  for (Point3* vector : {&grid.Origin, &grid.Steps[0], &grid.Steps[1], &grid.Steps[2]}) {
    (*vector)[0] *= x ? -1 : 1;
    (*vector)[1] *= y ? -1 : 1;
  }
}

int VolumeLayout::TypeSize() const {
  return this->Type == VTK_VOID ? 0 : vtkDataArray::GetDataTypeSize(this->Type);
}

double VolumeLayout::StoredBytes() const {
  double bytes = this->TypeSize();
  for (const VoxelAxis& axis : this->Axes)
    bytes *= static_cast<double>(axis.Size);
  return bytes;
}

int VolumeLayout::LoadedType() const {
  if (!this->IsScaled() && !this->Halves)
    return this->Type;
  return this->TypeSize() < 4 || this->Type == VTK_FLOAT ? VTK_FLOAT : VTK_DOUBLE;
}

std::vector<VoxelAxis> PlainAxes(const std::vector<int64_t>& sizes) {
  std::vector<VoxelAxis> axes(sizes.size());
  for (int k = 0; k < static_cast<int>(sizes.size()); k++)
    axes[k] = {sizes[k], k < 3 ? k : -1, k < 3 ? "" : k == 3 ? "volume" : Text("axis", k)};
  return axes;
}

Record& AddVolume(VolumeLayout layout, Contents& contents) {
  std::vector<VoxelAxis>& axes = layout.Axes;
  if (layout.TypeSize() < 1 || axes.empty() ||
      std::any_of(axes.begin(), axes.end(), [](const VoxelAxis& a) { return a.Size < 1; }))
    throw Damaged("its header gives no valid size or type");
  axes.erase(std::remove_if(axes.begin(), axes.end(), [](const auto& a) { return a.Size == 1; }),
             axes.end());
  Record record;
  record.Bytes = vtkDataArray::GetDataTypeSize(layout.LoadedType());
  for (const VoxelAxis& axis : axes) {
    if (axis.Along >= 0)
      layout.Facts.Grid.Size[axis.Along] = axis.Size;
    if (axis.Name.empty())
      record.Bytes *= static_cast<double>(axis.Size);
    else
      RequireMemberCount(static_cast<double>(axis.Size));
  }
  RequireMemory(record.Bytes, "its header claims, for one member,",
                "Check the header, or crop the volume.");
  if (const Index3& size = layout.Facts.Grid.Size;
      *std::max_element(size.begin(), size.end()) > VTK_INT_MAX)
    throw Error(Remedy("Crop the volume."), "one of its axes is longer than VTK allows.");
  CompleteSteps(layout.Facts.Grid);
  CheckParts(layout);
  for (VoxelAxis& axis : axes) {
    if (axis.Name.empty() || (axis.Is == Role::Channel && layout.Colours > 0))
      continue;
    if (axis.Along >= 0)
      layout.Facts.DepthAxis = static_cast<int>(record.Coordinates.size());
    record.Coordinates.push_back(
        contents.Add({axis.Name, axis.Is, Indices(axis.Size), std::exchange(axis.Labels, {})}));
  }
  record.Address = Packed(layout);
  record.Volume = {layout.Facts};
  for (const DataPart& part : layout.Parts)
    contents.DataPaths.push_back(part.Path);
  return contents.Records.emplace_back(std::move(record));
}

Contents ListVolume(VolumeLayout layout) {
  Contents contents;
  AddVolume(std::move(layout), contents);
  return contents;
}

double MillimetresIn(const std::string& unit) {
  static const std::map<std::string, double> units{
      {"m", 1e3},           {"meter", 1e3},     {"metre", 1e3},
      {"cm", 10},           {"mm", 1},          {"millimeter", 1},
      {"millimetre", 1},    {"um", 1e-3},       {"µm", 1e-3},
      {"μm", 1e-3},         {"micron", 1e-3},   {"micrometer", 1e-3},
      {"micrometre", 1e-3}, {"\\u00b5m", 1e-3}, {"nm", 1e-6}};
  std::string name = Lowercase(unit);
  if (name.size() > 3 && name.back() == 's')
    name.pop_back();
  return units.count(name) ? units.at(name) : 0;
}

} // namespace inclusion::reading
