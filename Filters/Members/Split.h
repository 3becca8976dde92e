// Moves members between MPI ranks.
#pragma once

#include "Members.h"

namespace inclusion {

// Sends each member's pieces, with the arrays that are needed, to one of the ranks that have some.
void GatherMembersCollectively(MemberList& list, const MemberChoice& settings,
                               const ProcessGroup& group);

} // namespace inclusion
