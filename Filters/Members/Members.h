// The one place that turns an input of any layout into a list of members.
#pragma once

#include "DataSets.h"
#include "MemberChoice.h"
#include "ProcessGroup.h"

namespace inclusion {

// A block of a member, which has the same ones on all ranks.
struct Part {
  std::string Path;
  DataSets Pieces;
};

struct Member {
  std::string Name;
  DataSets Pieces;   // those of its parts on this rank; none is empty
  std::string Array; // the one that holds its values
  std::vector<Part> Parts;
  std::vector<vtkDataObject*> Objects; // its leaves in the input, whether they count or not
};

struct MemberList {
  std::vector<Member> Members; // the same count and names on every rank
  bool OnCells = false;
  int Component = 0;                 // or Magnitude
  bool StartsWithBackground = false; // the array is a softmax, and component 0 is not the shape
  bool FromArrays = false;
  bool MayBeParts = false; // the members are nested blocks that were not told from parts
  std::vector<std::string> Warnings;
};

// For Time Steps, the input is one member.
MemberList FindMembersCollectively(vtkDataObject* input, const MemberChoice& settings,
                                   const ProcessGroup& group);

// Says that each top block was taken for a member, although that was not certain.
std::string TopBlocksWarning(const MemberList& list);

// Whether each block is a member, as against the input being one data set.
bool HasMemberBlocks(vtkDataObject* input, const MemberChoice& settings);

} // namespace inclusion
