#include "VtkErrors.h"

#include "Format.h"

#include <vtkAlgorithm.h>
#include <vtkCallbackCommand.h>
#include <vtkExecutive.h>
#include <vtkObjectFactory.h>
#include <vtkOutputWindow.h>

namespace inclusion::reading {
namespace {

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
                         message.find("Error") != std::string::npos ||
                         message.find("higher than this reader supports") != std::string::npos;
    if (serious && this->First.empty())
      this->First = Gist(message);
  }

  std::string First;
};

vtkStandardNewMacro(TrapWindow);

struct BorrowedWindow {
  BorrowedWindow() {
    vtkObject::GlobalWarningDisplayOn();
    vtkOutputWindow::SetInstance(this->Trap);
  }
  ~BorrowedWindow() {
    vtkOutputWindow::SetInstance(this->Previous);
    vtkObject::SetGlobalWarningDisplay(this->Display);
  }

  vtkNew<TrapWindow> Trap;
  vtkSmartPointer<vtkOutputWindow> Previous = vtkOutputWindow::GetInstance();
  int Display = vtkObject::GetGlobalWarningDisplay();
};

} // namespace

void FailOnErrorOf(vtkAlgorithm* reader, const std::function<void()>& work) {
  std::string first;
  vtkNew<vtkCallbackCommand> listener;
  listener->SetClientData(&first);
  listener->SetCallback([](vtkObject*, unsigned long event, void* kept, void* text) {
    if (auto& message = *static_cast<std::string*>(kept);
        event == vtkCommand::ErrorEvent && message.empty())
      message = Gist(static_cast<const char*>(text));
  });
  vtkObject* const speakers[] = {reader, reader->GetExecutive()};
  for (vtkObject* speaker : speakers)
    for (const auto event : {vtkCommand::ErrorEvent, vtkCommand::WarningEvent})
      speaker->AddObserver(event, listener);
  work();
  for (vtkObject* speaker : speakers)
    speaker->RemoveObserver(listener);
  if (!first.empty())
    throw Damaged(first);
}

void FailOnAnyVtkError(const std::function<void()>& work) {
  const BorrowedWindow window;
  work();
  if (!window.Trap->First.empty())
    throw Damaged(window.Trap->First);
}

} // namespace inclusion::reading
