// Brings the shader its array.
#pragma once

class vtkSMProxy;

namespace inclusion {

void SendDrawingAsTangents(vtkSMProxy* display);

// Once for each view.
void RestoreTangentsIn(vtkSMProxy* view);

} // namespace inclusion
