// NIfTI-1 and NIfTI-2, in one file or a pair, and Analyze 7.5. Its world frame, RAS, is the frame
// of all volumes.
#include "Volume.h"
#include "VtkErrors.h"

#include <vtkByteSwap.h>
#include <vtkMath.h>
#include <vtkNIFTIImageHeader.h>
#include <vtkNIFTIImageReader.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <filesystem>

namespace inclusion::reading {

namespace {

void PlaceBySForm(vtkNIFTIImageHeader* header, VoxelGrid& grid) {
  const double* rows[3] = {header->GetSRowX(), header->GetSRowY(), header->GetSRowZ()};
  for (int row = 0; row < 3; row++) {
    for (int axis = 0; axis < 3; axis++)
      grid.Steps[axis][row] = rows[row][axis];
    grid.Origin[row] = rows[row][3];
  }
}

// Without a qform either, the voxel sizes are all there is.
void PlaceByQForm(vtkNIFTIImageHeader* header, VoxelGrid& grid) {
  const bool present = header->GetQFormCode() > 0;
  double quaternion[4] = {1, 0, 0, 0}, rotation[3][3];
  if (present) {
    const double parts[3] = {header->GetQuaternB(), header->GetQuaternC(), header->GetQuaternD()};
    const double rest = 1 - vtkMath::Dot(parts, parts);
    quaternion[0] =
        rest > 3.6e-7 ? std::sqrt(rest) : 0; // a half turn, up to the rounding of floats
    std::copy_n(parts, 3, quaternion + 1);
    grid.Origin = {header->GetQOffsetX(), header->GetQOffsetY(), header->GetQOffsetZ()};
  }
  vtkMath::QuaternionToMatrix3x3(quaternion, rotation);
  for (int axis = 0; axis < 3; axis++) {
    const double size =
        header->GetPixDim(axis + 1) != 0 ? std::abs(header->GetPixDim(axis + 1)) : 1;
    const double sign = present && axis == 2 && header->GetPixDim(0) < 0 ? -1 : 1;
    for (int row = 0; row < 3; row++)
      grid.Steps[axis][row] = rotation[row][axis] * size * sign;
  }
}

// Some writers set the code and leave the matrix zero.
bool HasSForm(vtkNIFTIImageHeader* header) {
  const auto isZero = [](const double* row) { return vtkMath::Norm(row) == 0; };
  return header->GetSFormCode() > 0 &&
         !(isZero(header->GetSRowX()) && isZero(header->GetSRowY()) && isZero(header->GetSRowZ()));
}

// Analyze 7.5 as SPM and nibabel take it: x runs left, about an origin voxel or the middle, and a
// spare field is the slope.
void DescribeAnalyze(const std::string& path, vtkNIFTIImageHeader* header, VolumeLayout& layout) {
  char bytes[348];
  PlainOrInflating(path)->Read(bytes, sizeof bytes);
  int16_t origin[3];
  float scaling[2];
  std::memcpy(origin, bytes + 253, sizeof origin);
  std::memcpy(scaling, bytes + 112, sizeof scaling);
  if (layout.Swap) {
    vtkByteSwap::SwapVoidRange(origin, 3, sizeof *origin);
    vtkByteSwap::SwapVoidRange(scaling, 2, sizeof *scaling);
  }
  header->SetSclSlope(scaling[0]);
  header->SetSclInter(scaling[1]);
  VolumeFacts& facts = layout.Facts;
  facts.Placed = origin[0] != 0 || origin[1] != 0 || origin[2] != 0;
  const auto size = [&](int axis) {
    return static_cast<double>(axis < header->GetDim(0) ? header->GetDim(axis + 1) : 1);
  };
  for (int axis = 0; axis < 3; axis++)
    facts.Placed = facts.Placed && origin[axis] > -size(axis) && origin[axis] < 2 * size(axis);
  for (int axis = 0; axis < 3; axis++)
    facts.Grid.Origin[axis] =
        -facts.Grid.Steps[axis][axis] * (facts.Placed ? origin[axis] - 1 : (size(axis) - 1) / 2);
  layout.Mirror(true, false);
}

// The file of a pair that has this ending, in the same case, plain or under gzip.
std::string PartnerOf(const std::string& path, const std::string& lower, const std::string& upper) {
  std::string stem = EndingOf(path) == ".gz" ? path.substr(0, path.size() - 3) : path;
  stem.resize(stem.size() - 4);
  const bool isUpper = path[stem.size() + 1] < 'a';
  std::error_code ignored;
  for (const std::string& ending : {isUpper ? upper : lower, isUpper ? lower : upper})
    for (const char* zip : {"", ".gz", ".GZ"})
      if (std::filesystem::exists(stem + ending + zip, ignored))
        return stem + ending + zip;
  return stem + lower;
}

// VTK's reader runs off the end of its table of types when it meets one that it does not know.
void RequireKnownType(const std::string& path) {
  char bytes[80];
  PlainOrInflating(path)->Read(bytes, sizeof bytes);
  const auto number = [&](auto value, int at, bool swap) {
    std::memcpy(&value, bytes + at, sizeof value);
    if (swap)
      vtkByteSwap::SwapVoidRange(&value, 1, sizeof value);
    return static_cast<int64_t>(value);
  };
  const bool second = bytes[4] == 'n' && (bytes[5] == '+' || bytes[5] == 'i') && bytes[6] >= '2' &&
                      bytes[6] <= '9' && bytes[7] == 0;
  const auto rank = [&](bool swap) {
    return second ? number(int64_t(), 16, swap) : number(int16_t(), 40, swap);
  };
  const bool swap = rank(false) < 0 || rank(false) > 7;
  if (rank(swap) < 1 || rank(swap) > 7)
    throw Damaged("its header has no number of dimensions from 1 to 7");
  const int64_t type = number(int16_t(), second ? 12 : 70, swap);
  if (type == 1 || type == 1536 || type == 2048)
    throw Error(Remedy("Save it with a type of 8 to 64 bits."), "its voxels are ",
                type == 1 ? "single bits." : "floats of 128 bits.");
  constexpr int64_t known[] = {2, 4, 8, 16, 32, 64, 128, 256, 512, 768, 1024, 1280, 1792, 2304};
  if (std::find(std::begin(known), std::end(known), type) == std::end(known))
    throw Damaged("its header gives the unknown data type ", type);
}

Contents ListNiftiFiles(const std::string& path, const std::string& dataPath) {
  RequireKnownType(path);
  vtkNew<vtkNIFTIImageReader> reader;
  reader->SetFileName(path.c_str());
  FailOnErrorOf(reader, [&] { reader->UpdateInformation(); });
  vtkNIFTIImageHeader* header = reader->GetNIFTIHeader();
  const std::string magic = std::string(header->GetMagic()).substr(0, 3);
  const bool isNifti = magic == "n+1" || magic == "n+2" || magic == "ni1" || magic == "ni2";
  if (path == dataPath && magic != "n+1" && magic != "n+2")
    throw Damaged("it has no NIfTI header");
  if (header->GetIntentCode() >= 3000 && header->GetIntentCode() < 3100)
    throw Error(Remedy("Convert it with wb_command -cifti-separate."),
                "it is CIFTI, which holds no volume.");

  VolumeLayout layout;
  layout.Type =
      reader->GetDataScalarType() == VTK_CHAR ? VTK_SIGNED_CHAR : reader->GetDataScalarType();
  std::vector<int64_t> sizes(7, 1);
  for (int axis = 0; axis < std::min<int64_t>(header->GetDim(0), 7); axis++)
    sizes[axis] = header->GetDim(axis + 1);
  layout.Axes = PlainAxes(sizes);
  layout.Axes[4] = ChannelAxis(sizes[4]);
  const int type = header->GetDataType();
  const int colours = type == vtkNIFTIImageHeader::TypeRGB24    ? 3
                      : type == vtkNIFTIImageHeader::TypeRGBA32 ? 4
                                                                : 0;
  if (colours > 0 || type == vtkNIFTIImageHeader::TypeComplex64 ||
      type == vtkNIFTIImageHeader::TypeComplex128)
    layout.Axes.insert(layout.Axes.begin(), {colours > 0 ? colours : 2, -1, "part", Role::Channel});
  layout.Swap = reader->GetSwapBytes();
  layout.Facts.Placed = HasSForm(header) || header->GetQFormCode() > 0;
  const int unit = header->GetXYZTUnits() & vtkNIFTIImageHeader::UnitsSpace;
  layout.Facts.Millimetres = unit >= 1 && unit <= 3 ? std::pow(1000.0, 2 - unit) : 0;
  (HasSForm(header) ? PlaceBySForm : PlaceByQForm)(header, layout.Facts.Grid);
  if (!isNifti)
    DescribeAnalyze(path, header, layout);
  if (colours == 0 && std::isfinite(header->GetSclSlope()) && header->GetSclSlope() != 0) {
    layout.Slope = header->GetSclSlope();
    layout.Intercept = std::isfinite(header->GetSclInter()) ? header->GetSclInter() : 0;
  }
  const int64_t least = path != dataPath ? 0 : magic == "n+1" ? 352 : 544;
  layout.Parts = {
      {dataPath, 0, std::clamp<int64_t>(header->GetVoxOffset(), least, INT64_C(1) << 40)}};
  // The first voxels of an .img could look like gzip.
  const bool zipped = (path == dataPath || EndingOf(dataPath) == ".gz") && IsGzip(dataPath);
  layout.Stored = zipped ? Encoding::Deflated : Encoding::Raw;
  Contents contents = ListVolume(layout);
  contents.DataPaths.push_back(path);
  return contents;
}

} // namespace

bool HasNiftiHeaderFile(const std::string& path) {
  const std::string header = PartnerOf(path, ".hdr", ".HDR"), head = FileHead(header, 4);
  std::error_code ignored;
  return std::filesystem::exists(header, ignored) && head != "ENVI" && head.rfind("#?", 0) != 0;
}

Contents ListNifti(const ListRequest& request) {
  return ListNiftiFiles(request.Path, request.Path);
}

Contents ListNiftiPair(const ListRequest& request) {
  const std::string data = PartnerOf(request.Path, ".img", ".IMG");
  if (std::error_code ignored; !std::filesystem::exists(data, ignored))
    throw Error(Remedy("Keep the data file beside the header."), "its data file '", data,
                "' cannot be opened.");
  return ListNiftiFiles(PartnerOf(request.Path, ".hdr", ".HDR"), data);
}

} // namespace inclusion::reading
