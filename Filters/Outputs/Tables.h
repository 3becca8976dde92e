// The table outputs. They have a row a member, on rank 0 only.
#pragma once

#include "idepth_boxplot.h"

class vtkTable;

namespace inclusion {

void FillDepths(const idepth_table& depths, int rank, vtkTable* table);

// Row i, column j holds the inclusion of member i in member j.
void FillMatrix(const double* matrix, const idepth_table& depths, int rank, vtkTable* table);

// See vtkDepthChart.
void FillChart(vtkTable* depths, vtkTable* chart);

} // namespace inclusion
