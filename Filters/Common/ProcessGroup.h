// The MPI ranks that run a filter together; without MPI, a group of one.
//
// A rank may fail anywhere, and the others must not wait for it. So every exchange starts with a
// roll call, as in the core. A rank that has thrown answers the next one from the CollectiveRun
// that catches its exception, and all others then throw that same Error.
#pragma once

#include "Error.h"
#include "idepth.h"

#include <functional>
#include <string>
#include <vector>

class vtkAlgorithm;
class vtkMultiProcessController;

namespace inclusion {

// A function with "Collective" in its name, here or elsewhere, must be called on every rank, within
// a CollectiveRun or CollectiveAttempt.
class ProcessGroup {
public:
  ProcessGroup();

  // A group of one, for what every rank does whole.
  static ProcessGroup Alone();

  int Rank() const;
  int Size() const;

  // If the work fails on any rank, all throw the first one's Error.
  void CollectiveRun(const std::function<void()>& work) const;

  // Runs a filter's work. A failure is reported once, on rank 0. All ranks get its message, which
  // is empty after success.
  std::string CollectiveAttempt(vtkAlgorithm* filter, const std::function<void()>& work) const;

  // Call it before anything that exchanges by itself: the core, or the pipeline upstream.
  void CollectiveRollCall() const { this->CollectiveMax(0); }
  bool ReduceWithoutRollCall(void* values, int64_t count, idepth_reduction reduction) const;

  void CollectiveSum(std::vector<double>& values) const;
  void CollectiveMax(std::vector<double>& values) const;
  double CollectiveMax(double value) const;
  bool CollectiveAny(bool condition) const { return this->CollectiveMax(condition) > 0; }

  // Whether all ranks have the same.
  bool CollectiveAgree(uint64_t fingerprint) const;

  // The lowest rank on which the condition holds, or -1.
  int CollectiveFirst(bool condition) const;

  // Bytes of any number. With a `target`, only that rank gets them.
  void CollectiveBroadcast(std::string& bytes, int source, int target = -1) const;
  void CollectiveBroadcast(std::vector<std::string>& texts, int source) const;

  struct NodeShare {
    int Threads;               // this rank's part of the cores that it shares with others
    int LocalRank, LocalRanks; // among the ranks on its node
  };
  NodeShare CollectiveNodeShare() const;

private:
  double CallRoll(const Error* failure, double rider) const;
  void Reduce(std::vector<double>& values, idepth_reduction reduction) const;
  void Pass(std::string& bytes, int source, int target) const;

  vtkMultiProcessController* Controller; // null without MPI
};

} // namespace inclusion
