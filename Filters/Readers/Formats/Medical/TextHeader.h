// What NRRD and MetaImage have in common: a header of lines, and the ways to name data files.
#pragma once

#include <cstdint>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace inclusion::reading {

// Takes lines as any editor saves them, which neither Teem nor MetaIO does.
class TextHeader {
public:
  explicit TextHeader(const std::string& path);

  // Without its end; none at the end of the file.
  std::optional<std::string> NextLine();

  // The files that "name", "LIST" or "name%03d first last step" stands for. A list takes the lines
  // that are left. A pattern without its numbers has `count` files, from 1.
  std::vector<std::string> DataFiles(const std::string& value, int64_t count);

  int64_t Start = 0;  // after any byte order mark
  int64_t Length = 0; // up to the end of the last line

private:
  std::string Beside(const std::string& name) const;

  std::string Path;
  std::ifstream File;
};

} // namespace inclusion::reading
