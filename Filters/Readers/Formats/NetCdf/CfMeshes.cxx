#include "CfMeshes.h"

#include "Format.h"
#include "idepth_sphere.h"

#include <numeric>
#include <set>

namespace inclusion::reading::cf {
namespace {

bool AreOneList(std::array<const Variable*, 2> nodes) {
  return nodes[X] && nodes[Y] && nodes[X]->IsNumeric() && nodes[Y]->IsNumeric() &&
         nodes[X]->Dimensions.size() == 1 && nodes[X]->Dimensions == nodes[Y]->Dimensions;
}

bool IsTable(const Variable* table) {
  return table && table->IsNumeric() && table->Dimensions.size() == 2 &&
         table->Dimensions[0] != table->Dimensions[1];
}

void AddUgrid(const NetCdfHandle& file, const Variable& topology, std::vector<Mesh>& meshes) {
  const auto nodes = NamedIn(file, topology, "node_coordinates"),
             tables = NamedIn(file, topology, "face_node_connectivity");
  if (nodes.size() < 2 || !AreOneList({nodes[0], nodes[1]}) || tables.empty() ||
      !IsTable(tables[0]))
    return;
  Mesh mesh{nodes[0]->Dimensions[0], {nodes[0], nodes[1]}, {}, tables[0]};
  if (MeaningOf(file, nodes[0]->Name, nodes[0]) == Y)
    std::swap(mesh.Nodes[X], mesh.Nodes[Y]);
  const std::vector<int>& along = mesh.Table->Dimensions;
  const std::string faces = file.TextAttribute(topology, "face_dimension");
  mesh.Polygons = along[faces.empty() ? file.Length(along[1]) > IDEPTH_MOST_CORNERS
                                      : file.Dimensions[along[1]].Name == faces];
  const std::vector<double> first = file.NumberAttribute(*mesh.Table, "start_index");
  mesh.FirstIndex =
      first.empty() ? file.TextAttribute(*mesh.Table, "start_index") == "1" : first[0];
  meshes.push_back(mesh);
  mesh.Dimension = mesh.Polygons;
  meshes.push_back(mesh);
}

// Its vertices are the centres of triangles between its cells. Flat ones may be periodic.
void AddMpas(const NetCdfHandle& file, std::vector<Mesh>& meshes) {
  if (Trimmed(file.TextAttribute(file.Global(), "on_a_sphere")) == "NO")
    return;
  const auto add = [&](const std::string& nodes, const char* table, const char* counts) {
    Mesh mesh{-1, {file.Find("lon" + nodes), file.Find("lat" + nodes)}, {}, file.Find(table)};
    if (!AreOneList(mesh.Nodes) || !IsTable(mesh.Table))
      return;
    mesh.Dimension = mesh.Polygons = mesh.Table->Dimensions[0];
    mesh.Counts = file.Find(counts);
    if (mesh.Counts && !(mesh.Counts->IsNumeric() && mesh.Counts->ListsAlong(mesh.Polygons)))
      mesh.Counts = nullptr;
    mesh.FirstIndex = 1;
    meshes.push_back(mesh);
  };
  add("Vertex", "verticesOnCell", "nEdgesOnCell");
  add("Cell", "cellsOnVertex", "");
}

void AddCentres(const NetCdfHandle& file, std::vector<Mesh>& meshes) {
  std::map<int, Mesh> lists;
  for (const Variable& variable : file.Variables) {
    const Meaning axis = variable.Dimensions.size() == 1 && !IsRotated(file, &variable)
                             ? GeographicMeaning(file, &variable)
                             : Unknown;
    if (axis == Unknown)
      continue;
    Mesh& list =
        lists.try_emplace(variable.Dimensions[0], Mesh{variable.Dimensions[0]}).first->second;
    const Variable* bounds = BoundsOf(file, variable);
    if (list.Bounds[axis])
      continue;
    list.Nodes[axis] = &variable;
    list.Bounds[axis] = bounds && file.Length(bounds->Dimensions[1]) > 2 ? bounds : nullptr;
  }
  for (const bool withCorners : {true, false})
    for (auto [dimension, list] : lists) {
      const auto [xs, ys] = list.Bounds;
      if (!(xs && ys && xs->Dimensions == ys->Dimensions))
        list.Bounds = {};
      if (AreOneList(list.Nodes) && (list.Bounds[X] != nullptr) == withCorners)
        meshes.push_back(list);
    }
}

std::vector<int64_t> CornersIn(const NetCdfHandle& file, const Mesh& mesh, int across) {
  const std::vector<double> table = file.Read(*mesh.Table, {across, mesh.Polygons}),
                            counts = mesh.Counts ? file.Read(*mesh.Counts) : std::vector<double>();
  const auto width = static_cast<size_t>(file.Length(across));
  std::vector<int64_t> corners(table.size());
  for (size_t k = 0; k < table.size(); k++) {
    const bool used = table[k] >= mesh.FirstIndex &&
                      (counts.empty() || static_cast<double>(k % width) < counts[k / width]);
    corners[k] = used ? static_cast<int64_t>(std::min(table[k] - mesh.FirstIndex, 1e15)) : -1;
  }
  return corners;
}

// MPAS's and ICON's own geometry, which nothing marks as such.
bool IsMeshTable(const std::string& name) {
  for (const char* part : {"OnCell", "OnEdge", "OnVertex", "indexTo", "_of_cell", "_of_edge",
                           "_of_vertex", "neighbor_cell"})
    if (name.find(part) != std::string::npos)
      return true;
  for (const std::string place : {"Cell", "Edge", "Vertex"})
    for (const char* what : {"x", "y", "z", "area", "dc", "dv", "angle", "f"})
      if (name == what + place)
        return true;
  return name == "areaTriangle" || name == "meshDensity";
}

} // namespace

std::vector<Mesh> MeshesIn(const NetCdfHandle& file) {
  std::vector<Mesh> all, meshes;
  for (const Variable& variable : file.Variables)
    if (file.TextAttribute(variable, "cf_role") == "mesh_topology")
      AddUgrid(file, variable, all);
  AddMpas(file, all);
  AddCentres(file, all);
  std::set<int> seen;
  for (const Mesh& mesh : all)
    if (seen.insert(mesh.Dimension).second)
      meshes.push_back(mesh);
  return meshes;
}

int ListDimensionOf(const NetCdfHandle& file, const std::vector<Mesh>& meshes,
                    const Variable& variable) {
  static const std::set<std::string> names{"cell",      "cells",  "ncells", "ncells_2", "ncells_3",
                                           "nvertices", "nedges", "ncol",   "nod2",     "nod2d",
                                           "elem",      "nele",   "node",   "nodes",    "face",
                                           "values",    "rgrid",  "vertex", "edge"};
  for (const Mesh& mesh : meshes)
    if ((mesh.Table || mesh.Bounds[X]) && variable.Has(mesh.Dimension))
      return mesh.Dimension;
  std::vector<int> open; // those that could be in the plane
  int axes = 0, list = -1;
  for (const int dimension : variable.Dimensions) {
    const Meaning meaning = MeaningFor(file, variable, dimension);
    if (meaning != X && meaning != Y && meaning != Unknown)
      continue;
    const auto isAlong = [&](const Mesh& mesh) { return mesh.Dimension == dimension; };
    if (std::any_of(meshes.begin(), meshes.end(), isAlong) ||
        (meaning == Unknown && names.count(Lowercase(file.Dimensions[dimension].Name))))
      list = dimension;
    else if (meaning != Unknown)
      axes++;
    else if (file.Length(dimension) > 1)
      open.push_back(dimension);
  }
  const bool marked = !file.TextAttribute(variable, "mesh").empty() ||
                      file.TextAttribute(variable, "CDI_grid_type") == "unstructured";
  if (marked && list < 0 && !open.empty())
    return *std::max_element(open.begin(), open.end(),
                             [&](int a, int b) { return file.Length(a) < file.Length(b); });
  return marked || (axes == 0 && open.size() < 2) ? list : -1;
}

Chart ChartOf(const NetCdfHandle& file, const Mesh& mesh, bool whole) {
  Chart chart{mesh.Table || mesh.Bounds[X] ? Chart::OnMesh : Chart::OnRows};
  chart.Geographic =
      GeographicMeaning(file, mesh.Nodes[X]) == X && GeographicMeaning(file, mesh.Nodes[Y]) == Y;
  chart.SharesNodes = !mesh.Bounds[X];
  chart.OnCells = mesh.Bounds[X] || mesh.Dimension == mesh.Polygons;
  const int across = mesh.Bounds[X] ? mesh.Bounds[X]->Dimensions[1]
                     : mesh.Table
                         ? mesh.Table->Dimensions[mesh.Table->Dimensions[0] == mesh.Polygons]
                         : -1;
  chart.Width = file.Length(across);
  if (chart.Width > IDEPTH_MOST_CORNERS)
    throw Error(Remedy("Regrid the file, for example with cdo remapcon."), "its cells have up to ",
                chart.Width, " corners, and the limit is ", IDEPTH_MOST_CORNERS, ".");
  const bool byCorner = whole && mesh.Bounds[X];
  for (const Meaning axis : {X, Y})
    (axis == X ? chart.Longitudes : chart.Latitudes) =
        byCorner ? ReadPositions(file, *mesh.Bounds[axis], {across, mesh.Dimension}, {},
                                 mesh.Nodes[axis])
                 : ReadPositions(file, *mesh.Nodes[axis], {mesh.Nodes[axis]->Dimensions[0], -1});
  if (mesh.Table)
    chart.Corners = CornersIn(file, mesh, across);
  if (byCorner) {
    chart.Corners.resize(chart.Longitudes.size());
    std::iota(chart.Corners.begin(), chart.Corners.end(), 0);
  }
  return chart;
}

std::vector<Variable> DataVariables(const NetCdfHandle& file, const std::vector<Mesh>& meshes) {
  std::set<const Variable*> helpers, areas;
  for (const Variable& variable : file.Variables) {
    for (const char* key :
         {"coordinates", "bounds", "climatology", "node_coordinates", "face_coordinates",
          "edge_coordinates", "face_node_connectivity", "edge_node_connectivity",
          "face_edge_connectivity", "face_face_connectivity", "edge_face_connectivity"})
      for (const Variable* named : NamedIn(file, variable, key))
        helpers.insert(named);
    areas.insert(AreaOf(file, variable));
  }
  for (const Mesh& mesh : meshes)
    helpers.insert(mesh.Bounds.begin(), mesh.Bounds.end());
  std::multimap<std::tuple<bool, bool, int>, Variable> ranked;
  for (const Variable& variable : file.Variables) {
    if (!variable.IsNumeric() || variable.Dimensions.empty() || helpers.count(&variable) ||
        GeographicMeaning(file, &variable) != Unknown ||
        !file.TextAttribute(variable, "cf_role").empty())
      continue;
    const int list = ListDimensionOf(file, meshes, variable);
    const auto rank = static_cast<int>(variable.Dimensions.size());
    if (list < 0 ? rank > 1
                 : &variable != file.NamedAfter(list) && !areas.count(&variable) &&
                       !IsMeshTable(variable.Name))
      ranked.insert(
          {{areas.count(&variable) > 0,
            list >= 0 && variable.IsWhole() && file.UnpackedType(variable) != VTK_FLOAT, -rank},
           variable});
  }
  std::vector<Variable> fields;
  fields.reserve(ranked.size());
  for (const auto& entry : ranked)
    fields.push_back(entry.second);
  return fields;
}

} // namespace inclusion::reading::cf
