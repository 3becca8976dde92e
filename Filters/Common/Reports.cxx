#include "Reports.h"

#include "ProcessGroup.h"

#include <vtkAlgorithm.h>
#include <vtkCallbackCommand.h>

#include <algorithm>

namespace inclusion {

void WarnOfNews(vtkAlgorithm* algorithm, std::vector<std::string> warnings,
                std::vector<std::string>& standing) {
  for (const std::string& warning : warnings)
    if (ProcessGroup().Rank() == 0 &&
        std::find(standing.begin(), standing.end(), warning) == standing.end())
      vtkWarningWithObjectMacro(algorithm, << warning);
  standing = std::move(warnings);
}

// The field is set directly, since its setter would mark the algorithm as modified.
void EndAbortsWithTheirUpdate(vtkAlgorithm* algorithm) {
  vtkNew<vtkCallbackCommand> clear;
  clear->SetCallback([](vtkObject* caller, unsigned long, void*, void*) {
    static_cast<vtkAlgorithm*>(caller)->AbortExecute = 0;
  });
  for (const auto event : {vtkCommand::StartEvent, vtkCommand::EndEvent})
    algorithm->AddObserver(event, clear, 1);
}

} // namespace inclusion
