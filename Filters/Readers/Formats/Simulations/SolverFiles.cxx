// The formats for which ParaView's reader needs only the one file: CGNS, EnSight, XDMF and VTKHDF.
#include "SolverRun.h"
#include "System.h"

#include <filesystem>
#include <set>

namespace inclusion::reading {
namespace {

// The files that a text names, where a * stands for the digits of a step.
std::vector<std::string> FilesNamedIn(const std::filesystem::path& path) {
  const std::string text = FileHead(path, std::min<size_t>(file_size(path), 1 << 24));
  const char* separators = " \t\r\n<>\"'=:";
  std::set<std::string> words;
  for (size_t at = 0; (at = text.find_first_not_of(separators, at)) != std::string::npos;) {
    std::string word = text.substr(at, text.find_first_of(separators, at) - at);
    at += word.size();
    if (word.find_first_not_of("0123456789+-.eE") != std::string::npos && word[0] != '/' &&
        word[0] != '*' && words.size() < 100000)
      words.insert(std::move(word));
  }
  std::vector<std::string> files;
  for (const std::string& word : words)
    for (const std::string& file : os::Matches(Literal(path.parent_path()) + "/" + word))
      if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored) && file != path)
        files.push_back(file);
  return files;
}

// The reader would say that its dimensions are wrong.
void RequireHeavyData(const std::filesystem::path& path) {
  const std::string text = FileHead(path, 1 << 20);
  const size_t mark = text.find(":/", text.find("\"HDF\""));
  if (mark == std::string::npos)
    return;
  const size_t start = text.find_first_not_of(" \t\r\n", text.rfind('>', mark) + 1);
  const auto heavy = path.parent_path() / text.substr(start, mark - start);
  if (std::error_code ignored;
      !exists(heavy, ignored) && heavy.string().find_first_of("&<") == std::string::npos)
    throw Error(Remedy("Keep all files of a run where its index says."), "it names '",
                heavy.string(), "', which is missing.");
}

SolverRun CgnsRun(const std::string& path) {
  return {"CGNS", "NewCgnsReader", {{path}}};
}

SolverRun EnSightRun(const std::string& path) {
  return {"EnSight", "NewEnSightReader", {{path}}};
}

SolverRun XdmfRun(const std::string& path) {
  return {"XDMF", "NewXdmfReader", {{path}}};
}

SolverRun VtkHdfRun(const std::string& path) {
  return {"VTKHDF", "NewVtkHdfReader", {{path}}};
}

} // namespace

Contents ListCgns(const ListRequest& request) {
  return CgnsRun(request.Path).List({});
}

Contents ListEnSight(const ListRequest& request) {
  return EnSightRun(request.Path).List(FilesNamedIn(request.Path));
}

Contents ListXdmf(const ListRequest& request) {
  RequireHeavyData(request.Path);
  return XdmfRun(request.Path).List(FilesNamedIn(request.Path));
}

Contents ListVtkHdf(const ListRequest& request) {
  return VtkHdfRun(request.Path).List({});
}

std::unique_ptr<Loader> OpenCgns(const std::string& path) {
  return CgnsRun(path).Open();
}

std::unique_ptr<Loader> OpenEnSight(const std::string& path) {
  return EnSightRun(path).Open();
}

std::unique_ptr<Loader> OpenXdmf(const std::string& path) {
  return XdmfRun(path).Open();
}

std::unique_ptr<Loader> OpenVtkHdf(const std::string& path) {
  return VtkHdfRun(path).Open();
}

} // namespace inclusion::reading
