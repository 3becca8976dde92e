#include "vtkSyntheticEnsemble.h"

#include "Blocks.h"
#include "Error.h"
#include "Memory.h"
#include "Parallel.h"
#include "ProcessGroup.h"
#include "Properties.h"
#include "RangeCache.h"
#include "Reports.h"
#include "Requests.h"
#include "SyntheticGrids.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include <numeric>

using namespace inclusion;

vtkStandardNewMacro(vtkSyntheticEnsemble);

namespace {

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
      mesh ? idepth_synthetic_at_points(
                 &recipe, index,
                 static_cast<double*>(mesh->GetPoints()->GetData()->GetVoidPointer(0)),
                 mesh->GetNumberOfPoints(), out)
           : idepth_synthetic_on_axes(&recipe, index, ticks, size, out);
  if (status != IDEPTH_OK)
    throw Error(Remedy("Set OutlierFraction between 0 and 1, and Fuzziness to 0 or more."),
                idepth_status_text(status));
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
  EndAbortsWithTheirUpdate(this);
}

void vtkSyntheticEnsemble::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  const PropertyPrinter print{os, indent};
  print("Shape", this->Shape);
  print("GridType", this->GridType);
  print("NumberOfMembers", this->NumberOfMembers);
  print("Resolution", this->Resolution);
  print("OutlierFraction", this->OutlierFraction);
  print("Fuzziness", this->Fuzziness);
  print("Seed", this->Seed);
  print("NumberOfTimeSteps", this->NumberOfTimeSteps);
  print("MembersAsTimeSteps", this->MembersAsTimeSteps);
  print("ErrorMessage", this->Failure);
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
  this->Failure = ProduceCollectively(this, output, [&] {
    this->MakeMembersCollectively(outputs->GetInformationObject(0), output);
  });
  this->ErrorCode = ErrorCodeOf(this->Failure);
  return 1;
}

void vtkSyntheticEnsemble::MakeMembersCollectively(vtkInformation* request,
                                                   vtkMultiBlockDataSet* output) {
  const int threads = ProcessGroup().CollectiveNodeShare().Threads, last = this->Resolution - 1;
  if (this->NumberOfMembers < 1 || this->NumberOfMembers > MostMembers || this->Resolution < 2)
    throw Error(Remedy("Ask for 1 to ", MostMembers, " members of at least 2 points a side."),
                "NumberOfMembers is ", this->NumberOfMembers, " and Resolution is ",
                this->Resolution, ".");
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
    const auto grid = MakeGrid(static_cast<SyntheticGrid>(this->GridType), extent, axes,
                               this->Resolution, this->Shape == Contours);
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
