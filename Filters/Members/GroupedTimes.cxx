#include "GroupedTimes.h"

#include "Error.h"
#include "Requests.h"
#include "Tree.h"

#include <vtkAlgorithm.h>
#include <vtkInformation.h>

#include <algorithm>
#include <map>

namespace inclusion {
namespace {

std::vector<std::string> TopNamesOf(vtkDataObject* data) {
  std::vector<std::string> names;
  for (const Leaf& leaf : LeavesOfCollectively(data, ProcessGroup::Alone())) {
    names.resize(leaf.TopLevel + 1);
    names.back() = leaf.Top;
  }
  return names;
}

// Up through the filters that leave time alone.
vtkAlgorithm* GrouperAbove(vtkAlgorithm* source) {
  while (!source->IsA("vtkGroupDataSetsFilter") && !source->IsA("vtkMultiBlockDataGroupFilter")) {
    if (source->GetNumberOfInputPorts() == 0 || source->GetNumberOfInputConnections(0) != 1 ||
        TimesOf(source->GetInputInformation()) != TimesOf(source->GetOutputInformation(0)))
      return nullptr;
    source = source->GetInputAlgorithm();
  }
  return source;
}

const Remedy OtherTimes("Open the runs with the Ensemble Reader, which serves the times that all "
                        "have, or with Select time=last the end of each.");

} // namespace

GroupedTimes::GroupedTimes(vtkAlgorithm* source, vtkDataObject* data) {
  vtkAlgorithm* grouper = GrouperAbove(source);
  const int count = grouper ? grouper->GetNumberOfInputConnections(0) : 0;
  std::vector<Run> all;
  all.reserve(count);
  for (int k = 0; k < count; k++)
    all.push_back({Text("input ", k), TimesOf(grouper->GetInputInformation(0, k))});
  // Inputs of one step each are snapshots, whatever their times.
  const auto differ = [&] {
    return std::any_of(all.begin(), all.end(),
                       [](const Run& run) {
                         return run.Times.size() > 1 && run.Times[0] < run.Times.back();
                       }) &&
           std::any_of(all.begin(), all.end(),
                       [&](const Run& run) { return run.Times != all[0].Times; });
  };
  if (!differ())
    return;
  const auto names = TopNamesOf(grouper->GetOutputDataObject(0)), held = TopNamesOf(data);
  for (size_t k = 0; names.size() == all.size() && k < all.size(); k++) {
    all[k].Name = names[k];
    if (held.size() < names.size() && std::find(held.begin(), held.end(), names[k]) == held.end())
      all[k].Times.clear();
  }
  all.erase(
      std::remove_if(all.begin(), all.end(), [](const Run& run) { return run.Times.empty(); }),
      all.end());
  if (differ())
    this->Runs = all;
}

std::string GroupedTimes::Summary() const {
  std::map<std::vector<double>, std::vector<std::string>> kinds;
  for (const Run& run : this->Runs)
    kinds[run.Times].push_back("'" + run.Name + "'");
  std::vector<std::string> told;
  told.reserve(kinds.size());
  for (const auto& [times, names] : kinds)
    told.push_back(Text(Listed(names, 3), " (", StepsText(times), ")"));
  return Listed(told, 6);
}

std::vector<double> GroupedTimes::CommonTimes() const {
  std::vector<double> common = this->Runs.front().Times;
  for (const Run& run : this->Runs)
    common.erase(std::remove_if(common.begin(), common.end(),
                                [&](double time) {
                                  return !std::binary_search(run.Times.begin(), run.Times.end(),
                                                             time);
                                }),
                 common.end());
  if (common.empty())
    throw Error(OtherTimes, "The members have no time in common: ", this->Summary(), ".");
  return common;
}

void GroupedTimes::RequireSameStep(double time) const {
  const auto served = [&](const Run& run) {
    const auto after = std::upper_bound(run.Times.begin(), run.Times.end(), time);
    return after == run.Times.begin() ? *after : after[-1];
  };
  for (const Run& run : this->Runs)
    if (served(run) != served(this->Runs.front()))
      throw Error(OtherTimes, "Not all members have the time ", std::max(time, served(run)), ": ",
                  this->Summary(), ".");
}

} // namespace inclusion
