// VTK's readers report damage as several messages, some only as warnings. These are held back, so
// that the user gets one error. Both functions throw Damaged with the first, and leave vtkLogger
// alone.
#pragma once

#include <functional>

class vtkAlgorithm;

namespace inclusion::reading {

// For a reader that reports all itself. Any thread may call it.
void FailOnErrorOf(vtkAlgorithm* reader, const std::function<void()>& work);

// For one that has other objects work for it. It borrows the process's output window, so it is
// only for work that is marked as fragile, which has a process to itself.
void FailOnAnyVtkError(const std::function<void()>& work);

} // namespace inclusion::reading
