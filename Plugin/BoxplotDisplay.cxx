// XML hints cannot set up a colour map, so this listens to the proxy manager. All boxplots share
// the map of the array Part, and so does whatever is clipped or extracted from them.
#include "BoxplotDisplay.h"

#include "Palette.h"

#include <vtkCommand.h>
#include <vtkDataObject.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyIterator.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMTransferFunctionProxy.h>
#include <vtkWeakPointer.h>

#include <map>

using namespace inclusion;

namespace {

struct LegendEntry {
  std::string Code, Label;
  std::array<double, 4> Color;
  double OtherOpacity; // the default if the boxplot were solid rather than flat, or the reverse
};

bool IsBoxplot(vtkSMProxy* proxy) {
  return proxy && proxy->GetXMLName() && std::string(proxy->GetXMLName()) == "ContourBoxplot";
}

// By cluster, then from the median outwards.
std::vector<LegendEntry> PartsInUse(vtkSMSessionProxyManager* manager, bool flat) {
  std::map<std::pair<int, double>, LegendEntry> parts;
  vtkNew<vtkSMProxyIterator> sources;
  sources->SetSessionProxyManager(manager);
  sources->SetModeToOneGroup();
  for (sources->Begin("sources"); !sources->IsAtEnd(); sources->Next()) {
    if (!IsBoxplot(sources->GetProxy()))
      continue;
    std::vector<double> kinds = vtkSMPropertyHelper(sources->GetProxy(), "Bands").GetDoubleArray();
    kinds.insert(kinds.end(), {MedianPart, OutlierPart});
    const int clusters =
        std::min(vtkSMPropertyHelper(sources->GetProxy(), "Clusters").GetAsInt(), 32);
    for (int cluster = clusters > 1 ? 0 : NoCluster; cluster < (clusters > 1 ? clusters : 0);
         cluster++)
      for (const double part : kinds)
        if (part == OutlierPart || (part >= 0 && part <= 100))
          parts[{part == OutlierPart ? INT_MAX : cluster, part}] = {
              Text(PartCode(part, cluster)), PartLabel(part, cluster),
              PartColor(part, cluster, flat), PartColor(part, cluster, !flat)[3]};
  }
  std::vector<LegendEntry> entries;
  entries.reserve(parts.size());
  for (const auto& part : parts)
    entries.push_back(part.second);
  return entries;
}

// Entries that are there already keep what the user has made of them.
void UpdateLegend(vtkSMProxy* map, bool flat) {
  std::vector<LegendEntry> entries = PartsInUse(map->GetSessionProxyManager(), flat);
  vtkSMPropertyHelper annotations(map, "Annotations"), colors(map, "IndexedColors"),
      opacities(map, "IndexedOpacities");
  const unsigned int known =
      std::min({annotations.GetNumberOfElements() / 2, colors.GetNumberOfElements() / 3,
                opacities.GetNumberOfElements()});
  std::vector<double> rgb, alpha;
  for (LegendEntry& entry : entries) {
    for (unsigned int k = 0; k < known; k++)
      if (entry.Code == annotations.GetAsString(2 * k))
        entry = {entry.Code,
                 annotations.GetAsString(2 * k + 1),
                 {colors.GetAsDouble(3 * k), colors.GetAsDouble(3 * k + 1),
                  colors.GetAsDouble(3 * k + 2),
                  opacities.GetAsDouble(k) == entry.OtherOpacity ? entry.Color[3]
                                                                 : opacities.GetAsDouble(k)},
                 0};
    rgb.insert(rgb.end(), entry.Color.begin(), entry.Color.begin() + 3);
    alpha.push_back(entry.Color[3]);
  }
  annotations.SetNumberOfElements(2 * static_cast<unsigned int>(entries.size()));
  for (unsigned int k = 0; k < entries.size(); k++) {
    annotations.Set(2 * k, entries[k].Code.c_str());
    annotations.Set(2 * k + 1, entries[k].Label.c_str());
  }
  colors.Set(rgb.data(), static_cast<unsigned int>(rgb.size()));
  opacities.Set(alpha.data(), static_cast<unsigned int>(alpha.size()));
  map->UpdateVTKObjects();
}

// Only the surfaces of solids have normals.
bool IsFlat(vtkSMProxy* boxplot) {
  return !static_cast<vtkSMSourceProxy*>(boxplot)->GetDataInformation()->GetArrayInformation(
      "Normals", vtkDataObject::POINT);
}

void Style(vtkSMPVRepresentationProxy* display, bool flat) {
  display->SetScalarColoring(PartArray, vtkDataObject::CELL);
  vtkSMProxy* map = vtkSMPropertyHelper(display, "LookupTable").GetAsProxy();
  if (!map)
    return;
  if (vtkSMPropertyHelper(map, "IndexedLookup").GetAsInt() == 0) {
    for (const char* flag : {"IndexedLookup", "EnableOpacityMapping", "AnnotationsInitialized"})
      vtkSMPropertyHelper(map, flag).Set(1);
  }
  UpdateLegend(map, flat);
  vtkSMPropertyHelper(display, "LineWidth").Set(2.0);
  vtkSMPropertyHelper(display, "Ambient").Set(flat ? 1.0 : 0.2);
  vtkSMPropertyHelper(display, "Diffuse").Set(flat ? 0.0 : 0.9);
  vtkSMPropertyHelper(display, "Specular").Set(flat ? 0.0 : 0.2);
  display->UpdateVTKObjects();
}

void ShowLegend(vtkSMPVRepresentationProxy* display, vtkSMProxy* view) {
  vtkSMProxy* map = vtkSMPropertyHelper(display, "LookupTable").GetAsProxy();
  const bool styled = vtkSMTransferFunctionProxy::FindScalarBarRepresentation(map, view);
  display->SetScalarBarVisibility(view, true);
  vtkSMProxy* legend = vtkSMTransferFunctionProxy::FindScalarBarRepresentation(map, view);
  if (!legend || styled)
    return;
  vtkSMPropertyHelper(legend, "Title").Set("");
  vtkSMPropertyHelper(legend, "ComponentTitle").Set("");
  vtkSMPropertyHelper(legend, "ScalarBarLength")
      .Set(std::min(0.9, 0.025 * vtkSMPropertyHelper(map, "Annotations").GetNumberOfElements()));
  legend->UpdateVTKObjects();
}

// ParaView stops after four translucent layers, and then a few outliers blot out the median.
void SeeThroughShells(vtkSMProxy* view) {
  constexpr int enough = 12;
  constexpr const char* name = "MaximumNumberOfPeels";
  const int peels =
      vtkSMPropertyHelper(view, name, true).GetAsInt(); // 0: no limit, or no such view
  if (peels == 0 || peels >= enough)
    return;
  vtkSMPropertyHelper(view, name).Set(enough);
  view->UpdateProperty(name);
}

class Watcher : public vtkCommand {
public:
  static Watcher* New() { return new Watcher; }

