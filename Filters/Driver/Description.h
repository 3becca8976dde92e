// VTK's data sets as the core's pieces. Nothing is copied that the core can read in place.
#pragma once

#include "CoreGrid.h"
#include "Members.h"
#include "idepth_host.h"

#include <deque>

namespace inclusion {

// It keeps the data sets alive, which must stay as they are.
class DescribedPieces {
public:
  // Without values. A piece that shares its geometry with piece `like` shares its description.
  idepth_member_piece& Add(vtkDataSet* data, bool onCells, size_t like = SIZE_MAX);

  void AddMembers(const MemberList& list, const std::string& weightArray);

  idepth_piece_list List() const {
    return {this->Pieces.data(), static_cast<int64_t>(this->Pieces.size())};
  }

  DataSets Data;

private:
  void AddValues(vtkDataArray* array, int component, idepth_member_piece& piece);

  std::vector<idepth_member_piece> Pieces;
  std::deque<CoreGrid> Grids;
  std::deque<std::vector<idepth_array>> Vectors;
  std::vector<vtkSmartPointer<vtkDataArray>> Owners;
};

// Differs between data sets that look alike to the core, but must not stand in for each other in
// an output.
uint64_t GridTagOf(vtkDataSet* data);

} // namespace inclusion
