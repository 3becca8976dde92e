#include "Proposals.h"

#include "Proxies.h"
#include "idepth_helpers.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqPipelineSource.h>
#include <pqServerManagerModel.h>
#include <vtkCommand.h>
#include <vtkPVDataInformation.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTrace.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <QTimer>
#include <QVariant>

#include <utility>

namespace inclusion {
namespace {

constexpr const char* MemberProperties[] = {"Members", "MemberArrays", "Scalars", "Component",
                                            "BlockNames"};

std::vector<vtkVariant> InPanel(vtkSMProxy* filter, const char* property) {
  const vtkSMUncheckedPropertyHelper helper(filter, property);
  std::vector<vtkVariant> values(helper.GetNumberOfElements());
  for (unsigned int k = 0; k < values.size(); k++)
    values[k] = helper.GetAsVariant(k);
  return values;
}

void Survey(vtkSMProxy* filter, QObject* keeper) {
  const auto survey =
      vtk::TakeSmartPointer(filter->GetSessionProxyManager()->NewProxy("ensemble_tools", "Survey"));
  vtkSMPropertyHelper(survey, "Input").Set(InputOf(filter), InputPortOf(filter));
  for (const char* property : {"Members", "Component"})
    vtkSMPropertyHelper(survey, property).Set(InPanel(filter, property).front().ToInt());
  for (const char* property : {"MemberArrays", "Scalars", "BlockNames"}) {
    std::vector<std::string> texts;
    for (const vtkVariant& value : InPanel(filter, property))
      texts.push_back(value.ToString());
    SetTexts(survey, property, texts);
  }
  survey->UpdateVTKObjects();
  survey->InvokeCommand("Survey");
  survey->UpdatePropertyInformation();
  vtkSMPropertyHelper(survey, "Input").RemoveAllValues();
  keeper->setProperty(
      "proposal", QVariant::fromValue(vtkSMPropertyHelper(survey, "Proposal").GetDoubleArray()));
  keeper->setProperty("component", vtkSMPropertyHelper(survey, "ProposedComponent").GetAsInt());
}

void Adopt(pqPipelineSource* source) {
  vtkSMProxy* filter = source->getProxy();
  const Proposal proposal = SurveyOf(filter);
  SM_SCOPED_TRACE(PropertiesModified).arg("proxy", filter);
  if (proposal.ArraysAreMembers)
    vtkSMPropertyHelper(filter, "Members").Set("Arrays");
  vtkSMPropertyHelper(filter, "MaskModel").Set(proposal.MaskModel);
  if (const int component = source->property("component").toInt(); component > 0)
    vtkSMPropertyHelper(filter, "Component").Set(component);
  if (const double unit[] = {0, 1}; proposal.MaskModel == IDEPTH_NORMALIZED &&
                                    idepth_overshoots(proposal.Lowest, proposal.Highest))
    vtkSMPropertyHelper(filter, "Range").Set(unit, 2);
  if (proposal.Lowest < proposal.Highest)
    vtkSMPropertyHelper(filter, "Isovalue").Set(proposal.Isovalue);
  filter->UpdateVTKObjects();
}

} // namespace

Proposal SurveyOf(vtkSMProxy* filter) {
  auto* keeper =
      pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(filter);
  auto* input = vtkSMSourceProxy::SafeDownCast(InputOf(filter));
  if (!keeper || !input || input->GetDataInformation(InputPortOf(filter))->GetNumberOfPoints() == 0)
    return {};
  QStringList key{QString::number(input->GetDataInformation(InputPortOf(filter))->GetMTime())};
  for (const char* property : MemberProperties)
    for (const vtkVariant& value : InPanel(filter, property))
      key.append(value.ToString().c_str());
  if (keeper->property("surveyed") != key) {
    keeper->setProperty("surveyed", key);
    Survey(filter, keeper);
  }
  return Proposal::Unpacked(keeper->property("proposal").value<std::vector<double>>());
}

void OnOtherMembers(vtkSMProxy* filter, QObject* receiver, const std::function<void()>& callback) {
  auto* soon = new QTimer(receiver);
  soon->setSingleShot(true);
  QObject::connect(soon, &QTimer::timeout, receiver, callback);
  for (const char* property : MemberProperties)
    pqCoreUtilities::connect(filter->GetProperty(property),
                             vtkCommand::UncheckedPropertyModifiedEvent, soon, SLOT(start()));
}

void ProposeSettings(pqPipelineSource* source) {
  vtkSMProxy* filter = source->getProxy();
  if (vtkSMPropertyHelper(filter, "MaskModel").GetAsInt() != IDEPTH_AUTOMATIC) // a saved default
    return;
  Adopt(source);
  OnOtherMembers(filter, source, [=, last = InPanel(filter, "Scalars")]() mutable {
    if (source->modifiedState() == pqProxy::UNINITIALIZED &&
        std::exchange(last, InPanel(filter, "Scalars")) != InPanel(filter, "Scalars"))
      Adopt(source);
  });
}

} // namespace inclusion
