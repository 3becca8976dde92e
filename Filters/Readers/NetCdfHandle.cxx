#include "NetCdfHandle.h"

#include "MemberFile.h"
#include "Memory.h"
#include "idepth.h"

#include <vtk_netcdf.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace inclusion {
namespace {

std::mutex Library;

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

NetCdfHandle::NetCdfHandle(const std::string& path) : Exclusive(Library) {
  // An absolute path, so that no name is taken for a URL.
  Check(nc_open(std::filesystem::absolute(path).c_str(), NC_NOWRITE, &this->Id));
  try {
    this->ReadHeader();
  } catch (...) {
    nc_close(this->Id);
    throw;
  }
}

NetCdfHandle::~NetCdfHandle() {
  nc_close(this->Id);
}

void NetCdfHandle::ReadHeader() {
  int variables = 0, dimensions = 0;
  char name[NC_MAX_NAME + 1] = "";
  Check(nc_inq_dimids(this->Id, &dimensions, nullptr, 0));
  std::vector<int> ids(dimensions);
  Check(nc_inq_dimids(this->Id, &dimensions, ids.data(), 0));
  for (const int id : ids) {
    this->Dimensions.resize(std::max<size_t>(this->Dimensions.size(), id + 1));
    Check(nc_inq_dim(this->Id, id, name, &this->Dimensions[id].Length));
    this->Dimensions[id].Name = name;
  }
  Check(nc_inq_nvars(this->Id, &variables));
  for (int id = 0; id < variables; id++) {
    Variable variable{id, 0, {}, {}};
    Check(nc_inq_var(this->Id, id, name, &variable.Type, &dimensions, nullptr, nullptr));
    variable.Name = name;
    variable.Dimensions.resize(dimensions);
    Check(nc_inq_vardimid(this->Id, id, variable.Dimensions.data()));
    for (const int dimension : variable.Dimensions)
      if (dimension < 0 || static_cast<size_t>(dimension) >= this->Dimensions.size())
        throw Damaged("a variable names a dimension that does not exist");
    this->Variables.push_back(variable);
  }
}

const NetCdfHandle::Variable* NetCdfHandle::Find(const std::string& name) const {
  const auto found = std::find_if(this->Variables.begin(), this->Variables.end(),
                                  [&](const Variable& variable) { return variable.Name == name; });
  return found == this->Variables.end() ? nullptr : &*found;
}

std::string NetCdfHandle::TextAttribute(const Variable& variable, const char* name) const {
  nc_type type = 0;
  size_t length = 0;
  if (nc_inq_att(this->Id, variable.Id, name, &type, &length) != NC_NOERR)
    return {};
  std::string text;
  if (type == NC_CHAR) {
    text.resize(length);
    Check(nc_get_att_text(this->Id, variable.Id, name, text.data()));
  } else if (type == NC_STRING && length == 1) {
    char* value = nullptr;
    Check(nc_get_att_string(this->Id, variable.Id, name, &value));
    text = value ? value : "";
    nc_free_string(1, &value);
  }
  return text.substr(0, text.find('\0'));
}

std::vector<double> NetCdfHandle::NumberAttribute(const Variable& variable,
                                                  const char* name) const {
  size_t length = 0;
  if (nc_inq_attlen(this->Id, variable.Id, name, &length) != NC_NOERR)
    return {};
  std::vector<double> numbers(length);
  return nc_get_att_double(this->Id, variable.Id, name, numbers.data()) == NC_NOERR
             ? numbers
             : std::vector<double>();
}

// Packed values take the type of their scale, as the CF conventions say.
int NetCdfHandle::UnpackedType(const Variable& variable) const {
  nc_type scale = 0;
  if (nc_inq_atttype(this->Id, variable.Id, "scale_factor", &scale) == NC_NOERR ||
      nc_inq_atttype(this->Id, variable.Id, "add_offset", &scale) == NC_NOERR)
    return scale == NC_FLOAT && variable.Type != NC_DOUBLE ? VTK_FLOAT : VTK_DOUBLE;
  const bool plain = this->NumberAttribute(variable, "_FillValue").empty() &&
                     this->NumberAttribute(variable, "missing_value").empty() &&
                     this->TextAttribute(variable, "_Unsigned").empty();
  switch (variable.Type) {
  case NC_BYTE:
    return plain ? VTK_SIGNED_CHAR : VTK_FLOAT;
  case NC_UBYTE:
    return plain ? VTK_UNSIGNED_CHAR : VTK_FLOAT;
  case NC_SHORT:
  case NC_USHORT:
  case NC_FLOAT:
    return VTK_FLOAT;
  default:
    return VTK_DOUBLE;
  }
}

std::vector<double> NetCdfHandle::Read(const Variable& variable, const std::vector<size_t>& start,
                                       const std::vector<size_t>& count) const {
  double total = 1;
  for (const size_t length : count)
    total *= static_cast<double>(length);
  RequireMemory(8 * total, Text("its header claims, for '", variable.Name, "',"),
                "Check the header, or read one Level.");
  std::vector<double> values(static_cast<size_t>(total));
  Check(nc_get_vara_double(this->Id, variable.Id, start.data(), count.data(), values.data()));

  std::vector<double> missing = this->NumberAttribute(variable, "missing_value");
  const std::vector<double> fill = this->NumberAttribute(variable, "_FillValue");
  const int type = variable.Type;
  const bool isUnsigned = Lowercase(this->TextAttribute(variable, "_Unsigned")) == "true";
  if (!fill.empty())
    missing.push_back(fill.front());
  else if (type == NC_FLOAT || type == NC_DOUBLE ||
           (!isUnsigned && (type == NC_SHORT || type == NC_INT)))
    missing.push_back(type == NC_SHORT ? NC_FILL_SHORT
                      : type == NC_INT ? NC_FILL_INT
                                       : NC_FILL_DOUBLE); // never written
  for (double& marker : missing)                          // it may be given as a double for floats
    marker = type == NC_FLOAT && std::abs(marker) < VTK_FLOAT_MAX * 3.4 ? static_cast<float>(marker)
                                                                        : marker;
  const double wrap = !isUnsigned        ? 0
                      : type == NC_BYTE  ? 0x1p8
                      : type == NC_SHORT ? 0x1p16
                      : type == NC_INT   ? 0x1p32
                                         : 0;
  const std::vector<double> scale = this->NumberAttribute(variable, "scale_factor"),
                            offset = this->NumberAttribute(variable, "add_offset");
  const double slope = scale.empty() ? 1 : scale.front(),
               intercept = offset.empty() ? 0 : offset.front();
  for (double& value : values)
    value = std::find(missing.begin(), missing.end(), value) != missing.end()
                ? NAN
                : value + (value < 0 ? wrap : 0);
  idepth_rescale({values.data(), IDEPTH_FLOAT64}, static_cast<int64_t>(values.size()), slope,
                 intercept, IDEPTH_FLOAT64, values.data());
  return values;
}

std::vector<double> NetCdfHandle::Read(const Variable& variable) const {
  std::vector<size_t> count;
  count.reserve(variable.Dimensions.size());
  for (const int dimension : variable.Dimensions)
    count.push_back(this->Dimensions[dimension].Length);
  return this->Read(variable, std::vector<size_t>(count.size()), count);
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

} // namespace inclusion
