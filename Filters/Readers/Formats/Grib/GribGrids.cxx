#include "GribGrids.h"

#include "Memory.h"

#include <set>

namespace inclusion::reading::grib {
namespace {

std::vector<double> Spaced(double first, double last, size_t count) {
  std::vector<double> ticks(count, first);
  for (size_t k = 1; k < count; k++)
    ticks[k] += (last - first) * static_cast<double>(k) / static_cast<double>(count - 1);
  return ticks;
}

std::vector<double> LongitudeTicks(const Message& message, const Scanning& scanning) {
  double first = message.Number("longitudeOfFirstGridPointInDegrees"),
         last = message.Number("longitudeOfLastGridPointInDegrees");
  if (double& west = scanning.Westward ? last : first;
      scanning.Size[0] > 1 && west >= (scanning.Westward ? first : last))
    west -= 360;
  return Spaced(first, last, scanning.Size[0]);
}

std::vector<double> LatitudeTicks(const Message& message, const Scanning& scanning) {
  const double first = message.Number("latitudeOfFirstGridPointInDegrees"),
               last = message.Number("latitudeOfLastGridPointInDegrees");
  if (message.Word("gridType").find("_gg") == std::string::npos)
    return Spaced(first, last, scanning.Size[1]);
  const double half = message.Number("N");
  if (!(half >= 1 && half < 1e5 && static_cast<double>(scanning.Size[1]) <= 2 * half))
    throw Damaged("its Gaussian grid has the number ", half);
  std::vector<double> all(2 * static_cast<size_t>(half)); // from north to south
  Check(codes_get_gaussian_latitudes(static_cast<long>(half), all.data()));
  const auto north =
      std::min_element(all.begin(), all.end() - scanning.Size[1] + 1, [&](double a, double b) {
        return std::abs(a - std::max(first, last)) < std::abs(b - std::max(first, last));
      });
  std::vector<double> ticks(north, north + scanning.Size[1]);
  if (first < last)
    std::reverse(ticks.begin(), ticks.end());
  return ticks;
}

Error UnreadGrid(const Message& message, const char* how = "") {
  return Error(
      Remedy("Regrid the file onto longitudes and latitudes, for example with cdo or wgrib2."),
      "its grid (", message.Word("gridType"), how, ") is not read.");
}

void DescribeRotation(const Message& message, const Scanning& scanning, Chart& chart) {
  chart.Rotated = true;
  chart.Xs = LongitudeTicks(message, scanning);
  chart.Ys = LatitudeTicks(message, scanning);
  if (message.Number("angleOfRotationInDegrees") == 0)
    chart.Projection = Text("+proj=ob_tran +o_proj=longlat +R=1 +o_lat_p=",
                            -message.Number("latitudeOfSouthernPoleInDegrees"),
                            " +lon_0=", message.Number("longitudeOfSouthernPoleInDegrees"));
}

// The key projString would tell, but asking for it aborts ecCodes 2.28.
std::string ProjectionIn(const Message& message) {
  const std::string type = message.Word("gridType");
  const auto word = [&](const char* name, const std::string& key) {
    return Text(" +", name, "=", message.Number((key + "InDegrees").c_str()));
  };
  const std::string earth = message.Number("earthIsOblate") != 0
                                ? Text(" +a=", message.Number("earthMajorAxisInMetres"),
                                       " +b=", message.Number("earthMinorAxisInMetres"))
                                : Text(" +R=", message.Number("radius", 6371229));
  const double pole = message.Number("projectionCentreFlag") >= 128 ? -90 : 90;
  if (type == "polar_stereographic")
    return Text("+proj=stere +lat_0=", pole,
                " +lat_ts=", std::copysign(message.Number("LaDInDegrees", 60), pole),
                word("lon_0", "orientationOfTheGrid"), earth);
  if (type == "lambert" || type == "albers")
    return Text("+proj=", type == "albers" ? "aea" : "lcc", word("lon_0", "LoV"),
                word("lat_0", "Latin1"), word("lat_1", "Latin1"), word("lat_2", "Latin2"), earth);
  if (type == "lambert_azimuthal_equal_area")
    return Text("+proj=laea", word("lon_0", "centralLongitude"), word("lat_0", "standardParallel"),
                earth);
  if (type == "mercator" && message.Number("orientationOfTheGridInDegrees") == 0)
    return Text("+proj=merc +over", word("lat_ts", "LaD"), earth);
  return {};
}

void DescribeProjection(const Message& message, const Scanning& scanning, Chart& chart) {
  const auto ticks = [&](int axis, bool rises) {
    const double step = message.Number(axis == 0 ? "DxInMetres" : "DyInMetres");
    return step > 0
               ? Spaced(0, (rises ? step : -step) * static_cast<double>(scanning.Size[axis] - 1),
                        scanning.Size[axis])
               : std::vector<double>();
  };
  chart.Xs = ticks(0, !scanning.Westward);
  chart.Ys = ticks(1, scanning.Northward);
  if (chart.Xs.empty() || chart.Ys.empty()) {
    chart.Xs = chart.Ys = {};
    return;
  }
  chart.Projection = ProjectionIn(message);
  chart.Anchor = {message.Number("longitudeOfFirstGridPointInDegrees"),
                  message.Number("latitudeOfFirstGridPointInDegrees")};
}

} // namespace

Scanning::Scanning(const Message& message)
    : ByColumn(message.Number("jPointsAreConsecutive") != 0),
      Alternates(message.Number("alternativeRowScanning") != 0),
      Westward(message.Number("iScansNegatively") != 0),
      Northward(message.Number("jScansPositively") != 0) {
  const double columns = message.Number("Ni", message.Number("Nx")),
               rows = message.Number("Nj", message.Number("Ny")),
               count = message.Number("numberOfDataPoints");
  this->IsList = columns < 1 || rows < 1 || columns * rows != count ||
                 message.Word("gridType").rfind("reduced", 0) == 0;
  this->Size = {static_cast<int64_t>(this->IsList ? count : columns),
                static_cast<int64_t>(this->IsList ? 1 : rows)};
}

MapGrid GridOf(const Message& message) {
  static const std::set<std::string> lists{"reduced_gg", "reduced_ll", "healpix",
                                           "unstructured_grid"};
  const std::string type = message.Word("gridType");
  const Scanning scanning(message);
  if (scanning.IsList != (lists.count(type) > 0) || scanning.Size[0] < 1)
    throw UnreadGrid(message);
  if (scanning.IsList && type.rfind("reduced", 0) == 0 &&
      (scanning.ByColumn || scanning.Alternates || scanning.Westward ||
       (scanning.Northward && type == "reduced_gg")))
    throw UnreadGrid(message, ", in an unusual order");
  RequireMemory(8 * static_cast<double>(scanning.Size[0] * scanning.Size[1]),
                "its header claims, for one field,", "Check the header.");
  if (type == "regular_ll" || type == "regular_gg")
    return {LongitudeTicks(message, scanning), LatitudeTicks(message, scanning), true};
  MapGrid grid;
  grid.Size = scanning.Size;
  grid.Fingerprint = std::hash<std::string>()(message.Word("md5GridSection")) | 1;
  if (type == "unstructured_grid") {
    grid.IsList = true;
    grid.Identity = PlainUuid(message.Word("uuidOfHGrid"));
    grid.Lack = Text("its grid is a list of ", grid.Size[0], " cells, whose mesh (number ",
                     message.Word("numberOfGridUsed"), ") it does not hold.");
  }
  return grid;
}

// ecCodes 2.28 takes the first point of a projected grid for its south-western one and its rows for
// consecutive, whatever the scanning mode says, and Mercator's cells for square. Where that is not
// so, PROJ finds the positions.
Chart ChartOf(const Message& message) {
  const std::string type = message.Word("gridType");
  const Scanning scanning(message);
  Chart chart{scanning.IsList ? Chart::OnRows : Chart::OnLattice};
  chart.Width = scanning.Size[0];
  chart.Projected = !scanning.IsList;
  const bool rotated = type == "rotated_ll" || type == "rotated_gg";
  if (rotated)
    DescribeRotation(message, scanning, chart);
  else if (chart.Projected)
    DescribeProjection(message, scanning, chart);
  const bool oblong =
      type == "mercator" && message.Number("DxInMetres") != message.Number("DyInMetres");
  const bool usual = scanning.IsList ||
                     (!scanning.ByColumn && !oblong &&
                      (rotated ? type == "rotated_ll" : !scanning.Westward && scanning.Northward));
  if (!usual && chart.Projection.empty())
    throw UnreadGrid(message, ", in an unusual order");
  if (!usual)
    return chart;
  try {
    const Message positions = message.WithRowsInOneDirection();
    chart.Longitudes = positions.Numbers("longitudes", scanning.Size[0] * scanning.Size[1]);
    chart.Latitudes = positions.Numbers("latitudes", scanning.Size[0] * scanning.Size[1]);
  } catch (const Damaged&) { // ecCodes knows no positions for it
    chart.Longitudes.clear();
    if (chart.Projection.empty())
      throw UnreadGrid(message);
  }
  return chart;
}

} // namespace inclusion::reading::grib
