// The files of an ensemble with their records, which are kept for as long as a file stays the same.
// Nothing here is collective.
#pragma once

#include "Atlas.h"

namespace inclusion::reading {

class Catalog {
public:
  explicit Catalog(vtkAlgorithm* reader) : Access(reader) {}

  // Lists the files, and assembles them. Throws, and then has no ensemble.
  void Open(FileList files, const ReadOptions& options, int threads);

  // Equal for catalogs that have found the same files, members and times.
  size_t Fingerprint() const;

  void Close() {
    this->Maps.reset();
    this->Ensemble.reset();
  }
  void ForgetFiles() { this->Known.clear(); }

  struct Placement {
    bool AlignAxes; // see Aligned
    bool Displaced; // see LoadRequest
  };

  // Members [first, end) at one time step.
  std::vector<Blocks> Read(size_t first, size_t end, size_t step, Placement placement, int threads);

  size_t FileCount() const { return this->Found ? this->Found->Files.size() : 0; }

  std::optional<Assembly> Ensemble;
  Choices Offered;
  int Listings = 0; // of files, so far

private:
  using Index = std::map<std::string, std::shared_ptr<const Contents>>; // by path, stamp and keys

  // Those that may name other files, or the rest. Adds them to `listed`.
  void ListFiles(bool owners, const std::vector<std::string>& keys, int threads, Index& listed);

  std::optional<ListedFile> ListMeshes(const std::string& path, Index& listed);

  FileAccess Access;
  std::optional<Atlas> Maps;
  std::optional<FileList> Found;
  Index Known;
};

} // namespace inclusion::reading
