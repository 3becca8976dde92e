// What the boxplot's outputs tell its display and its widgets. The colours are the core's.
#pragma once

#include "idepth_palette.h"

#include <array>

namespace inclusion {

// The cell array that holds idepth_part_code.
constexpr const char* PartArray = "Part";

constexpr const char* BandWidthArray = "BandWidth";

// The point array that tells the Solid style how to draw a surface: a Drawing, how far to push it
// back as a share of the scene's depth, and 1 if it is not a median. Its name sorts after Normals,
// which filters thus take as their vectors.
constexpr const char* DrawingArray = "PartDrawing";

// Stored states hold a shader that knows these numbers.
enum Drawing { Lit, InnerSide, OuterSide, Unlit, Hatched, HatchedOnTop, HatchedAndOutlined };

// Both lie over the bands, and under the outliers and the median. See Surfaces.cxx.
constexpr std::array<float, 3> BackdropDrawing{Unlit, -0.0093F, 1},
    MedianEdgeDrawing{Unlit, -0.0097F, 1};

// A CutOrigin that was not given. No domain could propose it, since it depends on the output. A
// huge number would blow up the plane widget, and NaN never equals itself.
constexpr double UnsetOrigin = 1e-30;

inline idepth_label LabelOf(idepth_role role, double percent = 0, int cluster = -1) {
  return {nullptr, role, cluster, -1, percent};
}

inline std::array<double, 4> ColorOf(const idepth_label& label, bool flat) {
  std::array<double, 4> color{};
  idepth_part_color(&label, flat, color.data());
  return color;
}

} // namespace inclusion
