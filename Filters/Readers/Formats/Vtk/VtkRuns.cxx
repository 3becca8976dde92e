// Runs in VTK's formats: an index, and the files that it names, which may be indexes too.
#include "Refinement.h"
#include "VtkFiles.h"
#include "VtkIndex.h"

#include <filesystem>
#include <set>

namespace inclusion::reading {
namespace {

constexpr int DeepestIndex = 8;

bool IsIndex(const std::string& path) {
  static const std::set<std::string> endings{".pvd",  ".series", ".vtm",  ".vtmb", ".vtpc",
                                             ".vtpd", ".vthb",   ".vth",  ".pvtu", ".pvtp",
                                             ".pvti", ".pvtr",   ".pvts", ".phtg"};
  return endings.count(EndingOf(path)) > 0;
}

bool IsReadWhole(const std::string& path) {
  const std::string ending = EndingOf(path);
  return !IsIndex(path) || ending == ".pvti" || ending == ".pvtr" || ending == ".pvts";
}

double SizeOfPart(const std::string& path) {
  std::error_code failure;
  const auto size = std::filesystem::file_size(path, failure);
  if (failure)
    throw Error(Remedy("Keep all files of a run where its index says."), "it names '", path,
                "', which is missing.");
  return static_cast<double>(size);
}

template <typename Work>
auto InPart(const std::string& path, int depth, Work work) {
  if (depth > DeepestIndex)
    throw Damaged("its files name each other in a circle");
  try {
    return work();
  } catch (const Error& error) {
    throw depth > 1 ? error : Error(error.Advice, "in '", path, "', ", error.Cause);
  }
}

// With the files that it names.
double BytesOf(const std::string& path, int depth) {
  double bytes = SizeOfPart(path);
  if (IsIndex(path))
    InPart(path, depth, [&] {
      for (const VtkIndex::Entry& entry : VtkIndex(path).Entries)
        bytes += BytesOf(entry.File, depth + 1);
    });
  return bytes;
}

Blocks LoadPart(const std::string& path, int depth);

// A top block that is wanted alone does not lend its name.
Blocks LoadEntries(const VtkIndex& index, size_t step, const std::vector<int64_t>& tops,
                   int depth) {
  Blocks blocks;
  std::vector<int> levels;
  const std::set<int64_t> wanted(tops.begin(), tops.end());
  for (const VtkIndex::Entry& entry : index.Entries) {
    if (entry.Step != step || (!tops.empty() && !wanted.count(static_cast<int64_t>(entry.Top))))
      continue;
    const std::string name = BlockPath(tops.size() == 1 ? "" : index.Tops[entry.Top], entry.Block);
    for (Block& part : LoadPart(entry.File, depth + 1)) {
      part.Name = BlockPath(name, part.Name);
      if (blocks.empty() || blocks.back().Name != part.Name)
        blocks.push_back({part.Name});
      DataSets& pieces = blocks.back().Pieces;
      pieces.insert(pieces.end(), part.Pieces.begin(), part.Pieces.end());
      levels.insert(levels.end(), part.Pieces.size(), entry.Level);
    }
  }
  if (blocks.size() == 1)
    FlagRefinedCells(blocks.front().Pieces, levels);
  return blocks;
}

Blocks LoadPart(const std::string& path, int depth) {
  BytesOf(path, depth);
  return InPart(path, depth, [&] {
    if (!IsReadWhole(path))
      return LoadEntries(VtkIndex(path), 0, {}, depth);
    const auto grid = LoadVtkGrid(path);
    return grid ? WholeGrid(grid) : Blocks();
  });
}

class VtkRunLoader : public Loader {
public:
  explicit VtkRunLoader(const std::string& path) : Path(path), Index(path) {}

  Blocks Load(const LoadRequest& request) override {
    const VtkIndex& index = this->Index;
    const auto step = static_cast<size_t>(index.Times.size() > 1 ? request.Indices[0][0] : 0);
    const auto tops = index.Tops.size() > 1 ? request.Indices[index.Times.empty() ? 0 : 1]
                                            : std::vector<int64_t>();
    Blocks blocks;
    if (!IsReadWhole(this->Path))
      blocks = LoadEntries(index, step, tops, 0);
    else if (const auto grid = LoadVtkGrid(this->Path))
      blocks = WholeGrid(grid);
    if (blocks.empty())
      throw Error(Remedy("Write the run again, or leave it out."),
                  tops.size() == 1 ? Text("its block '", index.Tops.at(tops[0]), "'") : "it",
                  " holds no grid",
                  index.Times.empty() ? "" : Text(" at time ", index.Times.at(step)), ".");
    return blocks;
  }

private:
  std::string Path;
  VtkIndex Index;
};

} // namespace

Contents ListVtkRun(const ListRequest& request) {
  const VtkIndex index(request.Path);
  Contents contents;
  Record record;
  if (!index.Times.empty())
    record.Coordinates.push_back(contents.Add({"time", Role::Time, index.Times}));
  if (index.Tops.size() > 1)
    record.Coordinates.push_back(
        contents.Add({"block", Role::Series, Indices(index.Tops.size()), index.Tops}));
  // A later step may be missing, as it is while the run goes on.
  for (const VtkIndex::Entry& entry : index.Entries) {
    contents.DataPaths.push_back(entry.File);
    record.Bytes += entry.Step > 0 ? 0 : BytesOf(entry.File, 1) / 4;
  }
  record.Bytes /= static_cast<double>(index.Tops.size());
  contents.Records = {record};
  contents.Caveat = index.Caveat;
  contents.Stamp = TimeValueIn(FileHead(request.Path, 1 << 16));
  return contents;
}

std::unique_ptr<Loader> OpenVtkRun(const std::string& path) {
  return std::make_unique<VtkRunLoader>(path);
}

} // namespace inclusion::reading
