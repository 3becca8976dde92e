// The areas of cells, from the bounds that a NetCDF file gives its coordinates.
#include "CfGrids.h"
#include "CoreStatus.h"
#include "idepth_sphere.h"
#include "idepth_ticks.h"

#include <numeric>

namespace inclusion::reading::cf {
namespace {

std::vector<double> WidthsOf(const std::vector<double>& bounds, idepth_tick_kind kind) {
  std::vector<double> widths(bounds.size() / 2);
  idepth_widths_between(bounds.data(), static_cast<int64_t>(widths.size()), kind, widths.data());
  return widths;
}

} // namespace

std::vector<double> AreasBetweenBounds(const NetCdfHandle& file, const Chart& chart,
                                       std::array<const Variable*, 2> axes,
                                       std::array<int, 2> plane,
                                       const NetCdfHandle::Picks& moment) {
  const bool angles = chart.Geographic || chart.Rotated;
  std::array<std::vector<double>, 2> widths;
  bool needsAreas = chart.Rotated; // which nothing else would weigh by its latitude
  for (const Meaning axis : {X, Y}) {
    std::vector<double> ticks = axis == X ? chart.Xs : chart.Ys;
    const idepth_tick_kind kind = !angles     ? IDEPTH_LENGTHS
                                  : axis == X ? IDEPTH_LONGITUDES
                                              : IDEPTH_LATITUDES;
    std::vector<double> halfway(2 * ticks.size());
    idepth_bounds_around(ticks.data(), static_cast<int64_t>(ticks.size()), kind, halfway.data());
    widths[axis] = WidthsOf(halfway, kind);
    const Variable* bounds = axes[axis] ? BoundsOf(file, *axes[axis]) : nullptr;
    if (!bounds || file.Length(bounds->Dimensions.back()) != 2)
      continue;
    const std::vector<double> own = WidthsOf(
        ReadPositions(file, *bounds, {bounds->Dimensions.back(), plane[axis]}, moment, axes[axis]),
        kind);
    if (!std::all_of(own.begin(), own.end(), [](double width) { return width > 0; }))
      continue;
    MakeAscending(ticks, "xy"[axis], angles && axis == X);
    needsAreas = needsAreas || !AreEven(ticks) ||
                 !std::equal(own.begin(), own.end(), widths[axis].begin(),
                             [](double a, double b) { return std::abs(a - b) < 0.01 * b; });
    widths[axis] = own;
  }
  std::vector<double> areas(needsAreas ? widths[X].size() * widths[Y].size() : 0);
  if (needsAreas)
    idepth_outer_product(widths[X].data(), file.Length(plane[X]), widths[Y].data(),
                         file.Length(plane[Y]), areas.data());
  return areas;
}

std::vector<double> AreasWithinCorners(const NetCdfHandle& file,
                                       std::array<const Variable*, 2> nodes,
                                       std::array<int, 2> plane, NetCdfHandle::Picks moment) {
  const Variable *xs = BoundsOf(file, *nodes[X]), *ys = BoundsOf(file, *nodes[Y]);
  if (!xs || !ys || xs->Dimensions != ys->Dimensions || file.Length(xs->Dimensions.back()) != 4)
    return {};
  moment[xs->Dimensions.back()] = {0, 1, 2, 3};
  const std::vector<double> longitudes = ReadPositions(file, *xs, plane, moment, nodes[X]),
                            latitudes = ReadPositions(file, *ys, plane, moment, nodes[Y]);
  const int64_t count = file.Length(plane[X]) * file.Length(plane[Y]),
                starts[] = {0, count, 2 * count, 3 * count};
  std::vector<int64_t> cells(count), corners(4 * count);
  std::iota(cells.begin(), cells.end(), 0);
  idepth_outer_sum(starts, 4, cells.data(), count, corners.data());
  const idepth_nodes all{4 * count, longitudes.data(), latitudes.data()};
  idepth_polygons polygons{count, 4, corners.data()};
  if (idepth_tidy_polygons(&all, &polygons) != IDEPTH_OK)
    return {};
  std::vector<double> areas(count);
  Require(idepth_polygon_areas(&all, &polygons, true, areas.data()));
  return areas;
}

} // namespace inclusion::reading::cf
