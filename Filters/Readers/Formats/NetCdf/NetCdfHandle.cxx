#include "NetCdfHandle.h"

#include "Format.h"
#include "Memory.h"

#include <vtk_netcdf.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace inclusion::reading {
namespace {

void Check(int status) {
  if (status != NC_NOERR)
    throw Damaged(nc_strerror(status));
}

double Padded(double bytes) {
  return 4 * std::ceil(bytes / 4);
}

double SizeOfType(int file, nc_type type) {
  size_t size = 0;
  Check(nc_inq_type(file, type, nullptr, &size));
  return static_cast<double>(size);
}

// The bytes that a list of attributes takes in a classic header whose counts have `width` bytes.
double AttributeBytes(int file, int variable, double width) {
  int count = 0;
  Check(nc_inq_varnatts(file, variable, &count));
  double bytes = 4 + width;
  for (int k = 0; k < count; k++) {
    char name[NC_MAX_NAME + 1] = "";
    nc_type type = 0;
    size_t length = 0;
    Check(nc_inq_attname(file, variable, k, name));
    Check(nc_inq_att(file, variable, name, &type, &length));
    bytes += 2 * width + 4 + Padded(static_cast<double>(std::string(name).size())) +
             Padded(static_cast<double>(length) * SizeOfType(file, type));
  }
  return bytes;
}

} // namespace

bool NetCdfHandle::Variable::IsNumeric() const {
  return this->Type >= NC_BYTE && this->Type <= NC_UINT64 && this->Type != NC_CHAR;
}

bool NetCdfHandle::Variable::IsWhole() const {
  return this->IsNumeric() && this->Type != NC_FLOAT && this->Type != NC_DOUBLE;
}

bool NetCdfHandle::Variable::Has(int dimension) const {
  return std::count(this->Dimensions.begin(), this->Dimensions.end(), dimension) > 0;
}

bool NetCdfHandle::Variable::ListsAlong(int dimension) const {
  return (this->IsNumeric() || this->Type == NC_STRING || this->Type == NC_CHAR) &&
         this->Dimensions.size() == 1U + (this->Type == NC_CHAR) &&
         this->Dimensions[0] == dimension;
}

NetCdfHandle::NetCdfHandle(const std::string& path) {
  // An absolute path, so that no name is taken for a URL.
  Check(nc_open(std::filesystem::absolute(path).c_str(), NC_NOWRITE, &this->Id));
  try {
    this->ReadGroup(this->Id, "");
  } catch (...) {
    nc_close(this->Id);
    throw;
  }
}

NetCdfHandle::~NetCdfHandle() {
  nc_close(this->Id);
}

void NetCdfHandle::ReadGroup(int group, const std::string& folder) {
  int count = 0;
  char name[NC_MAX_NAME + 1] = "";
  Check(nc_inq_dimids(group, &count, nullptr, 0));
  std::vector<int> ids(count);
  Check(nc_inq_dimids(group, &count, ids.data(), 0));
  for (const int id : ids) {
    this->Dimensions.resize(std::max<size_t>(this->Dimensions.size(), id + 1));
    Check(nc_inq_dim(group, id, name, &this->Dimensions[id].Length));
    this->Dimensions[id].Name = name;
  }
  Check(nc_inq_nvars(group, &count));
  for (int id = 0, rank = 0; id < count; id++) {
    Variable variable{group, id};
    Check(nc_inq_var(group, id, name, &variable.Type, &rank, nullptr, nullptr));
    variable.Name = name;
    variable.Path = folder + name;
    variable.Dimensions.resize(rank);
    Check(nc_inq_vardimid(group, id, variable.Dimensions.data()));
    for (const int dimension : variable.Dimensions)
      if (dimension < 0 || static_cast<size_t>(dimension) >= this->Dimensions.size())
        throw Damaged("a variable names a dimension that does not exist");
    this->Variables.push_back(variable);
  }
  Check(nc_inq_grps(group, &count, nullptr));
  ids.resize(count);
  Check(nc_inq_grps(group, &count, ids.data()));
  for (const int inner : ids) {
    Check(nc_inq_grpname(inner, name));
    this->ReadGroup(inner, folder + name + "/");
  }
}

const NetCdfHandle::Variable* NetCdfHandle::Find(const std::string& path,
                                                 const Variable* from) const {
  for (std::string folder = from ? from->Folder() : ""; !path.empty();) {
    const std::string whole =
        path.find('/') == std::string::npos
            ? folder + path
            : (std::filesystem::path(folder) / path).lexically_normal().relative_path().string();
    for (const Variable& variable : this->Variables)
      if (variable.Path == whole)
        return &variable;
    if (folder.empty())
      break;
    folder.resize(folder.rfind('/', folder.size() - 2) + 1);
  }
  return nullptr;
}

