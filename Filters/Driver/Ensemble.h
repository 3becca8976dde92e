// Drives the core's idepth_boxplot with a filter's input.
//
// It finds the members in VTK's tree, describes them to the core whenever they have changed, and
// calls it. The core calls back for what takes VTK: to pull another time step, to keep a copy of
// the reference member's grid, for curved cells, and to reduce over the MPI ranks.
#pragma once

#include "CurvedCells.h"
#include "Description.h"
#include "Proposal.h"
#include "Settings.h"
#include "Upstream.h"

#include <exception>
#include <memory>

namespace inclusion {

class Ensemble {
public:
  explicit Ensemble(vtkAlgorithm* filter);
  Ensemble(const Ensemble&) = delete;
  void operator=(const Ensemble&) = delete;

  // These throw the core's error. After one, Clear.
  void UpdateCollectively(const Upstream& source, const Settings& settings);
  Proposal ProposeCollectively(const Upstream& source, const Settings& settings);
  void Clear();

  // After a ranking over time, brings the members of the current step back in.
  void ReturnToCurrentStepCollectively();

  const idepth_boxplot* Results() const { return this->Core.get(); }
  std::vector<std::string> Warnings() const;
  const MemberList& List() const { return this->Found; }
  const DataSets& ReferenceGrid() const { return this->Kept.Data; } // see CopyOfGeometry
  const Upstream& Origin() const { return *this->Source; }          // during an update
  int Threads() const { return this->Execution.threads; }

private:
  void PrepareCollectively(const Upstream& source, const Settings& settings);
  void PlanExecutionCollectively();
  void CallCollectively(const std::function<idepth_status(const idepth_settings&)>& call);
  void DescribeCollectively(bool sameSeries);
  void FindCollectively(vtkDataObject* input, const std::string& stepName);
  void DescribeFound(const std::string& stepName);
  void LoadCollectively(int64_t step);
  void KeepGridCollectively(const Member& reference, int owner);
  int ShowProgress(double fraction);

  // For the core's callbacks, which no exception may leave.
  int Guarded(const std::function<void()>& work);

  vtkAlgorithm* Filter;
  std::unique_ptr<idepth_boxplot, void (*)(idepth_boxplot*)> Core;
  idepth_execution Execution{};
  idepth_host Host{};
  ProcessGroup Group;
  const Upstream* Source = nullptr;
  std::exception_ptr CallbackFailure;
  double ShownProgress = 0, ShownAt = 0;

  // What the core was last told of.
  Settings Chosen;
  idepth_series Series = IDEPTH_IN_MEMORY;
  std::vector<double> Times;
  vtkMTimeType SeriesStamp = 0, StepStamp = 0; // the second is 0 while another step is in memory
  bool Regrouped = false, Gathered = false;    // see idepth_restart
  std::string TimeWarning;

  MemberList Found;
  DescribedPieces Described, Kept, Straightened;
  std::vector<const char*> Names;
  std::string Units, Subject, Moment;
  idepth_members Told{};
  CurvedContour Curved;
};

} // namespace inclusion
