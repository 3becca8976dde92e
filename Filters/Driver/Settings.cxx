#include "Settings.h"

#include "Drawing.h"

#include <vtkType.h>

#include <algorithm>

namespace inclusion {
namespace {

idepth_numbers NumbersIn(const std::vector<double>& list) {
  return {list.data(), static_cast<int64_t>(list.size())};
}

// What ParaView proposes as the bounds of an input that has not been updated yet.
bool AreUnknownBounds(const double (&bounds)[6]) {
  return bounds[0] == VTK_DOUBLE_MAX && bounds[1] == VTK_DOUBLE_MIN;
}

} // namespace

Settings::Settings() {
  idepth_default_settings(&this->Core, sizeof this->Core);
  this->Core.spelling = IDEPTH_CAMEL_CASE;
  this->Bands.assign(this->Core.bands.values, this->Core.bands.values + this->Core.bands.count);
  std::fill_n(this->Core.cut_origin, 3, UnsetOrigin);
}

idepth_settings Settings::ForCore() const {
  idepth_settings core = this->Core;
  core.labels = NumbersIn(this->Labels);
  core.member_weights = NumbersIn(this->MemberWeights);
  core.member_isovalues = NumbersIn(this->MemberIsovalues);
  core.bands = NumbersIn(this->Bands);
  core.use_cut_origin = core.cut_origin[0] != UnsetOrigin;
  if (this->UseRegionBounds && AreUnknownBounds(core.region))
    core.use_region = false;
  for (int side = 0; side < 6; side++)
    core.region[side] =
        this->RegionPosition[side / 2] +
        this->RegionScale[side / 2] * (this->UseRegionBounds ? core.region[side] : side % 2);
  return core;
}

} // namespace inclusion
