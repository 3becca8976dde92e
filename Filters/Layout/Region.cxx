#include "Region.h"

#include "ArrayView.h"
#include "Locations.h"
#include "Memory.h"

#include <cmath>

namespace inclusion {

bool KeepRegion(vtkDataSet* piece, bool onCells, const std::array<double, 6>& region,
                PieceWeights& weights) {
  vtkDataArray* given = weights.Values.values ? weights.Owners.back().Get() : nullptr;
  const auto kept =
      ZeroArray(given ? VTK_DOUBLE : VTK_UNSIGNED_CHAR, LocationCount(piece, onCells));
  bool any = false;
  ForEachLocation(piece, onCells, [&](vtkIdType id, const Point3& at) {
    for (size_t axis = 0; axis < 3; axis++) {
      const double rounding = 1e-12 * std::abs(at[axis]);
      if (at[axis] < region[2 * axis] - rounding || at[axis] > region[2 * axis + 1] + rounding)
        return;
    }
    kept->SetComponent(id, 0, given ? given->GetComponent(id, 0) : 1);
    any = true;
  });
  weights.Values = ViewOf(kept, 0, weights.Owners);
  return any;
}

} // namespace inclusion
