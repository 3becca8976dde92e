#include "Npy.h"

#include <algorithm>
#include <map>
#include <regex>

namespace inclusion::reading {
namespace {

int TypeOfNpy(const std::string& type) {
  static const std::map<std::string, int> types{
      {"b1", VTK_UNSIGNED_CHAR}, {"u1", VTK_UNSIGNED_CHAR},
      {"i1", VTK_SIGNED_CHAR},   {"u2", VTK_UNSIGNED_SHORT},
      {"i2", VTK_SHORT},         {"u4", VTK_UNSIGNED_INT},
      {"i4", VTK_INT},           {"u8", VTK_UNSIGNED_LONG_LONG},
      {"i8", VTK_LONG_LONG},     {"f2", VTK_UNSIGNED_SHORT},
      {"f4", VTK_FLOAT},         {"f8", VTK_DOUBLE}};
  const auto found = types.find(type.substr(std::min<size_t>(1, type.size())));
  return found == types.end() ? VTK_VOID : found->second;
}

// What follows a key of the header's dictionary.
std::string After(const std::string& header, const std::string& key) {
  size_t at = std::min(header.rfind("'" + key + "'"), header.rfind('"' + key + '"'));
  if (at != std::string::npos)
    at = header.find_first_not_of(": ", at + key.size() + 2);
  if (at == std::string::npos)
    throw Damaged("its header lacks '", key, "'");
  return header.substr(at, 1000);
}

} // namespace

NpyHeader::NpyHeader(ByteStream& stream) {
  std::string start(12, '\0');
  stream.Read(start.data(), 10);
  if (start.rfind("\x93NUMPY", 0) != 0 || start[6] < 1 || start[6] > 3)
    throw Damaged("it has no NumPy header");
  this->Length = start[6] == 1 ? 10 : 12;
  stream.Read(&start[10], this->Length - 10);
  int64_t size = 0;
  for (int k = 11; k >= 8; k--)
    size = 256 * size + static_cast<unsigned char>(start[k]);
  if (size > 1 << 20)
    throw Damaged("its header has no end");
  std::string header(size, '\0');
  stream.Read(header.data(), size);
  this->Length += size;
  static const std::regex type(R"(^['"]([<>|=]\w[^'"]*)['"]|^\[)"), order("^(True|False)"),
      shape(R"(^\(((?:\d{1,18}L?(?:, ?|(?=\))))*)\))");
  const std::string texts[] = {After(header, "descr"), After(header, "fortran_order"),
                               After(header, "shape")};
  std::smatch found[3];
  if (!std::regex_search(texts[0], found[0], type) ||
      !std::regex_search(texts[1], found[1], order) ||
      !std::regex_search(texts[2], found[2], shape))
    throw Damaged("its header gives no valid type, order or shape");
  this->Type = found[0][1].matched ? found[0][1].str() : "records";
  this->FortranOrder = found[1][1] == "True";
  std::istringstream sizes(found[2][1]);
  for (std::string word; std::getline(sizes, word, ',') && word != " ";)
    this->Shape.push_back(std::stoll(word));
}

std::string NpyHeader::Flaw() const {
  return this->Type.substr(1) == "O" ? "holds pickled Python objects, which are never loaded"
         : TypeOfNpy(this->Type) == VTK_VOID ? Text("has the type '", this->Type, "'")
         : this->Shape.size() < 2 || std::count(this->Shape.begin(), this->Shape.end(), 0) > 0
             ? Text("has the shape (", this->Shape.empty() ? "" : Listed(this->Shape), ")")
             : "";
}

std::string NpyHeader::Describe(const std::vector<std::string>& keys, Role lastLeading,
                                VolumeLayout& layout) const {
  layout.Type = TypeOfNpy(this->Type);
  layout.Halves = this->Type.substr(1) == "f2";
  layout.Swap = this->Type[0] == (BigEndianMachine ? '<' : '>');
  layout.Facts.Placed = false;
  const auto rank = static_cast<int>(this->Shape.size());
  int along = 0, leading = 0;
  bool asked = false;
  for (int k = rank - 1; k >= 0; k--) {
    const std::string name = Text("axis", k);
    const bool named = std::count(keys.begin(), keys.end(), name) > 0;
    asked = asked || named;
    if (!named && along < 3)
      layout.Axes.push_back({this->Shape[k], along++});
    else
      layout.Axes.push_back({this->Shape[k], -1, name,
                             named || leading++ > 0 ? Role::Series
                             : k > 0                ? Role::Channel
                                                    : lastLeading});
  }
  if (this->FortranOrder)
    std::reverse(layout.Axes.begin(), layout.Axes.end());
  const auto isShort = [&](int k) { return this->Shape[k] > 1 && this->Shape[k] <= 4; };
  const int doubtful = asked || rank < 3                                ? -1
                       : isShort(rank - 1) && this->Shape[rank - 2] > 8 ? rank - 1
                       : rank == 3 && isShort(0) && this->Shape[1] > 8 && this->Type[1] == 'f' ? 0
                                                                                               : -1;
  return doubtful < 0 ? ""
                      : Text("If axis ", doubtful, " counts classes, Select axis", doubtful,
                             "=1; if members, set MemberDimension to axis", doubtful,
                             ". The last three axes of the shape (", Listed(this->Shape),
                             ") are taken for z, y and x.");
}

Contents ListNpy(const ListRequest& request) {
  const NpyHeader header(*RawStream(FileAt(request.Path, 0)));
  if (!header.Flaw().empty())
    throw Error(SaveNumbers, "its array ", header.Flaw(), ".");
  VolumeLayout layout;
  layout.Parts = {{request.Path, header.Length}};
  const std::string doubt = header.Describe(request.Keys, Role::Series, layout);
  Contents contents = ListVolume(layout);
  contents.Caveat = doubt;
  return contents;
}

} // namespace inclusion::reading
