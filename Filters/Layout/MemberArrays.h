// Which array holds each member's values.
#pragma once

#include "Members.h"

namespace inclusion {

// Sets OnCells and each member's Array; with FromArrays, makes a member of each. Collective.
void ChooseArrays(MemberList& list, const MemberSettings& settings, const Team& team);

} // namespace inclusion
