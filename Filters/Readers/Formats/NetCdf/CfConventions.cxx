#include "CfConventions.h"

#include "CoreStatus.h"
#include "Format.h"
#include "Units.h"

#include <algorithm>
#include <set>

namespace inclusion::reading::cf {

using Words = std::set<std::string>;

std::vector<const Variable*> NamedIn(const NetCdfHandle& file, const Variable& variable,
                                     const char* attribute) {
  std::istringstream words(file.TextAttribute(variable, attribute));
  std::vector<const Variable*> named;
  for (std::string word; words >> word;)
    if (const Variable* found = file.Find(Trimmed(word, ",:"), &variable))
      named.push_back(found);
  return named;
}

const Variable* CoordinateOf(const NetCdfHandle& file, int dimension) {
  const Variable* variable = dimension < 0 ? nullptr : file.NamedAfter(dimension);
  return variable && variable->IsNumeric() ? variable : nullptr;
}

namespace {

// MPAS and ICON may leave the units out.
bool IsInRadians(const NetCdfHandle& file, const Variable& variable) {
  static const Words names{"clon",    "clat",    "vlon",      "vlat",
                           "lonCell", "latCell", "lonVertex", "latVertex"};
  const std::string units = Lowercase(file.TextAttribute(variable, "units"));
  return units.rfind("rad", 0) == 0 || (units.empty() && names.count(variable.Name) > 0);
}

} // namespace

Meaning GeographicMeaning(const NetCdfHandle& file, const Variable* variable) {
  static const Words names[] = {{"lon", "longitude", "grid_longitude", "clon", "vlon", "elon",
                                 "loncell", "lonvertex", "lonedge", "grid_center_lon"},
                                {"lat", "latitude", "grid_latitude", "clat", "vlat", "elat",
                                 "latcell", "latvertex", "latedge", "grid_center_lat"}};
  if (!variable)
    return Unknown;
  const std::string units = Lowercase(file.TextAttribute(*variable, "units"));
  const bool degrees = units.rfind("degree", 0) == 0,
             mayBeAngle = degrees || units.empty() || IsInRadians(file, *variable);
  const std::string direction =
      degrees ? units.substr(std::min(units.size(), units.find_first_not_of("s_ ", 6))) : "";
  for (const Meaning axis : {X, Y})
    if (direction == (axis == X ? "east" : "north") || direction == (axis == X ? "e" : "n") ||
        (mayBeAngle && (names[axis].count(Lowercase(variable->Name)) ||
                        names[axis].count(file.TextAttribute(*variable, "standard_name")))))
      return axis;
  return Unknown;
}

bool IsRotated(const NetCdfHandle& file, const Variable* variable) {
  const std::string name = variable ? file.TextAttribute(*variable, "standard_name") : "";
  return name == "grid_longitude" || name == "grid_latitude";
}

std::vector<double> ReadPositions(const NetCdfHandle& file, const Variable& variable,
                                  std::array<int, 2> plane, const NetCdfHandle::Picks& indices,
                                  const Variable* like) {
  std::vector<double> values = file.Read(variable, plane, indices);
  const Variable& centres = like ? *like : variable;
  const bool hasUnits = !file.TextAttribute(variable, "units").empty();
  if (GeographicMeaning(file, &centres) != Unknown &&
      IsInRadians(file, hasUnits ? variable : centres))
    Require(idepth_rescale({values.data(), IDEPTH_FLOAT64}, static_cast<int64_t>(values.size()),
                           180 / M_PI, 0, IDEPTH_FLOAT64, values.data()));
  return values;
}

const Variable* BoundsOf(const NetCdfHandle& file, const Variable& coordinate) {
  std::string name = file.TextAttribute(coordinate, "bounds");
  if (coordinate.Name.rfind("grid_center_", 0) == 0) // SCRIP
    name = "grid_corner_" + coordinate.Name.substr(12);
  const Variable* bounds = file.Find(name, &coordinate);
  if (!bounds && coordinate.Dimensions.size() == 1) // ICON's grid files
    bounds = file.Find(coordinate.Name + "_vertices", &coordinate);
  const auto& own = coordinate.Dimensions;
  return bounds && bounds->IsNumeric() && bounds->Dimensions.size() == own.size() + 1 &&
                 std::equal(own.begin(), own.end(), bounds->Dimensions.begin()) &&
                 file.Length(bounds->Dimensions.back()) > 1
             ? bounds
             : nullptr;
}

const Variable* AreaOf(const NetCdfHandle& file, const Variable& variable) {
  const std::string measures = file.TextAttribute(variable, "cell_measures");
  const size_t key = measures.find("area:");
  std::string name;
  if (key != std::string::npos)
    std::istringstream(measures.substr(key + 5)) >> name;
  const Variable* area = file.Find(name, &variable);
  return area && area->IsNumeric() ? area : nullptr;
}

Meaning MeaningOf(const NetCdfHandle& file, const std::string& name, const Variable* coordinate) {
  static const Words names[] = {{"x", "lon", "longitude", "rlon", "west_east",
                                 "projection_x_coordinate", "nx", "west_east_stag"},
                                {"y", "lat", "latitude", "rlat", "south_north",
                                 "projection_y_coordinate", "ny", "south_north_stag"},
                                {"z",
                                 "level",
                                 "lev",
                                 "plev",
                                 "height",
                                 "depth",
                                 "pressure",
                                 "pressure_level",
                                 "isobaricinhpa",
                                 "bottom_top",
                                 "air_pressure",
                                 "bottom_top_stag",
                                 "nz",
                                 "k",
                                 "levels",
                                 "nlev",
                                 "layer",
                                 "altitude",
                                 "alt",
                                 "sigma",
                                 "hybrid",
                                 "isobaric",
                                 "model_level_number",
                                 "nvertlevels",
                                 "nvertlevelsp1",
                                 "nz1"},
                                {"t", "time", "step", "valid_time", "leadtime", "lead_time",
                                 "forecast_period", "lead", "forecast_reference_time"},
                                {"number", "realization", "realisation", "member", "members",
                                 "member_id", "ensemble", "ensemble_member", "ensemble_member_id",
                                 "ens", "e"}};
  const auto attribute = [&](const char* key) {
    return coordinate ? Lowercase(file.TextAttribute(*coordinate, key)) : "";
  };
  for (const std::string& word : {attribute("standard_name"), attribute("axis"), Lowercase(name)})
    for (int meaning = X; meaning < Unknown; meaning++)
      if (names[meaning].count(word))
        return static_cast<Meaning>(meaning);
  if (attribute("units").find(" since ") != std::string::npos)
    return Time;
  return attribute("positive").empty() && !IsPressure(attribute("units"))
             ? GeographicMeaning(file, coordinate)
             : Z;
}

Positions PositionsOf(const NetCdfHandle& file, const Variable& variable,
                      std::array<int, 2> plane) {
  const auto named = NamedIn(file, variable, "coordinates");
  Positions positions;
  std::array<bool, 2> geographic{};
  for (const Variable& other : file.Variables) {
    const auto has = [&](int dimension) {
      return dimension < 0 ||
             std::count(other.Dimensions.begin(), other.Dimensions.end(), dimension) == 1;
    };
    const bool isNamed = std::count(named.begin(), named.end(), &other) > 0;
    if (!isNamed && variable.Path.rfind(other.Folder(), 0) != 0)
      continue;
    const Meaning onMap = GeographicMeaning(file, &other);
    const Meaning axis = onMap == Unknown && isNamed ? MeaningOf(file, other.Name, &other) : onMap;
    if ((axis != X && axis != Y) || IsRotated(file, &other) || !other.IsNumeric() ||
        other.Dimensions.empty() || !has(plane[X]) || !has(plane[Y]) ||
        other.Dimensions.size() > variable.Dimensions.size() ||
        (!named.empty() && !isNamed && positions.Along[axis]) ||
        (geographic[axis] && onMap == Unknown))
      continue;
    positions.Along[axis] = &other;
    geographic[axis] = onMap != Unknown;
  }
  positions.Geographic = geographic[X] && geographic[Y];
  return positions;
}

Meaning MeaningFor(const NetCdfHandle& file, const Variable& variable, int dimension) {
  const Meaning own =
      MeaningOf(file, file.Dimensions[dimension].Name, CoordinateOf(file, dimension));
  if (own != Unknown)
    return own;
  std::set<Meaning> named;
  for (const Variable* other : NamedIn(file, variable, "coordinates"))
    if (other->ListsAlong(dimension))
      named.insert(MeaningOf(file, other->Name, other));
  named.erase(Unknown);
  if (named.count(Members)) // lagged members have a start each
    return Members;
  return named.size() == 1 ? *named.begin() : Unknown;
}

} // namespace inclusion::reading::cf
