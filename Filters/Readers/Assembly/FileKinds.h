// What a file is, from its name and its first bytes.
#pragma once

#include "FormatTable.h"

namespace inclusion::reading {

struct KnownEnding {
  const Format* Kind = nullptr;
  std::string Ending;
  std::string Stem; // the path without it, and without what numbers the files of a run
};

KnownEnding FormatByEnding(const std::string& path);

// Null if it has none.
const Format* FormatOf(const std::string& path);

// Null unless the folder is one run.
const Format* FormatOfFolder(const std::string& folder);

// Notes, scripts and indexes, which lie beside the members of many ensembles.
bool IsSideFile(const std::string& path);

// For messages.
std::string KnownFormats();

} // namespace inclusion::reading
