// Which parts of each member count. All of these leave the members' Pieces up to date.
#pragma once

#include "Members.h"

namespace inclusion {

// That of its highest cells.
int DimensionOf(vtkDataSet* piece);

// A name is a part's, that of a block above it, or a path of such. With none, all parts stay.
void KeepNamedParts(std::vector<Member>& members, const std::vector<std::string>& names);

// In each member, the parts of which some piece has the highest merit.
void KeepBestPartsCollectively(std::vector<Member>& members, const ProcessGroup& group,
                               const std::function<int(vtkDataSet*)>& merit);

std::vector<std::string> PartNamesOf(const Member& member);

} // namespace inclusion
