#include "CaseTables.h"

#include <vtkHexahedron.h>
#include <vtkPyramid.h>
#include <vtkTetra.h>
#include <vtkWedge.h>

namespace inclusion {
namespace {

template <typename Cell>
idepth_cases CasesOf() {
  idepth_cases cases{};
  for (int edge = 0; edge < Cell::NumberOfEdges; edge++)
    for (int end = 0; end < 2; end++)
      cases.edges[edge][end] = static_cast<int8_t>(Cell::GetEdgeArray(edge)[end]);
  for (int inside = 0; inside < 1 << Cell::NumberOfPoints; inside++)
    for (int k = 0; k == 0 || cases.triangles[inside][k - 1] >= 0; k++)
      cases.triangles[inside][k] = static_cast<int8_t>(Cell::GetTriangleCases(inside)[k]);
  return cases;
}

} // namespace

const idepth_case_tables& CaseTables() {
  static const idepth_case_tables tables{CasesOf<vtkTetra>(), CasesOf<vtkHexahedron>(),
                                         CasesOf<vtkWedge>(), CasesOf<vtkPyramid>()};
  return tables;
}

} // namespace inclusion
