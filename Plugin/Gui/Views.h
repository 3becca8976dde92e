// The views of a filter: its picture, its table and its chart.
#pragma once

class QObject;
class pqPipelineSource;

namespace inclusion {

// Trims and sorts the table, frames the boxplot, and makes its view the active one.
void ArrangeViewsAfterApply(pqPipelineSource* filter);

void ShowDepthChart(pqPipelineSource* filter);

// From now on, while `owner` lives, a selected row of a boxplot's table sets its ShowMember.
void ShowSelectedMembers(QObject* owner);

} // namespace inclusion
