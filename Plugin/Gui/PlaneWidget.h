// The plane of Cut, which starts in the middle of the boxplot and faces the camera.
#pragma once

class pqPropertyWidget;
class QWidget;
class vtkSMPropertyGroup;
class vtkSMProxy;

pqPropertyWidget* NewPlaneWidget(vtkSMProxy* proxy, vtkSMPropertyGroup* group, QWidget* parent);
