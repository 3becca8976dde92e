#include "Seams.h"

#include "GridMatch.h"
#include "Locations.h"

#include <vtkBoundingBox.h>
#include <vtkIdList.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkStaticPointLocator.h>

#include <algorithm>
#include <numeric>

namespace inclusion {
namespace {

// Points or cell centres that may also be in another piece.
struct Candidates {
  enum { X, Y, Z, Piece, Excluded, Width };
  std::vector<Seams::Copy> Copies;
  std::vector<double> Records;

  void Add(size_t piece, size_t firstPiece, vtkIdType id, const Point3& at, const Flags& excluded) {
    this->Copies.push_back({piece, id, 0});
    this->Records.insert(this->Records.end(),
                         {at[0], at[1], at[2], static_cast<double>(firstPiece + piece),
                          !excluded.empty() && excluded[id] ? 1.0 : 0.0});
  }
};

// The ids of the points within a box. Images need not visit their other points.
std::vector<vtkIdType> PointsWithin(vtkDataSet* grid, const vtkBoundingBox& box) {
  const Index3 size = PointDimensions(grid).value_or(Index3{grid->GetNumberOfPoints(), 1, 1});
  Index3 low{0, 0, 0}, high{size[0] - 1, size[1] - 1, size[2] - 1};
  if (auto* image = vtkImageData::SafeDownCast(grid)) {
    vtkBoundingBox indices;
    for (int corner = 0; corner < 8; corner++) {
      double at[3], index[3];
      box.GetCorner(corner, at);
      image->TransformPhysicalPointToContinuousIndex(at, index);
      indices.AddPoint(index);
    }
    for (size_t axis = 0; axis < 3; axis++) {
      const double first = image->GetExtent()[2 * axis], last = static_cast<double>(high[axis]);
      low[axis] = static_cast<int64_t>(std::clamp(indices.GetMinPoint()[axis] - first, 0.0, last));
      high[axis] =
          static_cast<int64_t>(std::clamp(indices.GetMaxPoint()[axis] - first + 1, 0.0, last));
    }
  }
  std::vector<vtkIdType> ids;
  for (int64_t z = low[2]; z <= high[2]; z++)
    for (int64_t y = low[1]; y <= high[1]; y++)
      for (int64_t x = low[0]; x <= high[0]; x++)
        if (const vtkIdType id = FlatIndex({x, y, z}, size);
            box.ContainsPoint(PointAt(grid, id).data()))
          ids.push_back(id);
  return ids;
}

void SortUnique(std::vector<vtkIdType>& ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

std::vector<vtkIdType> PointsInOtherPieces(vtkDataSet* grid, size_t self,
                                           const std::vector<double>& bounds, double tolerance) {
  std::vector<vtkIdType> ids;
  for (size_t other = 0; other < bounds.size() / 6; other++) {
    vtkBoundingBox box(&bounds[6 * other]);
    box.Inflate(tolerance);
    if (other == self || !box.Intersects(vtkBoundingBox(&bounds[6 * self])))
      continue;
    const std::vector<vtkIdType> within = PointsWithin(grid, box);
    ids.insert(ids.end(), within.begin(), within.end());
  }
  SortUnique(ids);
  return ids;
}

// For each record, the first at the same place.
std::vector<vtkIdType> FirstAtSamePlace(const std::vector<double>& records, double tolerance) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (size_t at = 0; at < records.size(); at += Candidates::Width)
    points->InsertNextPoint(&records[at]);
  std::vector<vtkIdType> first(points->GetNumberOfPoints());
  if (first.empty())
    return first;
  vtkNew<vtkPolyData> cloud;
  cloud->SetPoints(points);
  vtkNew<vtkStaticPointLocator> locator;
  locator->SetDataSet(cloud);
  locator->SetTraversalOrderToPointOrder();
  locator->BuildLocator();
  locator->MergePoints(tolerance, first.data());
  return first;
}

// Keeps the candidates that another piece has too, numbers their groups and flags the duplicates.
size_t Match(Candidates& mine, double tolerance, const Team& team,
             const std::vector<vtkIdType>& counts, std::vector<Flags>& excluded) {
  size_t offset = 0;
  const std::vector<double> all = team.Concatenate(mine.Records, offset);
  const std::vector<vtkIdType> first = FirstAtSamePlace(all, tolerance);
  const auto field = [&](size_t record, int which) {
    return all[record * Candidates::Width + which];
  };
  constexpr size_t none = SIZE_MAX;
  std::vector<size_t> group(first.size(), none), owner(first.size(), none);
  size_t groupCount = 0;
  for (size_t record = 0; record < first.size(); record++) {
    const vtkIdType place = first[record];
    if (group[place] == none && field(record, Candidates::Piece) != field(place, Candidates::Piece))
      group[place] = groupCount++;
    if (owner[place] == none && field(record, Candidates::Excluded) == 0)
      owner[place] = record;
  }
  std::vector<Seams::Copy> shared;
  size_t record = offset / Candidates::Width;
  for (const Seams::Copy& copy : mine.Copies) {
    const vtkIdType place = first[record];
    if (group[place] != none)
      shared.push_back({copy.Piece, copy.Id, group[place]});
    if (owner[place] != none &&
        field(owner[place], Candidates::Piece) != field(record, Candidates::Piece)) {
      excluded[copy.Piece].resize(counts[copy.Piece]);
      excluded[copy.Piece][copy.Id] = 1;
    }
    record++;
  }
  mine.Copies = std::move(shared);
  return groupCount;
}

// From the id of a structured cell's first point to that of its last; 0 on other grids.
size_t CellDiagonal(vtkDataSet* grid) {
  const Index3 size = PointDimensions(grid).value_or(Index3{1, 1, 1});
  return FlatIndex({size[0] > 1, size[1] > 1, size[2] > 1}, size);
}

// A cell can be in two pieces only if all of its points are.
Candidates CellsOnSeams(const DataSets& pieces, size_t firstPiece,
                        const std::vector<Seams::Copy>& points,
                        const std::vector<Flags>& excluded) {
  Candidates cells;
  vtkNew<vtkIdList> ids;
  auto next = points.begin();
  for (size_t p = 0; p < pieces.size(); p++) {
    std::vector<bool> shared(pieces[p]->GetNumberOfPoints());
    std::vector<vtkIdType> touching;
    const auto first = next;
    for (; next != points.end() && next->Piece == p; ++next)
      shared[next->Id] = true;
    const size_t diagonal = CellDiagonal(pieces[p]);
    for (auto point = first; point != next; ++point) {
      if (point->Id + diagonal >= shared.size() || !shared[point->Id + diagonal])
        continue;
      pieces[p]->GetPointCells(point->Id, ids);
      touching.insert(touching.end(), ids->begin(), ids->end());
    }
    SortUnique(touching);
    for (const vtkIdType cell : touching) {
      pieces[p]->GetCellPoints(cell, ids);
      if (std::all_of(ids->begin(), ids->end(), [&](vtkIdType id) { return shared[id]; }))
        cells.Add(p, firstPiece, cell, CellCentre(pieces[p], cell, ids), excluded[p]);
    }
  }
  return cells;
}

} // namespace

Seams::Seams(const DataSets& pieces, const Team& team, std::vector<Flags>& excludedPoints,
             std::vector<Flags>& excludedCells) {
  std::vector<double> bounds;
  std::vector<vtkIdType> pointCounts, cellCounts;
  for (const auto& piece : pieces) {
    bounds.insert(bounds.end(), piece->GetBounds(), piece->GetBounds() + 6);
    pointCounts.push_back(piece->GetNumberOfPoints());
    cellCounts.push_back(piece->GetNumberOfCells());
  }
  size_t firstPiece = 0;
  bounds = team.Concatenate(bounds, firstPiece);
  firstPiece /= 6;
  if (bounds.size() <= 6)
    return;
  double smallest = VTK_DOUBLE_MAX;
  for (const auto& piece : pieces)
    if (const double size = SmallestCell(piece); size > 0)
      smallest = std::min(smallest, size);
  smallest = -team.Max(-smallest);
  const double tolerance = smallest < VTK_DOUBLE_MAX ? 1e-4 * smallest : 0;

  Candidates points;
  for (size_t p = 0; p < pieces.size(); p++)
    for (const vtkIdType id : PointsInOtherPieces(pieces[p], firstPiece + p, bounds, tolerance))
      points.Add(p, firstPiece, id, PointAt(pieces[p], id), excludedPoints[p]);
  this->GroupCount = Match(points, tolerance, team, pointCounts, excludedPoints);
  this->Points = std::move(points.Copies);
  Candidates cells = CellsOnSeams(pieces, firstPiece, this->Points, excludedCells);
  Match(cells, tolerance, team, cellCounts, excludedCells);
}

} // namespace inclusion