const NetCdfHandle::Variable* NetCdfHandle::NamedAfter(int dimension) const {
  for (const Variable& variable : this->Variables)
    if (variable.Name == this->Dimensions[dimension].Name && variable.ListsAlong(dimension))
      return &variable;
  return nullptr;
}

NetCdfHandle::Variable NetCdfHandle::Global() const {
  return {this->Id, NC_GLOBAL};
}

std::string NetCdfHandle::TextAttribute(const Variable& variable, const char* name) const {
  nc_type type = 0;
  size_t length = 0;
  if (nc_inq_att(variable.Group, variable.Id, name, &type, &length) != NC_NOERR)
    return {};
  std::string text;
  if (type == NC_CHAR) {
    text.resize(length);
    Check(nc_get_att_text(variable.Group, variable.Id, name, text.data()));
  } else if (type == NC_STRING && length == 1) {
    char* value = nullptr;
    Check(nc_get_att_string(variable.Group, variable.Id, name, &value));
    text = value ? value : "";
    nc_free_string(1, &value);
  }
  return text.substr(0, text.find('\0'));
}

std::vector<double> NetCdfHandle::NumberAttribute(const Variable& variable,
                                                  const char* name) const {
  size_t length = 0;
  if (nc_inq_attlen(variable.Group, variable.Id, name, &length) != NC_NOERR)
    return {};
  std::vector<double> numbers(length);
  return nc_get_att_double(variable.Group, variable.Id, name, numbers.data()) == NC_NOERR
             ? numbers
             : std::vector<double>();
}

// A chunk that spans several members would otherwise be inflated again for each.
void NetCdfHandle::CacheChunks(const Variable& variable, const std::vector<size_t>& count) const {
  std::vector<size_t> chunk(count.size());
  int storage = NC_CONTIGUOUS;
  size_t present = 0;
  if (nc_inq_var_chunking(variable.Group, variable.Id, &storage, chunk.data()) != NC_NOERR ||
      storage != NC_CHUNKED ||
      nc_get_var_chunk_cache(variable.Group, variable.Id, &present, nullptr, nullptr) != NC_NOERR)
    return;
  double bytes = SizeOfType(this->Id, variable.Type);
  bool spans = false;
  for (size_t k = 0; k < count.size() && chunk[k] > 0; k++) {
    const size_t chunks = (count[k] + chunk[k] - 1) / chunk[k];
    bytes *= static_cast<double>(chunks * chunk[k]);
    spans = spans || chunk[k] > count[k];
  }
  constexpr double most = 1 << 30;
  constexpr size_t slots = 100003;
  if (spans && bytes > static_cast<double>(present) && bytes <= most)
    Check(nc_set_var_chunk_cache(variable.Group, variable.Id, static_cast<size_t>(1.1 * bytes),
                                 slots, 0.75F));
}

vtkSmartPointer<vtkDataArray> NetCdfHandle::ReadLevels(const Variable& variable,
                                                       std::array<int, 2> plane,
                                                       std::array<bool, 2> flipped,
                                                       const Picks& indices, int type,
                                                       bool bounded) const {
  std::vector<double> missing;
  idepth_block block = this->PackingOf(variable, missing);
  const std::vector<double> range = this->ValidRangeOf(variable, block);
  block.valid_range = bounded && !range.empty() ? range.data() : nullptr;
  std::fill_n(block.dimensions, 3, 1);
  const size_t rank = variable.Dimensions.size();
  std::vector<size_t> start(rank), count(rank, 1);
  std::vector<int64_t> levelStarts{0};
  const auto valueSize = static_cast<int64_t>(SizeOfType(this->Id, variable.Type));
  int64_t stride = 1;
  for (size_t k = rank; k-- > 0; stride *= static_cast<int64_t>(count[k])) {
    const int dimension = variable.Dimensions[k];
    if (const auto found = indices.find(dimension); found != indices.end()) {
      const std::vector<int64_t>& own = found->second;
      const auto [lowest, highest] = std::minmax_element(own.begin(), own.end());
      start[k] = *lowest;
      count[k] = *highest - *lowest + 1;
      if (own.size() > 1)
        levelStarts.clear();
      for (size_t z = 0; own.size() > 1 && z < own.size(); z++)
        levelStarts.push_back((own[z] - *lowest) * stride);
    } else if (dimension == plane[0] || dimension == plane[1]) {
      count[k] = this->Dimensions[dimension].Length;
      block.dimensions[dimension == plane[1]] = static_cast<int64_t>(count[k]);
      block.steps[dimension == plane[1]] = stride;
    }
    RequireMemory(static_cast<double>(valueSize * stride) * static_cast<double>(count[k]),
                  "its header claims, for one variable,", "Check the header, or read one Level.");
  }
  this->CacheChunks(variable, count);
  this->Stored.resize(std::max<size_t>(this->Stored.size(), valueSize * stride));
  Check(nc_get_vara(variable.Group, variable.Id, start.data(), count.data(), this->Stored.data()));
  auto array = NewArray(type, block.dimensions[0] * block.dimensions[1] *
                                  static_cast<int64_t>(levelStarts.size()));
  for (size_t z = 0; z < levelStarts.size(); z++) {
    block.first = this->Stored.data() + valueSize * levelStarts[z];
    UnpackLevel(block, valueSize, flipped, array, static_cast<int64_t>(z));
  }
  return array;
}

