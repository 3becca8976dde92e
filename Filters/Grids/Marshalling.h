// Data sets as bytes, for the reader's workers and for other MPI ranks. VTK's own marshalling goes
// through its legacy file format. That swaps and copies every value, drops an image's direction and
// the degrees of curved cells, and fails above 2 GiB.
#pragma once

#include "DataSets.h"
#include "Packing.h"
#include "ProcessGroup.h"

namespace inclusion {

void PutDataSets(ByteChannel& channel, const DataSets& pieces);
DataSets TakeDataSets(ByteChannel& channel);

// All ranks get the pieces of one.
void BroadcastCollectively(DataSets& pieces, int source, const ProcessGroup& group);

// The target gets those of the source; the other ranks' stay.
void SendCollectively(DataSets& pieces, int source, int target, const ProcessGroup& group);

} // namespace inclusion
