#include "Protocol.h"

#include "Marshalling.h"
#include "SourceDigest.h"

namespace inclusion::reading {

std::string BuildStamp() {
  return SOURCE_DIGEST;
}

void PutBlocks(Channel& channel, const Blocks& blocks) {
  Put(channel, blocks.size());
  for (const Block& block : blocks) {
    Put(channel, block.Name);
    PutDataSets(channel, block.Pieces);
  }
}

Blocks TakeBlocks(Channel& channel) {
  Blocks blocks(Take<size_t>(channel));
  for (Block& block : blocks) {
    block.Name = Take<std::string>(channel);
    block.Pieces = TakeDataSets(channel);
  }
  return blocks;
}

} // namespace inclusion::reading
