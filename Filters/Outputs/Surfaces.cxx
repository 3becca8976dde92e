#include "Surfaces.h"

#include "Blocks.h"
#include "Drawing.h"
#include "Error.h"
#include "Memory.h"
#include "RangeCache.h"
#include "SharedArray.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPointData.h>
#include <vtkTypeInt64Array.h>

#include <set>
#include <utility>

namespace inclusion {
namespace {

using Surface = vtkSmartPointer<vtkPolyData>;

Surface Wrapped(const idepth_part& part) {
  auto surface = Surface::New();
  const idepth_surface& made = part.surface;
  idepth_storage* storage = part.storage;
  if (!storage)
    return surface;
  vtkNew<vtkPoints> points;
  points->SetData(SharedArray<vtkDoubleArray>(made.points, made.point_count, 3, storage));
  surface->SetPoints(points);
  vtkNew<vtkCellArray> cells;
  cells->SetData(
      SharedArray<vtkTypeInt64Array>(made.offsets, made.cell_count + 1, 1, storage).Get(),
      SharedArray<vtkTypeInt64Array>(made.connectivity, made.offsets[made.cell_count], 1, storage)
          .Get());
  part.dimension == 2   ? surface->SetPolys(cells)
  : part.dimension == 1 ? surface->SetLines(cells)
                        : surface->SetVerts(cells);
  if (made.normals) {
    const auto normals = SharedArray<vtkFloatArray>(made.normals, made.point_count, 3, storage);
    normals->SetName("Normals");
    RecordUnitVectors(normals);
    surface->GetPointData()->SetNormals(normals);
  }
  return surface;
}

// Envelopes coincide wherever one member forms both, so each band has a layer of its own. Those of
// solids lie behind the median; lines and areas come forward, to stay in front of a scan or map.
std::array<float, 3> DrawingOf(const idepth_part& part, const std::set<double>& percents,
                               const idepth_common_grid& grid) {
  const idepth_label& label = part.label;
  const bool flat = part.in_section || grid.dimension < 3;
  const auto band = std::distance(percents.begin(), percents.find(label.percent));
  const double layer = (static_cast<double>(band) + 1 + label.cluster / 64.0) /
                       static_cast<double>(std::max<size_t>(1, percents.size()));
  const auto drawing = [&](Drawing how, double push) {
    return std::array{static_cast<float>(how), static_cast<float>(push),
                      label.role == IDEPTH_MEDIAN ? 0.0F : 1.0F};
  };
  switch (label.role) {
  case IDEPTH_MEDIAN:
    return flat ? drawing(Unlit, -0.012) : drawing(Lit, 0);
  case IDEPTH_UNION:
    return flat ? drawing(Unlit, -0.009 + 0.002 * layer) : drawing(InnerSide, 0.2 * layer);
  case IDEPTH_INTERSECTION:
    return flat ? drawing(Unlit, -0.009 + 0.002 * layer) : drawing(OuterSide, 0.2 * layer);
  case IDEPTH_FILLED_BAND:
    return drawing(Unlit, -0.004 + 0.002 * layer);
  case IDEPTH_INTERIOR: // behind a scan in the same plane
    return drawing(Unlit, 0.001);
  case IDEPTH_OUTLIER:
    return flat ? drawing(Unlit, -0.011)
                : drawing(grid.cut_origin ? Hatched : HatchedAndOutlined, 0.06);
  case IDEPTH_SHOWN_MEMBER:
  case IDEPTH_MEAN:
  case IDEPTH_PENALTY:
    break;
  }
  return flat ? drawing(Unlit, -0.013) : drawing(HatchedOnTop, 0);
}

Surface Painted(vtkPolyData* plain, const idepth_part& part, const std::array<float, 3>& drawing) {
  auto surface = Surface::New();
  surface->ShallowCopy(plain);
  const vtkIdType count = surface->GetNumberOfPoints();
  if (part.band_widths) {
    const auto widths = ZeroArray(VTK_FLOAT, count);
    std::copy_n(part.band_widths, count, static_cast<float*>(widths->GetVoidPointer(0)));
    widths->SetName(BandWidthArray);
    RecordRange(widths);
    surface->GetPointData()->AddArray(widths);
  }
  surface->GetCellData()->SetScalars(ConstantArray(
      PartArray, std::array{idepth_part_code(&part.label)}, surface->GetNumberOfCells()));
  surface->GetPointData()->AddArray(ConstantArray(DrawingArray, drawing, count));
  const double* color = part.color;
  surface->GetFieldData()->AddArray(
      ConstantArray("Color", std::array{color[0], color[1], color[2], color[3]}, 1));
  return surface;
}

void AddMedianEdge(vtkPolyData* median, int cluster, vtkMultiBlockDataSet* edges) {
  auto edge = Surface::New();
  if (median->GetNumberOfLines() > 0) {
    edge->SetPoints(median->GetPoints());
    edge->SetLines(median->GetLines());
  }
  edge->GetPointData()->AddArray(
      ConstantArray(DrawingArray, MedianEdgeDrawing, edge->GetNumberOfPoints()));
  AddBlock(edges, cluster < 0 ? "Median" : Text("Cluster", cluster, "_Median"), edge);
}

struct PaintedPart {
  const idepth_part* Part;
  Surface Block;
};

// The parts from one median up to the next, which are those of its cluster.
using PartIterator = std::vector<PaintedPart>::const_iterator;
PartIterator AddCluster(PartIterator next, PartIterator end, vtkMultiBlockDataSet* blocks) {
  vtkNew<vtkMultiBlockDataSet> outliers;
  const auto belongs = [](const idepth_part& part) {
    return !part.in_section && part.label.role != IDEPTH_MEDIAN &&
           part.label.role != IDEPTH_SHOWN_MEMBER;
  };
  do {
    const idepth_label& label = next->Part->label;
    AddBlock(label.role == IDEPTH_OUTLIER ? outliers.Get() : blocks, label.name, next->Block);
  } while (++next != end && belongs(*next->Part));
  AddBlock(blocks, "Outliers", outliers);
  return next;
}

} // namespace

void FillSurfaces(const idepth_boxplot* results, WrappedSurfaces& wrapped,
                  vtkMultiBlockDataSet* surfaces, vtkMultiBlockDataSet* medianEdges) {
  const idepth_common_grid& grid = *idepth_boxplot_grid(results);
  std::vector<PaintedPart> parts;
  std::set<double> percents;
  for (int64_t k = 0; const idepth_part* part = idepth_boxplot_part(results, k); k++) {
    parts.push_back({part, nullptr});
    if (part->label.role == IDEPTH_UNION)
      percents.insert(part->label.percent);
  }
  WrappedSurfaces before = std::exchange(wrapped, {});
  for (auto& [part, block] : parts) {
    Surface& plain = wrapped[part->storage];
    if (!plain)
      plain = before.count(part->storage) ? before[part->storage] : Wrapped(*part);
    block = Painted(plain, *part, DrawingOf(*part, percents, grid));
  }

  vtkNew<vtkMultiBlockDataSet> section;
  for (auto next = parts.cbegin(); next != parts.cend();) {
    const idepth_label& label = next->Part->label;
    if (next->Part->in_section || label.role == IDEPTH_SHOWN_MEMBER) {
      AddBlock(next->Part->in_section ? section.Get() : surfaces, label.name, next->Block);
      next++;
      continue;
    }
    // A section gets no edge: it is seen at a slant, where lines of two widths fight for one depth.
    AddMedianEdge(next->Block, label.cluster, medianEdges);
    vtkNew<vtkMultiBlockDataSet> cluster;
    next = AddCluster(next, parts.cend(), label.cluster < 0 ? surfaces : cluster.Get());
    if (label.cluster >= 0)
      AddBlock(surfaces, Text("Cluster", label.cluster), cluster);
  }
  if (const double* origin = grid.cut_origin) {
    AddBlock(surfaces, "Section", section);
    surfaces->GetFieldData()->AddArray(
        ConstantArray("CutOrigin", std::array{origin[0], origin[1], origin[2]}, 1));
  }
}

} // namespace inclusion
