#include "Ensemble.h"

#include "Error.h"
#include "RepeatedPoints.h"

#include <vtkFieldData.h>

#include <utility>

namespace inclusion {
namespace {

std::vector<std::string> NamesOf(const MemberList& list) {
  std::vector<std::string> names;
  names.reserve(list.Members.size());
  for (const Member& member : list.Members)
    names.push_back(member.Name);
  return names;
}

std::vector<std::string> NamesOfSteps(const Source& source) {
  if (source.Times.empty())
    throw Error(Remedy("Open a file series, or set Members to Automatic."),
                "Members is Time Steps, but the input has none.");
  std::vector<std::string> names = source.StepNames;
  if (names.size() != source.Times.size()) {
    names.clear();
    for (size_t step = 0; step < source.Times.size(); step++)
      names.push_back(Text("Step ", step));
  }
  return names;
}

} // namespace

Ensemble::Ensemble() : Learned(idepth_cache_create(), idepth_cache_destroy) {}

void Ensemble::Clear() {
  this->Loaded.Clear();
  this->Upstream = {};
  idepth_cache_clear(this->Cache());
}

bool Ensemble::SpansTime() const {
  return this->Used.OverTime && !this->IsStreamed() && this->Upstream.Times.size() > 1;
}

bool Ensemble::Update(const Source& source, const Settings& settings) {
  this->AllRanks = Team();
  const bool seriesChanged = this->AllRanks.Any(
      source.Stamp != this->Upstream.Stamp || source.Times != this->Upstream.Times ||
      settings.MemberSettings::Key() != this->Used.MemberSettings::Key());
  if (settings.Weighting != this->Used.Weighting) // other points may be excluded
    idepth_cache_clear(this->Cache());
  if (settings.WeightSettings::Key() != this->Used.WeightSettings::Key())
    idepth_cache_forget_weights(this->Cache());
  this->Upstream = source;
  this->Used = settings;
  if (this->IsStreamed()) {
    if (seriesChanged) {
      if (this->AllRanks.Any(source.Current()->GetFieldData()->HasArray(FailureMarker)))
        throw QuietStop();
      this->MemberNames = NamesOfSteps(source);
      this->LoadMember(0);
    }
    return seriesChanged;
  }
  const bool changed = this->Load(source.Current());
  if (changed) {
    idepth_cache_clear(this->Cache());
    this->MemberNames = NamesOf(this->Loaded.List());
  }
  return this->SpansTime() ? seriesChanged : changed;
}

bool Ensemble::Load(vtkDataObject* input, const Snapshot::Series* series) {
  return this->Loaded.Update(input, this->Used, this->AllRanks, &this->Upstream.Run, series);
}

void Ensemble::WithFirstCopiesOnly(const std::function<void()>& work) {
  const auto grid = this->Loaded.SharedGrid();
  if (this->Loaded.List().OnCells || !HasWeightedCopies(*grid) ||
      !(grid->IsInPieces() || grid->HasUnstructured))
    return;
  bool repeats = false;
  this->AllRanks.Together([&] { repeats = grid->PointSeams(&this->Upstream.Run).Exist(); });
  if (!repeats)
    return;
  const auto reweigh = [&](bool firstCopiesOnly) {
    this->Used.FirstCopiesOnly = firstCopiesOnly;
    if (!this->IsStreamed() && !this->SpansTime()) // which are weighed as they are loaded
      this->Load(this->Current());
  };
  reweigh(true);
  work();
  reweigh(false);
}

void Ensemble::LoadMember(size_t member) {
  const Snapshot::Series series{this->MemberNames[member], this->MemberNames.front()};
  this->Loaded.Release();
  this->Load(this->Upstream.AtStep(member), &series);
}

void Ensemble::LoadStep(size_t step) {
  const bool splitByMember = this->Loaded.List().SplitByMember;
  this->Loaded.Release();
  this->Load(this->Upstream.AtStep(step));
  idepth_cache_clear(this->Cache());
  if (this->Loaded.List().Members.size() != this->MemberNames.size() ||
      this->Loaded.List().SplitByMember != splitByMember)
    throw Error(Remedy("Turn off OverTime, which needs the same members at every step."),
                "At time ", this->Upstream.Times[step],
                " the ensemble has other members: ", this->Loaded.List().Members.size(),
                " against ", this->MemberNames.size(), ".");
}

idepth_ensemble Ensemble::Describe(bool overTime) {
  idepth_ensemble ensemble{};
  ensemble.struct_size = sizeof ensemble;
  ensemble.member_count = static_cast<int64_t>(this->MemberNames.size());
  ensemble.member_weights =
      this->Used.MemberWeights.empty() ? nullptr : this->Used.MemberWeights.data();
  ensemble.context = this;
  ensemble.split = this->Loaded.List().SplitByMember ? IDEPTH_SPLIT_MEMBERS : IDEPTH_SPLIT_SPACE;
  if (this->AllRanks.Size() > 1)
    ensemble.reduce = [](void* self, void* values, int64_t count, idepth_reduction reduction) {
      return static_cast<Ensemble*>(self)->AllRanks.Reduce(values, count, reduction) ? 0 : 1;
    };
  if (!this->IsStreamed() && !overTime) {
    ensemble.pieces = this->Loaded.Pieces().data();
    ensemble.piece_count = static_cast<int64_t>(this->Loaded.Pieces().size());
    return ensemble;
  }
  ensemble.batch_size = this->IsStreamed() ? 1 : 0;
  ensemble.step_count = this->IsStreamed() ? 1 : static_cast<int64_t>(this->Upstream.Times.size());
  ensemble.load = [](void* context, int64_t step, int64_t member, int64_t,
                     const idepth_piece** pieces, int64_t* count) {
    auto* self = static_cast<Ensemble*>(context);
    try {
      self->IsStreamed() ? self->LoadMember(member) : self->LoadStep(step);
    } catch (...) {
      self->LoadFailure = std::current_exception();
      return 1;
    }
    *pieces = self->Loaded.Pieces().data();
    *count = static_cast<int64_t>(self->Loaded.Pieces().size());
    return 0;
  };
  return ensemble;
}

void Ensemble::RethrowLoadFailure() {
  if (auto failure = std::exchange(this->LoadFailure, nullptr))
    std::rethrow_exception(failure);
}

} // namespace inclusion
