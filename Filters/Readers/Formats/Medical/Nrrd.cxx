// NRRD. Teem, the format's own library, parses the header. The frame is that of ITK: a space
// without an anatomical name is LPS.
#include "SlicerSegments.h"
#include "TextHeader.h"
#include "Volume.h"

#include <bzlib.h>
#include <teem/nrrd.h>

#include <algorithm>
#include <limits>
#include <map>

namespace inclusion::reading {
namespace {

struct NrrdHeader {
  explicit NrrdHeader(const std::string& path);

  std::unique_ptr<Nrrd, Nrrd* (*)(Nrrd*)> Is{nrrdNew(), nrrdNuke};
  std::unique_ptr<NrrdIoState, NrrdIoState* (*)(NrrdIoState*)> Io{nrrdIoStateNew(), nrrdIoStateNix};
  std::map<std::string, std::string> Notes; // the key:=value pairs
  std::vector<std::string> Unknown;         // fields
  std::vector<DataPart> Parts;
};

// pynrrd and people write fields in any order, and some that Teem takes for contradictions.
std::string TidyHeader(std::map<int, std::string> fields) {
  if (fields.count(nrrdField_space_directions))
    for (const int redundant :
         {nrrdField_spacings, nrrdField_axis_mins, nrrdField_axis_maxs, nrrdField_units})
      fields.erase(redundant);
  if (fields.count(nrrdField_space))
    fields.erase(nrrdField_space_dimension);
  for (const int placing : {nrrdField_space_directions, nrrdField_space_origin})
    if (fields.count(placing) && !fields.count(nrrdField_space)) {
      const std::string vector = fields[placing].substr(0, fields[placing].find(')'));
      fields.emplace(nrrdField_space_dimension,
                     Text(1 + std::count(vector.begin(), vector.end(), ',')));
    }
  if (fields[nrrdField_type] == "char")
    fields[nrrdField_type] = "signed char";
  fields.emplace(nrrdField_endian, "little");
  std::string text = "NRRD0005\n";
  for (const int field :
       {nrrdField_type, nrrdField_dimension, nrrdField_space, nrrdField_space_dimension,
        nrrdField_sizes, nrrdField_spacings, nrrdField_axis_mins, nrrdField_axis_maxs,
        nrrdField_space_directions, nrrdField_centers, nrrdField_kinds, nrrdField_units,
        nrrdField_endian, nrrdField_encoding, nrrdField_line_skip, nrrdField_byte_skip,
        nrrdField_space_units, nrrdField_space_origin})
    if (fields.count(field))
      text += Text(airEnumStr(nrrdField, field), ": ", fields[field], "\n");
  return text + "\n";
}

// The last line of Teem's report says the most.
std::string TeemComplaint() {
  const std::unique_ptr<char, void (*)(void*)> report(biffGetDone(NRRD), std::free);
  std::string text = report.get();
  text.erase(text.find_last_not_of('\n') + 1);
  return text.substr(text.find(": ", text.rfind('\n') + 1) + 2, 200);
}

NrrdHeader::NrrdHeader(const std::string& path) {
  TextHeader text(path);
  if (text.NextLine().value_or("").rfind("NRRD", 0) != 0)
    throw Damaged("it has no NRRD header");
  std::map<int, std::string> fields;
  for (std::string line; !(line = text.NextLine().value_or("")).empty();) {
    const size_t colon = line.find(':'), pair = line.find(":=");
    const int field = airEnumVal(nrrdField, line.substr(0, std::min<size_t>(colon, 40)).c_str());
    const std::string value = Trimmed(line.substr(std::min(colon, line.size() - 1) + 1));
    if (line[0] == '#')
      continue;
    if (pair != std::string::npos && (pair == colon || field == nrrdField_unknown))
      this->Notes[line.substr(0, pair)] = line.substr(pair + 2);
    else if (field == nrrdField_unknown)
      this->Unknown.push_back("'" + line.substr(0, std::min<size_t>(colon, 40)) + "'");
    else if (field != nrrdField_data_file)
      fields.emplace(field, value);
    else
      for (const std::string& file : text.DataFiles(value, 1))
        this->Parts.push_back({file});
  }
  if (this->Parts.empty())
    this->Parts.push_back({path, text.Length});
  if (fields[nrrdField_type] == "block")
    throw Error(Remedy("Save the file with a type of number."), "its type is 'block'.");
  this->Io->skipData = 1;
  if (nrrdStringRead(this->Is.get(), TidyHeader(fields).c_str(), this->Io.get()) != 0)
    throw Error(Remedy("Mend the header, or save the file again."),
                "its header is incomplete or not valid NRRD: ", TeemComplaint(), ".");
}

int TypeOfNrrd(int type) {
  static const std::map<int, int> types{
      {nrrdTypeChar, VTK_SIGNED_CHAR}, {nrrdTypeUChar, VTK_UNSIGNED_CHAR},
      {nrrdTypeShort, VTK_SHORT},      {nrrdTypeUShort, VTK_UNSIGNED_SHORT},
      {nrrdTypeInt, VTK_INT},          {nrrdTypeUInt, VTK_UNSIGNED_INT},
      {nrrdTypeLLong, VTK_LONG_LONG},  {nrrdTypeULLong, VTK_UNSIGNED_LONG_LONG},
      {nrrdTypeFloat, VTK_FLOAT},      {nrrdTypeDouble, VTK_DOUBLE}};
  return types.count(type) ? types.at(type) : VTK_VOID;
}

bool HasDirection(const NrrdAxisInfo& axis) {
  return std::isfinite(axis.spaceDirection[0]);
}

Point3 FirstThree(const Nrrd& nrrd, const double* vector) {
  Point3 point{};
  if (std::isfinite(vector[0]))
    std::copy_n(vector, std::min(nrrd.spaceDim, 3U), point.begin());
  return point;
}

// By their directions, else by their kinds, else by which have a spacing; at most the first three.
std::vector<unsigned> AxesInSpace(const Nrrd& nrrd) {
  const NrrdAxisInfo *first = nrrd.axis, *end = first + nrrd.dim;
  const bool directed = std::any_of(first, end, HasDirection),
             spaced = std::any_of(first, end, [](auto&a) { return std::isfinite(a.spacing); });
  std::vector<unsigned> axes;
  for (unsigned k = 0; k < nrrd.dim; k++) {
    const NrrdAxisInfo& axis = nrrd.axis[k];
    const bool unspaced = spaced && !std::isfinite(axis.spacing) &&
                          (nrrd.dim > 3 || (nrrd.dim == 3 && k == 0 && axis.size <= 4));
    const bool onlyInTime = nrrd.spaceDim > 3 && FirstThree(nrrd, axis.spaceDirection) == Point3{};
    if (directed ? HasDirection(axis) && !onlyInTime && axis.kind != nrrdKindTime
        : axis.kind == nrrdKindUnknown ? !unspaced
                                       : axis.kind == nrrdKindDomain || axis.kind == nrrdKindSpace)
      axes.push_back(k);
  }
  axes.resize(std::min<size_t>(axes.size(), 3));
  return axes;
}

// Without directions. The range of an axis is that of its cells, unless it says "node".
void PlaceByRange(const NrrdAxisInfo& axis, int along, VolumeFacts& facts) {
  const bool nodes = axis.center == nrrdCenterNode;
  double step = axis.spacing;
  if (!std::isfinite(step))
    step = (axis.max - axis.min) / static_cast<double>(axis.size - nodes);
  step = std::isfinite(step) ? step : 1;
  facts.Grid.Steps[along][along] = step;
  if (std::isfinite(axis.min)) {
    facts.Grid.Origin[along] = axis.min + (nodes ? 0 : step / 2);
    facts.Placed = true;
  }
  if (axis.units)
    facts.Millimetres = MillimetresIn(axis.units);
}

void AssignNrrdAxes(const Nrrd& nrrd, VolumeLayout& layout) {
  const std::vector<unsigned> inSpace = AxesInSpace(nrrd);
  if (inSpace.empty())
    throw Error(Remedy("Give its axes in space the kind domain."), "it has no axis in space.");
  VolumeFacts& facts = layout.Facts;
  facts.Grid.Origin = FirstThree(nrrd, nrrd.spaceOrigin);
  facts.Placed = nrrd.spaceDim > 0 && std::isfinite(nrrd.spaceOrigin[0]);
  facts.Millimetres = MillimetresIn(nrrd.spaceUnits[0] ? nrrd.spaceUnits[0] : "");
  if (HasDirection(nrrd.axis[inSpace[0]]))
    facts.Grid.Steps = {};
  int along = 0, series = 0;
  for (unsigned k = 0; k < nrrd.dim; k++) {
    const NrrdAxisInfo& axis = nrrd.axis[k];
    const auto size = static_cast<int64_t>(std::min<size_t>(axis.size, INT64_MAX));
    if (std::count(inSpace.begin(), inSpace.end(), k) == 0) {
      layout.Axes.push_back(k == 0 && axis.kind != nrrdKindTime
                                ? ChannelAxis(size)
                                : VoxelAxis{size, -1, series++ ? Text("axis", k) : "volume"});
      continue;
    }
    if (HasDirection(axis))
      facts.Grid.Steps[along] = FirstThree(nrrd, axis.spaceDirection);
    else
      PlaceByRange(axis, along, facts);
    facts.Placed = facts.Placed || HasDirection(axis);
    layout.Axes.push_back({size, along++});
  }
  const bool right = nrrd.space == nrrdSpaceRightAnteriorSuperior ||
                     nrrd.space == nrrdSpaceRightAnteriorSuperiorTime,
             anterior = right || nrrd.space == nrrdSpaceLeftAnteriorSuperior ||
                        nrrd.space == nrrdSpaceLeftAnteriorSuperiorTime;
  layout.Mirror(!right, !anterior);
}

// Lines are skipped in the file; bytes too, but within compressed data.
void LocateNrrdData(const NrrdHeader& header, VolumeLayout& layout) {
  static const std::map<const NrrdEncoding*, Encoding> encodings{
      {nrrdEncodingRaw, Encoding::Raw},
      {nrrdEncodingGzip, Encoding::Deflated},
      {nrrdEncodingHex, Encoding::Hex},
      {nrrdEncodingAscii, Encoding::Text},
      {nrrdEncodingBzip2, Encoding::Own}};
  const NrrdIoState& io = *header.Io;
  if (!encodings.count(io.encoding))
    throw Error(Remedy("Save the file again, for example with `unu save -f nrrd -e gzip`."),
                "its encoding is '", io.encoding->name, "'.");
  layout.Stored = encodings.at(io.encoding);
  layout.Swap = layout.Stored != Encoding::Text && (io.endian == airEndianBig) != BigEndianMachine;
  layout.Parts = header.Parts;
  for (DataPart& part : layout.Parts) {
    if (io.lineSkip > 0) {
      std::ifstream file = FileAt(part.Path, part.Offset);
      for (unsigned line = 0; line < io.lineSkip && file.good(); line++)
        file.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
      part.Offset = file.tellg();
    }
    if (layout.Stored == Encoding::Hex || layout.Stored == Encoding::Text)
      part.Offset += std::clamp<int64_t>(io.byteSkip, 0, INT64_C(1) << 50);
    else
      part.Skip = io.byteSkip;
  }
}

class Bzip2Bytes : public ByteStream {
public:
  explicit Bzip2Bytes(std::ifstream file) : File(std::move(file)), Input(BlockBytes) {}
  ~Bzip2Bytes() override { BZ2_bzDecompressEnd(&this->State); }
  Bzip2Bytes(const Bzip2Bytes&) = delete;
  void operator=(const Bzip2Bytes&) = delete;

private:
  int64_t Produce(char* bytes, int64_t count) override {
    bz_stream& z = this->State;
    z.next_out = bytes;
    z.avail_out = static_cast<unsigned>(count);
    while (z.avail_out == count) {
      if (z.avail_in == 0) {
        z.next_in = this->Input.data();
        z.avail_in = static_cast<unsigned>(this->File.read(z.next_in, BlockBytes).gcount());
      }
      const bool drained = z.avail_in == 0;
      if (!z.state && (drained || *z.next_in != 'B')) // no further stream follows
        break;
      if (!z.state && BZ2_bzDecompressInit(&z, 0, 0) != BZ_OK)
        throw std::bad_alloc();
      const int status = BZ2_bzDecompress(&z);
      if (status == BZ_STREAM_END)
        BZ2_bzDecompressEnd(&z);
      else if (status != BZ_OK || (drained && z.avail_out == count))
        throw Damaged("its compressed data ends early or is corrupt");
    }
    return count - z.avail_out;
  }

  std::ifstream File;
  std::vector<char> Input;
  bz_stream State{};
};

} // namespace

std::unique_ptr<Loader> OpenNrrd(const std::string&) {
  return NewVolumeLoader([](const VolumeLayout&, const DataPart& part) -> Stream {
    return std::make_unique<Bzip2Bytes>(FileAt(part.Path, part.Offset));
  });
}

Contents ListNrrd(const ListRequest& request) {
  const NrrdHeader header(request.Path);
  VolumeLayout layout;
  layout.Type = TypeOfNrrd(header.Is->type);
  AssignNrrdAxes(*header.Is, layout);
  LocateNrrdData(header, layout);
  DescribeSegments(header.Notes, layout);
  Contents contents = ListVolume(layout);
  MarkIfBlank(contents.Records.front(), *OpenNrrd(request.Path));
  if (!header.Unknown.empty())
    contents.Caveat = Text("Check the header. NRRD has no field ", Listed(header.Unknown, 4),
                           ", so it is not used.");
  return contents;
}

} // namespace inclusion::reading
