// Brings the shader its array.
#pragma once

class vtkSMProxy;

namespace inclusion {

void SendDrawingAsTangents(vtkSMProxy* display);

// For a view that renders, on the client, geometry that came from a server.
void RestoreTangentsIn(vtkSMProxy* view);

} // namespace inclusion
