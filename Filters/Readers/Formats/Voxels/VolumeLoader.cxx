// Reads the voxels that a VolumeLayout describes. A *slab* is what lies within the slowest axis
// that is no coordinate: the least that can be read in one go.
#include "ArrayView.h"
#include "CoreStatus.h"
#include "Memory.h"
#include "Packing.h"
#include "Volume.h"
#include "idepth_transfer.h"
#include "idepth_voxels.h"

#include <vtkByteSwap.h>
#include <vtkPointData.h>

#include <algorithm>

namespace inclusion::reading {
namespace {

using Array = vtkSmartPointer<vtkDataArray>;
using Picks = std::vector<std::vector<int64_t>>; // for each axis that is a coordinate, its indices

idepth_array PlainView(vtkDataArray* array, int component = 0) {
  std::vector<Array> owners;
  return ViewOf(array, component, owners);
}

idepth_array AllOf(vtkDataArray* array) {
  idepth_array all = PlainView(array);
  all.stride = 1;
  return all;
}

// The stored values, from one data file after the other.
class StoredValues {
public:
  explicit StoredValues(StreamFunction* own) : Own(own) {}

  Array Read(const VolumeLayout& layout, int64_t first, int64_t count);

private:
  Stream Open(const VolumeLayout& layout, const DataPart& part) const;

  StreamFunction* Own;
  Stream Current; // stays open between the members of a file
  int64_t Part = 0, Position = 0;
};

Stream StoredValues::Open(const VolumeLayout& layout, const DataPart& part) const {
  switch (layout.Stored) {
  case Encoding::Raw:
    return RawStream(FileAt(part.Path, part.Offset));
  case Encoding::Deflated:
    return InflatingStream(FileAt(part.Path, part.Offset));
  case Encoding::Hex:
    return HexStream(FileAt(part.Path, part.Offset));
  case Encoding::Text:
    return NumberStream(FileAt(part.Path, part.Offset), layout.Type);
  case Encoding::Own:
    break;
  }
  return this->Own(layout, part);
}

Array StoredValues::Read(const VolumeLayout& layout, int64_t first, int64_t count) {
  const int64_t size = layout.TypeSize(), partBytes = static_cast<int64_t>(layout.StoredBytes()) /
                                                      static_cast<int64_t>(layout.Parts.size());
  Array values = ZeroArray(layout.Type, count);
  for (int64_t done = 0; done < count * size;) {
    const int64_t number = (first * size + done) / partBytes,
                  at = (first * size + done) % partBytes,
                  length = std::min(count * size - done, partBytes - at);
    Stream stream = std::move(this->Current);
    if (!stream || this->Part != number || this->Position > at) {
      const DataPart& part = layout.Parts[number];
      int64_t skip = part.Skip;
      if (skip < 0) {
        const Stream trial = this->Open(layout, part);
        trial->Skip(partBytes);
        skip = trial->Finish();
      }
      stream = this->Open(layout, part);
      if (length == partBytes)
        stream->Expect(skip + partBytes);
      stream->Skip(skip);
      this->Part = number;
      this->Position = 0;
    }
    stream->Skip(at - this->Position);
    stream->ReadSparse(static_cast<char*>(values->GetVoidPointer(0)) + done, length);
    done += length;
    this->Position = at + length;
    if (this->Position == partBytes)
      stream->Finish();
    else
      this->Current = std::move(stream);
  }
  if (layout.Swap && size > 1)
    vtkByteSwap::SwapVoidRange(values->GetVoidPointer(0), count, size);
  return values;
}

// A writer that stretches its values over an integer type gives the highest label the highest
// code. The others then miss their whole numbers by up to half a step.
void RestoreLabels(const VolumeLayout& layout, vtkDataArray* scaled) {
  const double step = std::abs(layout.Slope),
               top = layout.Intercept + layout.Slope * vtkDataArray::GetDataTypeMax(layout.Type),
               rounding = 2.4e-7 * (std::abs(top) + 2 * std::abs(layout.Intercept));
  const bool stretched = step < 1 && std::abs(top - std::round(top)) <= rounding;
  if (layout.Type != VTK_FLOAT && layout.Type != VTK_DOUBLE && (stretched || step <= 0.05))
    idepth_round_if_near(scaled->GetVoidPointer(0), AllOf(scaled).type, scaled->GetNumberOfValues(),
                         step / 2 + (stretched ? rounding : 0));
}

Array Decoded(const VolumeLayout& layout, const Array& stored) {
  if (!layout.Halves && !layout.IsScaled())
    return stored;
  Array values =
      ZeroArray(layout.LoadedType(), stored->GetNumberOfTuples(), stored->GetNumberOfComponents());
  if (layout.Halves) {
    idepth_widen_halves(static_cast<const uint16_t*>(stored->GetVoidPointer(0)),
                        stored->GetNumberOfValues(),
                        static_cast<float*>(values->GetVoidPointer(0)));
  } else {
    Require(idepth_rescale(AllOf(stored), stored->GetNumberOfValues(), layout.Slope,
                           layout.Intercept, AllOf(values).type, values->GetVoidPointer(0)));
    RestoreLabels(layout, values);
  }
  return values;
}

// Alpha may be the same everywhere, or leave out just what is black.
Array Grey(const Array& picture, int colours) {
  const int64_t count = picture->GetNumberOfTuples();
  const idepth_array first = PlainView(picture);
  const Remedy remedy("Select one of channel=", colours == 3 ? "red, green, blue" : "grey",
                      picture->GetNumberOfComponents() > colours ? ", alpha" : "",
                      "; or save the masks as grey or with a palette.");
  for (int colour = 1; colour < colours; colour++)
    if (!idepth_agree(first, PlainView(picture, colour), count, false))
      throw Error(remedy, "it is in colour.");
  if (picture->GetNumberOfComponents() > colours) {
    const idepth_array alpha = PlainView(picture, colours);
    idepth_array next = alpha;
    next.values = picture->GetVoidPointer(picture->GetNumberOfComponents() + colours);
    if (!idepth_agree(alpha, next, count - 1, false) && !idepth_agree(first, alpha, count, true))
      throw Error(remedy, "its transparency shows another shape than its grey values.");
  }
  Array grey = ZeroArray(picture->GetDataType(), count);
  const idepth_execution serial{sizeof serial, 1};
  Require(idepth_convert(first, nullptr, count, &serial, {grey->GetVoidPointer(0), first.type}));
  return grey;
}

class VolumeLoader : public Loader {
public:
  explicit VolumeLoader(StreamFunction* own) : Own(own), Stored(own) {}

