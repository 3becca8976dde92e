// From the cells of a grid to its points. VTK's own filter would count ghost and hidden cells, and
// miss those in other pieces.
#pragma once

#include "Grid.h"
#include "Structured.h"

#include <vtkIdList.h>

namespace inclusion {

// Adds the value of each cell in `span` that counts to the sums at its points; without `cells`, 1.
template <typename T>
void AddToCorners(const Grid& grid, size_t piece, const T* cells, idepth_span span, T* sums) {
  if (const auto size = PointDimensions(grid.Pieces[piece])) {
    const Flags& excluded = grid.ExcludedCells[piece];
    idepth_add_to_corners(std::is_same<T, float>() ? IDEPTH_FLOAT32 : IDEPTH_FLOAT64, cells,
                          excluded.empty() ? nullptr : excluded.data(), size->data(), span, sums);
    return;
  }
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = span.begin; cell < span.end; cell++) {
    const T value = cells ? cells[cell] : 1;
    if (value == 0 || !grid.Counts(piece, cell))
      continue;
    grid.Pieces[piece]->GetCellPoints(cell, ids);
    for (const vtkIdType id : *ids)
      sums[id] += value;
  }
}

} // namespace inclusion
