// The one place that turns an input of any layout into a list of members.
#pragma once

#include "DataSets.h"
#include "Settings.h"
#include "Team.h"

namespace inclusion {

struct Member {
  std::string Name;
  DataSets Pieces;   // on this rank; none is empty
  std::string Array; // the one that holds its values
};

struct MemberList {
  std::vector<Member> Members; // the same count and names on every rank
  bool OnCells = false;
  bool SplitByMember = false; // each rank has whole members, not pieces of all
  bool FromArrays = false;
};

// For Time Steps, the input is one member. Collective.
MemberList FindMembers(vtkDataObject* input, const MemberSettings& settings, const Team& team);

// Whether each block is a member, as against the input being one data set.
bool HasMemberBlocks(vtkDataObject* input, const MemberSettings& settings);

} // namespace inclusion
