#include "Parts.h"

#include "CoreGrid.h"
#include "Error.h"
#include "Structured.h"
#include "idepth_transfer.h"

#include <vtkPolyData.h>

#include <algorithm>

namespace inclusion {
namespace {

template <typename Condition>
void KeepParts(Member& member, Condition keeps) {
  std::vector<Part> kept;
  member.Pieces.clear();
  for (Part& part : member.Parts)
    if (keeps(part)) {
      member.Pieces.insert(member.Pieces.end(), part.Pieces.begin(), part.Pieces.end());
      kept.push_back(std::move(part));
    }
  member.Parts = std::move(kept);
}

bool IsCalled(const Part& part, const std::string& name) {
  const size_t first = std::min(name.find_first_not_of('/'), name.size());
  return Text("/", part.Path, "/").find(Text("/", name.substr(first), "/")) != std::string::npos;
}

} // namespace

int DimensionOf(vtkDataSet* piece) {
  if (const auto size = PointDimensions(piece))
    return ((*size)[0] > 1) + ((*size)[1] > 1) + ((*size)[2] > 1);
  if (auto* surface = vtkPolyData::SafeDownCast(piece))
    return surface->GetNumberOfPolys() + surface->GetNumberOfStrips() > 0
               ? 2
               : surface->GetNumberOfLines() > 0;
  const CoreGrid view(piece);
  return view.Whole.types ? idepth_highest_dimension(view.Whole.types, view.Whole.cell_count) : 0;
}

std::vector<std::string> PartNamesOf(const Member& member) {
  std::vector<std::string> names;
  for (const Part& part : member.Parts)
    if (!part.Path.empty())
      names.push_back(part.Path);
  return names;
}

void KeepNamedParts(std::vector<Member>& members, const std::vector<std::string>& names) {
  for (Member& member : members) {
    for (const std::string& name : names)
      if (std::none_of(member.Parts.begin(), member.Parts.end(),
                       [&](const Part& part) { return IsCalled(part, name); }))
        throw Error(Remedy("Set BlockNames to blocks that every member has, or leave it empty."),
                    "Member '", member.Name, "' has no block '", name,
                    "'. Its blocks: ", Listed(PartNamesOf(member), 30), ".");
    KeepParts(member, [&](const Part& part) {
      return names.empty() || std::any_of(names.begin(), names.end(), [&](const std::string& name) {
               return IsCalled(part, name);
             });
    });
  }
}

void KeepBestPartsCollectively(std::vector<Member>& members, const ProcessGroup& group,
                               const std::function<int(vtkDataSet*)>& merit) {
  std::vector<double> merits;
  for (const Member& member : members)
    for (size_t k = 0; member.Parts.size() > 1 && k < member.Parts.size(); k++) {
      double& best = merits.emplace_back(-1);
      for (const auto& piece : member.Parts[k].Pieces)
        best = std::max<double>(best, merit(piece));
    }
  group.CollectiveMax(merits);
  const double* next = merits.data();
  for (Member& member : members)
    if (member.Parts.size() > 1) {
      const double best = *std::max_element(next, next + member.Parts.size());
      KeepParts(member, [&](const Part&) { return *next++ == best; });
    }
}

} // namespace inclusion
