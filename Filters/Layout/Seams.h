// The points and cells that several pieces of a grid share, on one rank or across ranks. They are
// found by position, since pieces often come without ghost arrays or global ids.
#pragma once

#include "DataSets.h"
#include "Team.h"

namespace inclusion {

using Flags = std::vector<uint8_t>; // one a location; empty if none is set

class Seams {
public:
  // Flags every copy of a point or cell but one, preferring copies that have no flag. Collective.
  Seams(const DataSets& pieces, const Team& team, std::vector<Flags>& excludedPoints,
        std::vector<Flags>& excludedCells);
  Seams() = default;

  bool Exist() const { return this->GroupCount > 0; }

  // Gives every copy of a shared point the sum over its copies. Collective.
  template <typename T>
  void AddUp(const std::vector<T*>& pointValues, const Team& team) const {
    std::vector<double> sums(this->GroupCount);
    for (const Copy& copy : this->Points)
      sums[copy.Group] += pointValues[copy.Piece][copy.Id];
    team.Sum(sums);
    for (const Copy& copy : this->Points)
      pointValues[copy.Piece][copy.Id] = static_cast<T>(sums[copy.Group]);
  }

  struct Copy {
    size_t Piece;
    vtkIdType Id;
    size_t Group;
  };

private:
  std::vector<Copy> Points;
  size_t GroupCount = 0;
};

} // namespace inclusion
