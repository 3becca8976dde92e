#include "CfConventions.h"

#include "MemberFile.h"

#include <algorithm>
#include <iterator>

namespace inclusion::cf {

Words SplitWords(const std::string& text) {
  std::istringstream words(text);
  return {std::istream_iterator<std::string>(words), {}};
}

const Variable* CoordinateOf(const NetCdfHandle& file, int dimension) {
  const Variable* variable = file.Find(file.Dimensions[dimension].Name);
  return variable && variable->IsNumeric() && variable->Dimensions == std::vector<int>{dimension}
             ? variable
             : nullptr;
}

Role GeographicRole(const NetCdfHandle& file, const Variable* variable) {
  if (!variable)
    return Unknown;
  const std::string units = Lowercase(file.TextAttribute(*variable, "units"));
  const Words names{Lowercase(variable->Name), file.TextAttribute(*variable, "standard_name")};
  const bool degrees = units.rfind("degree", 0) == 0, mayBeDegrees = degrees || units.empty();
  const std::string direction =
      degrees ? units.substr(std::min(units.size(), units.find_first_not_of("s_ ", 6))) : "";
  if (direction == "east" || direction == "e" ||
      (mayBeDegrees &&
       (names.count("lon") || names.count("longitude") || names.count("grid_longitude"))))
    return X;
  if (direction == "north" || direction == "n" ||
      (mayBeDegrees &&
       (names.count("lat") || names.count("latitude") || names.count("grid_latitude"))))
    return Y;
  return Unknown;
}

Role RoleOf(const NetCdfHandle& file, const std::string& name, const Variable* coordinate) {
  static const Words names[] = {
      {"x", "lon", "longitude", "rlon", "west_east", "projection_x_coordinate"},
      {"y", "lat", "latitude", "rlat", "south_north", "projection_y_coordinate"},
      {"z", "level", "lev", "plev", "height", "depth", "pressure", "pressure_level",
       "isobaricinhpa", "bottom_top", "air_pressure"},
      {"t", "time", "step", "valid_time", "leadtime", "lead_time", "forecast_period"},
      {"number", "realization", "realisation", "member", "members", "member_id", "ensemble",
       "ensemble_member", "ens", "e"}};
  const auto attribute = [&](const char* key) {
    return coordinate ? Lowercase(file.TextAttribute(*coordinate, key)) : "";
  };
  for (const std::string& word : {attribute("standard_name"), attribute("axis"), Lowercase(name)})
    for (int role = X; role < Unknown; role++)
      if (names[role].count(word))
        return static_cast<Role>(role);
  if (attribute("units").find(" since ") != std::string::npos)
    return Time;
  return attribute("positive").empty() ? GeographicRole(file, coordinate) : Z;
}

std::vector<Variable> DataVariables(const NetCdfHandle& file) {
  Words helpers;
  for (const Variable& variable : file.Variables)
    for (const char* key : {"coordinates", "bounds"})
      helpers.merge(SplitWords(file.TextAttribute(variable, key)));
  std::vector<Variable> fields;
  for (const Variable& variable : file.Variables)
    if (variable.IsNumeric() && variable.Dimensions.size() >= 2 && !helpers.count(variable.Name) &&
        GeographicRole(file, &variable) == Unknown)
      fields.push_back(variable);
  std::stable_sort(fields.begin(), fields.end(), [](const Variable& a, const Variable& b) {
    return a.Dimensions.size() > b.Dimensions.size();
  });
  return fields;
}

} // namespace inclusion::cf
