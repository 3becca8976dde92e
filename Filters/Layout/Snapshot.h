// The members of one input data object on their shared grid, as pieces for the core. What it
// derives is kept for as long as the input and the settings allow.
#pragma once

#include "Weights.h"

#include <memory>

namespace inclusion {

class Snapshot {
public:
  // With `step`, the input is that member of a series, and must lie on the grid of step `first`.
  struct Series {
    std::string Step, First;
  };

  // Returns whether the members have changed. Collective.
  bool Update(vtkDataObject* input, const Settings& settings, const Team& team,
              const Series* series = nullptr);

  // Lets go of the values, so that two steps are not in memory at once. The grid stays.
  void Release();
  void Clear() { *this = Snapshot(); }

  vtkMTimeType Stamp() const { return this->InputStamp; }
  const MemberList& List() const { return this->Members; }
  std::shared_ptr<const Grid> SharedGrid() const { return this->Geometry; }
  const std::vector<idepth_piece>& Pieces() const { return this->CorePieces; }

private:
  void ChooseGrid(const Team& team);
  void ViewMembers(const Settings& settings);
  void Weigh(const Settings& settings, const Team& team);

  vtkMTimeType InputStamp = 0;
  Settings Used;
  MemberList Members;
  Member Reference; // the first member's geometry and weights
  std::shared_ptr<Grid> Geometry;
  std::vector<PieceWeights> Sizes, Weights;
  bool SizesOnCells = false;
  std::vector<std::vector<idepth_array>> Arrays; // [piece][member]
  std::vector<vtkSmartPointer<vtkDataArray>> Owners;
  std::vector<idepth_piece> CorePieces;
};

} // namespace inclusion
