#include "NewBlocks.h"

#include "Proxies.h"

#include <vtkDataAssembly.h>

#include <algorithm>
#include <map>

namespace inclusion {
namespace {

// The paths of the leaves, and whether the selectors show them.
void CollectLeaves(vtkDataAssembly* tree, int node, const std::vector<int>& selected, bool shown,
                   std::map<std::string, bool>& leaves) {
  shown = shown || std::count(selected.begin(), selected.end(), node) > 0;
  const std::vector<int> children = tree->GetChildNodes(node, false);
  if (children.empty())
    leaves[tree->GetNodePath(node)] = shown;
  for (const int child : children)
    CollectLeaves(tree, child, selected, shown, leaves);
}

std::map<std::string, bool> LeavesOf(vtkDataAssembly* tree,
                                     const std::vector<std::string>& selectors) {
  std::map<std::string, bool> leaves;
  CollectLeaves(tree, vtkDataAssembly::GetRootNode(), tree->SelectNodes(selectors), false, leaves);
  return leaves;
}

std::string KindOf(const std::string& path) {
  for (const char* kind : {"Outliers", "Median", "Member"})
    if (path.find(kind) != std::string::npos)
      return kind;
  return "Band";
}

} // namespace

void ShowNewBlocks(vtkSMProxy* display, vtkDataAssembly* before, vtkDataAssembly* after) {
  std::vector<std::string> selectors = TextsOf(display, "BlockSelectors");
  const auto old = LeavesOf(before, selectors);
  std::map<std::string, bool> someShown;
  for (const auto& [path, shown] : old)
    someShown[KindOf(path)] |= shown;
  for (const auto& [path, shown] : LeavesOf(after, selectors))
    if (!shown && !old.count(path) && someShown.emplace(KindOf(path), true).first->second)
      selectors.push_back(path);
  SetTexts(display, "BlockSelectors", selectors);
  display->UpdateVTKObjects();
}

} // namespace inclusion
