// What the reader and a worker say to each other. The reader sends a Task; the worker answers with
// a Reply and its data, as often as it needs, and ends with Done or a failure.
#pragma once

#include "Channel.h"
#include "Format.h"
#include "Packing.h"

namespace inclusion::reading {

struct Task {
  enum Kind { Greet, List, WarmUp, Load } Is = Greet;
  size_t Format = 0; // its row
  std::string Path;
  std::vector<std::string> Keys;
  std::vector<LoadRequest> Requests;

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Is, s.Format, s.Path, s.Keys, s.Requests);
  }
};

enum class Reply : char {
  Pulse,
  Result,  // then the build's stamp, the Contents, or the next blocks
  Done,    // the file is closed again
  Failure, // then the remedy and the cause
  OutOfMemory
};

// Differs between versions of the source, whose bytes need not mean the same.
std::string BuildStamp();

void PutBlocks(Channel& channel, const Blocks& blocks);
Blocks TakeBlocks(Channel& channel);

} // namespace inclusion::reading
