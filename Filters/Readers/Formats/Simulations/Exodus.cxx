// Exodus II. A run may be restarted (out.e-s002) and decomposed (out.e.4.0 to out.e.4.3).
#include "NetCdfHandle.h"
#include "SolverRun.h"

#include <filesystem>
#include <map>
#include <regex>

namespace inclusion::reading {
namespace {

struct ExodusName {
  explicit ExodusName(const std::string& path) : Base(path) {
    static const std::regex suffix(R"((?:-s\.?(\d{1,6}))?(?:\.(\d{1,6})\.(\d{1,6}))?$)");
    std::smatch found;
    const std::string tail = path.substr(path.size() - std::min<size_t>(path.size(), 24));
    std::regex_search(tail, found, suffix);
    this->Base.resize(path.size() - found.length());
    for (const auto& [group, number] :
         {std::pair(1, &this->Restart), {2, &this->Pieces}, {3, &this->Piece}})
      *number = found[group].matched ? std::stoi(found[group]) : 0;
  }

  std::string Base;
  int Restart = 0, Pieces = 0, Piece = 0;
};

// Of each restart the joined file, or else its pieces.
std::vector<std::vector<std::string>> ExodusFilesOf(const std::string& path) {
  const std::string base = ExodusName(path).Base;
  std::map<int, std::map<int, std::map<int, std::string>>> restarts;
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::directory_iterator(std::filesystem::path(path).parent_path(), ignored))
    if (const std::string file = entry.path(); file.rfind(base, 0) == 0)
      if (const ExodusName name(file); name.Base == base)
        restarts[name.Restart][name.Pieces][name.Piece] = file;
  std::vector<std::vector<std::string>> files;
  for (const auto& restart : restarts) {
    const auto& [count, pieces] = *restart.second.begin();
    if (count > 0 && restart.second.size() > 1)
      throw Error(Remedy("Keep the pieces of one decomposition, or join them with epu."),
                  "beside it lie sets of ", count, " and of ", restart.second.rbegin()->first,
                  " pieces.");
    files.emplace_back();
    for (int piece = 0; piece < std::max(count, 1); piece++) {
      if (!pieces.count(piece))
        throw Error(Remedy("Keep all files of a run in one folder."), "piece ", piece, " of the ",
                    count, " like '", pieces.begin()->second, "' is missing.");
      files.back().push_back(pieces.at(piece));
    }
  }
  return files;
}

SolverRun ExodusRun(const std::string& path) {
  return {"Exodus", "NewExodusReader", ExodusFilesOf(path)};
}

} // namespace

std::string ExodusBaseOf(const std::string& path) {
  const bool mayHaveSuffix = !path.empty() && path.back() >= '0' && path.back() <= '9';
  return mayHaveSuffix ? ExodusName(path).Base : path;
}

Contents ListExodus(const ListRequest& request) {
  const SolverRun run = ExodusRun(request.Path);
  for (const auto& restart : run.Files)
    for (const std::string& file : restart)
      try {
        NetCdfHandle(file).RequireComplete(file);
      } catch (const Damaged& damage) {
        throw Error(damage.Advice,
                    file == request.Path ? "" : Text("as to its file '", file, "', "),
                    damage.Cause);
      }
  return run.List({});
}

std::unique_ptr<Loader> OpenExodus(const std::string& path) {
  return ExodusRun(path).Open();
}

} // namespace inclusion::reading
