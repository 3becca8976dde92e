#include "Complaints.h"

#include "MemberFile.h"

#include <vtkLogger.h>
#include <vtkObjectFactory.h>

namespace inclusion {
namespace {

thread_local std::string FirstComplaint;

// Drops VTK's "ERROR: In file, line n" and "vtkClass (0x...): ".
std::string Gist(std::string message) {
  message.erase(0, message.find('\n') + 1);
  if (const size_t sender = message.find("): "); sender < 80)
    message.erase(0, sender + 3);
  message = message.substr(0, std::min<size_t>(message.find('\n'), 200));
  for (char& letter : message)
    letter = letter >= ' ' && letter <= '~' ? letter : '?';
  message.erase(message.find_last_not_of(" .!") + 1);
  return message.empty() ? "VTK cannot read it" : message;
}

class TrapWindow : public vtkOutputWindow {
public:
  static TrapWindow* New();
  vtkTypeMacro(TrapWindow, vtkOutputWindow);

  void DisplayText(const char* text) override {
    const std::string message = text;
    const bool serious = this->GetCurrentMessageType() == MESSAGE_TYPE_ERROR ||
                         message.find("Error") != std::string::npos;
    if (serious && FirstComplaint.empty())
      FirstComplaint = Gist(message);
  }
};

vtkStandardNewMacro(TrapWindow);

} // namespace

MessageTrap::MessageTrap()
    : Previous(vtkOutputWindow::GetInstance()), Verbosity(vtkLogger::GetCurrentVerbosityCutoff()),
      Display(vtkObject::GetGlobalWarningDisplay()) {
  vtkObject::GlobalWarningDisplayOn();
  vtkOutputWindow::SetInstance(vtkNew<TrapWindow>());
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
}

MessageTrap::~MessageTrap() {
  vtkObject::SetGlobalWarningDisplay(this->Display);
  vtkLogger::SetStderrVerbosity(vtkLogger::ConvertToVerbosity(this->Verbosity));
  vtkOutputWindow::SetInstance(this->Previous);
}

void FailOnComplaint(const std::function<void()>& work) {
  FirstComplaint.clear();
  work();
  if (!FirstComplaint.empty())
    throw Damaged(FirstComplaint);
}

} // namespace inclusion
