// All that the plugin adds to the GUI beyond its proxies. None of it happens in Python.
#pragma once

#include <pqAutoStartInterface.h>
#include <pqPropertyWidgetInterface.h>

#include <QObject>

class EnsembleGui : public QObject, public pqAutoStartInterface, public pqPropertyWidgetInterface {
  Q_OBJECT
  Q_INTERFACES(pqAutoStartInterface pqPropertyWidgetInterface)

public:
  explicit EnsembleGui(QObject* parent) : QObject(parent) {}

  void startup() override;
  void shutdown() override {}

  pqPropertyWidget* createWidgetForProperty(vtkSMProxy* proxy, vtkSMProperty* property,
                                            QWidget* parent) override;
  pqPropertyWidget* createWidgetForPropertyGroup(vtkSMProxy* proxy, vtkSMPropertyGroup* group,
                                                 QWidget* parent) override;

private:
  void AddActions();
};
