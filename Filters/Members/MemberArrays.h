// Which array holds each member's values.
#pragma once

#include "Members.h"

namespace inclusion {

// Sets OnCells and each member's Array; with FromArrays, makes a member of each.
void ChooseArraysCollectively(MemberList& list, const MemberChoice& settings,
                              const ProcessGroup& group);

} // namespace inclusion
