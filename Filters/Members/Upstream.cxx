#include "Upstream.h"

#include "Error.h"
#include "FieldArrays.h"
#include "GroupedTimes.h"
#include "PostFilter.h"
#include "ProcessGroup.h"
#include "Requests.h"

#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cmath>

namespace inclusion {

using Pipeline = vtkStreamingDemandDrivenPipeline;

Upstream::Upstream(vtkAlgorithm* filter) : Request(DirectConsumer(filter)->GetInputInformation()) {
  this->Source = DirectConsumer(filter)->GetInputAlgorithm(0, 0, this->Port);
  this->Times = TimesOf(this->Request);
  if (this->Request->Has(Pipeline::UPDATE_TIME_STEP()))
    this->Asked = this->Request->Get(Pipeline::UPDATE_TIME_STEP());
  this->Current = RequestedStep(this->Request);
  vtkDataObject* data = vtkDataObject::GetData(this->Request);
  this->ValidTime = FieldText(data, ValidTimeArray);
  this->Subject = FieldText(data, SubjectArray);
  for (vtkIdType k = 0; !FieldText(data, UnitsArray, k + 1).empty(); k += 2)
    this->Units[FieldText(data, UnitsArray, k)] = FieldText(data, UnitsArray, k + 1);
  this->Stamp = Pipeline::SafeDownCast(this->Source->GetExecutive())->GetPipelineMTime();
}

Upstream::~Upstream() {
  if (this->Moved)
    this->MoveTo(this->Asked.value_or(this->Times.front()));
  if (!this->Asked)
    this->Request->Remove(Pipeline::UPDATE_TIME_STEP());
}

bool Upstream::MoveTo(double time) const {
  this->Moved = true;
  this->Request->Set(Pipeline::UPDATE_TIME_STEP(), time);
  return this->Source->GetExecutive()->Update(this->Port) != 0;
}

// Readers of a series report success for a file that is gone, and give nothing.
vtkDataObject* Upstream::PullTimeCollectively(double time, bool needsPoints) const {
  const bool there = this->Request->Has(Pipeline::UPDATE_TIME_STEP()) &&
                     this->Request->Get(Pipeline::UPDATE_TIME_STEP()) == time;
  const ProcessGroup group;
  group.CollectiveRollCall();
  const bool pulled = there || this->MoveTo(time);
  vtkDataObject* data = vtkDataObject::GetData(this->Request);
  if (group.CollectiveAny(HasField(data, FailureMarker)))
    throw QuietStop();
  const bool failed = group.CollectiveAny(!pulled || !data);
  if (failed ||
      (needsPoints && !group.CollectiveAny(data->GetNumberOfElements(vtkDataObject::POINT) +
                                               data->GetNumberOfElements(vtkDataObject::CELL) >
                                           0)))
    throw Error(Remedy("Check that the file of that step exists and can be read, or leave it out."),
                "The input ", failed ? "has failed" : "gives no points", " at step ",
                RequestedStep(this->Request), " (time ", time, ").");
  return data;
}

vtkDataObject* Upstream::PullCollectively(double time) const {
  return this->PullTimeCollectively(time, true);
}

std::string Upstream::Moment(bool stepsAreTimes) const {
  if (!this->ValidTime.empty())
    return "Valid " + this->ValidTime;
  return stepsAreTimes && this->Times.size() > 1 ? Text("Time ", this->Times[this->Current]) : "";
}

std::string Upstream::KeepCommonTimes(std::vector<double>& times, bool overTime) const {
  const GroupedTimes runs(this->Source, vtkDataObject::GetData(this->Request));
  if (!runs.Differ())
    return {};
  runs.RequireSameStep(this->Asked.value_or(-HUGE_VAL));
  if (!overTime)
    return {};
  times = runs.CommonTimes();
  return Text("Leave out the short runs to rank over all times. Only those that all members have "
              "are ranked: ",
              runs.Summary(), ".");
}

vtkDataObject* Upstream::PullCurrentCollectively() const {
  return !this->Moved
             ? vtkDataObject::GetData(this->Request)
             : this->PullTimeCollectively(this->Asked.value_or(this->Times.front()), false);
}

} // namespace inclusion
