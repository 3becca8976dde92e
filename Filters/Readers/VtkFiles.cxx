// Legacy VTK and VTK XML files, a member each.
#include "Complaints.h"
#include "GridCheck.h"
#include "MemberFile.h"
#include "Memory.h"

#include <vtkDataSetReader.h>
#include <vtkXMLDataParser.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLRectilinearGridReader.h>
#include <vtkXMLStructuredGridReader.h>
#include <vtkXMLUnstructuredGridReader.h>
#include <vtk_expat.h>

#include <filesystem>

#include <dlfcn.h>

namespace inclusion {
namespace {

// Newer expats put off parsing a partial token, so VTK misses where the appended data starts.
class PromptParser : public vtkXMLDataParser {
public:
  static PromptParser* New() {
    auto* parser = new PromptParser;
    parser->InitializeObjectBase();
    return parser;
  }

protected:
  int ParseBuffer(const char* buffer, unsigned int count) override {
#if VTK_MODULE_USE_EXTERNAL_vtkexpat
    // Looked up when running, since expat may be patched after the plugin is built.
    static const auto setDeferral = reinterpret_cast<XML_Bool (*)(XML_Parser, XML_Bool)>(
        dlsym(RTLD_DEFAULT, "XML_SetReparseDeferralEnabled"));
    if (setDeferral)
      setDeferral(static_cast<XML_Parser>(this->Parser), XML_FALSE);
#endif
    return vtkXMLDataParser::ParseBuffer(buffer, count);
  }
};

template <typename Reader>
class WithPromptParser : public Reader {
public:
  static vtkSmartPointer<vtkAlgorithm> For(const std::string& path) {
    auto* reader = new WithPromptParser;
    reader->InitializeObjectBase();
    reader->SetFileName(path.c_str());
    return vtk::TakeSmartPointer<vtkAlgorithm>(reader);
  }

protected:
  void CreateXMLParser() override {
    if (this->XMLParser)
      this->DestroyXMLParser();
    this->XMLParser = PromptParser::New();
  }
};

vtkSmartPointer<vtkAlgorithm> ReaderFor(const std::string& path) {
  switch (Lowercase(path).back()) {
  case 'i':
    return WithPromptParser<vtkXMLImageDataReader>::For(path);
  case 'r':
    return WithPromptParser<vtkXMLRectilinearGridReader>::For(path);
  case 's':
    return WithPromptParser<vtkXMLStructuredGridReader>::For(path);
  case 'u':
    return WithPromptParser<vtkXMLUnstructuredGridReader>::For(path);
  case 'p':
    return WithPromptParser<vtkXMLPolyDataReader>::For(path);
  default:
    vtkNew<vtkDataSetReader> legacy;
    legacy->SetFileName(path.c_str());
    legacy->ReadAllScalarsOn();
    legacy->ReadAllVectorsOn();
    legacy->ReadAllColorScalarsOn();
    legacy->ReadAllFieldsOn();
    return legacy;
  }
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

class VtkFile : public MemberFile {
public:
  explicit VtkFile(std::string path) : Path(std::move(path)) {
    const double count = ClaimedCount(FileHead(this->Path, 4096));
    RequireMemory(count, "its header claims at least", "Check the header, or coarsen the grid.");
    this->BytesEach =
        std::max(count, static_cast<double>(std::filesystem::file_size(this->Path)) / 4);
  }

  DataSets Read(int64_t, int64_t, size_t) override {
    const auto reader = ReaderFor(this->Path);
    FailOnComplaint([&] { reader->Update(); });
    auto* grid = vtkDataSet::SafeDownCast(reader->GetOutputDataObject(0));
    CheckGrid(grid);
    return {grid};
  }

private:
  std::string Path;
};

} // namespace

std::unique_ptr<MemberFile> OpenVtk(const std::string& path, const ReadOptions&) {
  return std::make_unique<VtkFile>(path);
}

} // namespace inclusion
