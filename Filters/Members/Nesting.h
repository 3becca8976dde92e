// Nested blocks are either groups of members, or the parts of one member, as in an Exodus file.
#pragma once

#include "Tree.h"

namespace inclusion {

enum class Nesting {
  None,
  Parts,
  LikelyParts,  // they cover other places, but not the same in each top block
  LikelyGroups, // as much, but they look like crops of one volume
  Alike         // they cover the same place: groups, unless their grids then differ
};

Nesting NestingOfCollectively(const std::vector<Leaf>& leaves, const ProcessGroup& group);

} // namespace inclusion
