#include "Legend.h"

#include "Palette.h"
#include "Proxies.h"

#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionProxy.h>
#include <vtkSMViewProxy.h>

#include <map>

namespace inclusion {
namespace {

struct LegendEntry {
  std::string Code, Label;
  std::array<double, 4> Color;
  double OtherOpacity; // the default if the boxplot were solid rather than flat, or the reverse
};

// By cluster, then from the median outwards.
std::vector<LegendEntry> PartsInUse(vtkSMProxy* any, bool flat) {
  std::map<std::pair<int, double>, LegendEntry> parts;
  for (vtkSMProxy* source : AllOf("sources", any)) {
    if (!IsBoxplot(source))
      continue;
    std::vector<double> kinds{MedianPart, OutlierPart};
    for (const double percent : vtkSMPropertyHelper(source, "Bands").GetDoubleArray())
      if (percent > 0 && percent <= 100)
        kinds.push_back(percent);
    if (vtkSMPropertyHelper(source, "ShowMember").GetAsInt() >= 0)
      kinds.push_back(MemberPart);
    if (vtkSMPropertyHelper(source, "Cut").GetAsInt())
      kinds.push_back(InteriorPart);
    const int clusters = std::min(vtkSMPropertyHelper(source, "Clusters").GetAsInt(), 32);
    for (int cluster = clusters > 1 ? 0 : NoCluster; cluster < (clusters > 1 ? clusters : 0);
         cluster++)
      for (const double part : kinds)
        parts[{part < 0 ? INT_MAX : cluster, std::abs(part)}] = {
            Text(PartCode(part, cluster)), PartLabel(part, cluster), PartColor(part, cluster, flat),
            PartColor(part, cluster, !flat)[3]};
  }
  std::vector<LegendEntry> entries;
  entries.reserve(parts.size());
  for (const auto& part : parts)
    entries.push_back(part.second);
  return entries;
}

double LegendLength(size_t entries) {
  return std::min(0.9, 0.05 * static_cast<double>(entries));
}

// Those that the user has not resized.
void ResizeLegends(vtkSMProxy* map, size_t before, size_t after) {
  for (vtkSMProxy* legend : AllOf("scalar_bars", map))
    if (vtkSMPropertyHelper(legend, "LookupTable").GetAsProxy() == map &&
        std::abs(vtkSMPropertyHelper(legend, "ScalarBarLength").GetAsDouble() -
                 LegendLength(before)) < 1e-6) {
      vtkSMPropertyHelper(legend, "ScalarBarLength").Set(LegendLength(after));
      legend->UpdateVTKObjects();
    }
}

// The upper left, unless another text is there.
int FreeCorner(vtkSMProxy* view, vtkSMProxy* caption) {
  std::vector<int> corners{4, 5, 1, 3, 6};
  const vtkSMPropertyHelper shown(view, "Representations");
  for (unsigned int k = 0; k < shown.GetNumberOfElements(); k++)
    if (vtkSMProxy* other = shown.GetAsProxy(k);
        other != caption && IsNamed(other, "TextSourceRepresentation") &&
        vtkSMPropertyHelper(other, "Visibility").GetAsInt())
      corners.erase(std::remove(corners.begin(), corners.end(),
                                vtkSMPropertyHelper(other, "WindowLocation").GetAsInt()),
                    corners.end());
  return corners.empty() ? 4 : corners.front();
}

void ShowLegend(vtkSMProxy* display, vtkSMProxy* view) {
  vtkSMProxy* map = vtkSMPropertyHelper(display, "LookupTable").GetAsProxy();
  const bool styled = vtkSMTransferFunctionProxy::FindScalarBarRepresentation(map, view);
  static_cast<vtkSMPVRepresentationProxy*>(display)->SetScalarBarVisibility(view, true);
  vtkSMProxy* legend = vtkSMTransferFunctionProxy::FindScalarBarRepresentation(map, view);
  if (!legend || styled)
    return;
  vtkSMPropertyHelper(legend, "Title").Set("");
  vtkSMPropertyHelper(legend, "ComponentTitle").Set("");
  vtkSMPropertyHelper(legend, "ScalarBarLength")
      .Set(LegendLength(TextsOf(map, "Annotations").size() / 2));
  legend->UpdateVTKObjects();
}

} // namespace

vtkSMProxy* ColorMapOf(vtkSMProxy* boxplot) {
  return boxplot->GetSessionProxyManager()->GetProxy("lookup_tables",
                                                     Text(PartArray, ".PVLookupTable").c_str());
}

void UpdateColorMap(vtkSMProxy* boxplot, std::optional<bool> flat) {
  vtkSMProxy* map = ColorMapOf(boxplot);
  if (!map)
    return;
  vtkSMPropertyHelper annotations(map, "Annotations"), colors(map, "IndexedColors"),
      opacities(map, "IndexedOpacities");
  const unsigned int known =
      std::min({annotations.GetNumberOfElements() / 2, colors.GetNumberOfElements() / 3,
                opacities.GetNumberOfElements()});
  bool wasFlat = false;
  for (unsigned int k = 0; k < known; k++)
    wasFlat = wasFlat || (Text(OutlierPart) == annotations.GetAsString(2 * k) &&
                          opacities.GetAsDouble(k) == 1);
  std::vector<std::string> texts;
  std::vector<double> rgb, alpha;
  for (LegendEntry& entry : PartsInUse(map, flat.value_or(wasFlat))) {
    for (unsigned int k = 0; k < known; k++)
      if (entry.Code == annotations.GetAsString(2 * k)) {
        const double opacity = opacities.GetAsDouble(k);
        entry.Label = annotations.GetAsString(2 * k + 1);
        entry.Color = {colors.GetAsDouble(3 * k), colors.GetAsDouble(3 * k + 1),
                       colors.GetAsDouble(3 * k + 2),
                       flat && opacity == entry.OtherOpacity ? entry.Color[3] : opacity};
      }
    texts.insert(texts.end(), {entry.Code, entry.Label});
    rgb.insert(rgb.end(), entry.Color.begin(), entry.Color.begin() + 3);
    alpha.push_back(entry.Color[3]);
  }
  SetTexts(map, "Annotations", texts);
  colors.Set(rgb.data(), static_cast<unsigned int>(rgb.size()));
  opacities.Set(alpha.data(), static_cast<unsigned int>(alpha.size()));
  for (const char* flag : {"IndexedLookup", "AnnotationsInitialized"})
    vtkSMPropertyHelper(map, flag).Set(1);
  map->UpdateVTKObjects();
  ResizeLegends(map, known, alpha.size());
}

void UpdateAnnotations(vtkSMProxy* display, vtkSMProxy* anyView) {
  auto* boxplot = static_cast<vtkSMSourceProxy*>(InputOf(display));
  auto* view = static_cast<vtkSMViewProxy*>(anyView);
  vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
  if (!vtkSMPropertyHelper(display, "Visibility").GetAsInt()) {
    controller->Hide(boxplot, CaptionPort, view);
    return;
  }
  if (vtkSMProxy* map = ColorMapOf(boxplot);
      map && map == vtkSMPropertyHelper(display, "LookupTable").GetAsProxy())
    ShowLegend(display, view);
  const bool styled = view->FindRepresentation(boxplot, CaptionPort);
  vtkSMProxy* caption = controller->Show(boxplot, CaptionPort, view, "TextSourceRepresentation");
  if (!caption || styled)
    return;
  vtkSMPropertyHelper(caption, "FontSize").Set(14);
  vtkSMPropertyHelper(caption, "Justification").Set(0);
  vtkSMPropertyHelper(caption, "WindowLocation").Set(FreeCorner(view, caption));
  caption->UpdateVTKObjects();
}

} // namespace inclusion
