// The files of an ensemble with their headers read: its members, times and size.
#pragma once

#include "FileList.h"

#include <functional>

class vtkAlgorithm;

namespace inclusion {

// Errors name the file. Nothing here is collective: each rank reads all headers.
class Catalog {
public:
  // `variables` gets those of the first file, even if opening then fails.
  Catalog(vtkAlgorithm* reader, const std::vector<std::string>& entries, ReadOptions options,
          std::vector<std::string>& variables);

  // Members [first, end) at one time step; see Aligned for `alignAxes`.
  DataSets Read(int64_t first, int64_t end, size_t step, bool alignAxes, int threads) const;

  // Empty if the files' times have no units.
  std::string ValidTime(size_t step) const;

  size_t FileCount() const { return this->Files.size(); }

  double Bytes(int64_t first, int64_t end) const;

  std::vector<std::string> Names;
  std::vector<double> Times;

private:
  struct Part {
    size_t File;
    int64_t First, Count; // within the file
  };

  std::vector<Part> PartsOf(int64_t first, int64_t end) const;
  void ForEachPart(const std::vector<Part>& parts, int threads, bool fragile,
                   const std::function<void(int64_t)>& work) const;
  void Combine();

  vtkAlgorithm* Reader;
  std::vector<ListedFile> Listing;
  std::vector<std::unique_ptr<MemberFile>> Files;
  std::vector<int64_t> FirstMember{0}; // of each file, then the total
};

} // namespace inclusion
