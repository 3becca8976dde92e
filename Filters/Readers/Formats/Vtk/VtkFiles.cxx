#include "VtkFiles.h"

#include "GridCheck.h"
#include "Locations.h"
#include "Memory.h"
#include "Pieces.h"
#include "PromptXmlParser.h"
#include "VtkErrors.h"

#include <vtkBase64Utilities.h>
#include <vtkDataSetReader.h>
#include <vtkUnsignedCharArray.h>
#include <vtkXMLHyperTreeGridReader.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLPImageDataReader.h>
#include <vtkXMLPRectilinearGridReader.h>
#include <vtkXMLPStructuredGridReader.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLRectilinearGridReader.h>
#include <vtkXMLStructuredGridReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <cstring>
#include <filesystem>
#include <map>

namespace inclusion::reading {
namespace {

vtkSmartPointer<vtkAlgorithm> LegacyReaderFor(const std::string& path) {
  vtkNew<vtkDataSetReader> legacy;
  legacy->SetFileName(path.c_str());
  legacy->ReadAllScalarsOn();
  legacy->ReadAllVectorsOn();
  legacy->ReadAllColorScalarsOn();
  legacy->ReadAllFieldsOn();
  return legacy;
}

vtkSmartPointer<vtkAlgorithm> ReaderFor(const std::string& path) {
  static const std::map<std::string, vtkSmartPointer<vtkAlgorithm> (*)(const std::string&)> readers{
      {".vti", WithPromptParser<vtkXMLImageDataReader>::For},
      {".vtr", WithPromptParser<vtkXMLRectilinearGridReader>::For},
      {".vts", WithPromptParser<vtkXMLStructuredGridReader>::For},
      {".vtu", WithPromptParser<vtkXMLUnstructuredGridReader>::For},
      {".vtp", WithPromptParser<vtkXMLPolyDataReader>::For},
      {".htg", WithPromptParser<vtkXMLHyperTreeGridReader>::For},
      {".pvti", WithPromptPieces<vtkXMLPImageDataReader, vtkXMLImageDataReader>::For},
      {".pvtr", WithPromptPieces<vtkXMLPRectilinearGridReader, vtkXMLRectilinearGridReader>::For},
      {".pvts", WithPromptPieces<vtkXMLPStructuredGridReader, vtkXMLStructuredGridReader>::For},
      {".vtk", LegacyReaderFor}};
  const auto reader = readers.find(EndingOf(path));
  if (reader == readers.end())
    throw Error(Remedy("Write the run with grids only, in VTK's formats."), "there is no grid.");
  return reader->second(path);
}

// In a grid that was put together from pieces, nothing is counted elsewhere.
void ForgetDuplicates(vtkDataSet* grid) {
  for (const bool onCells : {false, true})
    if (auto* flags = vtkUnsignedCharArray::SafeDownCast(
            AttributesOf(grid, onCells)->GetArray(vtkDataSetAttributes::GhostArrayName())))
      std::for_each(flags->Begin(), flags->End(), [](unsigned char& flag) {
        flag &= ~vtkDataSetAttributes::DUPLICATEPOINT; // as DUPLICATECELL
      });
}

// The most points or cells that the start of the file announces.
double ClaimedCount(const std::string& head) {
  double most = 0;
  for (const std::string key :
       {"WholeExtent=\"", "NumberOfPoints=\"", "NumberOfCells=\"", "\nDIMENSIONS", "\nPOINTS"}) {
    const size_t at = head.find(key);
    if (at == std::string::npos)
      continue;
    std::istringstream numbers(head.substr(at + key.size()));
    const bool extent = key == "WholeExtent=\"";
    double count = 1, low = 1, high = 0;
    for (int axis = 0; axis < (extent || key == "\nDIMENSIONS" ? 3 : 1); axis++)
      if ((!extent || numbers >> low) && numbers >> high)
        count *= high - low + 1;
    most = std::max(most, count);
  }
  return most;
}

class VtkLoader : public Loader {
public:
  explicit VtkLoader(std::string path) : Path(std::move(path)) {}

  Blocks Load(const LoadRequest&) override {
    const auto grid = LoadVtkGrid(this->Path);
    if (!grid)
      throw Damaged("it holds no grid");
    return WholeGrid(grid);
  }

private:
  std::string Path;
};

} // namespace

vtkSmartPointer<vtkDataSet> LoadVtkGrid(const std::string& path) {
  const auto reader = ReaderFor(path);
  DataSets grids;
  FailOnAnyVtkError([&] { reader->Update(); });
  FailOnAnyVtkError([&] { grids = PiecesOf(reader->GetOutputDataObject(0)); });
  if (grids.empty())
    return nullptr;
  CheckGrid(grids.front());
  if (reader->IsA("vtkXMLPDataReader"))
    ForgetDuplicates(grids.front());
  return grids.front();
}

// VTK's reader would parse all of a file with inline data for it.
double TimeValueIn(const std::string& head) {
  const size_t name = std::min(head.find("\"TimeValue\""), head.find("'TimeValue'"));
  const size_t start = head.rfind('<', name), end = head.find('>', name);
  if (start == std::string::npos || end == std::string::npos)
    return NAN;
  const std::string tag = head.substr(start, end - start);
  const auto has = [&](const char* word) { return tag.find(word) != std::string::npos; };
  std::string word;
  std::istringstream(head.substr(end + 1, head.find('<', end) - end - 1)) >> word;
  if (has("ascii"))
    return NumberIn(word);
  if (const size_t range = tag.find("RangeMin=\""); range != std::string::npos)
    return NumberIn(tag.substr(range + 10, tag.find('"', range + 10) - range - 10));
  if (!has("binary") || !has("Float") || head.rfind("compressor", start) != std::string::npos ||
      head.rfind("BigEndian", start) != std::string::npos)
    return NAN;
  // The size before it may have been encoded by itself.
  if (const size_t padding = word.find('='); padding < word.size() - 2)
    word.erase(0, word.find_first_not_of('=', padding));
  std::array<unsigned char, 24> bytes{};
  const size_t size = vtkBase64Utilities::DecodeSafely(
      reinterpret_cast<const unsigned char*>(word.data()), word.size(), bytes.data(), bytes.size());
  const auto last = [&](auto value) -> double {
    if (size < sizeof value)
      return NAN;
    std::memcpy(&value, &bytes[size - sizeof value], sizeof value);
    return value;
  };
  return has("Float32") ? last(0.0F) : last(0.0);
}

Contents ListVtk(const ListRequest& request) {
  const std::string head = FileHead(request.Path, 4096);
  const double count = ClaimedCount(head);
  RequireMemory(count, "its header claims at least", "Check the header, or coarsen the grid.");
  Contents contents;
  contents.Stamp = TimeValueIn(head);
  contents.Records.emplace_back().Bytes =
      std::max(count, static_cast<double>(std::filesystem::file_size(request.Path)) / 4);
  return contents;
}

std::unique_ptr<Loader> OpenVtk(const std::string& path) {
  return std::make_unique<VtkLoader>(path);
}

} // namespace inclusion::reading
