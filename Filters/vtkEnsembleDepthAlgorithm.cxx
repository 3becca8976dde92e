#include "vtkEnsembleDepthAlgorithm.h"

#include "Accessors.h"
#include "Ensemble.h"
#include "Properties.h"
#include "Reports.h"
#include "Tables.h"

#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>

#include <algorithm>

using namespace inclusion;
using Pipeline = vtkStreamingDemandDrivenPipeline;

struct vtkEnsembleDepthAlgorithm::Internals {
  explicit Internals(vtkAlgorithm* filter) : Input(filter) {}

  Settings Chosen;
  Ensemble Input;
  std::vector<std::string> StandingWarnings; // which are not given again while they hold
  std::string Failure;
  vtkNew<vtkDoubleArray> Proposed;
  int ProposedComponent = 0;
};

vtkEnsembleDepthAlgorithm::vtkEnsembleDepthAlgorithm() : Self(new Internals(this)) {
  this->SetNumberOfOutputPorts(3);
  EndAbortsWithTheirUpdate(this);
}

vtkEnsembleDepthAlgorithm::~vtkEnsembleDepthAlgorithm() = default;

Settings& vtkEnsembleDepthAlgorithm::Chosen() const {
  return this->Self->Chosen;
}

#define CLASS vtkEnsembleDepthAlgorithm
CHOICE(Members, Input.Members, TopBlocksLayout)
LIST(MemberArray, const char*, Input.MemberArrays)
LIST(BlockName, const char*, Input.BlockNames)
GETTER(Component, int, Input.Component)
CHOICE(CommonGrid, Core.common_grid, IDEPTH_GRID_EXACT)
PROPERTY(GridTolerance, double, Core.grid_tolerance)
PROPERTY(ReferenceMember, int, Core.reference_member)
PROPERTY(MaskModel, int, Core.mask_model)
LIST(Label, double, Labels)
VECTOR_GETTER(Range, 2, Core.range)
PROPERTY(Isovalue, double, Core.isovalue)
LIST(MemberIsovalue, double, MemberIsovalues)
PROPERTY(Width, double, Core.width)
CHOICE(Falloff, Core.falloff, IDEPTH_GAUSSIAN)
PROPERTY(Threshold, double, Core.threshold)
PROPERTY(Method, int, Core.method)
PROPERTY(Epsilon, double, Core.epsilon)
CHOICE(Weighting, Core.weighting, IDEPTH_WEIGHTING_ARRAY)
LIST(MemberWeight, double, MemberWeights)
PROPERTY(UseRegion, bool, Core.use_region)
VECTOR_GETTER(Region, 6, Core.region)
VECTOR(RegionPosition, RegionPosition)
VECTOR(RegionScale, RegionScale)
PROPERTY(UseRegionBounds, bool, UseRegionBounds)
PROPERTY(OverTime, bool, OverTime)
PROPERTY(Clusters, int, Core.clusters)
PROPERTY(Seed, int, Core.seed)
CHOICE(OutlierRule, Core.outlier_rule, IDEPTH_OUTLIERS_DEPTH)
PROPERTY(FenceFactor, double, Core.fence_factor)
PROPERTY(OutlierCount, int, Core.outlier_count)
PROPERTY(OutlierDepth, double, Core.outlier_depth)
CHOICE(Device, Device, IDEPTH_DEVICE_CUDA)
PROPERTY(GPU, int, GPU)
PROPERTY(NumberOfThreads, int, NumberOfThreads)
#undef CLASS

// Kept from the pipeline, which would have ParaView copy every block at every update.
void vtkEnsembleDepthAlgorithm::SetInputArrayToProcess(int index, int, int, int association,
                                                       const char* name) {
  ArrayChoice& choice =
      index == 0 ? this->Chosen().Input.Scalars : this->Chosen().Input.WeightArray;
  this->Assign(choice.Name, std::string(name ? name : ""));
  this->Assign(choice.OnCells,
               !choice.Name.empty() && association == vtkDataObject::FIELD_ASSOCIATION_CELLS);
}

