// From the names, folders and patterns that a user gives to files, formats and member names.
#pragma once

#include "Format.h"

#include <set>

namespace inclusion::reading {

// The place of a file in a run that is a numbered series.
struct StepOfRun {
  std::shared_ptr<const std::string> Run; // its name; null if the file is no step
  std::shared_ptr<const Coordinate> Times;
  int64_t Index = 0;
  std::string Block; // if the run has several series
};

struct ListedFile {
  std::string Path, FullPath; // as the user knows it, and as a worker can find it
  std::string Stem;           // the path without its ending
  const Format* Kind;
  bool Asked = false; // by its name or its ending, and not just by its folder
  std::string Name;
  StepOfRun Step;
  std::shared_ptr<const Contents> Holds; // once it has been listed

  Error Unreadable(const Remedy& remedy, const std::string& cause) const {
    return Error(remedy, "Cannot read '", this->Path, "': ", cause);
  }
};

struct FileList {
  // Throws if an entry gives no file.
  explicit FileList(const std::vector<std::string>& entries);

  // For other ranks, before anything has been listed.
  std::string AsBytes() const;
  static FileList FromBytes(std::string bytes);

  // Without a word if the warning is empty.
  void LeaveOut(const std::function<bool(const ListedFile&)>& condition,
                const std::string& warning);

  // Drops what the files that have been listed name as their own.
  void LeaveOutParts();

  // Names the files, and warns of what was passed over.
  void Finish();

  std::vector<ListedFile> Files; // each once, in natural order: m2 before m10
  std::set<std::string>
      PassedOver; // what a folder or pattern has beside them, and could be a member
  std::vector<std::string> Warnings;

private:
  FileList() = default;
};

// If the entries are files of one folder and one format: all such files there. Else none.
std::vector<std::string> FilesAlike(const std::vector<std::string>& entries);

} // namespace inclusion::reading
