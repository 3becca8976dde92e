#include "Legend.h"

#include "Drawing.h"
#include "Error.h"
#include "Proxies.h"

#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionProxy.h>
#include <vtkSMViewProxy.h>

#include <algorithm>
#include <cmath>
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
  std::map<std::pair<bool, double>, LegendEntry> parts;
  for (vtkSMProxy* source : AllOf("sources", any)) {
    if (!IsBoxplot(source))
      continue;
    std::vector<idepth_label> labels{LabelOf(IDEPTH_MEDIAN), LabelOf(IDEPTH_OUTLIER)};
    for (const double percent : vtkSMPropertyHelper(source, "Bands").GetDoubleArray())
      if (idepth_band_size(percent, 1) > 0)
        labels.push_back(LabelOf(IDEPTH_UNION, percent));
    if (vtkSMPropertyHelper(source, "ShowMember").GetAsInt() >= 0)
      labels.push_back(LabelOf(IDEPTH_SHOWN_MEMBER));
    if (vtkSMPropertyHelper(source, "Cut").GetAsInt())
      labels.push_back(LabelOf(IDEPTH_INTERIOR));
    const int clusters =
        std::clamp(vtkSMPropertyHelper(source, "Clusters").GetAsInt(), 1, IDEPTH_MAX_CLUSTERS);
    for (int cluster = 0; cluster < clusters; cluster++)
      for (idepth_label& label : labels) {
        label.cluster = clusters > 1 ? cluster : -1;
        const double code = idepth_part_code(&label);
        char text[64];
        idepth_part_legend(&label, text);
        parts[{code < 0, std::abs(code)}] = {Text(code), text, ColorOf(label, flat),
                                             ColorOf(label, !flat)[3]};
      }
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
  const idepth_label outliers = LabelOf(IDEPTH_OUTLIER);
  bool wasFlat = false;
  for (unsigned int k = 0; k < known; k++)
    wasFlat = wasFlat || (Text(idepth_part_code(&outliers)) == annotations.GetAsString(2 * k) &&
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