void vtkEnsembleDepthAlgorithm::SetComponent(int component) {
  this->Chosen().Input.ComponentIsGiven = true;
  this->Assign(this->Chosen().Input.Component, component);
}

void vtkEnsembleDepthAlgorithm::SetRange(double low, double high) {
  this->AssignAll(this->Chosen().Core.range, {low, high});
}

void vtkEnsembleDepthAlgorithm::SetRegion(double x0, double x1, double y0, double y1, double z0,
                                          double z1) {
  this->AssignAll(this->Chosen().Core.region, {x0, x1, y0, y1, z0, z1});
}

const char* vtkEnsembleDepthAlgorithm::GetScalarsName() const {
  return this->Chosen().Input.Scalars.Name.c_str();
}

const char* vtkEnsembleDepthAlgorithm::GetWeightArrayName() const {
  return this->Chosen().Input.WeightArray.Name.c_str();
}

const char* vtkEnsembleDepthAlgorithm::GetErrorMessage() const {
  return this->Self->Failure.c_str();
}

void vtkEnsembleDepthAlgorithm::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  const Settings& chosen = this->Chosen();
  const PropertyPrinter print{os, indent};
  print("Scalars", this->GetScalarsName());
  print("WeightArray", this->GetWeightArrayName());
  print("Members", this->GetMembers());
  print("Component", this->GetComponent());
  print("BlockNames", Listed(chosen.Input.BlockNames));
  print("CommonGrid", this->GetCommonGrid());
  print("GridTolerance", this->GetGridTolerance());
  print("ReferenceMember", this->GetReferenceMember());
  print("MaskModel", this->GetMaskModel());
  print("Isovalue", this->GetIsovalue());
  print("MemberIsovalues", Listed(chosen.MemberIsovalues));
  print("Width", this->GetWidth());
  print("Falloff", this->GetFalloff());
  print("Threshold", this->GetThreshold());
  print("Method", this->GetMethod());
  print("Epsilon", this->GetEpsilon());
  print("Weighting", this->GetWeighting());
  print("UseRegion", this->GetUseRegion());
  print("UseRegionBounds", this->GetUseRegionBounds());
  print("OverTime", this->GetOverTime());
  print("Clusters", this->GetClusters());
  print("Seed", this->GetSeed());
  print("OutlierRule", this->GetOutlierRule());
  print("FenceFactor", this->GetFenceFactor());
  print("OutlierCount", this->GetOutlierCount());
  print("OutlierDepth", this->GetOutlierDepth());
  print("Device", this->GetDevice());
  print("GPU", this->GetGPU());
  print("NumberOfThreads", this->GetNumberOfThreads());
  print("MemberArrays", Listed(chosen.Input.MemberArrays));
  print("Labels", Listed(chosen.Labels));
  print("Range", Listed(chosen.Core.range));
  print("MemberWeights", Listed(chosen.MemberWeights));
  print("Region", Listed(chosen.Core.region));
  print("RegionPosition", Listed(chosen.RegionPosition));
  print("RegionScale", Listed(chosen.RegionScale));
  print("NumberOfRankings", this->GetNumberOfRankings());
  print("ErrorMessage", this->Self->Failure);
}

int vtkEnsembleDepthAlgorithm::GetNumberOfRankings() const {
  return static_cast<int>(idepth_boxplot_counts(this->Self->Input.Results()).rankings);
}

int vtkEnsembleDepthAlgorithm::GetNumberOfMatchings() const {
  return static_cast<int>(idepth_boxplot_counts(this->Self->Input.Results()).matchings);
}

