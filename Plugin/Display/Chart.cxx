#include "Chart.h"

#include "Drawing.h"
#include "Error.h"
#include "Proxies.h"

#include <vtkDataObject.h>

namespace inclusion {

void StyleChart(vtkSMProxy* display, vtkSMProxy* view) {
  struct Series {
    const char* Name;
    std::array<double, 4> Color;
    int Line, Marker, Size; // as vtkPen and vtkPlotPoints count them
  };
  // In alphabetical order, in which the GUI's editor hands out their colours.
  const Series all[] = {{"Depth", ColorOf(LabelOf(IDEPTH_UNION, 100), true), 0, 4, 8},
                        {"Fence", {0.5, 0.5, 0.5}, 2, 0, 1},
                        {"Median", {0.9, 0.7, 0}, 0, 5, 14},
                        {"Outliers", ColorOf(LabelOf(IDEPTH_OUTLIER), true), 0, 4, 11}};
  std::vector<std::string> shown, colors, lines, markers, sizes;
  for (const Series& series : all) {
    shown.insert(shown.end(), {series.Name, "1"});
    colors.insert(colors.end(), {series.Name, Text(series.Color[0]), Text(series.Color[1]),
                                 Text(series.Color[2])});
    lines.insert(lines.end(), {series.Name, Text(series.Line)});
    markers.insert(markers.end(), {series.Name, Text(series.Marker)});
    sizes.insert(sizes.end(), {series.Name, Text(series.Size)});
  }
  shown.insert(shown.end(), {"Rank", "0"});
  vtkSMPropertyHelper(display, "AttributeType").Set(vtkDataObject::ROW);
  vtkSMPropertyHelper(display, "UseIndexForXAxis").Set(0);
  SetTexts(display, "XArrayName", {"Rank"});
  SetTexts(display, "SeriesVisibility", shown);
  SetTexts(display, "SeriesColor", colors);
  SetTexts(display, "SeriesLineStyle", lines);
  SetTexts(display, "SeriesMarkerStyle", markers);
  SetTexts(display, "SeriesMarkerSize", sizes);
  display->UpdateVTKObjects();
  SetTexts(view, "BottomAxisTitle", {"Rank"});
  SetTexts(view, "LeftAxisTitle", {"Depth"});
  view->UpdateVTKObjects();
}

} // namespace inclusion
