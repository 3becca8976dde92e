#include "Members.h"

#include "Error.h"
#include "FieldArrays.h"
#include "MemberArrays.h"
#include "Nesting.h"
#include "Parts.h"

#include <unordered_map>
#include <unordered_set>

namespace inclusion {
namespace {

void AddPart(Member& member, const std::string& path, Leaf& leaf) {
  member.Parts.push_back({path, std::move(leaf.Pieces)});
  member.Objects.insert(member.Objects.end(), leaf.Objects.begin(), leaf.Objects.end());
}

std::vector<Member> TopBlocksOf(std::vector<Leaf>& leaves) {
  std::vector<Member> members(leaves.back().TopLevel + 1);
  for (Leaf& leaf : leaves) {
    members[leaf.TopLevel].Name = leaf.Top;
    AddPart(members[leaf.TopLevel], leaf.Path, leaf);
  }
  return members;
}

// A name that several have gets that of its top block.
std::vector<Member> EachLeafOf(std::vector<Leaf>& leaves) {
  std::unordered_map<std::string, int> uses;
  for (const Leaf& leaf : leaves)
    uses[leaf.Name]++;
  std::vector<Member> members;
  members.reserve(leaves.size());
  for (Leaf& leaf : leaves) {
    const bool qualifies =
        uses[leaf.Name] > 1 && !leaf.Name.empty() && !leaf.Top.empty() && leaf.Top != leaf.Name;
    members.push_back({qualifies ? Text(leaf.Top, "/", leaf.Name) : leaf.Name});
    AddPart(members.back(), leaf.Path, leaf);
  }
  return members;
}

Member WholeOf(std::vector<Leaf>& leaves) {
  Member whole{"input"};
  const bool namesTops = !leaves.empty() && leaves.back().TopLevel > 0;
  for (Leaf& leaf : leaves)
    AddPart(whole,
            !namesTops || leaf.Top.empty() ? leaf.Path
            : leaf.Path.empty()            ? leaf.Top
                                           : Text(leaf.Top, "/", leaf.Path),
            leaf);
  return whole;
}

void NameUniquely(std::vector<Member>& members) {
  std::unordered_map<std::string, int> copies;
  std::unordered_set<std::string> taken;
  for (size_t k = 0; k < members.size(); k++) {
    std::string& name = members[k].Name;
    if (name.empty())
      name = "Member " + std::to_string(k);
    for (const std::string base = name; !taken.insert(name).second;)
      name = Text(base, " (", ++copies[base] + 1, ")");
  }
}

void FindMemberBlocksCollectively(vtkDataObject* input, std::vector<Leaf>& leaves,
                                  const MemberChoice& settings, const ProcessGroup& group,
                                  MemberList& list) {
  if (!input->IsA("vtkMultiBlockDataSet") && !input->IsA("vtkPartitionedDataSetCollection"))
    throw Error(
        Remedy("Group the members with Group Datasets, or set Members to Arrays or Time Steps."),
        "Members is ", settings.Members == TopBlocksLayout ? "Top " : "",
        "Blocks, but the input is one data set.");
  if (leaves.empty())
    throw Error(Remedy("Open the members with the Ensemble Reader. Group Datasets leaves out what "
                       "it cannot hold, such as Exodus runs and AMR."),
                "The input has no members.");
  const bool automatic = settings.Members == AutomaticLayout;
  const bool told = settings.Members == TopBlocksLayout ||
                    (automatic && (!settings.BlockNames.empty() ||
                                   group.CollectiveAny(HasField(input, RunsMarker))));
  const Nesting nesting = told ? Nesting::Parts : NestingOfCollectively(leaves, group);
  const bool guessed = automatic && nesting == Nesting::LikelyParts;
  list.Members = nesting == Nesting::Parts || guessed ? TopBlocksOf(leaves) : EachLeafOf(leaves);
  NameUniquely(list.Members);
  list.MayBeParts = automatic && nesting == Nesting::Alike;
  if (guessed)
    list.Warnings.push_back(TopBlocksWarning(list));
  if (automatic && nesting == Nesting::LikelyGroups)
    list.Warnings.push_back(Text("Set Members to Blocks or Top Blocks to say which is meant. Each "
                                 "of the ",
                                 list.Members.size(), " nested blocks is taken for a member."));
}

} // namespace

std::string TopBlocksWarning(const MemberList& list) {
  const Member& first = list.Members.front();
  return Text("Set Members to Top Blocks or Blocks to say which is meant. Each of the ",
              list.Members.size(), " top blocks, such as '", first.Name,
              "', is taken for a member, and the blocks within it for its parts.");
}

bool HasMemberBlocks(vtkDataObject* input, const MemberChoice& settings) {
  return settings.Members == BlocksLayout || settings.Members == TopBlocksLayout ||
         (settings.Members == AutomaticLayout && input && input->IsA("vtkDataObjectTree") &&
          !input->IsA("vtkPartitionedDataSet") && !input->IsA("vtkUniformGridAMR"));
}

MemberList FindMembersCollectively(vtkDataObject* input, const MemberChoice& settings,
                                   const ProcessGroup& group) {
  if (group.CollectiveAny(HasField(input, FailureMarker)))
    throw QuietStop();
  MemberList list;
  std::vector<Leaf> leaves = LeavesOfCollectively(input, group);
  if (HasMemberBlocks(input, settings)) {
    FindMemberBlocksCollectively(input, leaves, settings, group, list);
  } else {
    list.FromArrays = settings.Members != TimeStepsLayout;
    list.Members = {WholeOf(leaves)};
  }
  if (settings.OnlyFirstMember)
    list.Members.resize(1);
  KeepNamedParts(list.Members, settings.BlockNames);
  ChooseArraysCollectively(list, settings, group);
  return list;
}

} // namespace inclusion
