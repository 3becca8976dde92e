// A run that one of ParaView's readers reads: see SolverReaders.h.
#pragma once

#include "Format.h"

namespace inclusion::reading {

struct SolverRun {
  const char* Format;                          // as users call it
  const char* Symbol;                          // of its NewSolverReader
  std::vector<std::vector<std::string>> Files; // for the start and each restart, its pieces
  std::string Folder;                          // if the reader needs it

  // `parts` are the other files of the run, and `bytes` is about what one step takes; by default,
  // its share of all the files.
  Contents List(std::vector<std::string> parts, double bytes = 0) const;

  std::unique_ptr<Loader> Open() const;
};

} // namespace inclusion::reading
