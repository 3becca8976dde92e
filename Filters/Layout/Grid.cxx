#include "Grid.h"

#include "CellTypes.h"
#include "Error.h"
#include "GridMatch.h"
#include "Locations.h"
#include "Structured.h"

#include <vtkDataSetAttributes.h>
#include <vtkIdList.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

namespace inclusion {
namespace {

Flags GhostFlags(vtkDataSet* grid, bool onCells, int bits) {
  auto* ghosts = vtkUnsignedCharArray::SafeDownCast(
      AttributesOf(grid, onCells)->GetArray(vtkDataSetAttributes::GhostArrayName()));
  if (!ghosts || ghosts->GetNumberOfValues() != LocationCount(grid, onCells))
    return {};
  Flags flags(ghosts->GetNumberOfValues());
  std::transform(ghosts->Begin(), ghosts->End(), flags.begin(),
                 [&](uint8_t flag) { return (flag & bits) != 0; });
  return std::count(flags.begin(), flags.end(), 1) > 0 ? flags : Flags();
}

// Of each cell; a structured grid has one entry for all.
std::vector<uint8_t> CellDimensionsOf(vtkDataSet* grid) {
  if (const auto size = PointDimensions(grid))
    return {static_cast<uint8_t>(
        std::count_if(size->begin(), size->end(), [](int64_t n) { return n > 1; }))};
  std::array<uint8_t, 256> ofType{};
  ofType.fill(UINT8_MAX);
  std::vector<uint8_t> dimensions(grid->GetNumberOfCells());
  for (vtkIdType cell = 0; cell < grid->GetNumberOfCells(); cell++) {
    const auto type = static_cast<unsigned char>(grid->GetCellType(cell));
    if (ofType[type] == UINT8_MAX)
      ofType[type] = static_cast<uint8_t>(DimensionOfType(type));
    dimensions[cell] = ofType[type];
  }
  return dimensions;
}

Flags UncountedCells(vtkDataSet* grid, const std::vector<uint8_t>& dimensions, int dimension) {
  Flags flags = GhostFlags(grid, true,
                           vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL |
                               vtkDataSetAttributes::REFINEDCELL);
  const Flags hiddenPoints = GhostFlags(grid, false, vtkDataSetAttributes::HIDDENPOINT);
  if (hiddenPoints.empty() &&
      std::all_of(dimensions.begin(), dimensions.end(), [&](int d) { return d == dimension; }))
    return flags;
  flags.resize(grid->GetNumberOfCells());
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < grid->GetNumberOfCells(); cell++) {
    if (!hiddenPoints.empty())
      grid->GetCellPoints(cell, ids);
    flags[cell] |=
        dimensions[dimensions.size() > 1 ? cell : 0] < dimension ||
        std::any_of(ids->begin(), ids->end(), [&](vtkIdType id) { return hiddenPoints[id]; });
  }
  return flags;
}

} // namespace

vtkSmartPointer<vtkDataSet> GeometryOf(vtkDataSet* data) {
  auto geometry = vtk::TakeSmartPointer(data->NewInstance());
  geometry->CopyStructure(data);
  for (const bool onCells : {false, true})
    if (vtkDataArray* ghosts =
            AttributesOf(data, onCells)->GetArray(vtkDataSetAttributes::GhostArrayName()))
      AttributesOf(geometry, onCells)->AddArray(ghosts);
  if (vtkAbstractArray* marker = data->GetFieldData()->GetAbstractArray(GeographicMarker))
    geometry->GetFieldData()->AddArray(marker);
  return geometry;
}

Grid::Grid(const DataSets& reference, const Team& owners) : Owners(owners) {
  std::vector<std::vector<uint8_t>> dimensions;
  owners.Together([&] {
    for (const auto& piece : reference) {
      this->Pieces.push_back(GeometryOf(piece));
      this->Geographic = this->Geographic || piece->GetFieldData()->HasArray(GeographicMarker);
      dimensions.push_back(CellDimensionsOf(piece));
      for (const int dimension : dimensions.back())
        this->Dimension = std::max(this->Dimension, dimension);
    }
  });
  this->Dimension = static_cast<int>(owners.Max(this->Dimension));
  this->Geographic = owners.Any(this->Geographic);
  owners.Together([&] {
    for (size_t p = 0; p < reference.size(); p++) {
      this->ExcludedPoints.push_back(
          GhostFlags(reference[p], false,
                     vtkDataSetAttributes::DUPLICATEPOINT | vtkDataSetAttributes::HIDDENPOINT));
      this->ExcludedCells.push_back(UncountedCells(reference[p], dimensions[p], this->Dimension));
    }
  });
  this->Shared = Seams(this->Pieces, owners, this->ExcludedPoints, this->ExcludedCells);
  this->Built.Modified();
}

bool Grid::IsSameAs(const DataSets& pieces) const {
  const auto same = [&](vtkDataSet* ours, vtkDataSet* theirs) {
    return ours->GetMTime() < this->Built && GridDifference(ours, theirs, 0).empty() &&
           ours->GetFieldData()->HasArray(GeographicMarker) ==
               theirs->GetFieldData()->HasArray(GeographicMarker);
  };
  return std::equal(this->Pieces.begin(), this->Pieces.end(), pieces.begin(), pieces.end(), same);
}

} // namespace inclusion
