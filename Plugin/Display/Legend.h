// The colours of the parts, and the words in the view. All boxplots share the colour map of the
// array Part, and so does whatever is clipped or extracted from them.
#pragma once

#include <optional>

class vtkSMProxy;

namespace inclusion {

// Null until something has been coloured by Part.
vtkSMProxy* ColorMapOf(vtkSMProxy* boxplot);

// Lists the parts of the session's boxplots. Entries keep what the user has made of them. With
// `flat`, the opacities that were left alone become those for that kind of boxplot.
void UpdateColorMap(vtkSMProxy* boxplot, std::optional<bool> flat = {});

// The legend and the caption come and go with the surfaces.
void UpdateAnnotations(vtkSMProxy* display, vtkSMProxy* view);

} // namespace inclusion
