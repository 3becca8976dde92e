// From the names, folders and patterns that a user gives to files, formats and member names.
#pragma once

#include "MemberFile.h"

namespace inclusion {

struct FileFormat {
  const char* Ending;
  Opener Open;
  std::vector<std::string> (*Variables)(const std::string& path);
};

struct ListedFile {
  std::string Path, Name;
  const FileFormat* Format;
};

// In natural order: m2 before m10. Throws if an entry gives no file.
std::vector<ListedFile> ListFiles(const std::vector<std::string>& entries);

// If the entries are files of one folder and one format: all such files there. Else none.
std::vector<std::string> FilesAlike(const std::vector<std::string>& entries);

} // namespace inclusion
