#include "vtkContourBoxplot.h"

#include "Boxplot.h"
#include "Caption.h"
#include "Error.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <algorithm>
#include <cmath>

using namespace inclusion;

vtkStandardNewMacro(vtkContourBoxplot);

struct vtkContourBoxplot::BoxplotInternals {
  BoxplotSettings Chosen;
  BoxplotMemory Memory;
};

vtkContourBoxplot::vtkContourBoxplot() : Own(new BoxplotInternals) {
  this->RankingShare = 0.4;
  this->SetNumberOfOutputPorts(4);
}

vtkContourBoxplot::~vtkContourBoxplot() = default;

void vtkContourBoxplot::AddBand(double percent) {
  this->Own->Chosen.Bands.push_back(percent);
  this->Modified();
}

void vtkContourBoxplot::ClearBands() {
  this->Assign(this->Own->Chosen.Bands, {});
}

void vtkContourBoxplot::SetSmoothing(int strength) {
  this->Assign(this->Own->Chosen.Smoothing, std::clamp(strength, 0, 10));
}

void vtkContourBoxplot::SetLargestPartOnly(bool only) {
  this->Assign(this->Own->Chosen.LargestPartOnly, only);
}

void vtkContourBoxplot::SetPenaltyMember(int member) {
  this->Assign(this->Own->Chosen.PenaltyMember, member);
}

void vtkContourBoxplot::SetShowMember(int member) {
  this->Assign(this->Own->Chosen.ShowMember, member);
}

void vtkContourBoxplot::SetShowMedian(bool show) {
  this->Assign(this->Own->Chosen.ShowMedian, show);
}

void vtkContourBoxplot::SetShowBands(bool show) {
  this->Assign(this->Own->Chosen.ShowBands, show);
}

void vtkContourBoxplot::SetShowOutliers(bool show) {
  this->Assign(this->Own->Chosen.ShowOutliers, show);
}

void vtkContourBoxplot::SetCut(bool cut) {
  this->Assign(this->Own->Chosen.Cut, cut);
}

void vtkContourBoxplot::SetCutOrigin(double x, double y, double z) {
  this->Assign(this->Own->Chosen.CutOrigin, {x, y, z});
}

void vtkContourBoxplot::SetCutNormal(double x, double y, double z) {
  this->Assign(this->Own->Chosen.CutNormal, {x, y, z});
}

int vtkContourBoxplot::FillOutputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port % 2 ? "vtkTable" : "vtkMultiBlockDataSet");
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

void vtkContourBoxplot::CheckSettings() {
  for (const double percent : this->Own->Chosen.Bands)
    if (idepth_band_size(percent, 1) < 0)
      throw Error(Remedy("Give each band as a percentage of the members, above 0 and at most 100."),
                  "Bands holds ", percent, ".");
  const auto &origin = this->Own->Chosen.CutOrigin, &normal = this->Own->Chosen.CutNormal;
  const double length = std::hypot(normal[0], normal[1], normal[2]);
  if (this->Own->Chosen.Cut &&
      !(length > 0 && std::isfinite(length + origin[0] + origin[1] + origin[2])))
    throw Error(
        Remedy("Give the plane a finite origin and a normal that is not 0, or turn Cut off."),
        "CutOrigin is ", Listed(origin), " and CutNormal is ", Listed(normal), ".");
}

void vtkContourBoxplot::FillOutputs(Core& core, Ranking& ranking, bool reranked,
                                    vtkInformationVector* outputs) {
  if (reranked)
    this->Own->Memory.Shown = {};
  Boxplot(core, ranking, this->Own->Chosen, this->Own->Memory)
      .Build(vtkMultiBlockDataSet::GetData(outputs, 0), vtkMultiBlockDataSet::GetData(outputs, 2));
  vtkNew<vtkStringArray> caption;
  caption->SetName("Text");
  if (core.Input.Ranks().Rank() == 0)
    caption->InsertNextValue(CaptionOf(core, ranking, this->Own->Chosen));
  vtkTable::GetData(outputs, 3)->AddColumn(caption);
}
