// One file of an ensemble, of any format, with its header read.
#pragma once

#include "DataSets.h"
#include "Error.h"

#include <memory>
#include <vector>

namespace inclusion {

struct ReadOptions {
  std::string MemberDimension;        // empty: detect
  std::vector<std::string> Variables; // empty: the first, and all that are laid out like it
  int Level = -1;                     // an index; -1: all, as a volume
  bool OnlyFile = false;              // then it must hold all the members
};

// Errors say what is wrong and what to do; the reader adds the file's name.
class MemberFile {
public:
  virtual ~MemberFile() = default;

  // May run on several threads at once.
  virtual DataSets Read(int64_t first, int64_t count, size_t step) = 0;

  std::vector<std::string> Names{""}; // of its members; a lone member is named after the file
  std::vector<double> Times;
  std::string TimeUnits, Calendar;
  double BytesEach = 0;
  bool Sequential = false; // reading a member passes over those before it
  bool Fragile = true;     // damaged values can crash the library that reads them
};

// Says that the file is damaged, and how.
struct Damaged : Error {
  template <typename... Parts>
  explicit Damaged(const Parts&... parts)
      : Error(Remedy("Copy or write the file again: it is truncated or damaged."), parts..., ".") {}
};

// Throws if a header claims more members than the limit.
void RequireMemberCount(double count);

std::string Lowercase(std::string text);

// Up to `count` bytes from the start of a file.
std::string FileHead(const std::string& path, size_t count);

using Opener = std::unique_ptr<MemberFile> (*)(const std::string& path, const ReadOptions& options);
std::unique_ptr<MemberFile> OpenNifti(const std::string& path, const ReadOptions& options);
std::unique_ptr<MemberFile> OpenNrrd(const std::string& path, const ReadOptions& options);
std::unique_ptr<MemberFile> OpenMetaImage(const std::string& path, const ReadOptions& options);
std::unique_ptr<MemberFile> OpenVtk(const std::string& path, const ReadOptions& options);
std::unique_ptr<MemberFile> OpenNetCdf(const std::string& path, const ReadOptions& options);
std::unique_ptr<MemberFile> OpenGrib(const std::string& path, const ReadOptions& options);

// The variables to choose from.
std::vector<std::string> NetCdfVariables(const std::string& path);
std::vector<std::string> GribVariables(const std::string& path);

} // namespace inclusion
