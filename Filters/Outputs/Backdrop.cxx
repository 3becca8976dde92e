#include "Backdrop.h"

#include "Blocks.h"
#include "Drawing.h"
#include "FieldArrays.h"
#include "MapFrame.h"
#include "RangeCache.h"

#include <vtkAppendPolyData.h>
#include <vtkBoundingBox.h>
#include <vtkCellArray.h>
#include <vtkEarthSource.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkVectorText.h>

#include <optional>

namespace inclusion {
namespace {

using Surface = vtkSmartPointer<vtkPolyData>;

// VTK's outline of the continents, which is good to about half a degree.
Segments ReadCoasts() {
  vtkNew<vtkEarthSource> earth;
  earth->SetOnRatio(1);
  earth->OutlineOn();
  earth->Update();
  vtkPolyData* globe = earth->GetOutput();
  const auto placeOf = [&](vtkIdType id) {
    const double* at = globe->GetPoint(id);
    return std::array{vtkMath::DegreesFromRadians(std::atan2(at[1], at[0])),
                      vtkMath::DegreesFromRadians(std::atan2(at[2], std::hypot(at[0], at[1])))};
  };
  Segments coasts;
  vtkNew<vtkIdList> ids;
  for (globe->GetLines()->InitTraversal(); globe->GetLines()->GetNextCell(ids);)
    for (vtkIdType k = 1; k < ids->GetNumberOfIds(); k++) {
      const auto from = placeOf(ids->GetId(k - 1)), to = placeOf(ids->GetId(k));
      coasts.insert(coasts.end(),
                    {from[0], from[1], from[0] + std::remainder(to[0] - from[0], 360), to[1]});
    }
  return coasts;
}

Surface LinesOf(const Segments& segments, double z) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  vtkNew<vtkCellArray> cells;
  for (size_t k = 0; k < segments.size(); k += 4)
    cells->InsertNextCell({points->InsertNextPoint(segments[k], segments[k + 1], z),
                           points->InsertNextPoint(segments[k + 2], segments[k + 3], z)});
  auto lines = Surface::New();
  lines->SetPoints(points);
  lines->SetLines(cells);
  return lines;
}

// For up to `most` lines.
double RoundStep(double span, double most) {
  for (const double step : {0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1., 2., 5., 10., 15., 30.})
    if (span / step <= most)
      return step;
  return 60;
}

// Dashed, so that it is not taken for a coast. Along axis 0 it is a meridian.
Segments GraticuleLine(const MapFrame& frame, int axis, double value) {
  const auto& reach = frame.Reach;
  const double pole = frame.IsProjected() ? 85 : 90,
               from = axis == 0 ? std::max(-pole, reach[2]) : reach[0],
               to = axis == 0 ? std::min(pole, reach[3]) : reach[1],
               dash = frame.IsProjected() && axis == 0
                          ? (to - from) / 100
                          : std::max(reach[1] - reach[0], reach[3] - reach[2]) / 300;
  Segments line;
  for (int k = 0; dash > 0 && from + 2 * k * dash < to; k++)
    for (const double along : {from + 2 * k * dash, std::min(to, from + (2 * k + 1) * dash)})
      line.insert(line.end(), {axis == 0 ? value : along, axis == 0 ? along : value});
  return line;
}

std::string DegreesText(int axis, double value) {
  value = std::round(1000 * (axis == 0 ? std::remainder(value, 360) : value)) / 1000;
  const char* const sides[2][2] = {{"W", "E"}, {"S", "N"}};
  return Text(std::abs(value), value == 0 || std::abs(value) == 180 ? "" : sides[axis][value > 0]);
}

// Beside a place, on the side that a direction points to.
Surface LabelAt(const std::string& text, std::array<double, 3> at, std::array<double, 2> side,
                double size) {
  vtkNew<vtkVectorText> letters;
  letters->SetText(text.c_str());
  letters->Update();
  auto label = Surface::New();
  label->DeepCopy(letters->GetOutput());
  double box[6];
  label->GetBounds(box);
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (vtkIdType id = 0; id < label->GetNumberOfPoints(); id++) {
    std::array<double, 3> point = at;
    for (size_t axis = 0; axis < 2; axis++)
      point[axis] += size * (label->GetPoint(id)[axis] - (box[2 * axis] + box[2 * axis + 1]) / 2 +
                             side[axis] * ((box[2 * axis + 1] - box[2 * axis]) / 2 + 0.5));
    points->InsertNextPoint(point.data());
  }
  label->SetPoints(points);
  label->SetLines(label->GetPolys()); // or strokes thinner than a pixel would vanish
  return label;
}

// A meridian's stands at its end away from the pole, and a parallel's at its left.
Surface DegreesLabel(const MapFrame& frame, int axis, double value, const Segments& line) {
  const auto& box = frame.Bounds;
  size_t end = frame.IsProjected() && frame.Reach[2] + frame.Reach[3] < 0 ? line.size() - 2 : 0;
  for (size_t k = 0; axis == 1 && k < line.size(); k += 2)
    end = line[k] < line[end] ? k : end;
  std::array<double, 2> side{-1, 0};
  const double x = (2 * line[end] - box[0] - box[1]) / (box[1] - box[0]),
               y = (2 * line[end + 1] - box[2] - box[3]) / (box[3] - box[2]);
  if (axis == 0 && frame.IsProjected() && std::abs(x) > std::abs(y))
    side = {std::copysign(1.0, x), 0};
  else if (axis == 0)
    side = {0, std::copysign(1.0, y)};
  return LabelAt(DegreesText(axis, value), {line[end], line[end + 1], box[4]}, side,
                 std::hypot(box[1] - box[0], box[3] - box[2]) / 70);
}

void AddIfFree(const Surface& label, std::vector<Surface>& labels) {
  const vtkBoundingBox own(label->GetBounds());
  if (std::none_of(labels.begin(), labels.end(), [&](const Surface& other) {
        return own.Intersects(vtkBoundingBox(other->GetBounds()));
      }))
    labels.push_back(label);
}

Surface Appended(const std::vector<Surface>& labels) {
  vtkNew<vtkAppendPolyData> append;
  append->AddInputData(Surface::New());
  for (const Surface& label : labels)
    append->AddInputData(label);
  append->Update();
  return append->GetOutput();
}

std::array<Surface, 3> BackdropOf(const MapFrame& frame) {
  static const Segments coasts = ReadCoasts();
  const auto& box = frame.Bounds;
  Segments graticule;
  std::vector<Surface> labels;
  for (const int axis : {0, 1}) {
    const double low = frame.Reach[2 * size_t(axis)], high = frame.Reach[2 * size_t(axis) + 1],
                 step = RoundStep(high - low, axis == 0 && frame.IsProjected() ? 12 : 7);
    for (auto k = std::llround(std::ceil(low / step)); static_cast<double>(k) * step <= high; k++) {
      const double value = static_cast<double>(k) * step;
      const Segments own = GraticuleLine(frame, axis, value),
                     line = frame.IsProjected() ? frame.Place(own) : own;
      graticule.insert(graticule.end(), line.begin(), line.end());
      if (!line.empty() && !(axis == 1 && frame.IsProjected() && std::abs(value) > 89))
        AddIfFree(DegreesLabel(frame, axis, value, line), labels);
    }
  }
  graticule.insert(graticule.end(),
                   {box[0], box[2], box[1], box[2], box[1], box[2], box[1], box[3], box[1], box[3],
                    box[0], box[3], box[0], box[3], box[0], box[2]});
  return {LinesOf(frame.Place(coasts), box[4]), LinesOf(graticule, box[4]), Appended(labels)};
}

vtkDataArray* ProjectionOf(const DataSets& pieces) {
  vtkDataArray* projection =
      pieces.empty() ? nullptr : pieces[0]->GetFieldData()->GetArray(ProjectionArray);
  return projection && projection->GetNumberOfComponents() == 4 &&
                 projection->GetNumberOfTuples() >= 4
             ? projection
             : nullptr;
}

std::array<double, 6> BoundsCollectively(const idepth_common_grid& grid,
                                         const ProcessGroup& group) {
  const auto outwards = [](int side) { return side % 2 ? 1 : -1; };
  std::vector<double> reach(6, -HUGE_VAL);
  std::array<double, 6> box{};
  for (int64_t p = 0; p < grid.piece_count; p++) {
    idepth_grid_bounds(grid.pieces[p], box.data());
    for (int side = 0; side < 6; side++)
      reach[side] = std::max(reach[side], outwards(side) * box[side]);
  }
  group.CollectiveMax(reach);
  for (int side = 0; side < 6; side++)
    box[side] = outwards(side) * reach[side];
  return box;
}

std::optional<MapFrame> FrameOf(std::array<double, 6> box, bool goesRound,
                                vtkDataArray* projection) {
  // At a pole, cells reach far beyond the eastern edge.
  if (goesRound || (!projection && box[1] > box[0] + 360))
    box[1] = box[0] + 360;
  // A transformed map keeps its field arrays.
  const bool fits = projection || (box[2] > -90.01 && box[3] < 90.01);
  if (!(box[1] > box[0] && box[3] > box[2] && fits))
    return {};
  return MapFrame(box, projection);
}

} // namespace

void AddBackdropCollectively(const idepth_common_grid& grid, const DataSets& pieces,
                             const ProcessGroup& group, vtkMultiBlockDataSet* blocks) {
  vtkDataArray* projection = ProjectionOf(pieces);
  if (!group.CollectiveAny(grid.geographic || projection))
    return;
  const std::array<double, 6> box = BoundsCollectively(grid, group);
  const auto frame = group.Rank() == 0 && !pieces.empty()
                         ? FrameOf(box, grid.goes_round, projection)
                         : std::nullopt;
  if (!group.CollectiveAny(frame.has_value()))
    return;
  const auto parts =
      frame ? BackdropOf(*frame) : std::array{Surface::New(), Surface::New(), Surface::New()};
  const char* const names[] = {"Coastlines", "Graticule", "Labels"};
  for (size_t k = 0; k < parts.size(); k++) {
    parts[k]->GetPointData()->AddArray(
        ConstantArray(DrawingArray, BackdropDrawing, parts[k]->GetNumberOfPoints()));
    AddBlock(blocks, names[k], parts[k]);
  }
}

} // namespace inclusion
