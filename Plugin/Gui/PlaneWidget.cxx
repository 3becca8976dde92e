#include "PlaneWidget.h"

#include "Drawing.h"

#include <pqApplicationCore.h>
#include <pqImplicitPlanePropertyWidget.h>
#include <pqPipelineSource.h>
#include <pqServerManagerModel.h>
#include <pqView.h>
#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <algorithm>
#include <cmath>

namespace {

class PlaneWidget : public pqImplicitPlanePropertyWidget {
public:
  PlaneWidget(vtkSMProxy* boxplot, vtkSMPropertyGroup* group, QWidget* parent)
      : pqImplicitPlanePropertyWidget(boxplot, group, parent) {
    pqServerManagerModel* model = pqApplicationCore::instance()->getServerManagerModel();
    if (auto* source = model->findItem<pqPipelineSource*>(boxplot))
      connect(
          source, qOverload<pqPipelineSource*>(&pqPipelineSource::dataUpdated), this,
          [this] { this->placeWidget(); }, Qt::QueuedConnection);
  }

private:
  // Along the nearest axis, in which a scan's voxels lie.
  void FaceCamera() {
    vtkSMProxy* view = this->view() ? this->view()->getProxy() : nullptr;
    if (!view || !view->GetProperty("CameraPosition"))
      return;
    view->UpdatePropertyInformation();
    double towards[3], normal[3] = {};
    for (int axis = 0; axis < 3; axis++)
      towards[axis] = vtkSMPropertyHelper(view, "CameraPositionInfo").GetAsDouble(axis) -
                      vtkSMPropertyHelper(view, "CameraFocalPointInfo").GetAsDouble(axis);
    const double* most = std::max_element(
        towards, towards + 3, [](double a, double b) { return std::abs(a) < std::abs(b); });
    normal[most - towards] = std::copysign(1, *most);
    vtkSMUncheckedPropertyHelper(this->proxy(), "CutNormal").Set(normal, 3);
  }

  void placeWidget() override {
    vtkPVDataInformation* output =
        static_cast<vtkSMSourceProxy*>(this->proxy())->GetDataInformation();
    vtkBoundingBox box(output->GetBounds());
    if (!vtkSMUncheckedPropertyHelper(this->proxy(), "Cut").GetAsInt() || !box.IsValid())
      return;
    vtkPVArrayInformation* inUse = output->GetArrayInformation("CutOrigin", vtkDataObject::FIELD);
    if (vtkSMUncheckedPropertyHelper origin(this->proxy(), "CutOrigin");
        origin.GetAsDouble(0) == inclusion::UnsetOrigin) {
      double centre[3];
      box.GetCenter(centre);
      for (int axis = 0; inUse && axis < 3; axis++)
        centre[axis] = inUse->GetComponentRange(axis)[0];
      origin.Set(centre, 3);
      if (!inUse)
        this->FaceCamera();
    }
    if (inUse && this->Whole.Intersects(box)) // the output lacks what is cut off
      box.AddBox(this->Whole);
    this->Whole = box;
    double bounds[6];
    box.ScaleAboutCenter(1.1, 1.1, 1.1);
    box.GetBounds(bounds);
    vtkSMPropertyHelper(this->widgetProxy(), "WidgetBounds").Set(bounds, 6);
    this->widgetProxy()->UpdateVTKObjects();
  }

  void showEvent(QShowEvent* event) override {
    this->placeWidget();
    pqImplicitPlanePropertyWidget::showEvent(event);
  }

  vtkBoundingBox Whole;
};

} // namespace

pqPropertyWidget* NewPlaneWidget(vtkSMProxy* proxy, vtkSMPropertyGroup* group, QWidget* parent) {
  return new PlaneWidget(proxy, group, parent);
}
