// The two looks of a boxplot's surfaces.
#pragma once

class vtkSMProxy;

namespace inclusion {

// The values of the property Style.
enum Style { SolidStyle, TranslucentStyle };

// The boxplot whose surfaces a display shows, also behind other filters; or null.
vtkSMProxy* BoxplotBehind(vtkSMProxy* display);

bool HasSolidStyle(vtkSMProxy* display);

// Only the surfaces of solids have normals.
bool IsFlat(vtkSMProxy* boxplot);

// Gives the display the Style of its boxplot. `view` may be null.
void ApplyStyle(vtkSMProxy* display, vtkSMProxy* view);

// After a change of the colouring, or of the array that the shader reads.
void RenewShader(vtkSMProxy* display);

} // namespace inclusion
