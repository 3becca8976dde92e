// Grids that become unstructured on the map.
#include "CellStorage.h"
#include "CoreStatus.h"
#include "DrawnMap.h"
#include "Format.h"
#include "Memory.h"
#include "Projection.h"

#include <vtkPointData.h>

namespace inclusion::reading {
namespace {

using CoreArray = std::unique_ptr<void, void (*)(void*)>;

struct FlatMap : idepth_flat_map {
  FlatMap() : idepth_flat_map{} {}
  FlatMap(const FlatMap&) = delete;
  FlatMap& operator=(const FlatMap&) = delete;
  ~FlatMap() { idepth_free_flat_map(this); }
};

template <typename T>
vtkSmartPointer<vtkDataArray> ArrayWith(int type, const T* values, int64_t count) {
  auto array = ZeroArray(type, count);
  std::copy_n(values, count, static_cast<T*>(array->GetVoidPointer(0)));
  return array;
}

void SetCellsOf(const FlatMap& map, vtkUnstructuredGrid* mesh) {
  vtkNew<vtkUnsignedCharArray> types;
  types->ShallowCopy(ArrayWith(VTK_UNSIGNED_CHAR, map.types, map.cell_count));
  SetCellsWithoutFaces(
      mesh, types,
      CellArrayOf(ArrayWith(VTK_TYPE_INT64, map.offsets, map.cell_count + 1),
                  ArrayWith(VTK_TYPE_INT64, map.connectivity, map.offsets[map.cell_count])));
}

// So that they count under no weighting.
void MarkAsGhosts(const std::vector<uint8_t>& copies, vtkDataSet* mesh) {
  static_assert(vtkDataSetAttributes::DUPLICATEPOINT == 1);
  if (std::find(copies.begin(), copies.end(), 1) == copies.end())
    return;
  const auto ghosts = ZeroArray(VTK_UNSIGNED_CHAR, mesh->GetNumberOfPoints());
  for (vtkIdType at = 0; at < mesh->GetNumberOfPoints();
       at += static_cast<vtkIdType>(copies.size()))
    std::copy(copies.begin(), copies.end(), static_cast<uint8_t*>(ghosts->GetVoidPointer(at)));
  ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
  mesh->GetPointData()->AddArray(ghosts);
}

} // namespace

void DrawnMap::DrawRows(Chart& chart) {
  const idepth_nodes nodes = NodesOf(chart);
  idepth_polygons triangles{};
  std::vector<double> areas(nodes.count);
  const idepth_status status = idepth_connect_rows(&nodes, &triangles, areas.data());
  const CoreArray owner(triangles.corners, idepth_free);
  if (status == IDEPTH_ERROR_UNSUPPORTED)
    throw Error(Remedy("Set GridFile to the file with the mesh, or regrid the file, for example "
                       "with cdo remapnn."),
                "its grid is a list of ", nodes.count,
                " points, which have no corners and do not lie evenly on parallels.");
  RequirePlaces(status);
  if (chart.Areas.empty())
    chart.Areas = std::move(areas);
  Require(idepth_tidy_polygons(&nodes, &triangles));
  this->DrawPolygons(chart, triangles, {});
}

void DrawnMap::DrawClosedLattice(Chart& chart, const idepth_lattice_facts& facts) {
  const idepth_nodes nodes = NodesOf(chart);
  idepth_polygons quads{};
  Require(idepth_connect_lattice(chart.Width, nodes.count / chart.Width, facts.closure, &quads));
  const CoreArray owner(quads.corners, idepth_free);
  std::vector<uint8_t> repeated(nodes.count);
  Require(idepth_merge_nodes(&nodes, &quads, repeated.data()));
  this->DrawPolygons(chart, quads, std::move(repeated));
}

void DrawnMap::DrawMesh(Chart& chart) {
  if (chart.OnCells && this->View.Levels.size() > 1)
    throw Error(Remedy("Set Level, or Select one level."), "it has ", this->View.Levels.size(),
                " levels on the cells of a mesh, which give no volume.");
  const idepth_nodes nodes = NodesOf(chart);
  idepth_polygons polygons{static_cast<int64_t>(chart.Corners.size()) / chart.Width,
                           static_cast<int32_t>(chart.Width), chart.Corners.data()};
  RequirePlaces(chart.SharesNodes ? idepth_tidy_polygons(&nodes, &polygons)
                                  : idepth_merge_nodes(&nodes, &polygons, nullptr));
  if (chart.Geographic && chart.Areas.empty()) {
    chart.Areas.resize(this->FileCount);
    Require(idepth_polygon_areas(&nodes, &polygons, chart.OnCells, chart.Areas.data()));
  }
  this->DrawPolygons(chart, polygons, {});
}

// Stereographically. Returns whether it could.
bool DrawnMap::ProjectAroundPole(Chart& chart, bool north) {
  const std::string projection =
      Text("+proj=stere +R=6371229 +lat_0=", north ? 90 : -90,
           " +lon_0=", std::isnan(this->View.Centre) ? 0 : this->View.Centre);
  std::vector<double> xs = chart.Longitudes, ys = chart.Latitudes;
  if (!Project(projection, Towards::Plane, xs, ys))
    return false;
  const auto ticksOver = [](const std::vector<double>& values) {
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    std::vector<double> ticks = Indices(65);
    for (double& tick : ticks)
      tick = *low + (*high - *low) * tick / 64;
    return ticks;
  };
  const auto plane = NodesOn(ticksOver(xs), ticksOver(ys));
  auto globe = plane;
  if (!Project(projection, Towards::Globe, globe[0], globe[1]))
    return false;
  for (size_t k = 0; k < plane[0].size(); k++)
    this->Projected.insert(this->Projected.end(),
                           {plane[0][k], plane[1][k], globe[0][k], globe[1][k]});
  chart.Longitudes = std::move(xs);
  chart.Latitudes = std::move(ys);
  return true;
}

void DrawnMap::DrawPolygons(Chart& chart, idepth_polygons polygons, std::vector<uint8_t> repeated) {
  idepth_nodes nodes = NodesOf(chart);
  idepth_mesh_facts facts{};
  if (chart.Geographic)
    RequirePlaces(idepth_survey_mesh(&nodes, &polygons, this->View.Centre, &facts));
  if (chart.Is == Chart::OnMesh && facts.has_pole && facts.south * facts.north > 0 &&
      this->ProjectAroundPole(chart, facts.north > 0))
    chart.Geographic = false;
  nodes = NodesOf(chart);
  FlatMap map;
  Require(
      idepth_flatten(&nodes, &polygons, this->OnCells, chart.Geographic ? facts.seam : NAN, &map));
  if (map.cell_count == 0)
    throw Error(Remedy("Check the mesh's corners and their units."),
                "its mesh has no cell with three corners.");
  this->Sources.assign(map.sources,
                       map.sources + (this->OnCells ? map.cell_count : map.point_count));
  std::vector<double> areas = this->Gathered(chart.Areas);
  if (static_cast<int64_t>(this->Sources.size()) == this->FileCount)
    this->Sources.clear();
  if (this->View.Levels.size() > 1)
    Require(idepth_extrude(&map, static_cast<int64_t>(this->View.Levels.size())));
  vtkNew<vtkUnstructuredGrid> mesh;
  mesh->SetPoints(this->PointsAtLevels(map.points, map.point_count));
  SetCellsOf(map, mesh);
  this->Geometry = mesh;
  if (!this->OnCells) {
    repeated.resize(nodes.count, 0);
    repeated.resize(map.point_count, 1);
    idepth_clear_areas(repeated.data(), static_cast<int64_t>(areas.size()), areas.data());
    MarkAsGhosts(repeated, mesh);
  }
  this->AddWeights(std::move(areas));
  if (chart.Geographic)
    this->MarkGeographic();
}

} // namespace inclusion::reading
