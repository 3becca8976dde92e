// The core's findings as ParaView's messages.
#pragma once

#include "Error.h"
#include "Members.h"
#include "idepth_boxplot.h"

namespace inclusion {

// With ParaView's own remedy, where it has a better one. `list` holds the members in memory.
Error Worded(const idepth_finding& finding, const MemberList& list);

} // namespace inclusion
