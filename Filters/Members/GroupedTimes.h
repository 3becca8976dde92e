// Group Datasets offers the times of its first input, and takes from the others whatever step is
// nearest. Its output does not tell, so its inputs are asked.
#pragma once

#include <string>
#include <vector>

class vtkAlgorithm;
class vtkDataObject;

namespace inclusion {

class GroupedTimes {
public:
  // `data` is what the source gave; grouped inputs that it no longer holds are passed over.
  GroupedTimes(vtkAlgorithm* source, vtkDataObject* data);

  bool Differ() const { return !this->Runs.empty(); }

  // Those that all have. Throws if there are none.
  std::vector<double> CommonTimes() const;

  // Throws unless all give the same step for this time.
  void RequireSameStep(double time) const;

  // "'a' has 2 steps from 0 to 1, and ..."
  std::string Summary() const;

private:
  struct Run {
    std::string Name;
    std::vector<double> Times;
  };
  std::vector<Run> Runs; // none if they agree
};

} // namespace inclusion
