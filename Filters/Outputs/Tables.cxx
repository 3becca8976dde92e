#include "Tables.h"

#include "Error.h"

#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace inclusion {
namespace {

template <typename Array, typename Values>
void AddArray(vtkFieldData* data, const char* name, const Values& values, size_t count) {
  vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfValues(static_cast<vtkIdType>(count));
  for (size_t i = 0; i < count; i++)
    array->SetValue(static_cast<vtkIdType>(i), values[i]);
  data->AddArray(array);
}

} // namespace

void FillDepths(const idepth_table& depths, int rank, vtkTable* table) {
  const size_t rows = rank == 0 ? depths.member_count : 0;
  std::vector<int> members(rows);
  std::iota(members.begin(), members.end(), 0);
  vtkFieldData* columns = table->GetRowData();
  AddArray<vtkIntArray>(columns, "Member", members, rows);
  AddArray<vtkStringArray>(columns, "Name", depths.names, rows);
  AddArray<vtkDoubleArray>(columns, "Depth", depths.depth, rows);
  AddArray<vtkIntArray>(columns, "Rank", depths.rank, rows);
  AddArray<vtkIntArray>(columns, "Outlier", depths.outlier, rows);
  AddArray<vtkDoubleArray>(columns, "InclusionIn", depths.inclusion_in, rows);
  AddArray<vtkDoubleArray>(columns, "InclusionOut", depths.inclusion_out, rows);
  AddArray<vtkDoubleArray>(columns, "Mass", depths.mass, rows);
  AddArray<vtkIdTypeArray>(columns, "Missing", depths.missing, rows);
  AddArray<vtkIntArray>(columns, "Cluster", depths.cluster, rows);

  vtkFieldData* facts = table->GetFieldData();
  AddArray<vtkDoubleArray>(facts, "MassCV", std::array{depths.mass_cv}, 1);
  AddArray<vtkStringArray>(facts, "MaskModel",
                           std::array{idepth_traits_of_model(depths.model)->name}, 1);
  AddArray<vtkStringArray>(facts, "Device",
                           std::array{depths.device == IDEPTH_DEVICE_CUDA ? "CUDA" : "CPU"}, 1);
  AddArray<vtkDoubleArray>(facts, "Fence", depths.fences, depths.cluster_count);
  if (!std::isnan(depths.epsilon))
    AddArray<vtkDoubleArray>(facts, "Epsilon", std::array{depths.epsilon}, 1);
}

void FillChart(vtkTable* depths, vtkTable* chart) {
  const size_t rows = depths->GetNumberOfRows();
  for (const char* name : {"Name", "Depth", "Rank", "Outlier", "Cluster"})
    if (rows > 0 && !depths->GetColumnByName(name))
      throw Error(
          Remedy("Apply Depth Chart to the output Depths of Contour Boxplot or Inclusion Depth."),
          "The input has no column ", name, ".");
  const auto number = [&](vtkIdType row, const char* name) {
    return depths->GetValueByName(row, name).ToDouble();
  };
  std::vector<std::tuple<double, double, vtkIdType>> order(rows);
  for (size_t row = 0; row < rows; row++)
    order[row] = {number(row, "Cluster"), number(row, "Rank"), row};
  std::sort(order.begin(), order.end());
  vtkDataArray* fences = depths->GetFieldData()->GetArray("Fence");
  std::vector<std::string> names;
  std::vector<double> places, all, medians, outliers, limits;
  for (const auto& [cluster, rank, row] : order) {
    const bool fenced = fences && cluster >= 0 && cluster < fences->GetNumberOfTuples();
    names.push_back(depths->GetValueByName(row, "Name").ToString());
    places.push_back(names.size());
    all.push_back(number(row, "Depth"));
    medians.push_back(rank == 1 ? all.back() : NAN);
    outliers.push_back(number(row, "Outlier") != 0 ? all.back() : NAN);
    limits.push_back(fenced ? fences->GetComponent(static_cast<vtkIdType>(cluster), 0) : NAN);
  }
  vtkFieldData* columns = chart->GetRowData();
  AddArray<vtkIntArray>(columns, "Rank", places, rows);
  AddArray<vtkStringArray>(columns, "Name", names, rows);
  AddArray<vtkDoubleArray>(columns, "Depth", all, rows);
  AddArray<vtkDoubleArray>(columns, "Median", medians, rows);
  AddArray<vtkDoubleArray>(columns, "Outliers", outliers, rows);
  AddArray<vtkDoubleArray>(columns, "Fence", limits, rows);
}

void FillMatrix(const double* matrix, const idepth_table& depths, int rank, vtkTable* table) {
  const std::vector<std::string> names(depths.names, depths.names + depths.member_count);
  const size_t rows = rank == 0 ? names.size() : 0;
  vtkNew<vtkStringArray> labels;
  std::string heading = "Name";
  while (std::find(names.begin(), names.end(), heading) != names.end())
    heading += "_";
  labels->SetName(heading.c_str());
  for (size_t i = 0; i < rows; i++)
    labels->InsertNextValue(names[i]);
  table->AddColumn(labels);
  for (size_t j = 0; j < names.size(); j++) {
    vtkNew<vtkDoubleArray> column;
    column->SetName(names[j].c_str());
    for (size_t i = 0; i < rows; i++)
      column->InsertNextValue(matrix[i * names.size() + j]);
    table->AddColumn(column);
  }
}

} // namespace inclusion
