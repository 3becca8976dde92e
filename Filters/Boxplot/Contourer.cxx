#include "Contourer.h"

#include "CoreStatus.h"
#include "CurvedCells.h"
#include "Rim.h"
#include "SeamStrip.h"
#include "SurfaceCleanup.h"

namespace inclusion {

Contourer::Contourer(std::shared_ptr<const Grid> shared, bool onCells, const idepth_execution* run)
    : Shared(std::move(shared)), OnCells(onCells) {
  const Grid& grid = *this->Shared;
  grid.Owners.CollectiveRun([&] {
    for (size_t p = 0; p < grid.Pieces.size(); p++)
      if (const int64_t cell = grid.Facts[p].shapeless_cell; cell >= 0)
        throw Error(Remedy("Mend the mesh, or use Inclusion Depth with Weighting Uniform for the "
                           "ranks alone."),
                    grid.NameCell(p, cell), ", cannot be contoured: ", grid.FaultOf(p, cell));
  });
  if (onCells)
    this->Averager.emplace(grid, run);
}

void Contourer::MoveToPointsCollectively(const std::vector<Outline>& outlines, int threads) const {
  std::vector<Levels*> all;
  for (const Outline& outline : outlines)
    for (Levels* levels : {outline.Outer.get(), outline.Inner.get()})
      if (levels)
        all.push_back(levels);
  if (this->Averager)
    this->Averager->MoveToPointsCollectively(all, threads);
}

std::vector<Surface> Contourer::Extract(const std::vector<Outline>& outlines, double level,
                                        const idepth_execution* run) const {
  const Grid& grid = *this->Shared;
  const size_t count = outlines.size();
  std::optional<SeamStrip> seam;
  if (!this->OnCells && !this->HasRim && SeamStrip::IsNeededBy(grid))
    seam.emplace(grid);
  std::vector<idepth_grid> pieces(grid.Pieces.size() + seam.has_value());
  std::vector<const idepth_grid*> pointers;
  std::vector<idepth_outline> found(pieces.size() * count);
  std::vector<CoreArray<int64_t>> owners;
  std::vector<std::vector<Surface>> curvedParts(count);
  std::optional<RimmedImage> rimmed;
  owners.reserve(found.size());
  for (size_t p = 0; p < pieces.size(); p++) {
    const bool isSeam = seam && p > 0;
    pointers.push_back(&(pieces[p] = isSeam ? seam->Whole : grid.Counted(p)));
    idepth_outline* own = &found[p * count];
    for (size_t k = 0; k < count; k++)
      own[k] = isSeam ? seam->PartOf(found[k], run) : OnPiece(outlines[k], p);
    if (this->HasRim && !pieces[p].excluded) {
      pieces[p] = rimmed.emplace(pieces[p]).Whole;
      for (size_t k = 0; k < count; k++)
        own[k] = rimmed->WithRim(own[k], run);
    }
    Require(idepth_find_cells(&pieces[p], level, run, own, static_cast<int32_t>(count)));
    for (size_t k = 0; k < count; k++)
      owners.push_back(Adopted(own[k].cells));
    for (size_t k = 0; !isSeam && grid.Facts[p].has_curved_cells && k < count; k++)
      if (const std::vector<int64_t> cells = TakeCurved(pieces[p], own[k]); !cells.empty())
        curvedParts[k].push_back(
            CurvedOutline(grid.Pieces[p], cells, own[k], level, grid.Dimension));
  }
  std::vector<idepth_surface> made(count);
  Require(idepth_contour(pointers.data(), static_cast<int64_t>(pieces.size()), found.data(), level,
                         nullptr, run, made.data(), static_cast<int32_t>(count)));
  std::vector<Surface> surfaces;
  for (size_t k = 0; k < count; k++)
    surfaces.push_back(AdoptedSurface(made[k], grid.Dimension - !outlines[k].Inner));
  for (size_t k = 0; k < count; k++)
    if (!curvedParts[k].empty()) {
      curvedParts[k].push_back(surfaces[k]);
      surfaces[k] = WithNormals(Appended(curvedParts[k]), grid);
    }
  return surfaces;
}

} // namespace inclusion
