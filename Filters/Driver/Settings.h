// The properties of the depth filters. Those that the core has are kept in its own struct.
#pragma once

#include "MemberChoice.h"
#include "idepth_boxplot.h"

#include <array>

namespace inclusion {

struct Settings {
  Settings();

  // With the lists and the box below. It points into this object.
  idepth_settings ForCore() const;

  MemberChoice Input;
  bool OverTime = false;
  int Device = IDEPTH_DEVICE_AUTOMATIC, GPU = -1, NumberOfThreads = 0;

  idepth_settings Core{};
  std::vector<double> Labels, MemberWeights, MemberIsovalues, Bands;

  // What ParaView's box widget does to Core.region.
  std::array<double, 3> RegionPosition{0, 0, 0}, RegionScale{1, 1, 1};
  bool UseRegionBounds = true;
};

} // namespace inclusion
