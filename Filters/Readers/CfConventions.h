// What the dimensions and variables of a NetCDF file mean, by the CF conventions and common names.
#pragma once

#include "NetCdfHandle.h"

#include <set>

namespace inclusion::cf {

using Variable = NetCdfHandle::Variable;
using Words = std::set<std::string>;

enum Role { X, Y, Z, Time, Members, Unknown };

Words SplitWords(const std::string& text);

// Null if the dimension has none.
const Variable* CoordinateOf(const NetCdfHandle& file, int dimension);

// X for a longitude, Y for a latitude.
Role GeographicRole(const NetCdfHandle& file, const Variable* variable);

// Of a dimension or variable with this name and, optionally, these attributes.
Role RoleOf(const NetCdfHandle& file, const std::string& name, const Variable* coordinate);

// Fields, as against coordinates and their bounds; those with the most dimensions first.
std::vector<Variable> DataVariables(const NetCdfHandle& file);

} // namespace inclusion::cf
