// Legacy VTK and VTK XML files, a member each.
#include "Complaints.h"
#include "FileList.h"
#include "MemberArrays.h"
#include "Memory.h"
#include "Structured.h"

#include <vtkCellArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkDataSetReader.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>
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

// VTK's readers trust these, and its filters would later crash on them.
void CheckCells(vtkCellArray* cells, vtkIdType points) {
  if (!cells || cells->GetNumberOfCells() == 0)
    return;
  const double* range = cells->GetConnectivityArray()->GetRange(0);
  if (!cells->IsValid() || range[0] < 0 || range[1] >= static_cast<double>(points))
    throw Damaged("its cells name points that it does not have");
}

bool HasValidFaces(vtkUnstructuredGrid* mesh, vtkIdType cell) {
  vtkNew<vtkIdList> stream; // the number of faces, then each one's size and points
  mesh->GetFaceStream(cell, stream);
  return stream->GetNumberOfIds() > 1 &&
         std::all_of(stream->begin() + 1, stream->end(),
                     [&](vtkIdType id) { return id >= 0 && id <= mesh->GetNumberOfPoints(); });
}

void CheckCellTypes(vtkUnstructuredGrid* mesh) {
  if (mesh->GetNumberOfCells() > 0 &&
      (!mesh->GetCellTypesArray() ||
       mesh->GetCellTypesArray()->GetNumberOfValues() != mesh->GetNumberOfCells()))
    throw Damaged("it lacks the types of its cells");
  static const std::array<int, VTK_PYRAMID + 1> corners{0, 1, -1, 2, -1, 3, -1, -1,
                                                        4, 4, 4,  8, 8,  6, 5}; // -1: any
  std::array<vtkIdType, 256> least{};
  for (vtkIdType cell = 0; cell < mesh->GetNumberOfCells(); cell++) {
    const int type = mesh->GetCellType(cell);
    const vtkIdType size = mesh->GetCells()->GetCellSize(cell);
    if (type > VTK_PYRAMID && least[type] == 0) {
      const auto example = vtk::TakeSmartPointer(vtkGenericCell::InstantiateCell(type));
      least[type] = example ? std::max<vtkIdType>(1, example->GetNumberOfPoints()) : VTK_ID_MAX;
    }
    if (type > VTK_PYRAMID
            ? size < least[type] || (type == VTK_POLYHEDRON && !HasValidFaces(mesh, cell))
            : corners[type] >= 0 && size != corners[type])
      throw Damaged("its cell ", cell, " is of no valid type");
  }
}

void CheckGrid(vtkDataSet* grid) {
  if (!grid || grid->GetNumberOfPoints() <= 0)
    throw Damaged("it holds no grid");
  const auto size = PointDimensions(grid);
  bool complete = !size || (*size)[0] * (*size)[1] * (*size)[2] == grid->GetNumberOfPoints();
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(grid))
    for (int axis = 0; axis < 3; axis++)
      complete =
          complete && AxesOf(rectilinear)[axis] &&
          AxesOf(rectilinear)[axis]->GetNumberOfValues() == rectilinear->GetDimensions()[axis];
  if (!complete)
    throw Damaged("its coordinates do not match its size");
  if (auto* mesh = vtkUnstructuredGrid::SafeDownCast(grid)) {
    CheckCells(mesh->GetCells(), grid->GetNumberOfPoints());
    CheckCellTypes(mesh);
  } else if (auto* surface = vtkPolyData::SafeDownCast(grid)) {
    for (vtkCellArray* cells :
         {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()})
      CheckCells(cells, grid->GetNumberOfPoints());
  }
  for (const bool onCells : {false, true})
    for (int k = 0; k < AttributesOf(grid, onCells)->GetNumberOfArrays(); k++)
      if (AttributesOf(grid, onCells)->GetAbstractArray(k)->GetNumberOfTuples() !=
          LocationCount(grid, onCells))
        throw Damaged("an array does not match its grid");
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
