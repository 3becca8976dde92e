// The MPI ranks that run a filter together; without MPI, a team of one.
#pragma once

#include "idepth.h"

#include <vtkCommunicator.h>
#include <vtkSmartPointer.h>

#include <functional>
#include <string>
#include <vector>

class vtkAlgorithm;
class vtkDataSet;
class vtkMultiProcessController;

namespace inclusion {

// All methods but Rank and Size are collective.
class Team {
public:
  Team();

  // A team of one, for what every rank does whole.
  static Team Alone();

  int Rank() const;
  int Size() const;

  // Runs work that may fail on some ranks only. If it does, all throw the first rank's Error.
  void Together(const std::function<void()>& work) const;

  // Runs a filter's work. A failure is reported once, on rank 0. Returns whether it succeeded.
  bool Attempt(vtkAlgorithm* filter, const std::function<void()>& work) const;

  void Sum(std::vector<double>& values) const;
  void Max(std::vector<double>& values) const;
  double Max(double value) const;
  bool Any(bool condition) const { return this->Max(condition) > 0; }
  bool Reduce(void* values, int64_t count, idepth_reduction reduction) const;

  // The lowest rank on which the condition holds, or -1.
  int FirstRank(bool condition) const;

  // The values of all ranks, in rank order; `offset` is where this rank's start.
  std::vector<double> Concatenate(const std::vector<double>& values, size_t& offset) const;

  void Broadcast(std::string& text, int source) const;
  void Broadcast(std::vector<std::string>& texts, int source) const;
  void Broadcast(vtkSmartPointer<vtkDataSet>& grid, int source) const;

  // Every rank's data set on rank 0, and nothing elsewhere.
  std::vector<vtkSmartPointer<vtkDataObject>> Gather(vtkDataObject* data) const;

  struct NodeShare {
    int Threads;   // this rank's part of the cores that it shares with others
    int LocalRank; // among the ranks on its node
  };
  NodeShare ShareNode() const;

private:
  vtkMultiProcessController* Controller; // null without MPI
};

} // namespace inclusion
