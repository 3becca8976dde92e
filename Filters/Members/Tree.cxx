#include "Tree.h"

#include "Error.h"

#include <vtkDataAssembly.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>

#include <algorithm>
#include <map>
#include <set>

namespace inclusion {
namespace {

template <typename Tree>
std::string ChildName(Tree* tree, unsigned int child) {
  const char* name = tree->HasMetaData(child)
                         ? tree->GetMetaData(child)->Get(vtkCompositeDataSet::NAME())
                         : nullptr;
  return name ? name : "";
}

void CollectLeaves(vtkDataObject* node, Leaf place, std::vector<Leaf>& leaves) {
  auto* blocks = vtkMultiBlockDataSet::SafeDownCast(node);
  if (!blocks || blocks->GetNumberOfBlocks() == 0) {
    place.Pieces = PiecesOf(node);
    place.Objects = vtkDataObjectTree::SafeDownCast(node)
                        ? vtkCompositeDataSet::GetDataSets<vtkDataObject>(node)
                        : std::vector<vtkDataObject*>(node != nullptr, node);
    leaves.push_back(std::move(place));
    return;
  }
  for (unsigned int child = 0; child < blocks->GetNumberOfBlocks(); child++) {
    Leaf inner = place;
    const std::string name = ChildName(blocks, child);
    inner.Top = place.Top.empty() ? place.Name : place.Top;
    inner.Path += place.Path.empty() || name.empty() ? name : "/" + name;
    if (blocks->GetNumberOfBlocks() > 1 || place.Name.empty())
      inner.Name = name;
    CollectLeaves(blocks->GetBlock(child), inner, leaves);
  }
}

// From ParaView 5.12 on, Group Datasets flattens collections, and notes in the assembly whose each
// part was.
void GroupByAssembly(vtkDataAssembly* assembly, std::vector<Leaf>& leaves) {
  std::vector<Leaf> grouped;
  std::set<unsigned int> seen;
  const std::vector<int> tops = assembly->GetChildNodes(0, false);
  for (size_t top = 0; top < tops.size(); top++) {
    const std::vector<unsigned int> own = assembly->GetDataSetIndices(tops[top]);
    if (own.empty())
      return;
    for (const unsigned int index : own) {
      if (index >= leaves.size() || !seen.insert(index).second)
        return;
      Leaf& leaf = grouped.emplace_back(leaves[index]);
      leaf.Top =
          assembly->GetAttributeOrDefault(tops[top], "label", assembly->GetNodeName(tops[top]));
      leaf.Path = leaf.Name;
      leaf.TopLevel = top;
    }
  }
  if (grouped.size() == leaves.size() && tops.size() > 1 && tops.size() < leaves.size())
    leaves = grouped;
}

std::vector<Leaf> LeavesOf(vtkDataObject* input) {
  std::vector<Leaf> leaves;
  const auto addTop = [&](vtkDataObject* node, const std::string& name, size_t top) {
    CollectLeaves(node, {name, name, {}, top}, leaves);
  };
  if (auto* collection = vtkPartitionedDataSetCollection::SafeDownCast(input)) {
    for (unsigned int child = 0; child < collection->GetNumberOfPartitionedDataSets(); child++)
      addTop(collection->GetPartitionedDataSet(child), ChildName(collection, child), child);
    if (collection->GetDataAssembly())
      GroupByAssembly(collection->GetDataAssembly(), leaves);
  } else if (auto* blocks = vtkMultiBlockDataSet::SafeDownCast(input)) {
    for (unsigned int child = 0; child < blocks->GetNumberOfBlocks(); child++)
      addTop(blocks->GetBlock(child), ChildName(blocks, child), child);
  } else {
    addTop(input, "", 0);
  }
  return leaves;
}

// Readers leave out, on some ranks, the tree or what lies below a top block. Each top block is
// described by a rank that has the most of it.
void ShareTreeCollectively(std::vector<Leaf>& leaves, const ProcessGroup& group) {
  const double known = leaves.empty() ? 0 : static_cast<double>(leaves.back().TopLevel + 1);
  std::vector<std::vector<Leaf>> tops(static_cast<size_t>(group.CollectiveMax(known)));
  for (Leaf& leaf : leaves)
    tops[leaf.TopLevel].push_back(std::move(leaf));
  std::vector<double> bids(tops.size());
  for (size_t top = 0; top < tops.size(); top++)
    bids[top] = static_cast<double>((tops[top].size() + 1) * group.Size() - 1 - group.Rank());
  group.CollectiveMax(bids);
  const auto teller = [&](size_t top) {
    return group.Size() - 1 - static_cast<int>(static_cast<int64_t>(bids[top]) % group.Size());
  };
  std::map<int, std::vector<std::string>> texts;
  for (size_t top = 0; top < tops.size(); top++) {
    const size_t count = static_cast<size_t>(bids[top]) / group.Size();
    std::vector<std::string>& told = texts[teller(top)];
    for (const Leaf& leaf : tops[top]) {
      if (tops[top].size() != count && !leaf.Pieces.empty())
        throw Error(Remedy("Give every rank the same blocks, even if some are empty there."),
                    "The ranks have different numbers of blocks (", tops[top].size(), " and ",
                    count, ") in top block ", top, ".");
      told.insert(told.end(), {leaf.Name, leaf.Top, leaf.Path});
    }
    tops[top].resize(count);
  }
  for (auto& [rank, told] : texts) {
    group.CollectiveBroadcast(told, rank);
    std::reverse(told.begin(), told.end());
  }
  leaves.clear();
  for (size_t top = 0; top < tops.size(); top++)
    for (Leaf& leaf : tops[top]) {
      leaf.TopLevel = top;
      for (std::string* text : {&leaf.Name, &leaf.Top, &leaf.Path}) {
        *text = texts[teller(top)].back();
        texts[teller(top)].pop_back();
      }
      leaves.push_back(std::move(leaf));
    }
}

} // namespace

std::vector<Leaf> LeavesOfCollectively(vtkDataObject* input, const ProcessGroup& group) {
  std::vector<Leaf> leaves = LeavesOf(input);
  if (group.Size() > 1)
    ShareTreeCollectively(leaves, group);
  return leaves;
}

} // namespace inclusion
