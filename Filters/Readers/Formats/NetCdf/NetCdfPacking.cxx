// How a NetCDF variable stores its values, and all of CF's ways to say that one is missing.
#include "Format.h"
#include "NetCdfHandle.h"

#include <vtk_netcdf.h>

#include <cfloat>

namespace inclusion::reading {
namespace {

struct StoredType {
  idepth_type Signed, Unsigned;
  bool IsUnsigned;
  int Bits;
  double Fill; // of what was never written; bytes have none
};

const StoredType& StoredTypeOf(const NetCdfHandle::Variable& variable) {
  static const std::map<int, StoredType> types{
      {NC_BYTE, {IDEPTH_INT8, IDEPTH_UINT8, false, 8, NAN}},
      {NC_UBYTE, {IDEPTH_INT8, IDEPTH_UINT8, true, 8, NAN}},
      {NC_SHORT, {IDEPTH_INT16, IDEPTH_UINT16, false, 16, NC_FILL_SHORT}},
      {NC_USHORT, {IDEPTH_INT16, IDEPTH_UINT16, true, 16, NC_FILL_USHORT}},
      {NC_INT, {IDEPTH_INT32, IDEPTH_UINT32, false, 32, NC_FILL_INT}},
      {NC_UINT, {IDEPTH_INT32, IDEPTH_UINT32, true, 32, NC_FILL_UINT}},
      {NC_INT64, {IDEPTH_INT64, IDEPTH_UINT64, false, 64, static_cast<double>(NC_FILL_INT64)}},
      {NC_UINT64, {IDEPTH_INT64, IDEPTH_UINT64, true, 64, static_cast<double>(NC_FILL_UINT64)}},
      {NC_FLOAT, {IDEPTH_FLOAT32, IDEPTH_FLOAT32, false, 32, NC_FILL_DOUBLE}},
      {NC_DOUBLE, {IDEPTH_FLOAT64, IDEPTH_FLOAT64, false, 64, NC_FILL_DOUBLE}}};
  return types.at(variable.Type);
}

// An attribute's number as the values are read: it may be a double for floats, or have the sign
// that _Unsigned overrides.
double AsStored(double number, const StoredType& stored, idepth_type read) {
  const double turn = std::ldexp(1, stored.Bits);
  if (read == IDEPTH_FLOAT32)
    return std::abs(number) <= FLT_MAX ? static_cast<float>(number) : number;
  if (read == (stored.IsUnsigned ? stored.Unsigned : stored.Signed))
    return number;
  return stored.IsUnsigned ? number - (number >= turn / 2 ? turn : 0)
                           : number + (number < 0 ? turn : 0);
}

} // namespace

// Packed values take the type of their scale, as the CF conventions say.
int NetCdfHandle::UnpackedType(const Variable& variable) const {
  nc_type scale = 0;
  if (nc_inq_atttype(variable.Group, variable.Id, "scale_factor", &scale) == NC_NOERR ||
      nc_inq_atttype(variable.Group, variable.Id, "add_offset", &scale) == NC_NOERR)
    return scale == NC_FLOAT && variable.Type != NC_DOUBLE ? VTK_FLOAT : VTK_DOUBLE;
  std::vector<double> missing;
  const idepth_block packing = this->PackingOf(variable, missing);
  const int bits = StoredTypeOf(variable).Bits;
  if (bits == 8 && missing.empty() && this->ValidRangeOf(variable, packing).empty())
    return packing.type == IDEPTH_INT8 ? VTK_SIGNED_CHAR : VTK_UNSIGNED_CHAR;
  return variable.Type == NC_FLOAT || bits <= 16 ? VTK_FLOAT : VTK_DOUBLE;
}

idepth_block NetCdfHandle::PackingOf(const Variable& variable, std::vector<double>& missing) const {
  const StoredType& stored = StoredTypeOf(variable);
  const std::string stated = Lowercase(this->TextAttribute(variable, "_Unsigned"));
  const bool isUnsigned = stated == "true" || (stated != "false" && stored.IsUnsigned);
  idepth_block block{sizeof block, nullptr, isUnsigned ? stored.Unsigned : stored.Signed};
  missing = this->NumberAttribute(variable, "missing_value");
  if (const double text = NumberIn(Trimmed(this->TextAttribute(variable, "missing_value"), " f"));
      !std::isnan(text))
    missing = {text};
  const std::vector<double> fill = this->NumberAttribute(variable, "_FillValue");
  if (!fill.empty())
    missing.push_back(fill.front());
  else if (stored.Bits > 8 && isUnsigned == stored.IsUnsigned) // else it lies amid the values
    missing.push_back(stored.Fill);
  for (double& marker : missing)
    marker = AsStored(marker, stored, block.type);
  const std::vector<double> scale = this->NumberAttribute(variable, "scale_factor"),
                            offset = this->NumberAttribute(variable, "add_offset");
  block.slope = scale.empty() ? 1 : scale[0] != 0 ? scale[0] : DBL_MIN; // 0 would mean none
  block.intercept = offset.empty() ? 0 : offset[0];
  block.missing = missing.data();
  block.missing_count = static_cast<int64_t>(missing.size());
  return block;
}

// In stored values; empty if there is none. Floats that bound packed integers mean unpacked values.
std::vector<double> NetCdfHandle::ValidRangeOf(const Variable& variable,
                                               const idepth_block& packing) const {
  std::vector<double> range{-HUGE_VAL, HUGE_VAL};
  for (const std::string name : {"valid_min", "valid_max", "valid_range"}) {
    const std::vector<double> limits = this->NumberAttribute(variable, name.c_str());
    nc_type type = 0;
    if (limits.size() != 1U + (name == "valid_range") ||
        nc_inq_atttype(variable.Group, variable.Id, name.c_str(), &type) != NC_NOERR)
      continue;
    const bool unpacked = variable.IsWhole() && (type == NC_FLOAT || type == NC_DOUBLE) &&
                          (packing.slope != 1 || packing.intercept != 0);
    for (size_t k = 0; k < limits.size(); k++) {
      const bool upper = k == 1 || name == "valid_max";
      range[upper != (unpacked && packing.slope < 0)] =
          unpacked ? std::round((limits[k] - packing.intercept) / packing.slope)
                   : AsStored(limits[k], StoredTypeOf(variable), packing.type);
    }
  }
  const bool bounds = range[0] <= range[1] && (std::isfinite(range[0]) || std::isfinite(range[1]));
  return bounds ? range : std::vector<double>();
}

} // namespace inclusion::reading
