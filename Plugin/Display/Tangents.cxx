// ParaView sends geometry to a client in VTK's legacy format, which drops tangents. So the array is
// the texture coordinates too, and the client makes tangents of those again. It does the same
// for the coarse geometry that is drawn while the camera moves.
#include "Tangents.h"

#include "Drawing.h"
#include "Proxies.h"

#include <vtkActor.h>
#include <vtkCallbackCommand.h>
#include <vtkCompositeDataSet.h>
#include <vtkMapper.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPropCollection.h>
#include <vtkRenderer.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSession.h>

namespace inclusion {
namespace {

void RestoreTangents(vtkObject* renderer, unsigned long, void*, void*) {
  vtkPropCollection* props = static_cast<vtkRenderer*>(renderer)->GetViewProps();
  vtkCollectionSimpleIterator place;
  for (props->InitTraversal(place); vtkProp* prop = props->GetNextProp(place);) {
    auto* actor = vtkActor::SafeDownCast(prop);
    vtkMapper* mapper = actor && actor->GetVisibility() ? actor->GetMapper() : nullptr;
    if (!mapper || mapper->GetTotalNumberOfInputConnections() == 0)
      continue;
    for (vtkPolyData* part :
         vtkCompositeDataSet::GetDataSets<vtkPolyData>(mapper->GetInputDataObject(0, 0))) {
      vtkPointData* arrays = part->GetPointData();
      if (!arrays->GetTangents() && arrays->HasArray(DrawingArray))
        arrays->SetActiveTangents(DrawingArray);
    }
  }
}

} // namespace

void SendDrawingAsTangents(vtkSMProxy* display) {
  for (const char* property : {"SelectTangentArray", "SelectTCoordArray"})
    vtkSMPropertyHelper(display, property).Set(DrawingArray);
  if (display->GetSession()->IsA("vtkSMSessionClient")) // a server's would have no tangents
    vtkSMPropertyHelper(display, "SuppressLOD").Set(1);
}

void RestoreTangentsIn(vtkSMProxy* anyView) {
  auto* view = vtkSMRenderViewProxy::SafeDownCast(anyView);
  if (!view)
    return;
  vtkNew<vtkCallbackCommand> restore;
  restore->SetCallback(RestoreTangents);
  view->GetRenderer()->AddObserver(vtkCommand::StartEvent, restore);
}

} // namespace inclusion
