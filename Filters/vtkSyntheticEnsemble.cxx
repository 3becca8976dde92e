#include "vtkSyntheticEnsemble.h"

#include "Error.h"
#include "Memory.h"
#include "Outputs.h"
#include "Parallel.h"
#include "Ranges.h"
#include "Structured.h"

#include <vtkCellArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

#include <cmath>
#include <numeric>

using namespace inclusion;

vtkStandardNewMacro(vtkSyntheticEnsemble);

namespace {

// Except on an image the ticks crowd towards the middle, so that cells differ in size.
Axes MakeAxes(const int extent[6], int resolution, bool graded, bool flat) {
  Axes axes;
  for (size_t axis = 0; axis < 3; axis++)
    for (int k = extent[2 * axis]; k <= extent[2 * axis + 1]; k++) {
      const double t = flat && axis == 2 ? 0 : 2.0 * k / (resolution - 1) - 1;
      axes[axis].push_back(graded ? t * (0.6 + 0.4 * t * t) : t);
    }
  return axes;
}

// A twist about z; a polygonal sheet is also curved, unless it is to be flat.
vtkSmartPointer<vtkPoints> BentPoints(const Axes& axes, double bulge) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const double z : axes[2])
    for (const double y : axes[1])
      for (const double x : axes[0]) {
        const double angle = 0.3 * (1 - x * x) * (1 - y * y);
        points->InsertNextPoint(x * std::cos(angle) - y * std::sin(angle),
                                x * std::sin(angle) + y * std::cos(angle),
                                z + bulge * (x * x - y * y));
      }
  return points;
}

// Each box becomes the two triangles or six tetrahedra around its diagonal, which fit across slabs.
vtkSmartPointer<vtkCellArray> Simplices(const Index3& size) {
  const int dimension = size[2] > 1 ? 3 : 2;
  const Index3 cells = CellDimensions(size), strides{1, size[0], size[0] * size[1]};
  vtkNew<vtkCellArray> simplices;
  for (int64_t cell = 0; cell < cells[0] * cells[1] * cells[2]; cell++) {
    std::array<int, 3> order{0, 1, 2};
    do {
      vtkIdType ids[4] = {FlatIndex(
          {cell % cells[0], cell / cells[0] % cells[1], cell / cells[0] / cells[1]}, size)};
      for (int k = 0; k < dimension; k++)
        ids[k + 1] = ids[k] + strides[order[k]];
      if ((order[0] + 1) % 3 != order[1]) // an odd order turns it inside out
        std::swap(ids[0], ids[1]);
      simplices->InsertNextCell(dimension + 1, ids);
    } while (std::next_permutation(order.begin(), order.begin() + dimension));
  }
  return simplices;
}

vtkSmartPointer<vtkDataSet> MakeGrid(int type, int extent[6], const Axes& axes, int resolution,
                                     bool flatShape) {
  const Index3 size{extent[1] - extent[0] + 1, extent[3] - extent[2] + 1,
                    extent[5] - extent[4] + 1};
  if (type == vtkSyntheticEnsemble::Image) {
    vtkNew<vtkImageData> image;
    image->SetExtent(extent);
    image->SetOrigin(-1, -1, flatShape ? 0 : -1);
    image->SetSpacing(2.0 / (resolution - 1), 2.0 / (resolution - 1), 2.0 / (resolution - 1));
    return image;
  }
  if (type == vtkSyntheticEnsemble::Rectilinear)
    return RectilinearGrid(extent, axes);
  if (type == vtkSyntheticEnsemble::Curvilinear) {
    vtkNew<vtkStructuredGrid> grid;
    grid->SetExtent(extent);
    grid->SetPoints(BentPoints(axes, 0));
    return grid;
  }
  if (type == vtkSyntheticEnsemble::Unstructured) {
    vtkNew<vtkUnstructuredGrid> mesh;
    mesh->SetPoints(BentPoints(axes, 0));
    mesh->SetCells(size[2] > 1 ? VTK_TETRA : VTK_TRIANGLE, Simplices(size));
    return mesh;
  }
  vtkNew<vtkPolyData> sheet;
  sheet->SetPoints(BentPoints(axes, flatShape ? 0 : 0.3));
  sheet->SetPolys(Simplices(size));
  return sheet;
}

