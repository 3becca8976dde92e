// The grid that all members share, as far as this rank has it.
#pragma once

#include "Seams.h"

namespace inclusion {

struct Grid {
  // `owners` are the ranks that hold a piece of it each. Collective over them.
  Grid(const DataSets& reference, const Team& owners);

  // Whether these pieces are exactly this grid, so that what was derived from it still holds.
  bool IsSameAs(const DataSets& pieces) const;

  const Flags& Excluded(size_t piece, bool onCells) const {
    return (onCells ? this->ExcludedCells : this->ExcludedPoints)[piece];
  }

  bool Counts(size_t piece, vtkIdType cell) const {
    return this->ExcludedCells[piece].empty() || !this->ExcludedCells[piece][cell];
  }

  Team Owners;
  DataSets Pieces; // geometry and ghost arrays only
  // Hidden, or counted in another piece; also cells of less than the grid's dimension.
  std::vector<Flags> ExcludedPoints, ExcludedCells;
  Seams Shared;
  int Dimension = 0; // of the highest cells
  bool Geographic = false;
  vtkTimeStamp Built;
};

// A data set with the same points, cells, ghost arrays and marks, but no values.
vtkSmartPointer<vtkDataSet> GeometryOf(vtkDataSet* data);

} // namespace inclusion
