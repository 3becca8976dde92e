#include "FileList.h"

#include "Converters.h"
#include "FileKinds.h"
#include "MemberNames.h"
#include "Packing.h"
#include "System.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

namespace inclusion::reading {
namespace {

namespace fs = std::filesystem;

bool IsHidden(const fs::path& path) {
  return path.filename().string().rfind('.', 0) == 0;
}

bool HasWildcard(const std::string& pattern) {
  return pattern.find_first_of("*?[") != std::string::npos;
}

bool HoldsData(const std::string& folder, bool onlyGrids = false) {
  std::error_code ignored;
  const fs::directory_iterator entries(folder, ignored);
  return std::any_of(begin(entries), end(entries), [&](const auto& entry) {
    const Format* format = IsHidden(entry.path()) ? nullptr : FormatOf(entry.path().string());
    return format && format->Is != Scope::Loose && !(onlyGrids && format->HoldsValues());
  });
}

// Throws if one of these files, none of which is read, has a converter.
void RefuseForeign(const std::vector<std::string>& paths) {
  for (const std::string& path : paths)
    if (const auto foreign = ForeignKindOf(path))
      throw Error(foreign->Advice, "The file '", path, "' is ", foreign->Is,
                  ", which the Ensemble Reader does not read.");
}

void AddIfData(const std::string& path, FileList& list) {
  const bool folder = IsFolder(path);
  if (const Format* format = folder ? FormatOfFolder(path) : FormatOf(path))
    list.Files.push_back({path,
                          FullPathOf(folder ? fs::path(path) / format->FolderMark : fs::path(path)),
                          folder ? path : FormatByEnding(path).Stem, format, folder});
  else if (folder ? HoldsData(path) : !IsSideFile(path))
    list.PassedOver.insert(path);
}

void AddFolder(const std::string& folder, FileList& list, bool isRun = false);

// Files; or, without any, the folders among them. `isRun` says which of those are to be entered.
void AddFound(const std::vector<std::string>& paths, FileList& list,
              const std::function<bool(const std::string&)>& isRun) {
  const size_t before = list.Files.size();
  for (const std::string& path : paths)
    AddIfData(path, list);
  if (std::any_of(list.Files.begin() + static_cast<ptrdiff_t>(before), list.Files.end(),
                  [](const ListedFile& file) {
                    return !IsFolder(file.Path) && file.Kind->Is != Scope::Loose;
                  }))
    return;
  const bool hasLoose =
      std::any_of(list.Files.begin() + static_cast<ptrdiff_t>(before), list.Files.end(),
                  [](const ListedFile& file) { return file.Kind->Is == Scope::Loose; });
  std::vector<std::string> others;
  for (const std::string& path : paths)
    if (!IsFolder(path) || FormatOfFolder(path))
      continue;
    else if (isRun(path) && (!hasLoose || HoldsData(path)))
      AddFolder(path, list, true);
    else
      others.push_back(path);
  if (list.Files.size() > before)
    list.PassedOver.insert(others.begin(), others.end());
}

void AddFolder(const std::string& folder, FileList& list, bool isRun) {
  list.PassedOver.erase(folder);
  const size_t before = list.Files.size();
  std::vector<std::string> paths;
  std::error_code failure;
  for (const auto& entry : fs::directory_iterator(folder, failure))
    if (!IsHidden(entry.path()))
      paths.push_back(entry.path().string());
  if (failure)
    throw Error(Remedy("Check the folder's permissions."), "Cannot list the folder '", folder,
                "': ", failure.message(), ".");
  AddFound(paths, list, [](const std::string& path) { return HoldsData(path, true); });
  if (list.Files.size() == before)
    RefuseForeign(paths);
  if (list.Files.size() == before)
    throw Error(Remedy(isRun
                           ? "Add its files, or narrow the pattern to leave this member out."
                           : "For members in subfolders, give a pattern such as run*/seg.nii.gz."),
                "The folder '", folder, "' holds no file that the Ensemble Reader knows (",
                KnownFormats(), ").");
}

// The folders that the start of a pattern matches, and the names in braces, under which nothing was
// found: such a run would otherwise drop out unnoticed.
std::string LackingRuns(const std::string& entry, const std::vector<std::string>& matches) {
  std::set<std::string> served, lacking;
  for (const std::string& match : matches)
    for (fs::path above = match; above.has_relative_path(); above = above.parent_path())
      served.insert(above);
  const std::string file = fs::path(entry).filename();
  const bool isOneName = !file.empty() && file.find_first_of("*?[{}") == std::string::npos;
  for (const fs::path pattern : Alternatives(entry)) {
    // Braces around endings offer a choice.
    if (!HasWildcard(pattern) && os::Matches(pattern).empty() &&
        file.find(".{") == std::string::npos)
      lacking.insert("'" + pattern.string() + "'");
    for (fs::path start = pattern.parent_path(); start.has_relative_path();
         start = start.parent_path()) {
      const std::vector<std::string> found = os::Matches(start);
      if (found.empty() && HasWildcard(pattern) && !HasWildcard(start))
        lacking.insert("'" + start.string() + "'");
      for (const std::string& folder : found) {
        if (!IsFolder(folder) || served.count(folder))
          continue;
        if (isOneName && start == pattern.parent_path())
          throw Error(Remedy("Add the file, or narrow the pattern to leave this member out."),
                      "The folder '", folder, "' matches '", entry, "' but has no ", file, ".");
        lacking.insert("'" + folder + "'");
      }
    }
  }
  return lacking.empty() ? "" : Listed(lacking);
}

void RefuseUnknown(const std::vector<std::string>& paths) {
  RefuseForeign(paths);
  throw Error(Remedy("Open the members with their own reader, and use Group Datasets."),
              "The file '", paths.front(), "' is of no kind that the Ensemble Reader knows (",
              KnownFormats(), ").");
}

void AddPattern(const std::string& entry, FileList& list) {
  const size_t before = list.Files.size();
  std::vector<std::string> matches;
  for (const std::string& pattern : Alternatives(entry))
    for (std::string& match : os::Matches(pattern))
      matches.push_back(std::move(match));
  AddFound(matches, list, [](const std::string&) { return true; });
  std::error_code ignored;
  if (list.Files.size() == before && !matches.empty())
    RefuseUnknown(matches);
  if (list.Files.size() == before)
    throw Error(Remedy("Check the path or pattern."), "No ensemble file matches '", entry,
                "' (looking from ", fs::current_path(ignored).string(), ").");
  for (size_t k = before; k < list.Files.size(); k++)
    list.Files[k].Asked = list.Files[k].Asked || FormatByEnding(entry).Kind == list.Files[k].Kind;
  if (const std::string lacking = LackingRuns(entry, matches); !lacking.empty())
    list.Warnings.push_back(Text("Add the files, or narrow the pattern. The pattern '", entry,
                                 "' finds nothing for ", lacking, "."));
}

void AddEntry(const std::string& entry, FileList& list) {
  std::error_code ignored;
  if (!fs::exists(entry, ignored))
    return AddPattern(entry, list);
  if (IsFolder(entry) && !FormatOfFolder(entry))
    return AddFolder(entry, list);
  const size_t before = list.Files.size();
  AddIfData(entry, list);
  if (list.Files.size() == before)
    RefuseUnknown({entry});
  list.Files.back().Asked = true;
}

// The same for all files that stand for one run.
std::string RunKeyOf(const ListedFile& file) {
  const Format& format = *file.Kind;
  if (format.FolderMark && !IsFolder(file.Path))
    return fs::path(file.FullPath).parent_path() / format.FolderMark;
  if (format.IsPair)
    return FormatByEnding(file.FullPath).Stem + format.Endings.front();
  return format.BaseOf ? format.BaseOf(file.FullPath) : file.FullPath;
}

// Stores of data link equal files to one, so links cannot be taken for the same member.
void WarnOfLinks(FileList& list) {
  std::map<decltype(os::FileFacts::Identity), const ListedFile*> holders;
  std::vector<std::string> twins;
  for (const ListedFile& file : list.Files)
    if (file.Kind->HoldsValues() && !file.Step.Run &&
        (file.Holds->DataPaths.empty() || file.Holds->DataPaths[0] == file.FullPath))
      if (const auto facts = os::FactsOf(file.FullPath))
        if (const auto [holder, fresh] = holders.try_emplace(facts->Identity, &file); !fresh)
          twins.push_back(Text("'", holder->second->Path, "' and '", file.Path, "'"));
  if (!twins.empty())
    list.Warnings.push_back(
        Text("Leave out any that is a copy. These are links to one file, and count "
             "as two members: ",
             Listed(twins, 3), "."));
}

} // namespace

FileList::FileList(const std::vector<std::string>& entries) {
  if (entries.empty())
    throw Error(Remedy("Give the ensemble's files, their folder or a pattern."),
                "FileNames is empty.");
  for (const std::string& entry : entries)
    AddEntry(entry, *this);
  std::map<std::string, ListedFile> ordered;
  std::map<std::string, std::string> seen;
  for (ListedFile& file : this->Files)
    if (const auto [key, fresh] = seen.emplace(RunKeyOf(file), NaturalKey(file.Path)); fresh)
      ordered.emplace(key->second, file);
    else
      ordered.at(key->second).Asked |= file.Asked;
  this->Files.clear();
  for (auto& entry : ordered)
    this->Files.push_back(std::move(entry.second));
  const auto isLoose = [](const ListedFile& file) { return file.Kind->Is == Scope::Loose; };
  if (!std::all_of(this->Files.begin(), this->Files.end(), isLoose))
    this->LeaveOut(
        [&](const ListedFile& file) { return isLoose(file) && !file.Asked; },
        "Give any that is a member by its name or ending. Beside files of other formats, "
        "these pictures and arrays are left out:");
  // One such file among members is their index, or their mesh.
  const auto isRun = [](const ListedFile& file) { return file.Kind->Is == Scope::Run; };
  if (this->Files.size() > 2 && std::count_if(this->Files.begin(), this->Files.end(), isRun) == 1)
    this->LeaveOut(
        [&](const ListedFile& file) { return isRun(file) && !file.Asked; },
        "To read it instead, give it by name. The other files are taken for the members, "
        "and this one is left out:");
}

std::string FileList::AsBytes() const {
  Bytes bytes;
  Put(bytes, this->Files.size());
  for (const ListedFile& file : this->Files) {
    Put(bytes, std::vector{file.Path, file.FullPath, file.Stem});
    Put(bytes, file.Kind - Formats().data());
    Put(bytes, file.Asked);
  }
  Put(bytes, std::vector(this->PassedOver.begin(), this->PassedOver.end()));
  Put(bytes, this->Warnings);
  return std::move(bytes.All);
}

FileList FileList::FromBytes(std::string told) {
  using Texts = std::vector<std::string>;
  Bytes bytes(std::move(told));
  FileList list;
  list.Files.resize(Take<size_t>(bytes));
  for (ListedFile& file : list.Files) {
    const auto paths = Take<Texts>(bytes);
    file = {paths[0], paths[1], paths[2], &Formats()[Take<ptrdiff_t>(bytes)], Take<bool>(bytes)};
  }
  const auto passedOver = Take<Texts>(bytes);
  list.PassedOver = {passedOver.begin(), passedOver.end()};
  list.Warnings = Take<Texts>(bytes);
  return list;
}

void FileList::LeaveOut(const std::function<bool(const ListedFile&)>& condition,
                        const std::string& warning) {
  const auto rest = std::stable_partition(this->Files.begin(), this->Files.end(),
                                          [&](const ListedFile& file) { return !condition(file); });
  std::vector<std::string> paths;
  for (auto file = rest; file != this->Files.end(); file++)
    paths.push_back("'" + file->Path + "'");
  if (!paths.empty() && !warning.empty())
    this->Warnings.push_back(Text(warning, " ", Listed(paths, 6), "."));
  this->Files.erase(rest, this->Files.end());
}

void FileList::LeaveOutParts() {
  std::set<std::string> parts, own;
  for (const ListedFile& file : this->Files) {
    for (size_t k = 0; file.Holds && k < file.Holds->DataPaths.size(); k++)
      if (const std::string part = FullPathOf(file.Holds->DataPaths[k]); part != file.FullPath)
        parts.insert(part);
    own.insert(file.FullPath);
  }
  const auto isPart = [&](const ListedFile& file) {
    return !file.Kind->HoldsValues() && parts.count(file.FullPath) > 0;
  };
  if (!std::all_of(this->Files.begin(), this->Files.end(), isPart))
    this->LeaveOut(isPart, {});
  std::set<std::string> used;
  for (const auto* paths : {&parts, &own})
    for (auto path = paths->begin(); !this->PassedOver.empty() && path != paths->end(); path++)
      for (fs::path above = *path; above.has_relative_path() && used.insert(above).second;)
        above = above.parent_path();
  for (auto path = this->PassedOver.begin(); path != this->PassedOver.end();)
    path = used.count(FullPathOf(*path)) ? this->PassedOver.erase(path) : std::next(path);
}

void FileList::Finish() {
  std::vector<std::string> paths;
  paths.reserve(this->Files.size());
  for (const ListedFile& file : this->Files)
    paths.push_back(file.Stem);
  const std::vector<std::string> names = ShortNames(paths);
  for (size_t k = 0; k < names.size(); k++)
    this->Files[k].Name = names[k];
  WarnOfLinks(*this);
  paths.clear();
  std::optional<Foreign> foreign;
  for (const std::string& path : this->PassedOver) {
    paths.push_back("'" + path + "'");
    if (!foreign && paths.size() <= 12)
      if (foreign = ForeignKindOf(path); foreign)
        paths.back() += Text(" (", foreign->Is, ". ", foreign->Advice.Sentence, ")");
  }
  if (!paths.empty())
    this->Warnings.push_back(Text(
        "Convert any that is a member, or narrow the pattern. These are folders, or of no kind "
        "that the Ensemble Reader knows, and are left out: ",
        Listed(paths), "."));
}

std::vector<std::string> FilesAlike(const std::vector<std::string>& entries) {
  std::vector<std::string> paths;
  std::error_code ignored;
  const fs::path folder = entries.empty() ? "" : fs::path(entries.front()).parent_path();
  const std::string ending = entries.empty() ? "" : FormatByEnding(entries.front()).Ending;
  for (const std::string& entry : entries)
    if (!fs::is_regular_file(entry, ignored) || fs::path(entry).parent_path() != folder ||
        FormatByEnding(entry).Ending != ending)
      return paths;
  for (const auto& file : fs::directory_iterator(ending.empty() ? "" : folder, ignored))
    if (!IsHidden(file.path()) && FormatByEnding(file.path().string()).Ending == ending &&
        file.is_regular_file(ignored))
      paths.push_back(file.path().string());
  return paths;
}

} // namespace inclusion::reading
