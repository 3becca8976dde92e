#include "Catalog.h"

#include "FileKinds.h"
#include "FolderSeries.h"
#include "Geometry.h"
#include "GridMatch.h"
#include "Locations.h"
#include "Memory.h"
#include "Packing.h"
#include "Parallel.h"
#include "RangeCache.h"
#include "System.h"
#include "idepth_helpers.h"

#include <vtkPointData.h>

namespace inclusion::reading {
namespace {

std::string StampOf(const ListedFile& file, const std::vector<std::string>& keys) {
  const os::FileFacts facts = os::FactsOf(file.FullPath).value_or(os::FileFacts{});
  return Text(file.FullPath, '\0', facts.Identity.second, ' ', facts.Size, ' ', facts.ChangeSeconds,
              ' ', facts.ChangeNanoseconds, ' ', Listed(keys, keys.size()));
}

vtkDataArray* ValuesIn(const Blocks& part) {
  vtkDataSet* loaded = part.front().Pieces.front();
  vtkDataArray* voxels = loaded->GetPointData()->GetScalars();
  return voxels ? voxels : ValuesOf(loaded);
}

// Lets go of the parts as it goes.
vtkSmartPointer<vtkDataArray> Stacked(Blocks* parts, size_t count) {
  if (count == 1)
    return ValuesIn(parts[0]);
  int type = ValuesIn(parts[0])->GetDataType();
  const int components = ValuesIn(parts[0])->GetNumberOfComponents();
  vtkIdType total = 0, at = 0;
  for (size_t k = 0; k < count; k++) {
    if (ValuesIn(parts[k])->GetNumberOfComponents() != components)
      throw Error(Remedy("Save all slices alike."),
                  "The slices of a folder differ in their channels.");
    total += ValuesIn(parts[k])->GetNumberOfTuples();
    type = ValuesIn(parts[k])->GetDataType() == type ? type : VTK_DOUBLE;
  }
  auto all = ZeroArray(type, total, components);
  for (size_t k = 0; k < count; parts[k++].clear()) {
    vtkDataArray* part = ValuesIn(parts[k]);
    all->InsertTuples(at, part->GetNumberOfTuples(), 0, part);
    at += part->GetNumberOfTuples();
  }
  return all;
}

// The parts become the member's arrays, each in the place of its first.
void Arrange(const MemberPlan& plan, const DrawnMap& map, Blocks* parts) {
  for (const MemberPlan::Array& array : plan.Arrays) {
    const auto values = map.Arranged(Stacked(parts, array.Loads.size()));
    if (!values)
      throw array.Loads.front().File->Unreadable(Changed().Advice, Changed().Cause);
    values->SetName(array.Name.c_str());
    RecordRange(values);
    *parts = WholeGrid(NewValues(values));
    parts += array.Loads.size();
  }
}

vtkSmartPointer<vtkDataSet> OnGrid(const MemberPlan& plan, const DrawnMap& map, Blocks* parts) {
  auto member = GeometryOf(map.Geometry);
  vtkDataSetAttributes* arrays = AttributesOf(member, map.OnCells);
  for (const MemberPlan::Array& array : plan.Arrays) {
    arrays->AddArray(ValuesIn(*parts));
    parts += array.Loads.size();
  }
  arrays->SetActiveScalars(plan.Arrays.front().Name.c_str());
  return member;
}

vtkSmartPointer<vtkDataSet> OfSlices(Blocks* slices, size_t count) {
  auto volume = GeometryOf(slices[0][0].Pieces[0]);
  auto* image = vtkImageData::SafeDownCast(volume);
  image->SetDimensions(image->GetDimensions()[0], image->GetDimensions()[1],
                       static_cast<int>(count));
  const auto values = Stacked(slices, count);
  values->SetName("Values");
  image->GetPointData()->SetScalars(values);
  return volume;
}

// The files of one step lend their names to their blocks.
Blocks SideBySide(const MemberPlan& plan, Blocks* parts) {
  if (plan.Arrays.size() > 1 && !plan.Arrays[0].Loads[0].Of->Volume.empty())
    return WholeGrid(OfSlices(parts, plan.Arrays.size()));
  Blocks member;
  for (const MemberPlan::Array& file : plan.Arrays)
    for (Block& block : *parts++)
      member.push_back({BlockPath(file.Name, block.Name), std::move(block.Pieces)});
  return member;
}

std::vector<Blocks> Joined(const std::vector<MemberPlan>& plans, std::vector<Blocks> parts,
                           const std::vector<std::shared_ptr<const DrawnMap>>& maps, int threads) {
  std::vector<Blocks*> starts{parts.data()};
  for (const MemberPlan& plan : plans) {
    starts.push_back(starts.back());
    for (const MemberPlan::Array& array : plan.Arrays)
      starts.back() += array.Loads.size();
  }
  ForEachInParallel(static_cast<int64_t>(plans.size()), threads, [&](int64_t k) {
    if (maps[k])
      Arrange(plans[k], *maps[k], starts[k]);
  });
  std::vector<Blocks> members;
  members.reserve(plans.size());
  for (size_t k = 0; k < plans.size(); k++)
    members.push_back(maps[k] ? WholeGrid(OnGrid(plans[k], *maps[k], starts[k]))
                              : SideBySide(plans[k], starts[k]));
  return members;
}

// Calls `visit` with each piece, and with the first member's in its place, or null.
template <typename Visit>
void ForEachPiece(Blocks& member, const Blocks& first, Visit visit) {
  for (size_t b = 0; b < member.size(); b++)
    for (size_t p = 0; p < member[b].Pieces.size(); p++)
      visit(member[b].Pieces[p], &member != &first && b < first.size() && p < first[b].Pieces.size()
                                     ? first[b].Pieces[p].Get()
                                     : nullptr);
}

// Done here, the filters need no copy of a member whose axes are flipped. One mesh for all members
// saves memory, and spares the filters from comparing them.
void FollowFirst(vtkSmartPointer<vtkDataSet>& piece, vtkDataSet* first) {
  if (first && piece->IsA("vtkImageData") && !AreSameGrid(first, piece, IDEPTH_ROUNDING_TOLERANCE))
    if (const auto reordered = Reoriented(first, piece))
      piece = reordered;
  if (first && piece->IsA("vtkPointSet") && AreSameGrid(first, piece, 0))
    piece->CopyStructure(first);
}

// It may lie among the members, and is one of them only if it has the first variable of another.
void LeaveOutGridFile(FileList& found, const std::string& path) {
  std::set<std::string> variables;
  for (const ListedFile& file : found.Files)
    if (file.FullPath != path && !file.Holds->Records.empty())
      variables.insert(file.Holds->Records.front().Variable);
  const auto isShared = [&](const Record& record) { return variables.count(record.Variable) > 0; };
  found.LeaveOut(
      [&](const ListedFile& file) {
        const std::vector<Record>& own = file.Holds->Records;
        return file.FullPath == path && !variables.empty() &&
               std::none_of(own.begin(), own.end(), isShared);
      },
      "");
}

} // namespace

void Catalog::ListFiles(bool owners, const std::vector<std::string>& keys, int threads,
                        Index& listed) {
  std::vector<std::pair<std::string, const ListedFile*>> stamps;
  std::vector<ListedFile*> unlisted;
  for (ListedFile& file : this->Found->Files) {
    if (owners != (file.Kind->Is == Scope::Pieces || file.Kind->Is == Scope::Run))
      continue;
    const auto known = this->Known.find(stamps.emplace_back(StampOf(file, keys), &file).first);
    if (known != this->Known.end())
      file.Holds = known->second;
    else
      unlisted.push_back(&file);
  }
  this->Listings += static_cast<int>(unlisted.size());
  this->Access.List(unlisted, keys, threads);
  for (const auto& [stamp, file] : stamps)
    listed[stamp] = file->Holds;
  this->Found->LeaveOutParts();
}

std::optional<ListedFile> Catalog::ListMeshes(const std::string& path, Index& listed) {
  if (path.empty())
    return {};
  ListedFile file{path, FullPathOf(path), {}, FormatByEnding(".nc").Kind};
  if (const Format* own = FormatOf(path); own && own != file.Kind)
    throw Error(Remedy("Set GridFile to a NetCDF file."), "'", path, "' is ", own->Name, ".");
  const std::string stamp = StampOf(file, {MeshesKey});
  if (const auto known = this->Known.find(stamp); known != this->Known.end())
    file.Holds = known->second;
  else
    this->Access.List({&file}, {MeshesKey}, 1);
  listed[stamp] = file.Holds;
  return file;
}

size_t Catalog::Fingerprint() const {
  Bytes facts;
  for (const ListedFile& file : this->Found->Files)
    Put(facts, file.Path);
  for (const FoundMember& member : this->Ensemble->Members)
    Put(facts, member.Name);
  Put(facts, this->Ensemble->Times);
  return std::hash<std::string>()(facts.All);
}

void Catalog::Open(FileList files, const ReadOptions& options, int threads) {
  this->Close();
  if (std::abs(options.CentralLongitude) > 360)
    throw Error(Remedy("Set CentralLongitude between -360 and 360, or clear it."),
                "CentralLongitude is ", options.CentralLongitude, ".");
  FileList& found = this->Found.emplace(std::move(files));
  Index listed;
  auto meshes = this->ListMeshes(options.GridFile, listed);
  for (const bool owners : {true, false})
    this->ListFiles(owners, options.Keys(), threads, listed);
  this->Known = std::move(listed);
  if (meshes)
    LeaveOutGridFile(found, meshes->FullPath);
  if (options.MemberDimension != "file")
    FindFolderSeries(found, options.LevelDimension == "file");
  found.Finish();
  auto& warnings = this->Ensemble.emplace(found.Files, options, this->Offered).Warnings;
  warnings.insert(warnings.end(), found.Warnings.begin(), found.Warnings.end());
  const Atlas& maps = this->Maps.emplace(this->Access, *this->Ensemble, options.CentralLongitude,
                                         std::move(meshes));
  if (!maps.Warning.empty())
    warnings.push_back(maps.Warning);
}

std::vector<Blocks> Catalog::Read(size_t first, size_t end, size_t step, Placement placement,
                                  int threads) {
  const Assembly& ensemble = this->Ensemble.value();
  std::vector<MemberPlan> plans;
  std::vector<Load> loads;
  double bytes = 0;
  for (size_t member = first; member < end; member++)
    for (const MemberPlan::Array& array : plans.emplace_back(ensemble.PlanOf(member, step)).Arrays)
      for (const Load& load : array.Loads) {
        bytes += load.Bytes;
        loads.emplace_back(load).Request.Displaced = placement.Displaced;
      }
  RequireMemory(
      bytes,
      Text("The ", end - first, " members, from '", this->Found->Files.front().Path, "' on, need"),
      "Turn on MembersAsTimeSteps here and set Members to Time Steps in the filter, "
      "which streams them; or use more MPI nodes.");
  const auto maps = this->Maps.value().MapsOf(plans);
  std::vector<Blocks> loaded = this->Access.LoadAll(loads, threads);
  ForEachInParallel(static_cast<int64_t>(loads.size()), threads,
                    [&](int64_t k) { ensemble.Adjust(loads[k], loaded[k]); });
  auto members = Joined(plans, std::move(loaded), maps, threads);
  const auto inParallel = [&](auto visit) { // maps are done, and share arrays
    ForEachInParallel(static_cast<int64_t>(members.size()), threads, [&](int64_t k) {
      if (!maps[k])
        ForEachPiece(members[k], {}, visit);
    });
  };
  if (placement.AlignAxes)
    inParallel([](auto& piece, vtkDataSet*) { piece = Aligned(piece); });
  for (size_t k = 0; k < members.size(); k++)
    if (!maps[k] || maps[k] != maps[0])
      ForEachPiece(members[k], members.front(), FollowFirst);
  inParallel([](auto& piece, vtkDataSet*) { RecordRanges(piece); });
  return members;
}

} // namespace inclusion::reading
