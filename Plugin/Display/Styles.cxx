#include "Styles.h"

#include "Drawing.h"
#include "Legend.h"
#include "Proxies.h"
#include "SolidShader.h"
#include "Tangents.h"

#include <vtkDataObject.h>
#include <vtkPVDataInformation.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>

namespace inclusion {
namespace {

bool WantsSolid(vtkSMProxy* boxplot) {
  return vtkSMPropertyHelper(boxplot, "Style").GetAsInt() == SolidStyle;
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

// The map is shared, so it is opaque only if no boxplot needs it otherwise.
void MapOpacities(vtkSMProxy* boxplot) {
  const auto sources = AllOf("sources", boxplot);
  const bool needed = std::any_of(sources.begin(), sources.end(), [](vtkSMProxy* source) {
    return IsBoxplot(source) && !WantsSolid(source);
  });
  if (vtkSMProxy* map = ColorMapOf(boxplot)) {
    vtkSMPropertyHelper(map, "EnableOpacityMapping").Set(needed);
    map->UpdateVTKObjects();
  }
}

} // namespace

// The shader would take the lines of a slice for the wrong side of an envelope.
vtkSMProxy* BoxplotBehind(vtkSMProxy* display) {
  if (!display->GetProperty("ShaderReplacements") || !display->GetProperty("SelectTangentArray"))
    return nullptr;
  for (vtkSMProxy* consumer = display; vtkSMProxy* source = InputOf(consumer); consumer = source) {
    if (IsBoxplot(source))
      return InputPortOf(consumer) == SurfacesPort ? source : nullptr;
    for (const char* makesLines : {"Cut", "Slice", "Contour", "Edges", "Outline"})
      if (std::string(source->GetXMLName()).find(makesLines) != std::string::npos)
        return nullptr;
  }
  return nullptr;
}

bool HasSolidStyle(vtkSMProxy* display) {
  const auto shader = TextsOf(display, "ShaderReplacements");
  return !shader.empty() && IsSolidShader(shader.front());
}

bool IsFlat(vtkSMProxy* boxplot) {
  return !static_cast<vtkSMSourceProxy*>(boxplot)->GetDataInformation()->GetArrayInformation(
      "Normals", vtkDataObject::POINT);
}

void RenewShader(vtkSMProxy* display) {
  const char* array = vtkSMPropertyHelper(display, "ColorArrayName").GetInputArrayNameToProcess();
  vtkSMPropertyHelper(display, "ShaderReplacements")
      .Set(SolidShader(array && std::string(array) == BandWidthArray).c_str());
  SendDrawingAsTangents(display);
  display->UpdateVTKObjects();
}

void ApplyStyle(vtkSMProxy* display, vtkSMProxy* view) {
  vtkSMProxy* boxplot = BoxplotBehind(display);
  const bool solid = WantsSolid(boxplot), flat = IsFlat(boxplot), unlit = flat && !solid;
  UpdateColorMap(boxplot, flat);
  MapOpacities(boxplot);
  if (solid)
    RenewShader(display);
  else if (HasSolidStyle(display))
    for (const char* property : {"ShaderReplacements", "SelectTangentArray", "SelectTCoordArray"})
      display->GetProperty(property)->ResetToXMLDefaults();
  if (view && !solid)
    SeeThroughShells(view);
  vtkSMPropertyHelper(display, "UseShaderReplacements").Set(solid);
  vtkSMPropertyHelper(display, "Ambient").Set(unlit ? 1.0 : solid ? 0.3 : 0.2);
  vtkSMPropertyHelper(display, "Diffuse").Set(unlit ? 0.0 : solid ? 0.8 : 0.9);
  vtkSMPropertyHelper(display, "Specular").Set(unlit ? 0.0 : solid ? 0.05 : 0.2);
  display->UpdateVTKObjects();
}

} // namespace inclusion
