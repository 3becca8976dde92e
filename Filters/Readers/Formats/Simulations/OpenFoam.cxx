// An OpenFOAM case, given as its folder or as a .foam file in that.
#include "SolverRun.h"

#include <filesystem>

namespace inclusion::reading {
namespace {

std::filesystem::path CaseFolderOf(const std::filesystem::path& path) {
  return path.filename() == "controlDict" ? path.parent_path().parent_path() : path.parent_path();
}

SolverRun FoamRun(const std::string& path) {
  return {"OpenFOAM", "NewOpenFoamReader", {{path}}, CaseFolderOf(path)};
}

// Of all regions.
double MeshBytesIn(const std::filesystem::path& folder) {
  std::vector<std::string> files;
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(folder / "constant", ignored))
    if (entry.path().parent_path().filename() == "polyMesh")
      files.push_back(entry.path());
  return TotalSize(files);
}

} // namespace

Contents ListOpenFoam(const ListRequest& request) {
  const std::filesystem::path folder = CaseFolderOf(request.Path);
  std::vector<std::string> parts;
  double bytes = MeshBytesIn(folder), decomposedBytes = 0;
  bool collated = false;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = parts.emplace_back(entry.path()).substr(folder.string().size() + 1);
    collated = collated || name.rfind("processors", 0) == 0;
    decomposedBytes += name.rfind("processor", 0) == 0 ? MeshBytesIn(entry.path()) : 0;
  }
  bytes = std::max(bytes, decomposedBytes);
  if (bytes == 0)
    throw Error(Remedy("Make the mesh and run the case, or leave it out."),
                "it has no constant/polyMesh.");
  Contents contents = FoamRun(request.Path).List(parts, bytes);
  if (collated && (contents.Coordinates.empty() || contents.Coordinates[0].Values.back() == 0))
    throw Error(Remedy("Run reconstructPar on the case."),
                "its results are collated, which ParaView does not read.");
  return contents;
}

std::unique_ptr<Loader> OpenOpenFoam(const std::string& path) {
  return FoamRun(path).Open();
}

} // namespace inclusion::reading
