// The properties that say what the members of an input are.
#pragma once

#include <string>
#include <tuple>
#include <vector>

namespace inclusion {

enum MemberLayout { AutomaticLayout, BlocksLayout, ArraysLayout, TimeStepsLayout, TopBlocksLayout };
constexpr int Magnitude = -1; // as a component

struct ArrayChoice {
  std::string Name; // empty: the active or first array
  bool OnCells = false;
};

struct MemberChoice {
  int Members = AutomaticLayout;
  ArrayChoice Scalars, WeightArray;
  int Component = 0;
  bool ComponentIsGiven = false;
  std::vector<std::string> MemberArrays, BlockNames;
  bool OnlyFirstMember = false; // no property: for a survey

  auto Key() const {
    return std::tie(Members, Scalars.Name, Scalars.OnCells, WeightArray.Name, WeightArray.OnCells,
                    Component, MemberArrays, BlockNames);
  }
};

} // namespace inclusion
