// What the dimensions and variables of a NetCDF file mean, by the CF conventions and common names.
#pragma once

#include "Error.h"
#include "NetCdfHandle.h"
#include "Records.h"

namespace inclusion::reading::cf {

using Variable = NetCdfHandle::Variable;

enum Meaning { X, Y, Z, Time, Members, Unknown };

// Null if the dimension has none.
const Variable* CoordinateOf(const NetCdfHandle& file, int dimension);

// X for a longitude, Y for a latitude.
Meaning GeographicMeaning(const NetCdfHandle& file, const Variable* variable);

// Of a dimension or variable with this name and, optionally, these attributes.
Meaning MeaningOf(const NetCdfHandle& file, const std::string& name, const Variable* coordinate);

// Of a dimension, also by the coordinates that a variable names along it.
Meaning MeaningFor(const NetCdfHandle& file, const Variable& variable, int dimension);

// Whether it is a longitude or latitude about a rotated pole.
bool IsRotated(const NetCdfHandle& file, const Variable* variable);

// Its values; in degrees, if they or those of `like` are in radians.
std::vector<double> ReadPositions(const NetCdfHandle& file, const Variable& variable,
                                  std::array<int, 2> plane, const NetCdfHandle::Picks& indices = {},
                                  const Variable* like = nullptr);

// The variable with a coordinate's bounds, or null.
const Variable* BoundsOf(const NetCdfHandle& file, const Variable& coordinate);

// The variable that cell_measures names for the area, or null.
const Variable* AreaOf(const NetCdfHandle& file, const Variable& variable);

// The variables that give x and y by point along the dimensions of `plane`, where -1 is any.
struct Positions {
  std::array<const Variable*, 2> Along{};
  bool Geographic = false;
};
Positions PositionsOf(const NetCdfHandle& file, const Variable& variable, std::array<int, 2> plane);

// CfProjections.cxx: what PROJ calls a grid mapping, for axes in these units; empty if unknown.
std::string ProjectionOf(const NetCdfHandle& file, const Variable& mapping,
                         const std::string& units);

// CfCoordinates.cxx
Coordinate CoordinateAlong(const NetCdfHandle& file, int dimension, Meaning meaning);

// The single values that a variable names as its coordinates, beside those `along` its dimensions.
std::vector<Coordinate> ScalarCoordinates(const NetCdfHandle& file, const Variable& variable,
                                          const std::vector<Coordinate>& along);

// The variables that an attribute names, as far as the file has them.
std::vector<const Variable*> NamedIn(const NetCdfHandle& file, const Variable& variable,
                                     const char* attribute);

} // namespace inclusion::reading::cf
