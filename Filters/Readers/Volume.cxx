#include "Volume.h"

#include "ArrayView.h"
#include "ByteStream.h"
#include "Memory.h"

#include <vtkByteSwap.h>
#include <vtkImageReader2.h>
#include <vtkMath.h>
#include <vtkPointData.h>

#include <cstring>
#include <filesystem>
#include <mutex>

namespace inclusion {
namespace {

using Array = vtkSmartPointer<vtkDataArray>;

Array Rescaled(vtkDataArray* raw, int type, double slope, double intercept) {
  Array scaled = ZeroArray(type, raw->GetNumberOfTuples(), raw->GetNumberOfComponents());
  std::vector<Array> owners;
  idepth_array all = ViewOf(raw, 0, owners);
  all.stride = 1;
  idepth_rescale(all, raw->GetNumberOfValues(), slope, intercept,
                 type == VTK_FLOAT ? IDEPTH_FLOAT32 : IDEPTH_FLOAT64, scaled->GetVoidPointer(0));
  return scaled;
}

Array Interleaved(vtkDataArray* planar, int planes) {
  const int64_t voxels = planar->GetNumberOfTuples() / planes;
  const int64_t bytes = int64_t{planar->GetDataTypeSize()} * planar->GetNumberOfComponents();
  Array mixed = ZeroArray(planar->GetDataType(), voxels, planes * planar->GetNumberOfComponents());
  const auto* from = static_cast<const char*>(planar->GetVoidPointer(0));
  auto* to = static_cast<char*>(mixed->GetVoidPointer(0));
  for (int64_t voxel = 0; voxel < voxels; voxel++)
    for (int plane = 0; plane < planes; plane++, to += bytes)
      std::memcpy(to, from + (plane * voxels + voxel) * bytes, bytes);
  return mixed;
}

Array ParsedValues(const VolumeLayout& layout, int64_t member, vtkIdType tuples) {
  std::ifstream text(layout.DataPath, std::ios::binary);
  text.imbue(std::locale::classic());
  text.seekg(layout.FileOffset + layout.Skip);
  Array values = ZeroArray(layout.Type, tuples, layout.Components);
  for (vtkIdType k = -member * values->GetNumberOfValues(); k < values->GetNumberOfValues(); k++) {
    double value = 0;
    if (!(text >> value))
      throw Damaged("its data ends early, or holds something that is not a number");
    if (k >= 0)
      values->SetComponent(k / layout.Components, static_cast<int>(k % layout.Components), value);
  }
  return values;
}

class VolumeFile : public MemberFile {
public:
  explicit VolumeFile(VolumeLayout layout);
  DataSets Read(int64_t first, int64_t count, size_t step) override;

private:
  bool IsScaled() const { return this->Layout.Slope != 1 || this->Layout.Intercept != 0; }
  int ScaledType() const {
    return this->TypeSize > 4 || (this->TypeSize == 4 && this->Layout.Type != VTK_FLOAT)
               ? VTK_DOUBLE
               : VTK_FLOAT;
  }
  Array ReadValues(int64_t member);
  vtkSmartPointer<vtkDataSet> Placed(vtkDataArray* values) const;

