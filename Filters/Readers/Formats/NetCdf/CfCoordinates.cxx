// The members, times and levels of a NetCDF variable, as coordinates of a record.
#include "CfConventions.h"
#include "Format.h"
#include "System.h"
#include "Units.h"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <set>

namespace inclusion::reading::cf {
namespace {

Role RoleFor(Meaning meaning) {
  return meaning == Members ? Role::Member
         : meaning == Time  ? Role::Time
         : meaning == Z     ? Role::Level
                            : Role::Other;
}

Coordinate ValuesIn(const NetCdfHandle& file, const Variable& variable, const std::string& name,
                    Role role) {
  Coordinate coordinate{name,
                        role,
                        {},
                        {},
                        file.TextAttribute(variable, "units"),
                        file.TextAttribute(variable, "calendar")};
  if (variable.IsNumeric())
    coordinate.Values = file.Read(variable);
  else
    coordinate.Labels = file.ReadTexts(variable);
  for (const std::string& label : coordinate.Labels)
    coordinate.Values.push_back(NumberIn(label));
  return coordinate;
}

bool AreFinite(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(),
                     [](double value) { return std::isfinite(value); });
}

bool AreDistinct(const Coordinate& coordinate) {
  std::set<std::string> names(coordinate.Labels.begin(), coordinate.Labels.end());
  for (size_t k = 0; coordinate.Labels.empty() && k < coordinate.Values.size(); k++)
    names.insert(Text(coordinate.Values[k]));
  return names.size() == coordinate.Values.size() && !names.count("");
}

bool Rise(const std::vector<double>& values) {
  return AreFinite(values) && std::is_sorted(values.begin(), values.end(), std::less_equal<>());
}

bool IsNamedAsCoordinate(const NetCdfHandle& file, const Variable& coordinate) {
  return std::any_of(file.Variables.begin(), file.Variables.end(), [&](const Variable& field) {
    const auto named = NamedIn(file, field, "coordinates");
    return std::count(named.begin(), named.end(), &coordinate) > 0;
  });
}

bool IsDate(const Coordinate& coordinate) {
  return coordinate.Units.find(" since ") != std::string::npos;
}

// WRF's Times and MPAS's xtime: "2020-01-01_06:00:00".
std::optional<Coordinate> DatesIn(const std::vector<std::string>& texts, const std::string& name) {
  Coordinate dates{name, Role::Time, {}, {}, "seconds since 1970-01-01", "proleptic_gregorian"};
  dates.Counted = true;
  for (const std::string& text : texts) {
    const auto seconds = os::SecondsOf(text, "%Y-%m-%d_%H:%M:%S");
    if (!seconds)
      return {};
    dates.Values.push_back(*seconds);
  }
  return Rise(dates.Values) ? std::optional(dates) : std::nullopt;
}

bool IsStart(const NetCdfHandle& file, const std::string& name, const Variable& field) {
  const Variable* variable = file.Find(name, &field);
  return name == "reftime" || name == "forecast_reference_time" ||
         (variable && file.TextAttribute(*variable, "standard_name") == "forecast_reference_time");
}

} // namespace

// The dimension's own coordinate, else another along it that serves, else the indices.
Coordinate CoordinateAlong(const NetCdfHandle& file, int dimension, Meaning meaning) {
  const auto& [name, length] = file.Dimensions[dimension];
  const Role role = RoleFor(meaning);
  const auto isAlong = [&, length = length](const Variable& variable) {
    return length <= 1000000 || variable.IsNumeric() ? variable.ListsAlong(dimension) : false;
  };
  if (const Variable* own = file.NamedAfter(dimension); own && isAlong(*own)) {
    Coordinate coordinate = ValuesIn(file, *own, name, role);
    const bool isNumber = meaning == Time || meaning == Z;
    if (isNumber && own->IsNumeric() && !AreFinite(coordinate.Values))
      throw Error(Remedy("Fill in the coordinate."), "its coordinate '", name,
                  "' has missing values.");
    if (isNumber ? own->IsNumeric() : AreDistinct(coordinate))
      return coordinate;
  }
  for (const Variable& variable : file.Variables) {
    const bool means = isAlong(variable) && MeaningOf(file, variable.Name, &variable) == meaning &&
                       (meaning != Z || IsNamedAsCoordinate(file, variable));
    if (!isAlong(variable) ||
        !(meaning == Time || meaning == Z ? means && variable.IsNumeric()
                                          : meaning == Members && (means || !variable.IsNumeric())))
      continue;
    if (Coordinate coordinate = ValuesIn(file, variable, name, role);
        meaning == Time ? Rise(coordinate.Values)
                        : AreDistinct(coordinate) && (meaning != Z || AreFinite(coordinate.Values)))
      return coordinate;
  }
  for (const Variable& variable : file.Variables)
    if (meaning == Time && isAlong(variable) && !variable.IsNumeric() &&
        (variable.Name == "Times" || variable.Name == "xtime"))
      if (const auto dates = DatesIn(file.ReadTexts(variable), name))
        return *dates;
  return {name, role, Indices(length)};
}

std::vector<Coordinate> ScalarCoordinates(const NetCdfHandle& file, const Variable& variable,
                                          const std::vector<Coordinate>& along) {
  std::vector<Coordinate> scalars;
  for (const Variable* scalar : NamedIn(file, variable, "coordinates")) {
    const std::string& name = scalar->Name;
    // One start may be repeated for each step.
    const bool repeats =
        scalar->Dimensions.size() == 1 && scalar->IsNumeric() && IsStart(file, name, variable) &&
        std::any_of(along.begin(), along.end(), [&](const Coordinate& steps) {
          return steps.Is == Role::Time && !IsDate(steps) && !steps.Units.empty() &&
                 steps.Name == file.Dimensions[scalar->Dimensions[0]].Name;
        });
    if (!scalar->Dimensions.empty() && !repeats)
      continue;
    Coordinate coordinate = ValuesIn(file, *scalar, name,
                                     repeats ? Role::Time : RoleFor(MeaningOf(file, name, scalar)));
    if (repeats)
      coordinate.Values.erase(std::unique(coordinate.Values.begin(), coordinate.Values.end()),
                              coordinate.Values.end());
    if (coordinate.Values.size() != 1 ||
        (scalar->IsNumeric() ? !AreFinite(coordinate.Values) : coordinate.Is != Role::Member))
      continue;
    coordinate.Incidental = true;
    if (coordinate.Is == Role::Level && !IsPressure(coordinate.Units)) // such as 2 m against 1.5 m
      coordinate.Is = Role::Variant;
    scalars.push_back(std::move(coordinate));
  }
  // The time is a valid time, or a start and a step. A dimension comes before a scalar.
  bool hasValid = false, hasStart = false, hasStep = false;
  const auto flagOf = [&](const Coordinate& time) -> bool& {
    return IsStart(file, time.Name, variable) ? hasStart : IsDate(time) ? hasValid : hasStep;
  };
  for (const Coordinate& coordinate : along)
    if (coordinate.Is == Role::Time)
      flagOf(coordinate) = true;
  for (const bool valid : {true, false})
    for (Coordinate& scalar : scalars) {
      if (scalar.Is != Role::Time || (&flagOf(scalar) == &hasValid) != valid)
        continue;
      if (hasValid || flagOf(scalar) || (valid && (hasStart || hasStep)))
        scalar.Is = Role::Other;
      else
        flagOf(scalar) = true;
    }
  return scalars;
}

} // namespace inclusion::reading::cf
