// What a file holds, in terms that are the same for all formats. A format only describes: what is a
// member, and what is read, the assembler decides.
#pragma once

#include "MapGrid.h"
#include "VolumeFacts.h"

#include <cmath>
#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

namespace inclusion::reading {

enum class Role {
  Member,
  Time, // several add up, as a start and a step do
  Level,
  Series,     // has no meaning of its own: the members of a lone file, else read together
  Channel,    // read together, unless the user makes them the members
  Depth,      // read together, as z
  MemberPart, // tells members of one number apart, where there are such: a start, a centre
  Kind,       // another value is another variable: the type of level
  Variant,    // tells variables of one name apart, where there are such: a layer's depth
  Other       // only Select can choose among its values
};

// A dimension or key, with the values that a record has along it.
struct Coordinate {
  std::string Name;
  Role Is = Role::Other;
  std::vector<double> Values;      // NaN where a label is no number
  std::vector<std::string> Labels; // optional
  std::string Units, Calendar;
  bool Incidental = false; // a time that is no reason to offer a time step
  bool Counted = false;    // dates that the file has as text, whose steps are served as 0, 1, ...

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Name, s.Is, s.Values, s.Labels, s.Units, s.Calendar, s.Incidental, s.Counted);
  }
};

// One variable at every combination of its coordinates' values.
struct Record {
  std::string Variable; // empty: a whole data set, with whatever arrays it has
  std::string Units;
  std::vector<int> Coordinates;    // of the contents
  int Grid = -1;                   // of the contents, for a variable
  double Bytes = 0;                // in memory, for one combination
  std::string Address;             // what the format needs to load it
  std::vector<VolumeFacts> Volume; // one, if it is a block of voxels

  std::string Shape;           // for messages: "run (4), lat (9), lon (11)"
  std::string Statistic;       // if it is no member but, say, "the mean" of some
  std::string Caveat;          // a warning, if it is read
  std::string Refusal, Remedy; // an error, if it is to be read

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Variable, s.Units, s.Coordinates, s.Grid, s.Bytes, s.Address, s.Volume,
                    s.Shape, s.Statistic, s.Caveat, s.Refusal, s.Remedy);
  }
};

struct Contents {
  std::vector<Record> Records; // the likeliest choice first
  std::vector<Coordinate> Coordinates;
  std::vector<MapGrid> Grids;
  std::vector<std::string> DataPaths; // the files that belong to this one
  double Stamp = NAN;                 // its time, should it be a step of a series
  std::string Caveat;                 // a warning about what could not be listed

  int Add(Coordinate coordinate) {
    this->Coordinates.push_back(std::move(coordinate));
    return static_cast<int>(this->Coordinates.size()) - 1;
  }

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Records, s.Coordinates, s.Grids, s.DataPaths, s.Stamp, s.Caveat);
  }
};

// A part of a record: for each of its coordinates, the indices. Only a level, and what is read
// together, has several.
struct LoadRequest {
  std::string Address;
  std::vector<std::vector<int64_t>> Indices;
  bool Displaced = false; // moves the points by the displacements that the file has
  bool OfChart = false;   // the address is that of a MapGrid

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Address, s.Indices, s.Displaced, s.OfChart);
  }
};

} // namespace inclusion::reading
