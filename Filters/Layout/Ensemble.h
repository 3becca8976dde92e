// The input of a depth filter as the core sees it: in memory, or pulled one time step at a time.
#pragma once

#include "Snapshot.h"

#include <exception>

namespace inclusion {

// The filter's upstream.
struct Source {
  std::vector<double> Times;
  std::vector<std::string> StepNames;                // optional
  std::function<vtkDataObject*(size_t step)> AtStep; // runs the pipeline
  std::function<vtkDataObject*()> Current;           // at the time that the filter was asked for
  std::string Moment;                                // that time in words, if there is one
  vtkMTimeType Stamp = 0;                            // changes when any step may have
  idepth_execution Run{};                            // for the work on its grids
};

// Whether the members are streamed or spread over ranks, so that pairs cannot be compared.
inline bool AreApart(const idepth_ensemble& ensemble) {
  return ensemble.batch_size > 0 || ensemble.split == IDEPTH_SPLIT_MEMBERS;
}

// All methods that take a Source, and the core's calls on a Description, are collective.
class Ensemble {
public:
  Ensemble();

  // Brings in the current step. Returns whether what the depths are computed from has changed.
  bool Update(const Source& source, const Settings& settings);
  void Clear();

  // The members at the current step, or with their steps laid end to end.
  idepth_ensemble Describe(bool overTime = false);

  // After a pass over time, brings the current step back in.
  void ReturnToCurrentStep() { this->Update(this->Upstream, this->Used); }

  // If several copies of a point have weight, calls `work` while only one of each has.
  void WithFirstCopiesOnly(const std::function<void()>& work);

  // Throws what went wrong in a load, which the core only knows as a status.
  void RethrowLoadFailure();

  const std::vector<std::string>& Names() const { return this->MemberNames; }
  const Snapshot& InMemory() const { return this->Loaded; }
  idepth_cache* Cache() const { return this->Learned.get(); }
  bool SpansTime() const;
  bool IsStreamed() const { return this->Used.Members == TimeStepsLayout; }
  const Team& Ranks() const { return this->AllRanks; }
  const std::string& Moment() const { return this->Upstream.Moment; }
  vtkDataObject* Current() const { return this->Upstream.Current(); }

private:
  bool Load(vtkDataObject* input, const Snapshot::Series* series = nullptr);
  void LoadMember(size_t member);
  void LoadStep(size_t step);

  Team AllRanks;
  Source Upstream;
  Settings Used;
  Snapshot Loaded;
  std::vector<std::string> MemberNames;
  std::unique_ptr<idepth_cache, void (*)(idepth_cache*)> Learned;
  std::exception_ptr LoadFailure;
};

} // namespace inclusion
