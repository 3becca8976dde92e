// What a format provides: a list of a file's records, and their values. Its errors say what is
// wrong and what to do; the caller adds the file's name.
#pragma once

#include "DataSets.h"
#include "Error.h"
#include "Paths.h"
#include "Records.h"

#include <functional>
#include <memory>

namespace inclusion::reading {

struct ListRequest {
  std::string Path;
  // The names that the user has spoken of. A record lists each that it has as a coordinate.
  std::vector<std::string> Keys;
  // A long listing calls it after each step, to show that it moves. It throws to abort.
  std::function<void()> Pulse;
};

// A member, or values for one, as named blocks. A lone grid is one block without a name.
struct Block {
  std::string Name; // a path, if the file nests them
  DataSets Pieces;  // none is empty
};
using Blocks = std::vector<Block>;

inline Blocks WholeGrid(const vtkSmartPointer<vtkDataSet>& grid) {
  return {{{}, {grid}}};
}

inline std::string BlockPath(const std::string& outer, const std::string& inner) {
  return outer.empty() || inner.empty() ? outer + inner : outer + "/" + inner;
}

// An open file. One thread uses it at a time.
class Loader {
public:
  virtual ~Loader() = default;

  // A whole data set; or for a variable NewValues, in the order of its MapGrid and the levels asked
  // for, or of its chart.
  virtual Blocks Load(const LoadRequest& request) = 0;
};

using ListFunction = Contents(const ListRequest& request);
using OpenFunction = std::unique_ptr<Loader>(const std::string& path);
using BaseFunction = std::string(const std::string& path);

// What one file stands for.
enum class Scope {
  Values, // volumes or maps
  Loose,  // a picture or an array, as also lie beside the members of other formats
  Grid,   // a simulation's grid, which may be one step of a run
  Pieces, // as much, in the files that it names
  Run     // with its blocks and times, perhaps in further files
};

// What damage can make a library crash or hang in, and is therefore done by a worker process.
enum class Fragile { Nothing, Listing, Loading, Both };

// A row of FormatTable.cxx.
struct Format {
  std::string Name;
  std::vector<std::string> Endings;    // in lower case
  std::vector<std::string> Signatures; // how its files start
  ListFunction* List;
  OpenFunction* Open;
  Fragile Risk = Fragile::Nothing;
  Scope Is = Scope::Values;
  bool Sequential = false;          // loading a part passes over those before it
  bool NeedsNoEnding = false;       // its signature is enough
  const char* Noun = "field";       // for a record
  BaseFunction* BaseOf = nullptr;   // a path without what numbers the files of one run
  const char* FolderMark = nullptr; // a folder with this is a run, and the run's file may be empty
  bool (*IsPair)(const std::string& path) = nullptr; // its files come in pairs: whether this does

  bool HoldsValues() const { return Is == Scope::Values || Is == Scope::Loose; }
  bool ListsInWorker() const { return Risk == Fragile::Listing || Risk == Fragile::Both; }
  bool LoadsInWorker() const { return Risk == Fragile::Loading || Risk == Fragile::Both; }
};

// Says that the file is damaged, and how.
struct Damaged : Error {
  template <typename... Parts>
  explicit Damaged(const Parts&... parts)
      : Error(Remedy("Copy or write the file again: it is truncated or damaged."), parts..., ".") {}
};

struct Changed : Error {
  Changed() : Error(Remedy("Use Reload Files."), "it has changed since it was opened.") {}
};

// Throws if a header claims more members than the limit.
void RequireMemberCount(double count);

// 0, 1, ...
std::vector<double> Indices(size_t count);

// NaN unless all of the text is a number.
double NumberIn(const std::string& text);

std::string Lowercase(std::string text);

std::string Trimmed(std::string text, const char* blanks = " \t");

// Up to `count` bytes from the start of a file.
std::string FileHead(const std::string& path, size_t count);

} // namespace inclusion::reading
