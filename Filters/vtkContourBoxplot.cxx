#include "vtkContourBoxplot.h"

#include "Accessors.h"
#include "Backdrop.h"
#include "Caption.h"
#include "Ensemble.h"
#include "Fields.h"
#include "Surfaces.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>

using namespace inclusion;

vtkStandardNewMacro(vtkContourBoxplot);

struct vtkContourBoxplot::BoxplotInternals {
  WrappedSurfaces Surfaces;
  vtkNew<vtkMultiBlockDataSet> Backdrop;
  uint64_t BackdropGrid = 0; // its version
};

vtkContourBoxplot::vtkContourBoxplot() : Own(new BoxplotInternals) {
  this->SetNumberOfOutputPorts(6);
}

vtkContourBoxplot::~vtkContourBoxplot() = default;

#define CLASS vtkContourBoxplot
LIST(Band, double, Bands)
CHOICE(Smoothing, Core.smoothing, 10)
PROPERTY(LargestPartOnly, bool, Core.largest_part_only)
PROPERTY(PenaltyMember, int, Core.penalty_member)
PROPERTY(ShowMember, int, Core.show_member)
PROPERTY(ShowMedian, bool, Core.show_median)
PROPERTY(ShowBands, bool, Core.show_bands)
PROPERTY(ShowOutliers, bool, Core.show_outliers)
PROPERTY(Cut, bool, Core.cut)
VECTOR(CutOrigin, Core.cut_origin)
VECTOR(CutNormal, Core.cut_normal)
#undef CLASS

void vtkContourBoxplot::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  const PropertyPrinter print{os, indent};
  print("Smoothing", this->GetSmoothing());
  print("LargestPartOnly", this->GetLargestPartOnly());
  print("PenaltyMember", this->GetPenaltyMember());
  print("ShowMember", this->GetShowMember());
  print("ShowMedian", this->GetShowMedian());
  print("ShowBands", this->GetShowBands());
  print("ShowOutliers", this->GetShowOutliers());
  print("Cut", this->GetCut());
  print("Bands", Listed(this->Chosen().Bands));
  print("CutOrigin", Listed(this->Chosen().Core.cut_origin));
  print("CutNormal", Listed(this->Chosen().Core.cut_normal));
}

int vtkContourBoxplot::FillOutputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(),
            port == 1 || port == 3 ? "vtkTable" : "vtkMultiBlockDataSet");
  return 1;
}

// The pipeline makes the outputs from the types of their ports.
int vtkContourBoxplot::RequestDataObject(vtkInformation*, vtkInformationVector**,
                                         vtkInformationVector*) {
  return 1;
}

int vtkContourBoxplot::RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                                          vtkInformationVector* outputs) {
  for (int port = 0; this->HasMemberSteps() && port < this->GetNumberOfOutputPorts(); port++) {
    outputs->GetInformationObject(port)->Remove(vtkStreamingDemandDrivenPipeline::TIME_STEPS());
    outputs->GetInformationObject(port)->Remove(vtkStreamingDemandDrivenPipeline::TIME_RANGE());
  }
  return this->Superclass::RequestInformation(request, inputs, outputs);
}

void vtkContourBoxplot::FillOutputs(Ensemble& ensemble, vtkInformationVector* outputs) {
  const auto blocks = [&](int port) { return vtkMultiBlockDataSet::GetData(outputs, port); };
  const idepth_boxplot* results = ensemble.Results();
  const idepth_common_grid& grid = *idepth_boxplot_grid(results);
  const DataSets pieces = CommonGridOf(grid, ensemble.ReferenceGrid());
  const ProcessGroup group;
  BoxplotInternals& own = *this->Own;
  FillSurfaces(results, own.Surfaces, blocks(0), blocks(5));
  FillFieldsCollectively(results, pieces, ensemble.List().OnCells, group, blocks(2));
  FillCaption(idepth_boxplot_caption(results), group.Rank(), vtkTable::GetData(outputs, 3));
  if (group.CollectiveAny(own.BackdropGrid != grid.version)) {
    own.Backdrop->Initialize();
    AddBackdropCollectively(grid, pieces, group, own.Backdrop);
    own.BackdropGrid = grid.version;
  }
  blocks(4)->ShallowCopy(own.Backdrop);
}