  VolumeLayout Layout;
  int TypeSize;
  int64_t StoredBytes = 0; // of one member
  std::mutex Lock;
  std::unique_ptr<ByteStream> Stream; // stays open between the members of one file
};

VolumeFile::VolumeFile(VolumeLayout given)
    : Layout(std::move(given)), TypeSize(vtkDataArray::GetDataTypeSize(this->Layout.Type)) {
  VolumeLayout& layout = this->Layout;
  if (std::min({layout.Size[0], layout.Size[1], layout.Size[2], layout.Members,
                int64_t{layout.Components}, int64_t{layout.Planes}}) < 1 ||
      this->TypeSize < 1 || layout.Skip < 0)
    throw Damaged("its header gives no valid size or type");
  const double volume = vtkMath::Determinant3x3(layout.Steps[0].data(), layout.Steps[1].data(),
                                                layout.Steps[2].data());
  if (volume == 0 || !std::isfinite(volume + vtkMath::Norm(layout.Origin.data())))
    throw Damaged("its header gives no valid position or spacing");
  RequireMemberCount(static_cast<double>(layout.Members));
  double values = 1.0 * layout.Components * layout.Planes;
  for (const int64_t size : layout.Size)
    values *= static_cast<double>(size);
  this->BytesEach = values * (this->IsScaled() ? vtkDataArray::GetDataTypeSize(this->ScaledType())
                                               : this->TypeSize);
  RequireMemory(this->BytesEach, "its header claims, for one member,",
                "Check the header, or crop the volume.");
  this->StoredBytes = static_cast<int64_t>(values) * this->TypeSize;
  this->Names.resize(layout.Members);
  for (int64_t k = 0; layout.Members > 1 && k < layout.Members; k++)
    this->Names[k] = std::to_string(k);
  this->Sequential = true;
  this->Fragile = false;
  std::error_code failure;
  const auto fileSize = static_cast<int64_t>(std::filesystem::file_size(layout.DataPath, failure));
  if (failure)
    throw Error(Remedy("Keep the data file beside the header."), "its data file '", layout.DataPath,
                "' cannot be opened.");
  const int64_t needed = layout.Skip + layout.Members * this->StoredBytes;
  if (layout.FileOffset < 0)
    layout.FileOffset = std::max<int64_t>(0, fileSize - needed);
  if (!layout.Deflated && !layout.AsText && fileSize - layout.FileOffset < needed)
    throw Damaged("it has ", fileSize, " bytes, and its header calls for ",
                  layout.FileOffset + needed);
}

Array VolumeFile::ReadValues(int64_t member) {
  const VolumeLayout& layout = this->Layout;
  const vtkIdType tuples = layout.Size[0] * layout.Size[1] * layout.Size[2] * layout.Planes;
  if (layout.AsText)
    return ParsedValues(layout, member, tuples);
  const int64_t position = layout.Skip + member * this->StoredBytes;
  auto stream = std::move(this->Stream);
  if (!stream || stream->Position() > position)
    stream = std::make_unique<ByteStream>(layout.DataPath, layout.FileOffset, layout.Deflated);
  if (layout.Members == 1)
    stream->InflateAtOnce(position + this->StoredBytes);
  stream->SkipTo(position);
  Array values = ZeroArray(layout.Type, tuples, layout.Components);
  stream->ReadSparse(static_cast<char*>(values->GetVoidPointer(0)), this->StoredBytes);
  if (member + 1 == layout.Members)
    stream->Verify();
  else
    this->Stream = std::move(stream);
  if (layout.Swap && this->TypeSize > 1)
    vtkByteSwap::SwapVoidRange(values->GetVoidPointer(0), values->GetNumberOfValues(),
                               this->TypeSize);
  return values;
}

vtkSmartPointer<vtkDataSet> VolumeFile::Placed(vtkDataArray* values) const {
  const VolumeLayout& layout = this->Layout;
  double spacing[3], direction[9];
  for (int axis = 0; axis < 3; axis++) {
    spacing[axis] = vtkMath::Norm(layout.Steps[axis].data());
    for (int row = 0; row < 3; row++)
      direction[3 * row + axis] = layout.Steps[axis][row] / spacing[axis] + 0.0;
  }
  vtkNew<vtkImageData> image;
  image->SetDimensions(static_cast<int>(layout.Size[0]), static_cast<int>(layout.Size[1]),
                       static_cast<int>(layout.Size[2]));
  image->SetOrigin(layout.Origin.data());
  image->SetSpacing(spacing);
  image->SetDirectionMatrix(direction);
  values->SetName("Values");
  image->GetPointData()->SetScalars(values);
  return image;
}

DataSets VolumeFile::Read(int64_t first, int64_t count, size_t) {
  const std::lock_guard<std::mutex> guard(this->Lock);
  const VolumeLayout& layout = this->Layout;
  DataSets members;
  for (int64_t member = first; member < first + count; member++) {
    Array values = this->ReadValues(member);
    if (layout.Planes > 1)
      values = Interleaved(values, layout.Planes);
    if (this->IsScaled())
      values = Rescaled(values, this->ScaledType(), layout.Slope, layout.Intercept);
    members.push_back(this->Placed(values));
  }
  return members;
}

} // namespace

void VolumeLayout::Describe(vtkImageReader2* reader) {
  for (size_t axis = 0; axis < 3; axis++)
    this->Size[axis] =
        int64_t{reader->GetDataExtent()[2 * axis + 1]} - reader->GetDataExtent()[2 * axis] + 1;
  this->Type =
      reader->GetDataScalarType() == VTK_CHAR ? VTK_SIGNED_CHAR : reader->GetDataScalarType();
  this->Components = reader->GetNumberOfScalarComponents();
}

void VolumeLayout::Mirror(bool x, bool y) {
  for (Point3* vector : {&this->Origin, &this->Steps[0], &this->Steps[1], &this->Steps[2]}) {
    (*vector)[0] *= x ? -1 : 1;
    (*vector)[1] *= y ? -1 : 1;
  }
}

std::unique_ptr<MemberFile> OpenVolume(const VolumeLayout& layout) {
  return std::make_unique<VolumeFile>(layout);
}

} // namespace inclusion
