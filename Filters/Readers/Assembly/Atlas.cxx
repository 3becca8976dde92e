#include "Atlas.h"

#include "idepth_ticks.h"

namespace inclusion::reading {

Atlas::Atlas(FileAccess& access, const Assembly& ensemble, double centre,
             std::optional<ListedFile> meshes)
    : Access(access), View{ensemble.Heights, centre}, Meshes(std::move(meshes)),
      First(ensemble.PlanOf(0, 0).Arrays.front().Grid) {
  if (this->Meshes && !(this->First && this->First->IsList))
    this->Warning = Text("Clear GridFile. '", this->Meshes->Path,
                         "' is not used, since the members are no lists of cells.");
}

double Atlas::CentreFor(const MapGrid& grid) const {
  const MapGrid* first = this->First;
  if (!std::isnan(this->View.Centre) || !first || !first->Geographic || !grid.Geographic ||
      std::abs(first->Xs.front() - grid.Xs.front()) < 10)
    return this->View.Centre;
  return idepth_find_turn(first->Xs.data(), static_cast<int64_t>(first->Xs.size())).columns > 0
             ? first->Xs.front() + 180
             : (first->Xs.front() + first->Xs.back()) / 2;
}

const MapGrid& Atlas::MeshFor(const MapGrid& list, const ListedFile& file) const {
  const ListedFile& meshes = this->Meshes.value();
  const Remedy remedy("Set GridFile to the grid of this run.");
  std::vector<int64_t> sizes;
  for (const MapGrid& mesh : meshes.Holds->Grids) {
    sizes.push_back(mesh.Size[0]);
    if (mesh.Size != list.Size)
      continue;
    if (!list.Identity.empty() && !mesh.Identity.empty() && list.Identity != mesh.Identity)
      throw Error(remedy, "'", file.Path, "' lies on the grid with the UUID ", list.Identity,
                  ", and '", meshes.Path, "' holds ", mesh.Identity, ".");
    return mesh;
  }
  throw Error(remedy, "'", file.Path, "' has ", list.Size[0],
              " values on a level, and the meshes in '", meshes.Path, "' have: ", Listed(sizes),
              ".");
}

std::shared_ptr<const DrawnMap> Atlas::Draw(const MemberPlan::Array& array) {
  const ListedFile* file = array.Loads.front().File;
  const MapGrid* grid = array.Grid;
  if (grid->IsList && this->Meshes) {
    grid = &this->MeshFor(*grid, *file);
    file = &*this->Meshes;
  }
  if (!grid->Lack.empty())
    throw file->Unreadable(Remedy("Set GridFile to the NetCDF file with the mesh."), grid->Lack);
  Chart chart{Chart::OnAxes, grid->Geographic, grid->Xs, grid->Ys};
  if (!grid->Address.empty()) {
    const Load load{file,
                    {grid->Address, {}, false, true},
                    64 * static_cast<double>(grid->Size[0] * grid->Size[1])};
    chart = ChartIn(this->Access.LoadAll({load}, 1).front().front().Pieces.front());
  }
  try {
    return std::make_shared<DrawnMap>(std::move(chart),
                                      MapView{this->View.Levels, this->CentreFor(*grid)});
  } catch (const Error& error) {
    throw file->Unreadable(error.Advice, error.Cause);
  }
}

std::vector<std::shared_ptr<const DrawnMap>> Atlas::MapsOf(const std::vector<MemberPlan>& plans) {
  const auto before = std::exchange(this->Kept, {});
  std::vector<std::shared_ptr<const DrawnMap>> maps;
  for (const MemberPlan& plan : plans) {
    const MapGrid* grid = plan.Arrays.front().Grid;
    const auto findIn = [&](const auto& known) -> std::shared_ptr<const DrawnMap> {
      for (auto entry = known.rbegin(); entry != known.rend(); entry++)
        if (entry->first == grid ||
            (*entry->first == *grid && entry->first->Identity == grid->Identity))
          return entry->second;
      return nullptr;
    };
    auto map = grid ? findIn(this->Kept) : nullptr;
    if (grid && !map) {
      map = findIn(before);
      map = this->Kept.emplace_back(grid, map ? map : this->Draw(plan.Arrays.front())).second;
    }
    maps.push_back(map);
  }
  return maps;
}

} // namespace inclusion::reading