vtkSmartPointer<vtkDataSet> MakeMember(vtkDataSet* grid, const Axes& axes,
                                       const idepth_synthetic& recipe, int64_t index) {
  const auto values = ZeroArray(VTK_FLOAT, grid->GetNumberOfPoints());
  auto* out = static_cast<float*>(values->GetVoidPointer(0));
  const double* const ticks[3] = {axes[0].data(), axes[1].data(), axes[2].data()};
  const int64_t size[3] = {static_cast<int64_t>(axes[0].size()),
                           static_cast<int64_t>(axes[1].size()),
                           static_cast<int64_t>(axes[2].size())};
  auto* mesh = vtkPointSet::SafeDownCast(grid);
  const idepth_status status =
      mesh ? idepth_synthetic_at_points(&recipe, index,
                                        static_cast<double*>(mesh->GetPoints()->GetVoidPointer(0)),
                                        mesh->GetNumberOfPoints(), out)
           : idepth_synthetic_on_axes(&recipe, index, ticks, size, out);
  if (status != IDEPTH_OK)
    throw Error(idepth_status_text(status));
  auto member = vtk::TakeSmartPointer(grid->NewInstance());
  member->CopyStructure(grid);
  values->SetName("Values");
  member->GetPointData()->SetScalars(values);
  RecordRanges(member);
  vtkNew<vtkIntArray> planted;
  planted->SetName("MadeAsOutlier");
  planted->InsertNextValue(idepth_synthetic_is_outlier(&recipe, index));
  member->GetFieldData()->AddArray(planted);
  return member;
}

} // namespace

vtkSyntheticEnsemble::vtkSyntheticEnsemble() {
  this->SetNumberOfInputPorts(0);
}

int vtkSyntheticEnsemble::RequestInformation(vtkInformation*, vtkInformationVector**,
                                             vtkInformationVector* outputs) {
  const int64_t steps = this->MembersAsTimeSteps ? this->NumberOfMembers
                        : this->Shape == Plume   ? this->NumberOfTimeSteps
                                                 : 0;
  std::vector<double> times(std::clamp<int64_t>(steps, 0, MostMembers));
  std::iota(times.begin(), times.end(), 0);
  DeclareTimes(times, outputs->GetInformationObject(0));
  return 1;
}

int vtkSyntheticEnsemble::RequestData(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs) {
  auto* output = vtkMultiBlockDataSet::GetData(outputs);
  Produce(this, output, [&] { this->MakeMembers(outputs->GetInformationObject(0), output); });
  return 1;
}

void vtkSyntheticEnsemble::MakeMembers(vtkInformation* request, vtkMultiBlockDataSet* output) {
  const int threads = Team().ShareNode().Threads, last = this->Resolution - 1;
  if (this->NumberOfMembers < 1 || this->NumberOfMembers > MostMembers || this->Resolution < 2)
    throw Error("NumberOfMembers is ", this->NumberOfMembers, " and Resolution is ",
                this->Resolution, ". Ask for 1 to ", MostMembers,
                " members of at least 2 points a side.");
  const auto step = static_cast<int64_t>(RequestedStep(request));
  const int64_t first = this->MembersAsTimeSteps ? step : 0,
                count = this->MembersAsTimeSteps ? 1 : this->NumberOfMembers;
  const bool flat = this->Shape == Contours || this->GridType == Polygonal;
  int extent[6] = {0, last, 0, last, 0, flat ? 0 : last};
  DataSets members(count);
  if (SlabOf(extent, request)) {
    const double points =
        1.0 * this->Resolution * (extent[3] - extent[2] + 1) * (extent[5] - extent[4] + 1);
    RequireMemory(points *
                      (4 * static_cast<double>(count) + (this->GridType >= Curvilinear ? 300 : 0)),
                  "The synthetic ensemble needs",
                  "Lower NumberOfMembers or Resolution, or turn on MembersAsTimeSteps.");
    const Axes axes = MakeAxes(extent, this->Resolution, this->GridType != Image, flat);
    const auto grid =
        MakeGrid(this->GridType, extent, axes, this->Resolution, this->Shape == Contours);
    const double time =
        this->MembersAsTimeSteps ? 1 : static_cast<double>(step + 1) / this->NumberOfTimeSteps;
    const idepth_synthetic recipe{sizeof recipe,
                                  static_cast<idepth_synthetic_shape>(this->Shape),
                                  this->NumberOfMembers,
                                  this->OutlierFraction,
                                  this->Fuzziness,
                                  time,
                                  static_cast<uint64_t>(this->Seed)};
    ForEachInParallel(
        count, threads, [&](int64_t k) { members[k] = MakeMember(grid, axes, recipe, first + k); },
        this);
  }
  for (int64_t k = 0; k < count; k++)
    AddBlock(output, Text("Member ", first + k), members[k]);
}
