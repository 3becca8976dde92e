// The look of a Depth Chart.
#pragma once

class vtkSMProxy;

namespace inclusion {

void StyleChart(vtkSMProxy* display, vtkSMProxy* view);

} // namespace inclusion
