// VTK's files that name other files. VTK's own readers for them pass over a file that is missing,
// and read the others with a parser that cannot be replaced (PromptXmlParser.h).
#pragma once

#include <cmath>
#include <string>
#include <vector>

namespace inclusion::reading {

struct VtkIndex {
  explicit VtkIndex(const std::string& path);

  struct Entry {
    std::string File;
    size_t Top = 0;
    std::string Block; // the path below its top block; the pieces of a block share it
    size_t Step = 0;
    int Level = 0; // of refinement
  };
  std::vector<Entry> Entries;
  std::vector<std::string> Tops; // their names, each once
  std::vector<double> Times;     // ascending; none unless it is a series
  std::string Caveat;
};

} // namespace inclusion::reading
