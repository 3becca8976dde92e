#include "CfGrids.h"

#include "Format.h"
#include "Packing.h"

#include <set>

namespace inclusion::reading::cf {
namespace {

NetCdfHandle::Picks PicksOf(const GridAddress& address) {
  NetCdfHandle::Picks picks;
  for (const auto [dimension, index] : address.Moment)
    picks[static_cast<int>(dimension)] = {index};
  return picks;
}

bool Spans(const Variable& variable, std::array<int, 2> plane) {
  return variable.Has(plane[X]) && (plane[Y] < 0 || variable.Has(plane[Y]));
}

} // namespace

const Mesh* Grids::MeshAlong(int dimension) const {
  for (const Mesh& mesh : this->Meshes)
    if (mesh.Dimension == dimension)
      return &mesh;
  return nullptr;
}

// The dimension's own coordinate, unless a longitude or latitude along it says more.
const Variable* Grids::AxisOf(const Variable& field, std::array<int, 2> plane, Meaning axis) const {
  const Variable* own = CoordinateOf(this->File, plane[axis]);
  if (plane[axis] < 0 || GeographicMeaning(this->File, own) == axis)
    return own;
  const auto isAlong = [&](const Variable& other) {
    return other.IsNumeric() && other.Has(plane[axis]) && !other.Has(plane[1 - axis]) &&
           std::all_of(other.Dimensions.begin(), other.Dimensions.end(),
                       [&](int dimension) { return field.Has(dimension); });
  };
  for (const Variable* named : NamedIn(this->File, field, "coordinates"))
    if (isAlong(*named) && (own ? GeographicMeaning(this->File, named)
                                : MeaningOf(this->File, named->Name, named)) == axis)
      return named;
  for (const Variable& other : this->File.Variables)
    if (!own && other.Group == field.Group && isAlong(other) &&
        GeographicMeaning(this->File, &other) == axis)
      return &other;
  return own;
}

// A variable that names no areas or mapping shares those of others in its plane.
Grids::Parts Grids::PartsOf(const GridAddress& address) const {
  Parts parts;
  const Variable* field = this->File.Find(address.Field);
  if (!field)
    return parts;
  const auto adopt = [&](const Variable& variable) {
    if (const Variable* area = parts.Area ? nullptr : AreaOf(this->File, variable);
        area && Spans(*area, address.Plane))
      parts.Area = area;
    if (!parts.Mapping)
      if (const auto named = NamedIn(this->File, variable, "grid_mapping"); !named.empty())
        parts.Mapping = named.front();
  };
  adopt(*field);
  for (const Variable& other : this->File.Variables)
    if (other.Group == field->Group && Spans(other, address.Plane))
      adopt(other);
  if (address.IsList)
    return parts;
  parts.Axes = {this->AxisOf(*field, address.Plane, X), this->AxisOf(*field, address.Plane, Y)};
  if (const Positions by = PositionsOf(this->File, *field, address.Plane);
      by.Along[X] && by.Along[Y] && address.Plane[X] >= 0 && address.Plane[Y] >= 0) {
    parts.Nodes = by.Along;
    parts.NodesOnGlobe = by.Geographic;
  }
  return parts;
}

Chart Grids::ChartOfPlane(const GridAddress& address, const Parts& parts, bool whole) const {
  const NetCdfHandle& file = this->File;
  const auto moment = PicksOf(address);
  const std::array<int, 2> plane = address.Plane;
  const std::string mapping =
      parts.Mapping ? file.TextAttribute(*parts.Mapping, "grid_mapping_name") : "";
  Chart chart;
  for (const Meaning axis : {X, Y})
    (axis == X ? chart.Xs : chart.Ys) =
        parts.Axes[axis] ? ReadPositions(file, *parts.Axes[axis], {plane[axis], -1}, moment)
                         : Indices(file.Length(plane[axis]));
  const bool hasAxes = parts.Axes[X] && parts.Axes[Y],
             onGlobe = GeographicMeaning(file, parts.Axes[X]) == X &&
                       GeographicMeaning(file, parts.Axes[Y]) == Y;
  const auto isTrue = [&] { // some files name a pole beside their true longitudes
    return onGlobe && !IsRotated(file, parts.Axes[X]) && parts.Axes[X]->Name != "rlon";
  };
  chart.Rotated = hasAxes && (IsRotated(file, parts.Axes[X]) ||
                              (mapping == "rotated_latitude_longitude" && !isTrue()));
  chart.Geographic = onGlobe && !chart.Rotated;
  if (!chart.Geographic && hasAxes && parts.Mapping &&
      chart.Rotated == (mapping == "rotated_latitude_longitude"))
    chart.Projection =
        ProjectionOf(file, *parts.Mapping, file.TextAttribute(*parts.Axes[X], "units"));
  const bool byNodes = parts.Nodes[X] && !chart.Geographic;
  if (!byNodes && (chart.Projection.empty() || chart.Xs.size() < 2 || chart.Ys.size() < 2)) {
    if (!parts.Area)
      chart.Areas = AreasBetweenBounds(file, chart, parts.Axes, plane, moment);
    return chart;
  }
  chart.Is = Chart::OnLattice;
  chart.Width = file.Length(plane[X]);
  chart.Geographic = !byNodes || parts.NodesOnGlobe;
  chart.Projected = chart.Rotated || (!mapping.empty() && mapping != "latitude_longitude");
  chart.KeepsAxes = !byNodes && !chart.Rotated;
  if (!byNodes)
    return chart;
  if (!hasAxes)
    chart.Xs = chart.Ys = {};
  chart.Longitudes = ReadPositions(file, *parts.Nodes[X], plane, moment);
  chart.Latitudes = ReadPositions(file, *parts.Nodes[Y], plane, moment);
  const auto isAbsent = [](double value) { return !(std::abs(value) < 1e30); };
  if (std::any_of(chart.Longitudes.begin(), chart.Longitudes.end(), isAbsent) ||
      std::any_of(chart.Latitudes.begin(), chart.Latitudes.end(), isAbsent))
    throw Error(Remedy("Fill in the coordinates, or regrid the file."),
                "its 2D coordinates have missing values.");
  if (whole && chart.Geographic && !parts.Area)
    chart.Areas = AreasWithinCorners(file, parts.Nodes, plane, moment);
  return chart;
}

Chart Grids::ChartAt(const GridAddress& address, bool whole) const {
  const Parts parts = this->PartsOf(address);
  const Mesh* mesh = this->MeshAlong(address.Plane[X]);
  if (address.IsList ? !mesh : !this->File.Find(address.Field))
    throw Changed();
  Chart chart = address.IsList ? ChartOf(this->File, *mesh, whole)
                               : this->ChartOfPlane(address, parts, whole);
  if (parts.Area)
    chart.Areas = this->File.Read(*parts.Area, address.Plane, PicksOf(address));
  if (std::none_of(chart.Areas.begin(), chart.Areas.end(), [](double area) { return area > 0; }))
    chart.Areas.clear();
  return chart;
}

void Grids::RefuseOtherKinds(const GridAddress& address, const Parts& parts) const {
  static const std::set<std::string> known{
      "", "lonlat", "gaussian", "generic", "curvilinear", "unstructured", "projection"};
  const Variable* field = this->File.Find(address.Field);
  if (!field || (address.IsList && this->MeshAlong(address.Plane[X])))
    return;
  std::string kind = this->File.TextAttribute(*field, "CDI_grid_type");
  if (parts.Mapping)
    if (const std::string name = this->File.TextAttribute(*parts.Mapping, "grid_mapping_name");
        name == "healpix" || name == "reduced_gaussian")
      kind = name;
  if (this->File.TextAttribute(*field, "location") == "edge")
    kind = "the edges of a mesh";
  for (const int dimension : field->Dimensions)
    if (const Variable* own = CoordinateOf(this->File, dimension);
        own && !this->File.TextAttribute(*own, "compress").empty())
      kind = "compressed by gathering";
  if (!address.IsList && address.Plane[Y] < 0 &&
      PositionsOf(this->File, *field, address.Plane).Geographic)
    kind = "points that move";
  if (!known.count(kind))
    throw Error(
        Remedy("Regrid the file onto longitudes and latitudes, for example with cdo remapcon."),
        "the grid of its variable '", field->Path, "' (", kind, ") is not read.");
}

MapGrid Grids::Describe(const GridAddress& address, std::string& caveat) const {
  const NetCdfHandle& file = this->File;
  const Parts parts = this->PartsOf(address);
  this->RefuseOtherKinds(address, parts);
  MapGrid grid;
  grid.Size = {file.Length(address.Plane[X]), file.Length(address.Plane[Y])};
  grid.IsList = address.IsList;
  if (address.IsList) {
    grid.Identity = PlainUuid(file.TextAttribute(file.Global(), "uuidOfHGrid"));
    if (!this->MeshAlong(address.Plane[X])) {
      grid.Lack = Text("its dimension '", file.Dimensions[address.Plane[X]].Name, "' is a list of ",
                       grid.Size[X], " cells or nodes, whose mesh it does not hold.");
      return grid;
    }
  }
  const Chart chart = this->ChartAt(address, false);
  if (chart.Is == Chart::OnAxes || chart.KeepsAxes)
    grid = MapGrid(chart.Xs, chart.Ys, chart.Is == Chart::OnAxes && chart.Geographic);
  if (chart.Is == Chart::OnAxes && !chart.Geographic && parts.Mapping && !parts.Area &&
      !chart.Rotated)
    if (const std::string name = file.TextAttribute(*parts.Mapping, "grid_mapping_name");
        !name.empty() && name != "latitude_longitude")
      caveat = Text("Add longitudes and latitudes, or cell_measures, for true areas. The "
                    "projection (",
                    name, ") cannot be undone, so areas are those of its plane.");
  if (chart.Is == Chart::OnAxes && chart.Areas.empty()) {
    grid.IsList = address.Plane[Y] < 0 && !parts.Axes[X];
    return grid;
  }
  grid.Flipped = {};
  grid.Address = Packed(address);
  grid.Fingerprint = std::hash<std::string>()(Packed(chart));
  return grid;
}

// A nest moves as a whole, and does not return: its first row at a few moments tells.
std::vector<int> Grids::MovesAlong(const GridAddress& address) const {
  const Parts parts = this->PartsOf(address);
  std::set<int> moving;
  for (const Variable* positions : {parts.Nodes[X], parts.Nodes[Y], parts.Axes[X], parts.Axes[Y]}) {
    if (!positions)
      continue;
    const int along = address.Plane[positions->Has(address.Plane[X]) ? X : Y];
    for (const int dimension : positions->Dimensions) {
      const int64_t last = this->File.Length(dimension) - 1, looks = std::min<int64_t>(last, 8);
      if (dimension == address.Plane[X] || dimension == address.Plane[Y] || last < 1)
        continue;
      const auto rowAt = [&](int64_t index) {
        return Packed(this->File.Read(*positions, {along, -1}, {{dimension, {index}}}));
      };
      const std::string first = rowAt(0);
      for (int64_t look = looks; look > 0 && !moving.count(dimension); look--)
        if (rowAt(last * look / looks) != first)
          moving.insert(dimension);
    }
  }
  return {moving.begin(), moving.end()};
}

} // namespace inclusion::reading::cf
