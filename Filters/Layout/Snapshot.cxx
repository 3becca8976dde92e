#include "Snapshot.h"

#include "ArrayView.h"
#include "Error.h"
#include "GridMatch.h"
#include "Locations.h"
#include "Region.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>

namespace inclusion {
namespace {

// A tree's own time does not cover its leaves.
vtkMTimeType StampOf(vtkDataObject* input) {
  vtkMTimeType stamp = std::max(input->GetMTime(), input->GetUpdateTime());
  for (vtkDataSet* leaf : vtkCompositeDataSet::GetDataSets(input))
    stamp = std::max(stamp, leaf->GetMTime());
  return stamp;
}

// The first member's geometry and weights. Split by member, all ranks need them, even empty ones.
Member ReferenceOf(const MemberList& list, const std::string& weightArray, const Team& team) {
  Member reference = list.Members.front();
  for (auto& piece : reference.Pieces) {
    const vtkSmartPointer<vtkDataArray> weights =
        AttributesOf(piece, list.OnCells)->GetArray(weightArray.c_str());
    piece = GeometryOf(piece);
    if (weights)
      AttributesOf(piece, list.OnCells)->AddArray(weights);
  }
  if (list.SplitByMember) {
    const int owner = team.FirstRank(!reference.Pieces.empty());
    reference.Pieces.resize(
        static_cast<size_t>(team.Max(static_cast<double>(reference.Pieces.size()))));
    for (auto& piece : reference.Pieces)
      team.Broadcast(piece, owner);
  }
  return reference;
}

vtkSmartPointer<vtkDataSet> OnGrid(vtkDataSet* grid, vtkDataSet* piece, const std::string& name,
                                   const std::string& referenceName) {
  const std::string difference = GridDifference(grid, piece, CellTolerance);
  if (difference.empty())
    return piece;
  if (auto reordered = Reoriented(grid, piece);
      reordered && GridDifference(grid, reordered, 0).empty())
    return reordered;
  throw Error("Member '", name, "' is not on the grid of member '", referenceName,
              "': ", difference, ". Bring the members onto one grid with Resample With Dataset.");
}

} // namespace

bool Snapshot::Update(vtkDataObject* input, const Settings& settings, const Team& team,
                      const Series* series) {
  const vtkMTimeType stamp = StampOf(input);
  const bool changed = team.Any(stamp != this->InputStamp ||
                                settings.MemberSettings::Key() != this->Used.MemberSettings::Key());
  const bool laterStep = series && series->Step != series->First && this->Geometry;
  if (changed) {
    this->Release();
    try {
      this->Members = FindMembers(input, settings, team);
    } catch (const Error& error) {
      if (!series || !*error.what())
        throw;
      throw Error("At ", series->Step, ": ", error.what());
    }
    if (series)
      this->Members.Members.front().Name = series->Step;
    if (!laterStep) {
      this->Reference = ReferenceOf(this->Members, settings.WeightArray.Name, team);
      this->ChooseGrid(team);
    }
    team.Together([&] { this->ViewMembers(settings); });
  }
  if ((changed && !laterStep) || settings.WeightSettings::Key() != this->Used.WeightSettings::Key())
    this->Weigh(settings, team);

  this->CorePieces.clear();
  for (size_t p = 0; p < this->Arrays.size(); p++) {
    const Flags& excluded = this->Geometry->Excluded(p, this->Members.OnCells);
    this->CorePieces.push_back({LocationCount(this->Geometry->Pieces[p], this->Members.OnCells),
                                this->Arrays[p].data(), this->Weights[p].Values,
                                this->Weights[p].Scale,
                                excluded.empty() ? nullptr : excluded.data()});
  }
  this->InputStamp = stamp;
  this->Used = settings;
  return changed;
}

void Snapshot::Release() {
  this->InputStamp = 0;
  this->Owners.clear();
  this->Members.Members.clear();
  this->CorePieces.clear();
}

void Snapshot::ChooseGrid(const Team& team) {
  const Team owners = this->Members.SplitByMember ? Team::Alone() : team;
  const bool same = this->Geometry && this->Geometry->Owners.Size() == owners.Size() &&
                    this->Geometry->IsSameAs(this->Reference.Pieces);
  if (!team.Any(!same))
    return;
  this->Geometry = std::make_shared<Grid>(this->Reference.Pieces, owners);
  this->Sizes.clear();
}

void Snapshot::ViewMembers(const Settings& settings) {
  const std::string& referenceName = this->Reference.Name;
  const auto& grids = this->Geometry->Pieces;
  const std::vector<Member>& members = this->Members.Members;
  this->Arrays.assign(grids.size(), std::vector<idepth_array>(members.size()));
  for (size_t i = 0; i < members.size(); i++) {
    const Member& member = members[i];
    if (member.Pieces.empty() && this->Members.SplitByMember)
      continue;
    if (member.Pieces.size() != grids.size())
      throw Error("Member '", member.Name, "' is not on the grid of member '", referenceName,
                  "': it has ", member.Pieces.size(), " pieces, not ", grids.size(),
                  ". Bring the members onto one grid with Resample With Dataset.");
    for (size_t p = 0; p < grids.size(); p++) {
      const auto piece = OnGrid(grids[p], member.Pieces[p], member.Name, referenceName);
      vtkDataArray* values =
          AttributesOf(piece, this->Members.OnCells)->GetArray(member.Array.c_str());
      if (!values)
        throw Error("Member '", member.Name,
                    "' is a bit array with flipped axes. Convert it to bytes.");
      this->Arrays[p][i] = ViewOf(values, settings.Component, this->Owners);
    }
  }
}

void Snapshot::Weigh(const Settings& settings, const Team& team) {
  const Grid& grid = *this->Geometry;
  const bool onCells = this->Members.OnCells;
  this->InputStamp = 0;
  this->Weights.assign(grid.Pieces.size(), {});
  if (settings.Weighting == GeometryWeighting) {
    if (team.Any(this->Sizes.size() != grid.Pieces.size() || this->SizesOnCells != onCells))
      this->Sizes = GeometryWeights(grid, onCells);
    this->SizesOnCells = onCells;
    this->Weights = this->Sizes;
  } else if (settings.Weighting == ArrayWeighting) {
    team.Together([&] {
      this->Weights = ArrayWeights(grid, this->Reference, settings.WeightArray, onCells);
    });
  }
  if (!settings.UseRegion)
    return;
  bool inside = false;
  team.Together([&] {
    for (size_t p = 0; p < grid.Pieces.size(); p++)
      inside = KeepRegion(grid.Pieces[p], onCells, settings.Box(), this->Weights[p]) || inside;
  });
  if (!team.Any(inside))
    throw Error("The Region (", Listed(settings.Box()), ") holds no ",
                onCells ? "cell centre" : "point",
                " of the grid. Move the box onto the data, or turn UseRegion off.");
}

} // namespace inclusion
