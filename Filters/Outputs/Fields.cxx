#include "Fields.h"

#include "Blocks.h"
#include "CoreGrid.h"
#include "FieldArrays.h"
#include "Geometry.h"
#include "Locations.h"
#include "RangeCache.h"
#include "SharedArray.h"

#include <vtkFloatArray.h>

namespace inclusion {
namespace {

// Without changing the array that holds the flags.
void ShowHidden(vtkDataSet* piece, bool onCells) {
  const uint8_t* flags = GhostsOf(piece, onCells);
  if (!flags)
    return;
  const int hidden = onCells ? IDEPTH_HIDDEN_CELL : IDEPTH_HIDDEN_POINT;
  const auto ghosts = ZeroArray(VTK_UNSIGNED_CHAR, LocationCount(piece, onCells));
  ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
  std::transform(flags, flags + ghosts->GetNumberOfValues(),
                 static_cast<uint8_t*>(ghosts->GetVoidPointer(0)),
                 [&](uint8_t flag) { return flag & ~hidden; });
  AttributesOf(piece, onCells)->AddArray(ghosts);
}

} // namespace

DataSets CommonGridOf(const idepth_common_grid& grid, const DataSets& reference) {
  DataSets pieces;
  for (int64_t p = 0; p < grid.piece_count; p++) {
    const auto& piece = pieces.emplace_back(grid.is_enlarged ? LatticeOf(*grid.pieces[p])
                                                             : GeometryOf(reference[p]));
    if (grid.is_enlarged && grid.geographic)
      piece->GetFieldData()->AddArray(ConstantArray(GeographicMarker, std::array{1}, 1));
    for (const bool onCells : {false, true})
      if (grid.shows_hidden)
        ShowHidden(piece, onCells);
  }
  return pieces;
}

void FillFieldsCollectively(const idepth_boxplot* results, const DataSets& grid, bool onCells,
                            const ProcessGroup& group, vtkMultiBlockDataSet* fields) {
  for (size_t p = 0; p < grid.size(); p++) {
    vtkDataSetAttributes* arrays = AttributesOf(grid[p], onCells);
    for (int64_t k = 0; const idepth_field* field = idepth_boxplot_field(results, k); k++) {
      const auto array = SharedArray<vtkFloatArray>(
          field->values[p], LocationCount(grid[p], onCells), 1, field->storage);
      array->SetName(field->label.name);
      RecordKnownRange(array, field->ranges + 2 * p);
      arrays->AddArray(array);
    }
    arrays->SetActiveScalars(idepth_boxplot_field(results, 0)->label.name);
  }
  AddPieces(fields, "Grid", grid, !group.CollectiveAny(grid.size() > 1));
}

} // namespace inclusion
