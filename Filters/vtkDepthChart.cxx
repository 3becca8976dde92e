#include "vtkDepthChart.h"

#include "Tables.h"
#include "Team.h"

#include <vtkObjectFactory.h>
#include <vtkTable.h>

vtkStandardNewMacro(vtkDepthChart);

int vtkDepthChart::RequestData(vtkInformation*, vtkInformationVector** inputs,
                               vtkInformationVector* outputs) {
  inclusion::Team().Attempt(this, [&] {
    inclusion::FillChart(vtkTable::GetData(inputs[0]), vtkTable::GetData(outputs));
  });
  return 1;
}