// Members that are time steps are judged by the one at hand. Errors are left for Apply to report.
void vtkEnsembleDepthAlgorithm::Survey() {
  Settings chosen;
  chosen.Input = this->Chosen().Input;
  chosen.Core.common_grid = this->GetCommonGrid();
  chosen.Core.grid_tolerance = this->GetGridTolerance();
  Upstream source(this);
  if (this->HasMemberSteps() && !source.Times.empty())
    source.Times = {source.Times[source.Current]};
  std::vector<double> proposed;
  const auto countMembersAndPropose = [&] {
    Ensemble input(this);
    try {
      ProcessGroup().CollectiveRun(
          [&] { proposed = input.ProposeCollectively(source, chosen).Packed(); });
    } catch (const std::exception&) {
      return size_t{0};
    }
    this->Self->ProposedComponent = input.List().StartsWithBackground;
    return input.List().Members.size();
  };
  const size_t count = countMembersAndPropose();
  if (count == 1 && chosen.Input.Members == AutomaticLayout)
    chosen.Input.Members = ArraysLayout;
  chosen.Input.OnlyFirstMember = count == 0; // the others may lie on grids of their own
  if (count <= 1)
    countMembersAndPropose();
  this->Self->Proposed->Initialize();
  for (const double number : proposed)
    this->Self->Proposed->InsertNextValue(number);
}

vtkDoubleArray* vtkEnsembleDepthAlgorithm::GetProposal() {
  return this->Self->Proposed;
}

int vtkEnsembleDepthAlgorithm::GetProposedComponent() const {
  return this->Self->ProposedComponent;
}

bool vtkEnsembleDepthAlgorithm::HasMemberBlocks(vtkDataObject* input) const {
  return inclusion::HasMemberBlocks(input, this->Chosen().Input);
}

bool vtkEnsembleDepthAlgorithm::HasMemberSteps() const {
  return this->Chosen().Input.Members == TimeStepsLayout;
}

int vtkEnsembleDepthAlgorithm::FillInputPortInformation(int, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkHyperTreeGrid");
  return 1;
}

// No output is structured, so none has the input's extent, and all can be asked for in pieces.
int vtkEnsembleDepthAlgorithm::RequestInformation(vtkInformation*, vtkInformationVector**,
                                                  vtkInformationVector* outputs) {
  for (int port = 0; port < this->GetNumberOfOutputPorts(); port++) {
    outputs->GetInformationObject(port)->Remove(Pipeline::WHOLE_EXTENT());
    outputs->GetInformationObject(port)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  }
  return 1;
}

// Seams need no ghost cells, so a request for them downstream must not read the ensemble again.
int vtkEnsembleDepthAlgorithm::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                                   vtkInformationVector*) {
  vtkInformation* input = inputs[0]->GetInformationObject(0);
  const ProcessGroup group;
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), group.Rank());
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), group.Size());
  input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  if (input->Has(Pipeline::WHOLE_EXTENT()))
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  return 1;
}

int vtkEnsembleDepthAlgorithm::RequestData(vtkInformation*, vtkInformationVector**,
                                           vtkInformationVector* outputs) {
  Internals& self = *this->Self;
  const auto clearOutputs = [&] {
    for (int port = 0; port < this->GetNumberOfOutputPorts(); port++)
      vtkDataObject::GetData(outputs, port)->Initialize();
  };
  clearOutputs();
  const Upstream source(this);

  const ProcessGroup group;
  self.Failure = group.CollectiveAttempt(this, [&] {
    self.Input.UpdateCollectively(source, self.Chosen);
    FillDepths(*idepth_boxplot_table(self.Input.Results()), group.Rank(),
               vtkTable::GetData(outputs, 1));
    this->FillOutputs(self.Input, outputs);
    WarnOfNews(this, self.Input.Warnings(), self.StandingWarnings);
  });
  this->ErrorCode = ErrorCodeOf(self.Failure);
  if (!self.Failure.empty()) {
    clearOutputs();
    self.Input.Clear();
  }
  return 1; // 0 would make the pipeline add an error of its own
}
