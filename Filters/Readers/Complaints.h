// VTK's readers report damage as several messages, some only as warnings. These are held back, so
// that the user gets one error.
#pragma once

#include <vtkOutputWindow.h>
#include <vtkSmartPointer.h>

#include <functional>

namespace inclusion {

// While it lives, messages go to the thread that causes them. Make it on the main thread.
class MessageTrap {
public:
  MessageTrap();
  ~MessageTrap();
  MessageTrap(const MessageTrap&) = delete;
  void operator=(const MessageTrap&) = delete;

private:
  vtkSmartPointer<vtkOutputWindow> Previous;
  int Verbosity, Display;
};

// Runs the work under a MessageTrap, and throws Damaged with VTK's first complaint, if any.
void FailOnComplaint(const std::function<void()>& work);

} // namespace inclusion
