#include "vtkContourBoxplot.h"

#include "Boxplot.h"
#include "Error.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using namespace inclusion;

vtkStandardNewMacro(vtkContourBoxplot);

struct vtkContourBoxplot::BoxplotInternals {
  BoxplotSettings Chosen;
  BoxplotMemory Memory;
};

vtkContourBoxplot::vtkContourBoxplot() : Own(new BoxplotInternals) {
  this->RankingShare = 0.4;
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

int vtkContourBoxplot::FillOutputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 1 ? "vtkTable" : "vtkMultiBlockDataSet");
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
      throw Error("Bands holds ", percent,
                  ". Each band is a percentage of the members, above 0 and at most 100.");
}

void vtkContourBoxplot::FillOutputs(Core& core, Ranking& ranking, bool reranked,
                                    vtkInformationVector* outputs) {
  if (reranked)
    this->Own->Memory.Shown = {};
  Boxplot(core, ranking, this->Own->Chosen, this->Own->Memory)
      .Build(vtkMultiBlockDataSet::GetData(outputs, 0), vtkMultiBlockDataSet::GetData(outputs, 2));
}
