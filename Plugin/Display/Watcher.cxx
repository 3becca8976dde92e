// XML hints cannot set up a display, so this listens to the proxy manager.
#include "Watcher.h"

#include "Chart.h"
#include "Companions.h"
#include "Drawing.h"
#include "Legend.h"
#include "NewBlocks.h"
#include "Proxies.h"
#include "Styles.h"
#include "Tangents.h"

#include <vtkCommand.h>
#include <vtkDataAssembly.h>
#include <vtkDataObject.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMProxyManager.h>
#include <vtkSMProxyProperty.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkWeakPointer.h>

using namespace inclusion;

namespace {

vtkSMProxy* ViewOf(vtkSMProxy* display) {
  for (vtkSMProxy* view : AllOf("views", display))
    if (auto* shown = vtkSMProxyProperty::SafeDownCast(view->GetProperty("Representations"));
        shown && shown->IsProxyAdded(display))
      return view;
  return nullptr;
}

std::vector<vtkSMProxy*> DisplaysOf(vtkSMProxy* boxplot) {
  std::vector<vtkSMProxy*> displays;
  for (vtkSMProxy* display : AllOf("representations", boxplot))
    if (BoxplotBehind(display) == boxplot)
      displays.push_back(display);
  return displays;
}

// Follows the output of one boxplot.
class OutputWatcher : public vtkCommand {
public:
  static OutputWatcher* New() { return new OutputWatcher; }

  static void Watch(vtkSMProxy* display, bool knowsOutput) {
    vtkNew<OutputWatcher> watcher;
    watcher->Display = display;
    if (knowsOutput)
      watcher->Execute(InputOf(display), UpdateDataEvent, nullptr);
    watcher->Started = knowsOutput;
    InputOf(display)->AddObserver(UpdateDataEvent, watcher);
  }

  void Execute(vtkObject* boxplot, unsigned long, void*) override {
    vtkSMProxy* display = this->Display;
    if (!display || InputOf(display) != boxplot)
      return;
    vtkPVDataInformation* output = static_cast<vtkSMSourceProxy*>(boxplot)->GetDataInformation();
    if (output->GetNumberOfCells() == 0 || !output->GetHierarchy())
      return;
    const bool flat = IsFlat(InputOf(display));
    if (this->Started && flat != this->Flat && !HasSolidStyle(display))
      ApplyStyle(display, ViewOf(display));
    if (this->Flat)
      ShowNewBlocks(display, this->Blocks, output->GetHierarchy());
    this->Blocks->DeepCopy(output->GetHierarchy());
    this->Flat = flat;
    this->Started = true;
  }

private:
  vtkWeakPointer<vtkSMProxy> Display;
  bool Started = false; // a state's display is right for the first output
  std::optional<bool> Flat;
  vtkNew<vtkDataAssembly> Blocks;
};

class SessionWatcher : public vtkCommand {
public:
  static SessionWatcher* New() { return new SessionWatcher; }

  void Execute(vtkObject*, unsigned long event, void* data) override {
    using Manager = vtkSMProxyManager;
    if (event == RegisterEvent) {
      const auto* added = static_cast<Manager::RegisteredProxyInformation*>(data);
      if (added->Type != Manager::RegisteredProxyInformation::PROXY)
        return;
      if (added->GroupName == std::string("views"))
        RestoreTangentsIn(added->Proxy);
      if (added->GroupName == std::string("representations"))
        IsLoading(added->Proxy) ? OnLoaded(added->Proxy) : this->OnMade(added->Proxy);
    } else if (const auto* change = static_cast<Manager::ModifiedPropertyInformation*>(data);
               change && change->PropertyName && !IsLoading(change->Proxy)) {
      this->OnModified(change->Proxy, change->PropertyName);
    }
  }

private:
  static bool IsLoading(vtkSMProxy* proxy) {
    return !proxy->GetSessionProxyManager() || proxy->GetSessionProxyManager()->GetInLoadXMLState();
  }

  static bool ShowsBoxplot(vtkSMProxy* display) {
    return IsBoxplot(InputOf(display)) && BoxplotBehind(display);
  }

  // A trace from before that style sets the arrays to None, and any trace garbles the shader's
  // line ends.
  static bool MaySpoilShader(const std::string& property) {
    return property == "ColorArrayName" || property == "SelectTangentArray" ||
           property == "SelectTCoordArray" || property == "ShaderReplacements";
  }

  // A state brings its own look. Those from before the property Style are translucent.
  static void OnLoaded(vtkSMProxy* display) {
    if (!ShowsBoxplot(display))
      return;
    if (!HasSolidStyle(display))
      vtkSMPropertyHelper(InputOf(display), "Style").Set(TranslucentStyle);
    OutputWatcher::Watch(display, false);
  }

  static bool ShowsChart(vtkSMProxy* display) {
    return IsNamed(display, "XYChartRepresentation") && IsNamed(InputOf(display), "DepthChart");
  }

  void OnMade(vtkSMProxy* display) {
    if (BoxplotBehind(display) || ShowsChart(display))
      this->AwaitingView = display;
  }

  static void OnJoined(vtkSMProxy* display, vtkSMProxy* view) {
    if (ShowsChart(display))
      return StyleChart(display, view);
    auto* source = static_cast<vtkSMSourceProxy*>(InputOf(display));
    if (!IsBoxplot(source)) {
      if (source->GetDataInformation(InputPortOf(display))
              ->GetArrayInformation(DrawingArray, vtkDataObject::POINT))
        ApplyStyle(display, view);
      return;
    }
    static_cast<vtkSMPVRepresentationProxy*>(display)->SetScalarColoring(PartArray,
                                                                         vtkDataObject::CELL);
    vtkSMPropertyHelper(display, "LineWidth").Set(2.0);
    ApplyStyle(display, view);
    UpdateAnnotations(display, view);
    UpdateCompanions(display, view);
    OutputWatcher::Watch(display, true);
  }

  void OnModified(vtkSMProxy* proxy, const std::string& property) {
    if (IsBoxplot(proxy)) {
      if (property == "Bands" || property == "Clusters" || property == "ShowMember" ||
          property == "Cut")
        UpdateColorMap(proxy);
      if (property == "Style")
        for (vtkSMProxy* display : DisplaysOf(proxy)) {
          vtkSMProxy* view = ViewOf(display);
          ApplyStyle(display, view);
          if (view && ShowsBoxplot(display))
            UpdateCompanions(display, view);
        }
    } else if (auto* display = this->AwaitingView.Get(); display && property == "Representations") {
      this->AwaitingView = nullptr;
      OnJoined(display, proxy);
    } else if (property == "Visibility" && ShowsBoxplot(proxy)) {
      if (vtkSMProxy* view = ViewOf(proxy)) {
        UpdateAnnotations(proxy, view);
        UpdateCompanions(proxy, view);
      }
    } else if (MaySpoilShader(property) && HasSolidStyle(proxy)) {
      RenewShader(proxy);
    }
  }

  // A display joins its view just after it is registered.
  vtkWeakPointer<vtkSMProxy> AwaitingView;
};

} // namespace

void WatchForBoxplots() {
  vtkNew<SessionWatcher> watcher;
  vtkSMProxyManager::GetProxyManager()->AddObserver(vtkCommand::RegisterEvent, watcher);
  vtkSMProxyManager::GetProxyManager()->AddObserver(vtkCommand::PropertyModifiedEvent, watcher);
}
