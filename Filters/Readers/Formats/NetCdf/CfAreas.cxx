// The areas of cells, from the bounds that a NetCDF file gives its coordinates.
#include "CfGrids.h"
#include "CoreStatus.h"
#include "idepth_sphere.h"

#include <numeric>

namespace inclusion::reading::cf {
namespace {

// Half way to the neighbours, and as far beyond the ends.
std::vector<double> BoundsAround(const std::vector<double>& ticks, bool areLongitudes) {
  const auto step = [&](size_t k) {
    const double own = ticks.size() < 2 ? 1 : ticks[k + 1] - ticks[k];
    return areLongitudes ? std::remainder(own, 360) : own;
  };
  std::vector<double> bounds;
  for (size_t k = 0; k < ticks.size(); k++)
    bounds.insert(bounds.end(), {ticks[k] - step(k > 0 ? k - 1 : 0) / 2,
                                 ticks[k] + step(k + 1 < ticks.size() ? k : k - 1) / 2});
  return bounds;
}

// On the sphere a latitude's width is that of its sine.
std::vector<double> WidthsOf(const std::vector<double>& bounds, Meaning onSphere) {
  const auto sine = [](double latitude) {
    return std::sin(std::clamp(latitude, -90.0, 90.0) * M_PI / 180) * 180 / M_PI;
  };
  std::vector<double> widths;
  for (size_t k = 0; k < bounds.size(); k += 2) {
    const double width = std::abs(bounds[k + 1] - bounds[k]);
    widths.push_back(onSphere == Y ? std::abs(sine(bounds[k + 1]) - sine(bounds[k]))
                     : onSphere == X && width > 180 && bounds.size() > 4 ? 360 - width
                                                                         : width);
  }
  return widths;
}

} // namespace

std::vector<double> AreasBetweenBounds(const NetCdfHandle& file, const Chart& chart,
                                       std::array<const Variable*, 2> axes,
                                       std::array<int, 2> plane,
                                       const NetCdfHandle::Picks& moment) {
  const bool angles = chart.Geographic || chart.Rotated;
  std::array<std::vector<double>, 2> widths;
  bool tell = chart.Rotated; // which nothing else would weigh by its latitude
  for (const Meaning axis : {X, Y}) {
    std::vector<double> ticks = axis == X ? chart.Xs : chart.Ys;
    widths[axis] = WidthsOf(BoundsAround(ticks, angles && axis == X), angles ? axis : Unknown);
    const Variable* bounds = axes[axis] ? BoundsOf(file, *axes[axis]) : nullptr;
    if (!bounds || file.Length(bounds->Dimensions.back()) != 2)
      continue;
    const std::vector<double> own = WidthsOf(
        ReadPositions(file, *bounds, {bounds->Dimensions.back(), plane[axis]}, moment, axes[axis]),
        angles ? axis : Unknown);
    if (!std::all_of(own.begin(), own.end(), [](double width) { return width > 0; }))
      continue;
    MakeAscending(ticks, "xy"[axis], angles && axis == X);
    tell = tell || !AreEven(ticks) ||
           !std::equal(own.begin(), own.end(), widths[axis].begin(),
                       [](double a, double b) { return std::abs(a - b) < 0.01 * b; });
    widths[axis] = own;
  }
  std::vector<double> areas(tell ? widths[X].size() * widths[Y].size() : 0);
  if (tell)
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
