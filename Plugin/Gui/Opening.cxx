#include "Opening.h"

#include "Proxies.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqFileDialog.h>
#include <pqObjectBuilder.h>
#include <pqPipelineSource.h>
#include <pqStandardRecentlyUsedResourceLoaderImplementation.h>
#include <pqUndoStack.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTrace.h>

#include <QApplication>
#include <QMessageBox>
#include <QPushButton>
#include <QTimer>

#include <utility>

namespace inclusion {
namespace {

using Paths = std::vector<std::string>;

bool IsEnsembleReader(pqPipelineSource* source) {
  return source->getProxy()->GetProperty("FilesAlike");
}

Paths FilesOf(pqPipelineSource* reader) {
  return TextsOf(reader->getProxy(), "FileNames");
}

Paths FilesAlike(pqPipelineSource* reader) {
  vtkSMSourceProxy* proxy = reader->getSourceProxy();
  proxy->UpdatePipelineInformation();
  proxy->InvokeCommand("FindFilesAlike");
  proxy->UpdatePropertyInformation();
  return TextsOf(proxy, "FilesAlike");
}

QString FolderOf(pqPipelineSource* reader) {
  return QString::fromStdString(FilesOf(reader).front()).section('/', -2, -2);
}

void SetFiles(pqPipelineSource* reader, const Paths& files) {
  {
    SM_SCOPED_TRACE(PropertiesModified).arg("proxy", reader->getProxy());
    SetTexts(reader->getProxy(), "FileNames", files);
  }
  reader->getProxy()->UpdateVTKObjects();
  reader->rename(FolderOf(reader));
  if (reader->modifiedState() == pqProxy::UNMODIFIED)
    reader->setModifiedState(pqProxy::MODIFIED);
}

void OfferAll(pqPipelineSource* reader, const Paths& all) {
  const auto chosen = FilesOf(reader).size();
  auto* box = new QMessageBox(
      QMessageBox::Question, "Open Ensemble",
      QString("You have opened %1 of the %2 such files in '%3'. Are they all members?")
          .arg(chosen)
          .arg(all.size())
          .arg(FolderOf(reader)),
      QMessageBox::NoButton, pqCoreUtilities::mainWidget());
  box->setObjectName("OtherMembers");
  box->setTextFormat(Qt::PlainText);
  box->setAttribute(Qt::WA_DeleteOnClose);
  QPushButton* yes =
      box->addButton(QString("Open All %1").arg(all.size()), QMessageBox::AcceptRole);
  box->addButton(QString("Keep %1").arg(chosen), QMessageBox::RejectRole)->setObjectName("Keep");
  yes->setObjectName("All");
  box->setDefaultButton(yes);
  QObject::connect(yes, &QPushButton::clicked, reader, [=] { SetFiles(reader, all); });
  box->open();
}

QList<QPointer<pqPipelineSource>> JustOpened;

void JoinJustOpened() {
  if (QApplication::activeModalWidget()) { // ParaView asks for the reader of the next group
    QTimer::singleShot(100, JoinJustOpened);
    return;
  }
  pqPipelineSource* first = nullptr;
  Paths all;
  for (const auto& reader : std::exchange(JustOpened, {})) {
    const Paths alike = reader ? FilesAlike(reader) : Paths();
    if (!first && !alike.empty()) {
      first = reader;
      all = alike;
    } else if (first && alike == all && reader->getNumberOfConsumers() == 0) {
      Paths files = FilesOf(first);
      for (const std::string& file : FilesOf(reader))
        files.push_back(file);
      pqApplicationCore::instance()->getObjectBuilder()->destroy(reader.data());
      SetFiles(first, files);
      pqActiveObjects::instance().setActiveSource(first);
    }
  }
  if (first && FilesOf(first).size() < all.size())
    OfferAll(first, all);
}

} // namespace

QStringList ChooseMembers() {
  pqFileDialog dialog(pqActiveObjects::instance().activeServer(), pqCoreUtilities::mainWidget(),
                      "Open a folder, or its members");
  dialog.setObjectName("EnsembleOpenDialog");
  dialog.setFileMode(pqFileDialog::ExistingFilesAndDirectories);
  QStringList entries;
  if (dialog.exec() == QDialog::Accepted)
    for (const QStringList& group : dialog.getAllSelectedFiles())
      entries += group;
  return entries;
}

void OpenEnsemble() {
  pqServer* server = pqActiveObjects::instance().activeServer();
  const QStringList entries = server ? ChooseMembers() : QStringList();
  if (entries.isEmpty())
    return;
  BEGIN_UNDO_SET("Open Ensemble");
  if (pqApplicationCore::instance()->getObjectBuilder()->createReader("sources", "EnsembleReader",
                                                                      entries, server))
    pqStandardRecentlyUsedResourceLoaderImplementation::addDataFilesToRecentResources(
        server, entries, "sources", "EnsembleReader");
  END_UNDO_SET();
}

void AlignAxes(pqPipelineSource* reader) {
  if (!IsEnsembleReader(reader))
    return;
  SM_SCOPED_TRACE(PropertiesModified).arg("proxy", reader->getProxy());
  vtkSMPropertyHelper(reader->getProxy(), "AlignAxes").Set(1);
  reader->getProxy()->UpdateVTKObjects();
}

void LookForOtherMembers(pqPipelineSource* reader) {
  if (!IsEnsembleReader(reader))
    return;
  if (JustOpened.isEmpty())
    QTimer::singleShot(0, JoinJustOpened);
  JustOpened.append(reader);
}

} // namespace inclusion
