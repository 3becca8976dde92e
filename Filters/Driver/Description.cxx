#include "Description.h"

#include "ArrayView.h"
#include "FieldArrays.h"
#include "Geometry.h"
#include "Locations.h"

namespace inclusion {
namespace {

// Null unless it has one value for each location.
vtkDataArray* ScalarArray(vtkDataSet* data, bool onCells, const char* name) {
  vtkDataArray* array = *name ? AttributesOf(data, onCells)->GetArray(name) : nullptr;
  return array && array->GetNumberOfValues() == LocationCount(data, onCells) ? array : nullptr;
}

} // namespace

idepth_member_piece& DescribedPieces::Add(vtkDataSet* data, bool onCells, size_t like) {
  idepth_member_piece piece{sizeof piece};
  piece.grid = like < this->Data.size() && ShareGeometry(this->Data[like], data)
                   ? this->Pieces[like].grid
                   : &this->Grids.emplace_back(data).Whole;
  for (const bool ofCells : {false, true})
    piece.ghosts[ofCells] = GhostsOf(data, ofCells);
  if (vtkDataArray* sizes = MapWeightsOf(data, onCells))
    piece.true_sizes = ViewOf(sizes, 0, this->Owners);
  piece.geographic = HasField(data, GeographicMarker);
  piece.kind_name = data->GetClassName();
  this->Data.emplace_back(data);
  return this->Pieces.emplace_back(piece);
}

void DescribedPieces::AddValues(vtkDataArray* array, int component, idepth_member_piece& piece) {
  if (component != Magnitude || array->GetNumberOfComponents() == 1) {
    piece.values = ViewOf(array, std::max(0, component), this->Owners);
    return;
  }
  piece.vector = this->Vectors.emplace_back(ComponentsOf(array, this->Owners)).data();
  piece.vector_size = array->GetNumberOfComponents();
}

void DescribedPieces::AddMembers(const MemberList& list, const std::string& weightArray) {
  const bool onCells = list.OnCells;
  for (size_t index = 0; index < list.Members.size(); index++) {
    const Member& member = list.Members[index];
    for (size_t p = 0; p < member.Pieces.size(); p++) {
      vtkDataSet* data = member.Pieces[p];
      idepth_member_piece& piece = this->Add(data, onCells, p);
      piece.member = static_cast<int64_t>(index);
      this->AddValues(AttributesOf(data, onCells)->GetArray(member.Array.c_str()), list.Component,
                      piece);
      if (vtkDataArray* valid = ScalarArray(data, onCells, ValidPointMask))
        piece.valid = ViewOf(valid, 0, this->Owners);
      if (vtkDataArray* weights = ScalarArray(data, onCells, weightArray.c_str()))
        piece.weights = ViewOf(weights, 0, this->Owners);
    }
  }
}

uint64_t GridTagOf(vtkDataSet* data) {
  std::string facts = data->GetClassName();
  if (vtkDataArray* projection = data->GetFieldData()->GetArray(ProjectionArray))
    facts.append(static_cast<const char*>(projection->GetVoidPointer(0)),
                 projection->GetNumberOfValues() * projection->GetDataTypeSize());
  return std::hash<std::string>()(facts);
}

} // namespace inclusion
