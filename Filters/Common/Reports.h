// What a source or filter has to do with its user, beside its one error.
#pragma once

#include <string>
#include <vector>

class vtkAlgorithm;

namespace inclusion {

// Gives the warnings that are not among those `standing`, on rank 0, and makes them the standing.
void WarnOfNews(vtkAlgorithm* algorithm, std::vector<std::string> warnings,
                std::vector<std::string>& standing);

// VTK leaves an abort on for good. One that comes too late for its update must not end the next.
void EndAbortsWithTheirUpdate(vtkAlgorithm* algorithm);

} // namespace inclusion
