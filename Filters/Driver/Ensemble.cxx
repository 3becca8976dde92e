#include "Ensemble.h"

#include "CoreStatus.h"
#include "FieldArrays.h"
#include "Findings.h"
#include "Geometry.h"
#include "Marshalling.h"
#include "Split.h"

#include <vtkAlgorithm.h>
#include <vtkCompositeDataSet.h>

#include <chrono>
#include <utility>

namespace inclusion {
namespace {

// A tree's own time does not cover its leaves.
vtkMTimeType StampOf(vtkDataObject* input) {
  vtkMTimeType stamp = std::max(input->GetMTime(), input->GetUpdateTime());
  for (vtkDataObject* leaf : vtkCompositeDataSet::GetDataSets<vtkDataObject>(input))
    stamp = std::max(stamp, leaf->GetMTime());
  return stamp;
}

Ensemble& EnsembleIn(void* context) {
  return *static_cast<Ensemble*>(context);
}

} // namespace

Ensemble::Ensemble(vtkAlgorithm* filter)
    : Filter(filter), Core(idepth_boxplot_create(), idepth_boxplot_destroy) {
  if (!this->Core)
    throw std::bad_alloc();
  this->Host.name_cell_type = NameOfCellType;
  this->Host.keep_grid = [](void* context, int64_t member, int32_t owner, idepth_piece_list* kept) {
    Ensemble& self = EnsembleIn(context);
    return self.Guarded([&] {
      self.Group.CollectiveRun(
          [&] { self.KeepGridCollectively(self.Found.Members[member], owner); });
      *kept = self.Kept.List();
    });
  };
  this->Host.straighten = [](void* context, int64_t member, idepth_piece_list* straight) {
    Ensemble& self = EnsembleIn(context);
    return self.Guarded([&] {
      self.Straightened = {};
      for (const auto& piece : self.Found.Members[member].Pieces)
        self.Straightened.Add(WithStraightCells(piece), false);
      *straight = self.Straightened.List();
    });
  };
  this->Host.contour_curved = [](void* context, const idepth_curved_cells* cells,
                                 idepth_surface* surface, const float** values) {
    Ensemble& self = EnsembleIn(context);
    return self.Guarded([&] {
      self.Curved = ContourCurvedCells(self.Kept.Data[cells->piece], *cells);
      *surface = self.Curved.View();
      *values = self.Curved.Values.data();
    });
  };
}

int Ensemble::Guarded(const std::function<void()>& work) {
  try {
    work();
    return 0;
  } catch (...) {
    this->CallbackFailure = std::current_exception();
    return 1;
  }
}

void Ensemble::Clear() {
  this->SeriesStamp = this->StepStamp = 0;
  this->Found = {};
  this->Described = {};
  this->Straightened = {};
}

// ---- What the core asks for

// The grid outlives its time step, and readers such as XDMF's free their arrays behind VTK's back.
void Ensemble::KeepGridCollectively(const Member& reference, int owner) {
  this->Kept = {};
  DataSets pieces;
  for (const auto& piece : reference.Pieces)
    pieces.push_back(CopyOfGeometry(piece, this->Threads()));
  if (owner >= 0)
    BroadcastCollectively(pieces, owner, this->Group);
  for (const auto& piece : pieces)
    this->Kept.Add(piece, this->Found.OnCells);
}

// `stepName` is that of a streamed member, and else empty.
void Ensemble::FindCollectively(vtkDataObject* input, const std::string& stepName) {
  MemberChoice choice = this->Chosen.Input;
  choice.Members = this->Regrouped ? TopBlocksLayout : choice.Members;
  try {
    this->Found = FindMembersCollectively(input, choice, this->Group);
  } catch (const Error& error) {
    throw stepName.empty() ? error : error.At(stepName);
  }
  if (this->Regrouped)
    this->Found.Warnings.push_back(TopBlocksWarning(this->Found));
  if (this->Gathered)
    GatherMembersCollectively(this->Found, choice, this->Group);
  this->DescribeFound(stepName);
}

void Ensemble::DescribeFound(const std::string& stepName) {
  MemberList& list = this->Found;
  const std::string& weights = this->Chosen.Input.WeightArray.Name;
  if (!stepName.empty())
    list.Members.front().Name = stepName;
  this->Names.clear();
  for (const Member& member : list.Members)
    this->Names.push_back(member.Name.c_str());
  this->Described = {};
  this->Described.AddMembers(list, weights);

  const Upstream& source = *this->Source;
  const std::string& array = list.Members.front().Array;
  const bool namesQuantity = !list.FromArrays && array != "Values";
  this->Units = !list.FromArrays && source.Units.count(array) ? source.Units.at(array) : "";
  this->Subject = Text(source.Subject.empty() ? "" : " ", source.Subject,
                       list.Component < 0   ? ", by magnitude"
                       : list.Component > 0 ? Text(", component ", list.Component)
                                            : "");
  this->Moment = source.Moment(stepName.empty());
  const idepth_piece_list pieces = this->Described.List();
  this->Told = {sizeof this->Told,  static_cast<int64_t>(list.Members.size()),
                pieces.at,          pieces.count,
                this->Names.data(), list.OnCells};
  this->Told.quantity = namesQuantity ? array.c_str() : nullptr;
  this->Told.units = this->Units.c_str();
  this->Told.subject = this->Subject.c_str();
  this->Told.moment = this->Moment.c_str();
  this->Told.weights_name = weights.c_str();
  this->Host.may_be_parts = list.MayBeParts;
  this->Host.grid_tag = pieces.count > 0 ? GridTagOf(this->Described.Data.front()) : 0;
}

void Ensemble::LoadCollectively(int64_t step) {
  this->StepStamp = 0;
  this->Found = {}; // so that two steps are not in memory at once
  this->Described = {};
  const bool isCurrent = step == IDEPTH_CURRENT_STEP;
  vtkDataObject* input = isCurrent ? this->Source->PullCurrentCollectively()
                                   : this->Source->PullCollectively(this->Times[step]);
  std::string name;
  if (this->Series == IDEPTH_SERIES_OF_MEMBERS) {
    name = FieldText(input, MemberNameArray);
    name = name.empty() ? Text("Step ", step) : name;
  }
  this->FindCollectively(input, name);
  this->StepStamp = isCurrent ? StampOf(input) : 0;
}

void Ensemble::ReturnToCurrentStepCollectively() {
  if (this->Series == IDEPTH_SERIES_OF_TIMES && this->StepStamp == 0)
    this->LoadCollectively(IDEPTH_CURRENT_STEP);
}

// The GUI hears of a click on Abort only during a progress event.
int Ensemble::ShowProgress(double fraction) {
  const double now =
      std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  if (fraction - this->ShownProgress >= 0.01 || now - this->ShownAt >= 0.1) {
    this->Filter->UpdateProgress(this->ShownProgress = fraction);
    this->ShownAt = now;
  }
  return this->Filter->GetAbortExecute();
}

// ---- Calling the core

void Ensemble::DescribeCollectively(bool sameSeries) {
  if (this->Series == IDEPTH_IN_MEMORY)
    this->LoadCollectively(IDEPTH_CURRENT_STEP);
  idepth_input input{sizeof input, &this->Told, this->Series,
                     static_cast<int64_t>(this->Times.size())};
  input.load = [](void* context, int64_t step, const idepth_members** members) {
    Ensemble& self = EnsembleIn(context);
    *members = &self.Told;
    return self.Guarded([&] { self.Group.CollectiveRun([&] { self.LoadCollectively(step); }); });
  };
  input.same_series = sameSeries;
  input.reduce = [](void* context, void* values, int64_t count, idepth_reduction reduction) {
    return EnsembleIn(context).Group.ReduceWithoutRollCall(values, count, reduction) ? 0 : 1;
  };
  input.process = this->Group.Rank();
  input.process_count = this->Group.Size();
  input.context = this;
  input.host = &this->Host;
  Require(idepth_boxplot_describe(this->Core.get(), &input));
}

void Ensemble::PlanExecutionCollectively() {
  const Settings& chosen = this->Chosen;
  const ProcessGroup::NodeShare share = this->Group.CollectiveNodeShare();
  const bool spreads = chosen.GPU < 0 && share.LocalRanks > 1 && chosen.Device != IDEPTH_DEVICE_CPU;
  const int gpus = spreads ? std::max(1, idepth_gpu_count()) : 1;
  idepth_execution& execution = this->Execution = {sizeof execution};
  execution.threads = chosen.NumberOfThreads > 0 ? chosen.NumberOfThreads : share.Threads;
  execution.device = static_cast<idepth_device>(chosen.Device);
  execution.gpu = spreads ? share.LocalRank % gpus : std::max(0, chosen.GPU);
  execution.gpu_sharers = (share.LocalRanks - share.LocalRank % gpus + gpus - 1) / gpus;
  execution.context = this;
  execution.progress = [](void* context, double fraction) {
    return EnsembleIn(context).ShowProgress(fraction);
  };
  this->ShownProgress = this->ShownAt = 0;
}

void Ensemble::PrepareCollectively(const Upstream& source, const Settings& settings) {
  const MemberChoice before = this->Chosen.Input;
  this->Source = &source;
  this->Group = ProcessGroup();
  this->Chosen = settings;
  if (settings.Core.weighting != IDEPTH_WEIGHTING_ARRAY)
    this->Chosen.Input.WeightArray = {};
  this->Told.weights_name = this->Chosen.Input.WeightArray.Name.c_str();
  this->PlanExecutionCollectively();

  const bool isStreamed = settings.Input.Members == TimeStepsLayout;
  std::vector<double> times = source.Times;
  this->TimeWarning = isStreamed ? "" : source.KeepCommonTimes(times, settings.OverTime);
  const idepth_series series = isStreamed                              ? IDEPTH_SERIES_OF_MEMBERS
                               : settings.OverTime && times.size() > 1 ? IDEPTH_SERIES_OF_TIMES
                                                                       : IDEPTH_IN_MEMORY;
  vtkDataObject* current = source.PullCurrentCollectively();
  if (this->Group.CollectiveAny(HasField(current, FailureMarker)))
    throw QuietStop();
  if (isStreamed && times.empty())
    throw Error(Remedy("Open a file series, or set Members to Automatic."),
                "Members is Time Steps, but the input has none.");

  const bool otherChoice = series != this->Series || before.Key() != this->Chosen.Input.Key();
  const bool otherSeries = this->Group.CollectiveAny(
      otherChoice || source.Stamp != this->SeriesStamp || times != this->Times);
  const bool otherStep =
      this->Group.CollectiveAny(otherChoice || StampOf(current) != this->StepStamp);
  this->Series = series;
  this->Times = times;
  this->SeriesStamp = source.Stamp;
  const bool startsAfresh = series == IDEPTH_IN_MEMORY ? otherStep : otherSeries;
  if (startsAfresh)
    this->Regrouped = this->Gathered = false;
  if (startsAfresh || (series == IDEPTH_SERIES_OF_TIMES && otherStep))
    this->DescribeCollectively(!startsAfresh);
}

void Ensemble::CallCollectively(const std::function<idepth_status(const idepth_settings&)>& call) {
  const idepth_settings settings = this->Chosen.ForCore();
  for (;;) {
    this->Group.CollectiveRollCall();
    const idepth_status status = call(settings);
    this->Group.CollectiveRun([&] {
      if (const auto failure = std::exchange(this->CallbackFailure, nullptr))
        std::rethrow_exception(failure);
    });
    if (status == IDEPTH_OK)
      return;
    if (status == IDEPTH_CANCELLED || status == IDEPTH_ERROR_MEMORY)
      Require(status);
    if (status != IDEPTH_RESTART)
      throw Worded(*idepth_boxplot_finding(this->Results(), 0), this->Found);
    this->Gathered = idepth_boxplot_restart(this->Results()) == IDEPTH_GATHER;
    this->Regrouped = this->Regrouped || !this->Gathered;
    this->DescribeCollectively(false);
  }
}

void Ensemble::UpdateCollectively(const Upstream& source, const Settings& settings) {
  this->PrepareCollectively(source, settings);
  this->CallCollectively([&](const idepth_settings& core) {
    return idepth_boxplot_update(this->Core.get(), &core, &this->Execution);
  });
}

Proposal Ensemble::ProposeCollectively(const Upstream& source, const Settings& settings) {
  const idepth_proposal* found = nullptr;
  this->PrepareCollectively(source, settings);
  this->CallCollectively([&](const idepth_settings& core) {
    return idepth_boxplot_propose(this->Core.get(), &core, &this->Execution, &found);
  });
  const idepth_numbers labels = found->labels;
  return {settings.Input.Members == ArraysLayout,
          found->mask_model,
          found->isovalue,
          found->lowest,
          found->highest,
          {labels.values, labels.values + labels.count}};
}

std::vector<std::string> Ensemble::Warnings() const {
  std::vector<std::string> all;
  for (int64_t k = 0; const auto* finding = idepth_boxplot_finding(this->Results(), k); k++)
    all.emplace_back(Worded(*finding, this->Found).what());
  all.insert(all.end(), this->Found.Warnings.begin(), this->Found.Warnings.end());
  if (!this->TimeWarning.empty())
    all.push_back(this->TimeWarning);
  return all;
}

} // namespace inclusion
