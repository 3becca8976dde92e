#include "MapFrame.h"

#include "CoreStatus.h"
#include "idepth_sphere.h"

#include <algorithm>
#include <cmath>

namespace inclusion {
namespace {

double TickAt(const std::vector<double>& ticks, double index) {
  if (std::isnan(index))
    return NAN;
  const auto k = static_cast<size_t>(std::clamp(index, 0.0, static_cast<double>(ticks.size() - 2)));
  return ticks[k] + (index - static_cast<double>(k)) * (ticks[k + 1] - ticks[k]);
}

} // namespace

MapFrame::MapFrame(const std::array<double, 6>& bounds, vtkDataArray* projection)
    : Bounds(bounds), Reach{bounds[0], bounds[1], bounds[2], bounds[3]} {
  if (!projection)
    return;
  for (vtkIdType node = 0; node < projection->GetNumberOfTuples(); node++) {
    double place[4];
    projection->GetTuple(node, place);
    if (this->Ys.empty() || place[1] != this->Ys.back())
      this->Ys.push_back(place[1]);
    if (this->Ys.size() == 1)
      this->Xs.push_back(place[0]);
    this->Longitudes.push_back(place[2]);
    this->Latitudes.push_back(place[3]);
  }
  this->Width = static_cast<int64_t>(this->Xs.size());
  const idepth_nodes nodes{projection->GetNumberOfTuples(), this->Longitudes.data(),
                           this->Latitudes.data()};
  idepth_lattice_facts facts;
  std::vector<double> points(3 * nodes.count);
  Require(idepth_survey_lattice(&nodes, this->Width, &facts));
  Require(idepth_unwrap_lattice(&nodes, this->Width, NAN, points.data()));
  this->Reach = {HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
  for (int64_t node = 0; node < nodes.count; node++)
    for (size_t axis = 0; axis < 2; axis++) {
      this->Reach[2 * axis] = std::min(this->Reach[2 * axis], points[3 * node + axis]);
      this->Reach[2 * axis + 1] = std::max(this->Reach[2 * axis + 1], points[3 * node + axis]);
    }
  if (facts.has_pole) {
    this->Reach[0] = -180;
    this->Reach[1] = 179.999;
  }
}

Segments MapFrame::Projected(const Segments& onGlobe) const {
  std::array<std::vector<double>, 2> ends;
  for (size_t k = 0; k < onGlobe.size(); k++)
    ends[k % 2].push_back(onGlobe[k]);
  const idepth_nodes nodes{static_cast<int64_t>(this->Longitudes.size()), this->Longitudes.data(),
                           this->Latitudes.data()},
      targets{static_cast<int64_t>(ends[0].size()), ends[0].data(), ends[1].data()};
  Segments placed(onGlobe.size());
  Require(idepth_find_on_lattice(&nodes, this->Width, &targets, placed.data()));
  for (size_t k = 0; k < placed.size(); k++)
    placed[k] = TickAt(k % 2 ? this->Ys : this->Xs, placed[k]);
  return placed;
}

Segments MapFrame::Place(const Segments& onGlobe) const {
  if (onGlobe.empty())
    return {};
  const Segments flat = this->IsProjected() ? this->Projected(onGlobe) : onGlobe;
  const int turns = this->IsProjected() ? 0 : 3;
  Segments kept;
  for (int turn = -turns; turn <= turns; turn++) {
    const size_t before = kept.size();
    kept.resize(before + flat.size());
    kept.resize(before +
                4 * idepth_clip_segments(flat.data(), static_cast<int64_t>(flat.size() / 4),
                                         360.0 * turn, this->Bounds.data(), &kept[before]));
  }
  return kept;
}

} // namespace inclusion
