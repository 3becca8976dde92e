// The grids of GRIB messages.
#pragma once

#include "GribMessages.h"

namespace inclusion::reading::grib {

// The order in which a message holds its points. They are loaded row by row, each row in the
// direction of the first.
struct Scanning {
  explicit Scanning(const Message& message);

  std::array<int64_t, 2> Size; // a list has one row
  bool IsList, ByColumn, Alternates, Westward, Northward;
};

// Throws if it is of a kind that is not read. The caller fills in the address of its chart, if it
// has a fingerprint and lacks nothing.
MapGrid GridOf(const Message& message);

Chart ChartOf(const Message& message);

} // namespace inclusion::reading::grib