std::vector<double> NetCdfHandle::Read(const Variable& variable, std::array<int, 2> plane,
                                       const Picks& indices) const {
  RequireMemory(16 * static_cast<double>(this->Length(plane[0])) *
                    static_cast<double>(this->Length(plane[1])),
                "its header claims, for its coordinates,", "Check the header.");
  const auto values = this->ReadLevels(variable, plane, {}, indices, VTK_DOUBLE, false);
  const auto* first = static_cast<const double*>(values->GetVoidPointer(0));
  return {first, first + values->GetNumberOfValues()};
}

std::vector<double> NetCdfHandle::Read(const Variable& variable) const {
  return this->Read(variable, {variable.Dimensions.empty() ? -1 : variable.Dimensions[0], -1});
}

std::vector<std::string> NetCdfHandle::ReadTexts(const Variable& variable) const {
  const auto length = [&](size_t axis) {
    return axis < variable.Dimensions.size() ? this->Dimensions[variable.Dimensions[axis]].Length
                                             : 1;
  };
  std::vector<std::string> texts(length(0));
  if (variable.Type == NC_STRING) {
    std::vector<char*> strings(texts.size());
    Check(nc_get_var_string(variable.Group, variable.Id, strings.data()));
    std::transform(strings.begin(), strings.end(), texts.begin(),
                   [](const char* text) { return text ? text : ""; });
    nc_free_string(strings.size(), strings.data());
  } else if (variable.Type == NC_CHAR && length(1) <= 1024) {
    std::string letters(length(0) * length(1), ' ');
    Check(nc_get_var_text(variable.Group, variable.Id, letters.data()));
    for (size_t k = 0; k < texts.size(); k++)
      texts[k] = letters.substr(k * length(1), length(1));
  }
  for (std::string& text : texts) {
    text.resize(std::min(text.size(), text.find('\0')));
    text.erase(text.find_last_not_of(' ') + 1);
  }
  return texts;
}

void NetCdfHandle::RequireComplete(const std::string& path) const {
  int format = 0, records = -1;
  Check(nc_inq_format(this->Id, &format));
  if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
    return;
  Check(nc_inq_unlimdim(this->Id, &records));
  const double width = format == NC_FORMAT_64BIT_DATA ? 8 : 4,
               offsetWidth = format == NC_FORMAT_CLASSIC ? 4 : 8;
  const auto nameBytes = [&](const std::string& name) {
    return width + Padded(static_cast<double>(name.size()));
  };
  double needed = 12 + 3 * width + AttributeBytes(this->Id, NC_GLOBAL, width), record = 0,
         loneRecord = 0;
  int recordVariables = 0;
  for (const Dimension& dimension : this->Dimensions)
    needed += nameBytes(dimension.Name) + width;
  for (const Variable& variable : this->Variables) {
    needed += nameBytes(variable.Name) +
              width * (2 + static_cast<double>(variable.Dimensions.size())) + 4 + offsetWidth +
              AttributeBytes(this->Id, variable.Id, width);
    double bytes = SizeOfType(this->Id, variable.Type);
    for (const int dimension : variable.Dimensions)
      bytes *= dimension == records ? 1 : static_cast<double>(this->Dimensions[dimension].Length);
    const bool inRecords = !variable.Dimensions.empty() && variable.Dimensions.front() == records;
    (inRecords ? record : needed) += Padded(bytes);
    recordVariables += inRecords;
    loneRecord = inRecords ? bytes : loneRecord;
  }
  if (records >= 0)
    needed += (recordVariables == 1 ? loneRecord : record) *
              static_cast<double>(this->Dimensions[records].Length);
  const auto size = static_cast<double>(std::filesystem::file_size(path));
  if (Padded(size) < needed)
    throw Damaged("it has ", size, " bytes, and its header calls for ", needed);
}

} // namespace inclusion::reading
