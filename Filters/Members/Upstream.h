// The input of a depth filter, at any of its time steps.
#pragma once

#include <vtkType.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

class vtkAlgorithm;
class vtkDataObject;
class vtkInformation;

namespace inclusion {

// Steps are pulled from within RequestData, as vtkImageWriter pulls its pieces: the core decides
// how often it needs each, which CONTINUE_EXECUTING would have to know beforehand.
class Upstream {
public:
  explicit Upstream(vtkAlgorithm* filter);

  // Leaves the source at the time that the filter was asked for, however the work has ended.
  ~Upstream();
  Upstream(const Upstream&) = delete;
  void operator=(const Upstream&) = delete;

  // These run the pipeline, and throw if it fails.
  vtkDataObject* PullCollectively(double time) const;
  vtkDataObject* PullCurrentCollectively() const;

  // For members that were grouped from sources with times of their own. Throws if they are at
  // different times now. For a ranking over time, narrows `times` to those that all have, and
  // returns a warning if it does.
  std::string KeepCommonTimes(std::vector<double>& times, bool overTime) const;

  // The current time in words, if there is one.
  std::string Moment(bool stepsAreTimes) const;

  std::vector<double> Times;
  size_t Current = 0;                       // the step that the filter was asked for
  std::string ValidTime;                    // its date, if the source tells
  std::string Subject;                      // see SubjectArray
  std::map<std::string, std::string> Units; // by array
  vtkMTimeType Stamp = 0;                   // changes when any step may have

private:
  bool MoveTo(double time) const;
  vtkDataObject* PullTimeCollectively(double time, bool needsPoints) const;

  vtkAlgorithm* Source;
  vtkInformation* Request;
  int Port = 0;
  std::optional<double> Asked;
  mutable bool Moved = false;
};

} // namespace inclusion
