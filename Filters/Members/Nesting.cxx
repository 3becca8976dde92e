#include "Nesting.h"

#include "Parts.h"

#include <algorithm>
#include <cmath>

namespace inclusion {
namespace {

using Reach = const double*; // -x, x, -y, y, -z, z

bool SamePlace(Reach a, Reach b) {
  const double size = a[0] + a[1] + a[2] + a[3] + a[4] + a[5];
  return std::equal(a, a + 6, b,
                    [&](double x, double y) { return x == y || std::abs(x - y) <= 1e-4 * size; });
}

bool MostlyOverlap(Reach a, Reach b) {
  for (int side = 0; side < 6; side += 2)
    if (std::min(a[side], b[side]) + std::min(a[side + 1], b[side + 1]) <
        std::min(a[side] + a[side + 1], b[side] + b[side + 1]) / 2)
      return false;
  return true;
}

} // namespace

Nesting NestingOfCollectively(const std::vector<Leaf>& leaves, const ProcessGroup& group) {
  const size_t tops = leaves.back().TopLevel + 1, parts = leaves.size() / tops;
  if (tops < 2 || leaves.size() == tops)
    return Nesting::None;
  std::vector<double> reaches(6 * leaves.size(), -VTK_DOUBLE_MAX), dimensions(leaves.size());
  bool meshes = false;
  for (size_t k = 0; k < leaves.size(); k++)
    for (const auto& piece : leaves[k].Pieces) {
      const double* bounds = piece->GetBounds();
      for (int side = 0; side < 6; side++)
        reaches[6 * k + side] = std::max(reaches[6 * k + side], bounds[side] * (side % 2 ? 1 : -1));
      dimensions[k] = std::max<double>(dimensions[k], DimensionOf(piece));
      meshes = meshes || !piece->IsA("vtkImageData");
    }
  group.CollectiveMax(reaches);
  group.CollectiveMax(dimensions);
  meshes = group.CollectiveAny(meshes);
  bool varied = false, repeated = true, cropped = !meshes;
  for (size_t k = 0, first = 0; k < leaves.size(); k++) {
    first = leaves[k].TopLevel == leaves[first].TopLevel ? first : k;
    const Reach own = &reaches[6 * k];
    varied = varied || !SamePlace(&reaches[6 * first], own) || dimensions[first] != dimensions[k];
    repeated =
        repeated && leaves[k].TopLevel == k / parts && SamePlace(&reaches[6 * (k % parts)], own);
    cropped = cropped && MostlyOverlap(&reaches[6 * first], own);
  }
  return !varied    ? Nesting::Alike
         : repeated ? Nesting::Parts
         : cropped  ? Nesting::LikelyGroups
                    : Nesting::LikelyParts;
}

} // namespace inclusion
