// Grids of rows and columns.
#include "CoreStatus.h"
#include "DrawnMap.h"
#include "Format.h"
#include "Projection.h"
#include "idepth_ticks.h"

#include <numeric>

namespace inclusion::reading {
namespace {

vtkSmartPointer<vtkDataSet> GridOnAxes(const Axes& axes) {
  int extent[6] = {};
  double steps[3];
  for (int axis = 0; axis < 3; axis++) {
    const int last = extent[2 * axis + 1] = static_cast<int>(axes[axis].size()) - 1;
    steps[axis] = last > 0 ? (axes[axis].back() - axes[axis].front()) / last : 1;
  }
  if (!std::all_of(axes.begin(), axes.end(), AreEven))
    return RectilinearGrid(extent, axes);
  vtkNew<vtkImageData> image;
  image->SetExtent(extent);
  image->SetOrigin(axes[0].front(), axes[1].front(), axes[2].front());
  image->SetSpacing(steps);
  return image;
}

// Sorts the ticks, and returns where each was.
std::vector<int64_t> SortTicks(std::vector<double>& ticks, char axis, bool areLongitudes) {
  std::vector<int64_t> order(ticks.size());
  std::iota(order.begin(), order.end(), 0);
  if (MakeAscending(ticks, axis, areLongitudes))
    std::reverse(order.begin(), order.end());
  return order;
}

void CentreOn(double centre, std::vector<double>& longitudes, std::vector<int64_t>& order) {
  longitudes.resize(
      idepth_centre_longitudes(longitudes.data(), static_cast<int64_t>(longitudes.size()), centre));
  order.resize(longitudes.size());
  const auto first = std::min_element(longitudes.begin(), longitudes.end());
  std::rotate(order.begin(), order.begin() + (first - longitudes.begin()), order.end());
  std::rotate(longitudes.begin(), first, longitudes.end());
}

// Fills in the longitudes and latitudes, if only the projection tells them.
bool FindPositions(Chart& chart) {
  if (!chart.Anchor.empty()) {
    std::vector<double> x{chart.Anchor[0]}, y{chart.Anchor[1]};
    if (!Project(chart.Projection, Towards::Plane, x, y))
      return !chart.Longitudes.empty();
    for (double& tick : chart.Xs)
      tick += x[0];
    for (double& tick : chart.Ys)
      tick += y[0];
  }
  if (!chart.Longitudes.empty())
    return true;
  auto [xs, ys] = NodesOn(chart.Xs, chart.Ys);
  if (!Project(chart.Projection, Towards::Globe, xs, ys))
    return false;
  chart.Longitudes = std::move(xs);
  chart.Latitudes = std::move(ys);
  return true;
}

// The columns and rows themselves, turned so that the map is no mirror image.
void UseIndicesAsAxes(Chart& chart) {
  chart.Xs = Indices(chart.Width);
  chart.Ys = Indices(chart.Longitudes.size() / chart.Width);
  const auto east = [&](int64_t node) {
    return std::remainder(chart.Longitudes[node] - chart.Longitudes[0], 360);
  };
  const auto north = [&](int64_t node) { return chart.Latitudes[node] - chart.Latitudes[0]; };
  if (east(1) * north(chart.Width) < north(1) * east(chart.Width))
    std::reverse(chart.Ys.begin(), chart.Ys.end());
}

// Up to 65 of the indices, with both ends.
std::vector<size_t> FewOf(size_t count) {
  const size_t steps = std::min<size_t>(64, count - 1);
  std::vector<size_t> few;
  for (size_t k = 0; k <= steps; k++)
    few.push_back(k * (count - 1) / steps);
  return few;
}

} // namespace

void DrawnMap::DrawAxes(Chart& chart) {
  const auto width = static_cast<int64_t>(chart.Xs.size());
  std::vector<int64_t> columns = SortTicks(chart.Xs, 'x', chart.Geographic || chart.Rotated),
                       rows = SortTicks(chart.Ys, 'y', false);
  if (chart.Geographic && !std::isnan(this->View.Centre))
    CentreOn(this->View.Centre, chart.Xs, columns);
  if (static_cast<int64_t>(columns.size()) != width ||
      !std::is_sorted(columns.begin(), columns.end()) || rows.front() != 0) {
    for (int64_t& row : rows)
      row *= width;
    this->Sources.resize(columns.size() * rows.size());
    idepth_outer_sum(columns.data(), static_cast<int64_t>(columns.size()), rows.data(),
                     static_cast<int64_t>(rows.size()), this->Sources.data());
  }
  this->Geometry = GridOnAxes({chart.Xs, chart.Ys, this->View.Levels});
  this->AddWeights(this->Gathered(chart.Areas));
  if (chart.Geographic)
    this->MarkGeographic();
}

void DrawnMap::DrawCurvilinear(const Chart& chart, const std::vector<double>& points) {
  vtkNew<vtkStructuredGrid> grid;
  grid->SetDimensions(static_cast<int>(chart.Width),
                      static_cast<int>(this->FileCount / chart.Width),
                      static_cast<int>(this->View.Levels.size()));
  grid->SetPoints(this->PointsAtLevels(points.data(), this->FileCount));
  this->Geometry = grid;
  this->AddWeights(chart.Areas);
  if (chart.Geographic)
    this->MarkGeographic();
}

void DrawnMap::DrawInProjection(Chart& chart) {
  if (chart.Xs.empty())
    UseIndicesAsAxes(chart);
  for (const size_t row : FewOf(chart.Ys.size()))
    for (const size_t column : FewOf(chart.Xs.size())) {
      const size_t node = row * chart.Width + column;
      this->Projected.insert(
          this->Projected.end(),
          {chart.Xs[column], chart.Ys[row], chart.Longitudes[node], chart.Latitudes[node]});
    }
  chart.Geographic = false;
  this->DrawAxes(chart);
}

void DrawnMap::DrawLattice(Chart& chart) {
  if (!FindPositions(chart)) {
    if (!chart.KeepsAxes)
      throw Error(Remedy("Add longitudes and latitudes to the file, or regrid it."),
                  "this build cannot undo its projection (", chart.Projection, ").");
    chart.Geographic = false;
    return this->DrawAxes(chart);
  }
  const idepth_nodes nodes = NodesOf(chart);
  std::vector<double> points(3 * nodes.count);
  if (!chart.Geographic) {
    idepth_interleave_nodes(&nodes, points.data());
    return this->DrawCurvilinear(chart, points);
  }
  idepth_lattice_facts facts;
  RequirePlaces(idepth_survey_lattice(&nodes, chart.Width, &facts));
  const bool hasCells = chart.Width > 1 && nodes.count > chart.Width,
             closed = facts.closure[0] != IDEPTH_OPEN || facts.closure[1] != IDEPTH_OPEN;
  // Elsewhere the map's own cells, times the cosine, are true enough.
  if (hasCells && chart.Areas.empty() &&
      (chart.Projected || closed || facts.has_pole || facts.highest_latitude > 80)) {
    chart.Areas.resize(nodes.count);
    Require(idepth_lattice_areas(&nodes, chart.Width, chart.Areas.data()));
  }
  if (hasCells && closed && !chart.KeepsAxes)
    return this->DrawClosedLattice(chart, facts);
  if (hasCells && (chart.KeepsAxes || facts.has_pole))
    return this->DrawInProjection(chart);
  Require(idepth_unwrap_lattice(&nodes, chart.Width, this->View.Centre, points.data()));
  this->DrawCurvilinear(chart, points);
}

} // namespace inclusion::reading
