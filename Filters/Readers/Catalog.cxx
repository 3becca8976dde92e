#include "Catalog.h"

#include "Blocks.h"
#include "Calendar.h"
#include "Complaints.h"
#include "GridMatch.h"
#include "ImageAxes.h"
#include "Parallel.h"
#include "Ranges.h"
#include "Scouts.h"
#include "Team.h"

#include <vtkImageData.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include <unistd.h>

namespace inclusion {
namespace {

double ReadableSize(const std::string& path) {
  std::error_code failure;
  if (access(path.c_str(), R_OK) != 0)
    throw Error(Remedy("Check that the file exists and may be read."), std::strerror(errno), ".");
  const auto size = std::filesystem::file_size(path, failure);
  if (failure)
    throw Error(Remedy("Give the file itself."), "it is not a regular file.");
  if (size == 0)
    throw Damaged("it is empty");
  return static_cast<double>(size);
}

std::string TimeAxis(const MemberFile& file) {
  return file.Times.empty() ? "no time" : Text(Listed(file.Times, 6), " ", file.TimeUnits);
}

// One mesh for all members saves memory, and spares the filters from comparing them.
void ShareGeometry(const DataSets& members) {
  for (size_t k = 1; k < members.size(); k++)
    if (members[k]->IsA("vtkPointSet") && GridDifference(members[0], members[k], 0).empty())
      members[k]->CopyStructure(members[0]);
}

} // namespace

Catalog::Catalog(vtkAlgorithm* reader, const std::vector<std::string>& entries, ReadOptions options,
                 std::vector<std::string>& variables)
    : Reader(reader), Listing(ListFiles(entries)), Files(this->Listing.size()) {
  options.OnlyFile = this->Listing.size() == 1;
  std::vector<Part> parts;
  bool fragile = false;
  for (const ListedFile& file : this->Listing) {
    parts.push_back({parts.size(), 0, 0});
    fragile = fragile || (file.Format->Open != OpenNifti && file.Format->Open != OpenVtk);
  }
  this->ForEachPart(parts, Team::Alone().ShareNode().Threads, fragile, [&](int64_t k) {
    const ListedFile& file = this->Listing[k];
    if (k == 0 && file.Format->Variables)
      variables = file.Format->Variables(file.Path);
    this->Files[k] = file.Format->Open(file.Path, options);
  });
  this->Combine();
}

void Catalog::Combine() {
  const MemberFile& first = *this->Files.front();
  for (size_t k = 0; k < this->Files.size(); k++) {
    const MemberFile& file = *this->Files[k];
    if (file.Times != first.Times || file.TimeUnits != first.TimeUnits)
      throw Error(
          Remedy("Give the members the same times, for example with cdo seltimestep and settaxis."),
          "The time axis of '", this->Listing[k].Path, "' (", TimeAxis(file),
          ") differs from that of '", this->Listing[0].Path, "' (", TimeAxis(first), ").");
    if (this->Names.size() + file.Names.size() > MostMembers)
      throw Error(Remedy("Split the ensemble."), "With '", this->Listing[k].Path,
                  "' it passes the limit of ", MostMembers, " members.");
    const std::string& own = this->Listing[k].Name;
    for (const std::string& name : file.Names)
      this->Names.push_back(file.Names.size() == 1    ? own
                            : this->Files.size() == 1 ? name
                                                      : Text(own, "/", name));
    this->FirstMember.push_back(static_cast<int64_t>(this->Names.size()));
  }
  this->Times = first.Times;
}

// A file of many members is cut up, so that progress can be shown.
std::vector<Catalog::Part> Catalog::PartsOf(int64_t first, int64_t end) const {
  std::vector<Part> parts;
  const int64_t most = 1 + (end - first) / 20;
  while (first < end) {
    const size_t file =
        std::upper_bound(this->FirstMember.begin(), this->FirstMember.end(), first) -
        this->FirstMember.begin() - 1;
    const int64_t count = std::min(most, std::min(end, this->FirstMember[file + 1]) - first);
    parts.push_back({file, first - this->FirstMember[file], count});
    first += count;
  }
  return parts;
}

std::string Catalog::ValidTime(size_t step) const {
  const MemberFile& first = *this->Files.front();
  return first.TimeUnits.empty() ? "" : DateOf(this->Times[step], first.TimeUnits, first.Calendar);
}

double Catalog::Bytes(int64_t first, int64_t end) const {
  double bytes = 0;
  for (const Part& part : this->PartsOf(first, end))
    bytes += static_cast<double>(part.Count) * this->Files[part.File]->BytesEach;
  return bytes;
}

void Catalog::ForEachPart(const std::vector<Part>& parts, int threads, bool fragile,
                          const std::function<void(int64_t)>& work) const {
  const auto count = static_cast<int64_t>(parts.size());
  const MessageTrap trap;
  // Some MPI networks do not survive a fork.
  Scouts scouts(count, fragile && Team().Size() == 1 ? threads : 0, work);
  const auto guarded = [&](int64_t k) {
    const Part& part = parts[k];
    const std::string& path = this->Listing[part.File].Path;
    try {
      scouts.Await(k, ReadableSize(path) + (part.Count > 0 ? static_cast<double>(part.Count) *
                                                                 this->Files[part.File]->BytesEach
                                                           : 0));
      work(k);
    } catch (const std::bad_alloc&) {
      throw Error(Remedy("Turn on MembersAsTimeSteps; or, if the file is small, write it again."),
                  "Cannot read '", path, "': it needs more memory than is free.");
    } catch (const Error& error) {
      throw Error(error.Advice, "Cannot read '", path, "': ", error.Cause);
    } catch (const std::exception& error) {
      throw Damaged("Cannot read '", path, "': ", error.what());
    }
  };
  ForEachInParallel(count, threads, guarded, this->Reader);
}

DataSets Catalog::Read(int64_t first, int64_t end, size_t step, bool alignAxes, int threads) const {
  const std::vector<Part> parts = this->PartsOf(first, end);
  const bool fragile = std::any_of(parts.begin(), parts.end(), [&](const Part& part) {
    return this->Files[part.File]->Fragile;
  });
  const bool inOrder = this->Files.size() == 1 && this->Files.front()->Sequential;
  DataSets members(end - first);
  this->ForEachPart(parts, inOrder ? 1 : threads, fragile, [&](int64_t k) {
    const Part& part = parts[k];
    const DataSets read = this->Files[part.File]->Read(part.First, part.Count, step);

    std::copy(read.begin(), read.end(),
              members.begin() + (this->FirstMember[part.File] + part.First - first));
  });
  if (alignAxes)
    ForEachInParallel(end - first, threads, [&](int64_t k) { members[k] = Aligned(members[k]); });
  // Done here, the filters need no copy of a member whose axes are flipped.
  for (size_t k = 1; k < members.size(); k++)
    if (members[k]->IsA("vtkImageData") &&
        !GridDifference(members[0], members[k], CellTolerance).empty())
      if (const auto reordered = Reoriented(members[0], members[k]))
        members[k] = reordered;
  ForEachInParallel(end - first, threads, [&](int64_t k) { RecordRanges(members[k]); });
  ShareGeometry(members);
  return members;
}

} // namespace inclusion
