#include "SolverRun.h"

#include "GridCheck.h"
#include "Pieces.h"
#include "Requests.h"
#include "SolverReaders.h"
#include "System.h"
#include "VtkErrors.h"

#include <vtkAlgorithm.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>

#include <map>

namespace inclusion::reading {
namespace {

// The readers do not tell a missing file from a damaged one.
void AsSolverWork(const SolverRun& run, const std::function<void()>& work) {
  const auto refusal = [&](const std::string& cause) {
    return Error(Remedy("Check that all files of the run are there and whole, and that ParaView's "
                        "own reader opens it."),
                 "the ", run.Format, " reader says: ", cause);
  };
  try {
    FailOnAnyVtkError(work);
  } catch (const Damaged& damage) {
    throw refusal(damage.Cause);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw refusal(error.what());
  }
}

vtkSmartPointer<vtkAlgorithm> SolverReaderFor(const SolverRun& run, const std::string& file,
                                              bool displaced) {
  static void* const library = os::OpenModule(os::OwnFolder() / SOLVER_LIBRARY);
  auto* create =
      reinterpret_cast<NewSolverReader*>(library ? os::SymbolIn(library, run.Symbol) : nullptr);
  if (!create)
    throw Error(Remedy("Convert the run to .pvd, or build the plugin for a ParaView that reads ",
                       run.Format, "."),
                library ? "this plugin was built without a reader for it."
                        : "the plugin's file " SOLVER_LIBRARY " cannot be loaded.");
  vtkSmartPointer<vtkAlgorithm> reader;
  AsSolverWork(run, [&] {
    reader = vtk::TakeSmartPointer(create({file, run.Folder, displaced}));
    reader->UpdateInformation();
  });
  return reader;
}

// For each time, the restart that has it. A restart replaces what came after its first time.
std::map<double, size_t> StepsOf(const SolverRun& run) {
  std::map<double, size_t> steps;
  for (size_t restart = 0; restart < run.Files.size(); restart++) {
    const auto reader = SolverReaderFor(run, run.Files[restart].front(), false);
    const std::vector<double> times = TimesOf(reader->GetOutputInformation(0));
    if (!std::all_of(times.begin(), times.end(), [](double time) { return std::isfinite(time); }))
      throw Damaged("one of its times is no number");
    if (!times.empty())
      steps.erase(steps.lower_bound(times.front()), steps.end());
    for (const double time : times)
      steps[time] = restart;
  }
  return steps;
}

template <typename Tree>
std::string PathOfChild(const std::string& path, Tree* tree, unsigned int child) {
  const char* name = tree->HasMetaData(child)
                         ? tree->GetMetaData(child)->Get(vtkCompositeDataSet::NAME())
                         : nullptr;
  return Text(path, path.empty() ? "" : "/", name && *name ? name : Text("Block ", child));
}

void AddBlocksOf(vtkDataObject* data, const std::string& path, Blocks& blocks) {
  if (auto* tree = vtkMultiBlockDataSet::SafeDownCast(data)) {
    for (unsigned int k = 0; k < tree->GetNumberOfBlocks(); k++)
      AddBlocksOf(tree->GetBlock(k), PathOfChild(path, tree, k), blocks);
  } else if (auto* collection = vtkPartitionedDataSetCollection::SafeDownCast(data)) {
    for (unsigned int k = 0; k < collection->GetNumberOfPartitionedDataSets(); k++)
      AddBlocksOf(collection->GetPartitionedDataSet(k), PathOfChild(path, collection, k), blocks);
  } else if (Block block{path, PiecesOf(data)}; !block.Pieces.empty()) {
    blocks.push_back(std::move(block));
  }
}

class SolverLoader : public Loader {
public:
  explicit SolverLoader(SolverRun run) : Run(std::move(run)) {}

  Blocks Load(const LoadRequest& request) override {
    const std::map<double, size_t> steps = StepsOf(this->Run);
    const int64_t index = steps.size() > 1 ? request.Indices[0][0] : 0;
    if (index > 0 && index >= static_cast<int64_t>(steps.size()))
      throw Changed();
    using Step = std::pair<double, size_t>;
    const Step step = steps.empty() ? Step() : Step(*std::next(steps.begin(), index));
    Blocks blocks;
    for (const std::string& file : this->Run.Files[step.second]) {
      const auto earlier = static_cast<ptrdiff_t>(blocks.size());
      for (const Block& block : this->LoadPiece(file, step.first, request.Displaced)) {
        const auto like = std::find_if(blocks.begin(), blocks.begin() + earlier,
                                       [&](const Block& one) { return one.Name == block.Name; });
        if (like == blocks.begin() + earlier)
          blocks.push_back(block);
        else
          like->Pieces.insert(like->Pieces.end(), block.Pieces.begin(), block.Pieces.end());
      }
    }
    if (blocks.empty())
      throw Damaged("it holds no grid");
    return blocks;
  }

private:
  Blocks LoadPiece(const std::string& file, double time, bool displaced) const {
    const auto reader = SolverReaderFor(this->Run, file, displaced);
    const std::vector<double> times = TimesOf(reader->GetOutputInformation(0));
    if (!times.empty() && std::find(times.begin(), times.end(), time) == times.end())
      throw Error(Remedy("Select a time that all pieces have, or use Reload Files."), "'", file,
                  "' lacks the time ", time, ".");
    AsSolverWork(this->Run, [&] { reader->UpdateTimeStep(time); });
    Blocks blocks;
    AddBlocksOf(reader->GetOutputDataObject(0), "", blocks);
    for (Block& block : blocks)
      for (auto& piece : block.Pieces) {
        CheckGrid(piece);
        if (reader->IsA("vtkXdmf3Reader")) { // whose arrays go with it
          const auto shared = std::exchange(piece, vtk::TakeSmartPointer(piece->NewInstance()));
          piece->DeepCopy(shared);
        }
      }
    return blocks;
  }

  SolverRun Run;
};

} // namespace

Contents SolverRun::List(std::vector<std::string> parts, double bytes) const {
  std::vector<double> times;
  for (const auto& step : StepsOf(*this))
    times.push_back(step.first);
  Contents contents;
  Record record;
  if (!times.empty())
    record.Coordinates = {contents.Add({"time", Role::Time, times})};
  for (const auto& pieces : this->Files)
    parts.insert(parts.end(), pieces.begin(), pieces.end());
  record.Bytes =
      bytes > 0 ? bytes : TotalSize(parts) / static_cast<double>(std::max<size_t>(1, times.size()));
  contents.Records = {record};
  contents.DataPaths = std::move(parts);
  return contents;
}

std::unique_ptr<Loader> SolverRun::Open() const {
  return std::make_unique<SolverLoader>(*this);
}

} // namespace inclusion::reading