  Blocks Load(const LoadRequest& request) override;

private:
  Array Gather(const VolumeLayout& layout, const Picks& picks, const Index3& size);

  StreamFunction* Own;
  std::string Address;
  StoredValues Stored;
  Array Slab; // kept, since the members may lie side by side in it
  int64_t SlabNumber = -1;
};

Array VolumeLoader::Gather(const VolumeLayout& layout, const Picks& picks, const Index3& size) {
  idepth_crop crop{{1, 1, 1}};
  std::vector<int64_t> strides;
  int64_t stride = 1, slabSize = 1, components = 1, combinations = 1, inOrder = 1;
  bool asStored = true;
  for (size_t k = 0; k < layout.Axes.size(); stride *= layout.Axes[k++].Size) {
    const VoxelAxis& axis = layout.Axes[k];
    strides.push_back(stride);
    if (axis.Name.empty()) {
      crop.size[axis.Along] = axis.Size;
      crop.from_steps[axis.Along] = stride;
      slabSize = stride * axis.Size;
    } else {
      combinations *= static_cast<int64_t>(picks[k].size());
      components *= axis.Along < 0 ? static_cast<int64_t>(picks[k].size()) : 1;
    }
  }
  const int64_t voxels = size[0] * size[1] * size[2];
  RequireMemory(1.0 * layout.TypeSize() * static_cast<double>(slabSize),
                "its header claims, for its channels,", "Check the header, or crop the volume.");
  for (int axis = 0; axis < 3; inOrder *= size[axis++]) {
    crop.to_steps[axis] = inOrder * components;
    asStored = asStored && (crop.size[axis] == 1 || crop.from_steps[axis] == crop.to_steps[axis]);
  }
  asStored = asStored && slabSize == voxels * components && combinations == components;
  Array values = asStored ? nullptr : ZeroArray(layout.Type, voxels, static_cast<int>(components));
  for (int64_t combination = 0; combination < combinations; combination++) {
    int64_t from = 0, rest = combination, componentStep = 1;
    crop.to = 0;
    for (size_t k = 0; k < layout.Axes.size(); k++) {
      const auto count = static_cast<int64_t>(picks[k].size());
      if (count == 0)
        continue;
      from += strides[k] * picks[k][rest % count];
      crop.to += rest % count * (layout.Axes[k].Along < 0 ? componentStep : crop.to_steps[2]);
      componentStep *= layout.Axes[k].Along < 0 ? count : 1;
      rest /= count;
    }
    if (asStored) {
      values = this->Stored.Read(layout, from, slabSize);
      values->SetNumberOfComponents(static_cast<int>(components));
      return values;
    }
    if (from / slabSize != this->SlabNumber) {
      this->Slab = nullptr;
      this->Slab = this->Stored.Read(layout, from - from % slabSize, slabSize);
      this->SlabNumber = from / slabSize;
    }
    crop.from = from % slabSize;
    const idepth_execution serial{sizeof serial, 1};
    Require(idepth_paste(AllOf(this->Slab), nullptr, &crop, &serial,
                         {values->GetVoidPointer(0), AllOf(values).type}));
  }
  return values;
}

Blocks VolumeLoader::Load(const LoadRequest& request) {
  if (std::exchange(this->Address, request.Address) != request.Address) {
    this->Stored = StoredValues(this->Own);
    this->SlabNumber = -1;
  }
  const auto layout = Unpacked<VolumeLayout>(request.Address);
  VoxelGrid grid = layout.Facts.Grid;
  Picks picks(layout.Axes.size());
  auto asked = request.Indices.begin();
  for (size_t k = 0; k < picks.size(); k++) {
    const VoxelAxis& axis = layout.Axes[k];
    if (axis.Is == Role::Channel && layout.Colours > 0)
      for (int64_t channel = 0; channel < axis.Size; channel++)
        picks[k].push_back(channel);
    else if (!axis.Name.empty())
      picks[k] = *asked++;
    if (!axis.Name.empty() && axis.Along >= 0)
      grid.Size[2] = static_cast<int64_t>(picks[k].size());
  }
  Array values = Decoded(layout, this->Gather(layout, picks, grid.Size));
  return WholeGrid(grid.ImageOf(layout.Colours > 0 ? Grey(values, layout.Colours) : values));
}

} // namespace

std::unique_ptr<Loader> NewVolumeLoader(StreamFunction* own) {
  return std::make_unique<VolumeLoader>(own);
}

std::unique_ptr<Loader> OpenVolume(const std::string&) {
  return NewVolumeLoader();
}

} // namespace inclusion::reading
