#include "FileList.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include <glob.h>

namespace inclusion {
namespace {

namespace fs = std::filesystem;

const FileFormat Formats[] = {{".nii", OpenNifti},
                              {".nii.gz", OpenNifti},
                              {".nrrd", OpenNrrd},
                              {".nhdr", OpenNrrd},
                              {".mha", OpenMetaImage},
                              {".mhd", OpenMetaImage},
                              {".vtk", OpenVtk},
                              {".vti", OpenVtk},
                              {".vtr", OpenVtk},
                              {".vts", OpenVtk},
                              {".vtu", OpenVtk},
                              {".vtp", OpenVtk},
                              {".nc", OpenNetCdf, NetCdfVariables},
                              {".nc4", OpenNetCdf, NetCdfVariables},
                              {".cdf", OpenNetCdf, NetCdfVariables},
                              {".grib", OpenGrib, GribVariables},
                              {".grb", OpenGrib, GribVariables},
                              {".grib1", OpenGrib, GribVariables},
                              {".grb1", OpenGrib, GribVariables},
                              {".grib2", OpenGrib, GribVariables},
                              {".grb2", OpenGrib, GribVariables}};

std::string KnownEndings() {
  std::vector<std::string> endings;
  for (const FileFormat& format : Formats)
    endings.emplace_back(format.Ending);
  return Listed(endings, endings.size());
}

const FileFormat* FormatByEnding(const std::string& path) {
  const std::string name = Lowercase(path);
  for (const FileFormat& format : Formats) {
    const std::string ending = format.Ending;
    if (name.size() >= ending.size() &&
        name.compare(name.size() - ending.size(), ending.size(), ending) == 0)
      return &format;
  }
  return nullptr;
}

// Weather files often have no ending.
const FileFormat* FormatOf(const std::string& path) {
  if (const FileFormat* format = FormatByEnding(path))
    return format;
  std::error_code ignored;
  const std::string head = fs::is_regular_file(path, ignored) ? FileHead(path, 4) : "";
  return head == "GRIB"                                                  ? FormatByEnding(".grib")
         : head.rfind("CDF", 0) == 0 && head.size() == 4 && head[3] <= 5 ? FormatByEnding(".nc")
                                                                         : nullptr;
}

bool IsFolder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

void AddIfData(const std::string& path, std::vector<ListedFile>& files) {
  if (const FileFormat* format = FormatOf(path); format && !IsFolder(path))
    files.push_back({path, {}, format});
}

void AddFolder(const std::string& folder, std::vector<ListedFile>& files) {
  const size_t before = files.size();
  std::error_code failure;
  for (const auto& entry : fs::directory_iterator(folder, failure))
    if (entry.path().filename().string().front() != '.')
      AddIfData(entry.path().string(), files);
  if (failure)
    throw Error(Remedy("Check the folder's permissions."), "Cannot list the folder '", folder,
                "': ", failure.message(), ".");
  if (files.size() == before)
    throw Error(Remedy("For members in subfolders, give a pattern such as run*/seg.nii.gz."),
                "The folder '", folder, "' holds no file that the Ensemble Reader knows (",
                KnownEndings(), ").");
}

std::vector<std::string> Matches(const std::string& pattern) {
  glob_t found{};
  glob(pattern.c_str(), GLOB_TILDE | GLOB_BRACE, nullptr, &found);
  std::vector<std::string> matches(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return matches;
}

// A run whose folder lacks the file would otherwise drop out unnoticed.
void RequireFileInEachFolder(const std::string& pattern) {
  const fs::path file = fs::path(pattern).filename();
  if (file.string().find_first_of("*?[{") != std::string::npos)
    return;
  std::error_code ignored;
  for (const std::string& folder : Matches(fs::path(pattern).parent_path().string()))
    if (IsFolder(folder) && !fs::exists(folder / file, ignored))
      throw Error(Remedy("Add the file, or narrow the pattern to leave this member out."),
                  "The folder '", folder, "' matches '", pattern, "' but has no ", file.string(),
                  ".");
}

void AddEntry(const std::string& entry, std::vector<ListedFile>& files) {
  const size_t before = files.size();
  std::error_code ignored;
  if (IsFolder(entry))
    return AddFolder(entry, files);
  if (fs::exists(entry, ignored)) {
    AddIfData(entry, files);
    if (files.size() == before)
      throw Error(Remedy("Open the members with their own reader, and use Group Datasets."),
                  "The file '", entry, "' is of no kind that the Ensemble Reader knows (",
                  KnownEndings(), ").");
    return;
  }
  const std::vector<std::string> matches = Matches(entry);
  for (const std::string& match : matches)
    AddIfData(match, files);
  for (size_t k = 0, found = files.size() - before; found == 0 && k < matches.size(); k++)
    if (IsFolder(matches[k]))
      AddFolder(matches[k], files);
  if (files.size() == before)
    throw Error(Remedy("Check the path or pattern."), "No ensemble file matches '", entry,
                "' (looking from ", fs::current_path(ignored).string(), ").");
  RequireFileInEachFolder(entry);
}

// Digits are padded, so that plain comparison puts numbers in order.
std::string NaturalKey(const std::string& path) {
  std::string key;
  for (size_t at = 0; at < path.size();) {
    const size_t digits = std::min(path.find_first_not_of("0123456789", at), path.size()) - at;
    if (digits > 0 && digits < 24)
      key.append(24 - digits, '0');
    key += Lowercase(path.substr(at, std::max<size_t>(digits, 1)));
    at += std::max<size_t>(digits, 1);
  }
  return key + '\0' + path;
}

// The file's name without its endings; where those repeat, the parts of the path that differ.
void NameMembers(std::vector<ListedFile>& files) {
  std::vector<std::vector<std::string>> parts; // from the file up to the root
  std::set<std::string> stems;
  for (ListedFile& file : files) {
    const fs::path path = fs::absolute(file.Path).lexically_normal();
    file.Name = path.filename().string();
    if (FormatByEnding(file.Name))
      file.Name.resize(file.Name.size() - std::string(file.Format->Ending).size());
    stems.insert(file.Name);
    parts.emplace_back(path.begin(), path.end());
    parts.back().back() = file.Name;
    std::reverse(parts.back().begin(), parts.back().end());
  }
  if (stems.size() == files.size())
    return;
  std::vector<size_t> differing;
  for (size_t depth = parts.front().size(); depth-- > 0;)
    if (std::any_of(parts.begin(), parts.end(), [&](const auto& own) {
          return depth >= own.size() || own[depth] != parts.front()[depth];
        }))
      differing.push_back(depth);
  for (size_t k = 0; k < files.size() && !differing.empty(); k++) {
    fs::path name;
    for (const size_t depth : differing)
      if (depth < parts[k].size())
        name /= parts[k][depth];
    files[k].Name = name.string();
  }
}

} // namespace

std::vector<ListedFile> ListFiles(const std::vector<std::string>& entries) {
  if (entries.empty())
    throw Error(Remedy("Give the ensemble's files, their folder or a pattern."),
                "FileNames is empty.");
  std::vector<ListedFile> found, files;
  for (const std::string& entry : entries)
    AddEntry(entry, found);
  std::vector<std::pair<std::string, size_t>> order;
  order.reserve(found.size());
  for (const ListedFile& file : found)
    order.emplace_back(NaturalKey(file.Path), order.size());
  std::sort(order.begin(), order.end());
  files.reserve(order.size());
  for (const auto& entry : order)
    files.push_back(found[entry.second]);
  NameMembers(files);
  return files;
}

std::vector<std::string> FilesAlike(const std::vector<std::string>& entries) {
  std::vector<std::string> paths;
  std::error_code ignored;
  const fs::path folder = entries.empty() ? "" : fs::path(entries.front()).parent_path();
  const FileFormat* format = entries.empty() ? nullptr : FormatByEnding(entries.front());
  for (const std::string& entry : entries)
    if (!fs::is_regular_file(entry, ignored) || fs::path(entry).parent_path() != folder ||
        FormatByEnding(entry) != format)
      return paths;
  for (const auto& file : fs::directory_iterator(format ? folder : "", ignored))
    if (file.path().filename().string().front() != '.' &&
        FormatByEnding(file.path().string()) == format && file.is_regular_file(ignored))
      paths.push_back(file.path().string());
  return paths;
}

} // namespace inclusion
