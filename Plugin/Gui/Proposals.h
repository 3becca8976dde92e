// Starts a new filter with settings that fit its input.
#pragma once

#include "Proposal.h"

#include <functional>

class QObject;
class pqPipelineSource;
class vtkSMProxy;

namespace inclusion {

// For the members as the panel has them, applied or not. It is kept until they change.
Proposal SurveyOf(vtkSMProxy* filter);

// Calls back, while `receiver` lives, when the panel chooses other members or another array.
void OnOtherMembers(vtkSMProxy* filter, QObject* receiver, const std::function<void()>& callback);

// Now, and for each other array until the first Apply.
void ProposeSettings(pqPipelineSource* filter);

} // namespace inclusion
