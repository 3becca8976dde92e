// MetaImage (.mha, .mhd). MetaIO, the format's own library, parses the header. As ITK writes it,
// its frame is LPS.
#include "TextHeader.h"
#include "Volume.h"

#include <vtkMath.h>
#include <vtkmetaio/metaImage.h>

#include <algorithm>
#include <filesystem>
#include <map>

namespace inclusion::reading {
namespace {

// The fields are taken as they were parsed: what the getters make of them depends on the version.
class MetaHeader : public vtkmetaio::MetaImage {
public:
  // Those of the first of these fields that is present.
  std::vector<double> Numbers(std::initializer_list<const char*> names, size_t count) {
    for (const char* name : names)
      if (const auto* field = vtkmetaio::MET_GetFieldRecord(name, &this->m_Fields);
          field && field->defined)
        return {field->value, field->value + count};
    return {};
  }

private:
  // ParaView's copy of MetaIO may be older than these.
  void M_SetupReadFields() override {
    MetaImage::M_SetupReadFields();
    const int axes = vtkmetaio::MET_GetFieldRecordNumber("NDims", &this->m_Fields);
    for (const auto& [name, type] : {std::pair("ImagePosition", vtkmetaio::MET_FLOAT_ARRAY),
                                     {"ElementOrigin", vtkmetaio::MET_FLOAT_ARRAY},
                                     {"ElementDirection", vtkmetaio::MET_FLOAT_MATRIX}})
      if (!vtkmetaio::MET_GetFieldRecord(name, &this->m_Fields)) {
        this->m_Fields.push_back(new vtkmetaio::MET_FieldRecordType);
        vtkmetaio::MET_InitReadField(this->m_Fields.back(), name, type, false, axes);
      }
  }
};

// A long has 32 bits in this format.
int TypeOfMeta(std::string name) {
  static const std::map<std::string, int> types{{"MET_CHAR", VTK_SIGNED_CHAR},
                                                {"MET_UCHAR", VTK_UNSIGNED_CHAR},
                                                {"MET_SHORT", VTK_SHORT},
                                                {"MET_USHORT", VTK_UNSIGNED_SHORT},
                                                {"MET_INT", VTK_INT},
                                                {"MET_UINT", VTK_UNSIGNED_INT},
                                                {"MET_LONG", VTK_INT},
                                                {"MET_ULONG", VTK_UNSIGNED_INT},
                                                {"MET_LONG_LONG", VTK_LONG_LONG},
                                                {"MET_ULONG_LONG", VTK_UNSIGNED_LONG_LONG},
                                                {"MET_FLOAT", VTK_FLOAT},
                                                {"MET_DOUBLE", VTK_DOUBLE}};
  name = name.substr(0, name.find("_ARRAY"));
  return types.count(name) ? types.at(name) : VTK_VOID;
}

// Moves the grid by a matrix, which has a row for each axis, and an offset.
void Transform(const std::vector<double>& matrix, const std::vector<double>& offset, size_t axes,
               VoxelGrid& grid) {
  const size_t used = std::min<size_t>(axes, 3);
  for (Point3* vector : {&grid.Origin, &grid.Steps[0], &grid.Steps[1], &grid.Steps[2]}) {
    const Point3 before = *vector;
    for (size_t row = 0; !matrix.empty() && row < used; row++) {
      (*vector)[row] = 0;
      for (size_t axis = 0; axis < used; axis++)
        (*vector)[row] += matrix[axis * axes + row] * before[axis];
    }
  }
  for (size_t row = 0; !offset.empty() && row < used; row++)
    grid.Origin[row] += offset[row];
}

void PlaceMetaImage(MetaHeader& header, size_t axes, VolumeLayout& layout) {
  const auto spacing = header.Numbers({"ElementSpacing", "ElementSize"}, axes),
             ownMatrix = header.Numbers({"ElementDirection"}, axes * axes),
             ownOrigin = header.Numbers({"ElementOrigin"}, axes),
             matrix = header.Numbers({"TransformMatrix", "Rotation", "Orientation"}, axes * axes),
             offset = header.Numbers({"ImagePosition", "Origin", "Offset", "Position"}, axes);
  VolumeFacts& facts = layout.Facts;
  for (size_t axis = 0; !spacing.empty() && axis < std::min<size_t>(axes, 3); axis++)
    facts.Grid.Steps[axis][axis] = spacing[axis];
  Transform(ownMatrix, ownOrigin, axes, facts.Grid);
  Transform(matrix, offset, axes, facts.Grid);
  facts.Placed = ownMatrix.size() + ownOrigin.size() + matrix.size() + offset.size() > 0;
  layout.Mirror(true, true);
}

// MetaIO also looks for a data file under the name that gzip or compress gives it.
void LocateMetaData(const MetaHeader& header, const std::vector<std::string>& paths, int64_t offset,
                    VolumeLayout& layout) {
  layout.Stored = !header.BinaryData()      ? Encoding::Text
                  : header.CompressedData() ? Encoding::Deflated
                                            : Encoding::Raw;
  layout.Swap = header.BinaryData() && header.BinaryDataByteOrderMSB() != BigEndianMachine;
  const int skip = header.HeaderSize();
  for (const std::string& path : paths) {
    DataPart& part = layout.Parts.emplace_back(DataPart{
        path, skip > 0 ? skip : offset, skip == -1 && layout.Stored == Encoding::Raw ? -1 : 0});
    std::error_code ignored;
    for (const char* ending : {".gz", ".Z"})
      if (!std::filesystem::exists(part.Path, ignored) &&
          std::filesystem::exists(path + ending, ignored)) {
        part = {path + ending, 0, std::max(skip, 0)};
        layout.Stored = Encoding::Deflated;
      }
  }
}

} // namespace

Contents ListMetaImage(const ListRequest& request) {
  // MetaIO trusts NDims, and reads on into the voxels if the last field is missing.
  TextHeader text(request.Path);
  std::map<std::string, std::string> fields;
  while (!fields.count("ElementDataFile")) {
    const auto line = text.NextLine();
    if (!line)
      throw Damaged("it has no complete MetaImage header");
    if (const size_t sign = line->find_first_of("=:"); sign != std::string::npos)
      fields.emplace(Trimmed(line->substr(0, sign)), Trimmed(line->substr(sign + 1)));
  }
  const double axes = NumberIn(fields["NDims"]);
  MetaHeader header;
  std::ifstream file = FileAt(request.Path, text.Start);
  if (!(axes >= 1 && axes <= 10) || !header.ReadStream(0, &file, false) || header.NDims() != axes)
    throw Error(Remedy("Mend the header, or save the file again."),
                "its header is not valid MetaImage. It needs NDims, and after it DimSize, "
                "ElementType and ElementDataFile, with as many numbers as NDims says.");
  VolumeLayout layout;
  layout.Type = TypeOfMeta(fields["ElementType"]);
  layout.Axes = PlainAxes({header.DimSize(), header.DimSize() + header.NDims()});
  layout.Axes.insert(layout.Axes.begin(), ChannelAxis(header.ElementNumberOfChannels()));
  layout.Facts.Millimetres = MillimetresIn(fields["DistanceUnits"]);
  PlaceMetaImage(header, header.NDims(), layout);
  const std::string& data = fields["ElementDataFile"];
  if (Lowercase(data) == "local")
    LocateMetaData(header, {request.Path}, text.Length, layout);
  else
    LocateMetaData(header, text.DataFiles(data, layout.Axes.back().Size), 0, layout);
  return ListVolume(layout);
}

} // namespace inclusion::reading
