// From the files that a user picks to one reader of the whole ensemble.
#pragma once

#include <QStringList>

class pqPipelineSource;

namespace inclusion {

// Asks for files or a folder. Empty if the user cancels.
QStringList ChooseMembers();

void OpenEnsemble();

// This and the next leave other sources alone.
void AlignAxes(pqPipelineSource* reader);

// ParaView groups files by their names, and gives each group a reader. This joins those readers,
// and offers the files of their folder that are still left out.
void LookForOtherMembers(pqPipelineSource* reader);

} // namespace inclusion
