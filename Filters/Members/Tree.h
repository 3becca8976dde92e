// The leaves of a composite input, the same on all ranks, and their grids.
#pragma once

#include "Pieces.h"
#include "ProcessGroup.h"

namespace inclusion {

// A data set, or the partitions of one.
struct Leaf {
  std::string Name;
  std::string Top;  // the name of its top block
  std::string Path; // the names below that, joined by slashes
  size_t TopLevel = 0;
  DataSets Pieces;                     // on this rank; none is empty
  std::vector<vtkDataObject*> Objects; // of the input, from which the pieces come
};

// By their top blocks. An input that is no tree is one leaf.
std::vector<Leaf> LeavesOfCollectively(vtkDataObject* input, const ProcessGroup& group);

} // namespace inclusion
