#include "Painter.h"

#include "Blocks.h"
#include "Palette.h"

#include <vtkCellData.h>
#include <vtkPointData.h>

namespace inclusion {

Painter::Painter(const BoxplotSettings& settings, bool flat, const std::optional<Plane>& plane,
                 vtkMultiBlockDataSet* section)
    : Chosen(settings), Percents(SortedBands(settings.Bands)), Flat(flat), Cut(plane),
      Section(section) {}

bool Painter::Shows(Kind kind) const {
  return kind == Member || (kind == Median    ? this->Chosen.ShowMedian
                            : kind == Outlier ? this->Chosen.ShowOutliers
                                              : this->Chosen.ShowBands);
}

void Painter::Add(vtkMultiBlockDataSet* blocks, const std::string& name, const Surface& surface,
                  const Role& role) const {
  const Surface shown = this->Shows(role.Is) ? surface : Surface::New();
  AddBlock(blocks, name,
           this->Painted(this->Cut ? Behind(shown, *this->Cut) : shown, role, this->Flat));
}

void Painter::AddToSection(const std::string& name, const Surface& linesOrArea,
                           const Role& role) const {
  AddBlock(this->Section, name,
           this->Painted(this->Shows(role.Is) ? linesOrArea : Surface::New(), role, true));
}

// Envelopes coincide wherever one member forms both, so each part has a layer of its own. Those of
// solids lie behind the median; lines and areas come forward, to stay in front of a scan or map.
std::array<float, 3> Painter::DrawingOf(const Role& role, bool flat) const {
  const auto bands = static_cast<double>(std::max<size_t>(1, this->Percents.size()));
  const double layer = (static_cast<double>(role.Band) + 1 + role.Cluster / 64.0) / bands;
  const auto drawing = [&](Drawing how, double push) {
    return std::array{static_cast<float>(how), static_cast<float>(push),
                      role.Is == Median ? 0.0F : 1.0F};
  };
  switch (role.Is) {
  case Median:
    return flat ? drawing(Unlit, -0.012) : drawing(Lit, 0);
  case Union:
    return flat ? drawing(Unlit, -0.009 + 0.002 * layer) : drawing(InnerSide, 0.2 * layer);
  case Intersection:
    return flat ? drawing(Unlit, -0.009 + 0.002 * layer) : drawing(OuterSide, 0.2 * layer);
  case Filled:
    return drawing(Unlit, -0.004 + 0.002 * layer);
  case Interior: // behind a scan in the same plane
    return drawing(Unlit, 0.001);
  case Outlier:
    return flat ? drawing(Unlit, -0.011) : drawing(this->Cut ? Hatched : HatchedAndOutlined, 0.06);
  case Member:
    break;
  }
  return flat ? drawing(Unlit, -0.013) : drawing(HatchedOnTop, 0);
}

Surface Painter::Painted(const Surface& plain, const Role& role, bool flat) const {
  const double part = role.Is == Median     ? MedianPart
                      : role.Is == Outlier  ? OutlierPart
                      : role.Is == Member   ? MemberPart
                      : role.Is == Interior ? InteriorPart
                                            : this->Percents[role.Band];
  auto surface = Surface::New();
  surface->ShallowCopy(plain);
  surface->GetCellData()->SetScalars(ConstantArray(
      PartArray, std::array{PartCode(part, role.Cluster)}, surface->GetNumberOfCells()));
  surface->GetPointData()->AddArray(
      ConstantArray(DrawingArray, this->DrawingOf(role, flat), surface->GetNumberOfPoints()));
  surface->GetFieldData()->AddArray(ConstantArray("Color", PartColor(part, role.Cluster, flat), 1));
  return surface;
}

} // namespace inclusion
