#include "Split.h"

#include "FieldArrays.h"
#include "Geometry.h"
#include "Locations.h"
#include "Marshalling.h"

namespace inclusion {
namespace {

vtkSmartPointer<vtkDataSet> WithOnly(vtkDataSet* piece, bool onCells,
                                     const std::vector<std::string>& arrays) {
  auto copy = GeometryOf(piece);
  for (const std::string& name : arrays)
    if (vtkDataArray* array = AttributesOf(piece, onCells)->GetArray(name.c_str()))
      AttributesOf(copy, onCells)->AddArray(array);
  return copy;
}

} // namespace

void GatherMembersCollectively(MemberList& list, const MemberChoice& settings,
                               const ProcessGroup& group) {
  const size_t ranks = group.Size();
  std::vector<double> counts(list.Members.size() * ranks);
  for (size_t i = 0; i < list.Members.size(); i++)
    counts[i * ranks + group.Rank()] = static_cast<double>(list.Members[i].Pieces.size());
  group.CollectiveSum(counts);
  std::vector<int> loads(ranks);
  for (size_t i = 0; i < list.Members.size(); i++) {
    Member& member = list.Members[i];
    const double* held = &counts[i * ranks];
    int owner = -1;
    for (int rank = 0; rank < group.Size(); rank++)
      owner = held[rank] > 0 && (owner < 0 || loads[rank] < loads[owner]) ? rank : owner;
    if (owner < 0) // the core tells of that
      continue;
    loads[owner]++;
    DataSets own, gathered;
    for (const auto& piece : member.Pieces)
      own.push_back(
          WithOnly(piece, list.OnCells, {member.Array, settings.WeightArray.Name, ValidPointMask}));
    for (int rank = 0; rank < group.Size(); rank++) {
      DataSets pieces = rank == group.Rank() ? own : DataSets();
      if (held[rank] > 0 && rank != owner)
        SendCollectively(pieces, rank, owner, group);
      if (owner == group.Rank())
        gathered.insert(gathered.end(), pieces.begin(), pieces.end());
    }
    member.Pieces = gathered;
  }
}

} // namespace inclusion