  void Execute(vtkObject*, unsigned long event, void* data) override {
    if (event == RegisterEvent) {
      const auto* added = static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(data);
      if (added->Type == vtkSMProxyManager::RegisteredProxyInformation::PROXY &&
          IsUserAction(added->Proxy))
        this->OnRegistered(added->GroupName,
                           vtkSMPVRepresentationProxy::SafeDownCast(added->Proxy));
    } else if (const auto* change =
                   static_cast<vtkSMProxyManager::ModifiedPropertyInformation*>(data);
               change && change->PropertyName && IsUserAction(change->Proxy)) {
      this->OnModified(change->Proxy, change->PropertyName);
    }
  }

private:
  // A state file brings its own settings.
  static bool IsUserAction(vtkSMProxy* proxy) {
    return proxy && proxy->GetSessionProxyManager() &&
           !proxy->GetSessionProxyManager()->GetInLoadXMLState();
  }

  void OnRegistered(const std::string& group, vtkSMPVRepresentationProxy* display) {
    if (group != "representations" || !display || !display->GetProperty("LineWidth"))
      return;
    const vtkSMPropertyHelper input(display, "Input");
    if (!IsBoxplot(input.GetAsProxy()) || input.GetOutputPort() != 0)
      return;
    Style(display, IsFlat(input.GetAsProxy()));
    this->AwaitingView = display;
  }

  void OnModified(vtkSMProxy* proxy, const std::string& property) {
    if (IsBoxplot(proxy) && (property == "Bands" || property == "Clusters")) {
      const std::string name = std::string(PartArray) + ".PVLookupTable";
      if (vtkSMProxy* map =
              proxy->GetSessionProxyManager()->GetProxy("lookup_tables", name.c_str()))
        UpdateLegend(map, IsFlat(proxy));
    } else if (auto* display = this->AwaitingView.Get(); display && property == "Representations") {
      this->AwaitingView = nullptr;
      ShowLegend(display, proxy);
      SeeThroughShells(proxy);
    }
  }

  // A display joins its view just after it is registered.
  vtkWeakPointer<vtkSMPVRepresentationProxy> AwaitingView;
};

} // namespace

void WatchForBoxplots() {
  vtkNew<Watcher> watcher;
  vtkSMProxyManager::GetProxyManager()->AddObserver(vtkCommand::RegisterEvent, watcher);
  vtkSMProxyManager::GetProxyManager()->AddObserver(vtkCommand::PropertyModifiedEvent, watcher);
}
