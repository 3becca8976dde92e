#include "vtkInclusionDepth.h"

#include "Blocks.h"
#include "Ensemble.h"
#include "Geometry.h"
#include "Locations.h"
#include "Parallel.h"
#include "Properties.h"
#include "RangeCache.h"
#include "Requests.h"
#include "Tables.h"
#include "Tree.h"

#include <vtkDataObjectTreeIterator.h>
#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkTable.h>

#include <algorithm>
#include <map>

using namespace inclusion;

vtkStandardNewMacro(vtkInclusionDepth);

namespace {

template <typename Array, typename Value>
void AddFact(vtkDataObject* member, const char* name, Value value) {
  vtkNew<Array> array;
  array->SetName(name);
  array->InsertNextValue(value);
  member->GetFieldData()->AddArray(array);
}

template <typename Data>
vtkSmartPointer<Data> Annotated(Data* piece, const idepth_table& depths, size_t member) {
  auto copy = vtk::TakeSmartPointer(piece->NewInstance());
  copy->ShallowCopy(piece);
  AddFact<vtkDoubleArray>(copy, "Depth", depths.depth[member]);
  AddFact<vtkIntArray>(copy, "Rank", static_cast<int>(depths.rank[member]));
  AddFact<vtkIntArray>(copy, "Outlier", depths.outlier[member]);
  return copy;
}

// With thousands of members, copying the blocks takes as long as ranking them.
void ReplaceMembers(vtkDataObjectTree* input, const MemberList& list, const idepth_table& depths,
                    int threads, vtkDataObjectTree* output) {
  constexpr int64_t worthAThread = 200;
  struct Copy {
    vtkDataObject* Of;
    size_t Member;
    vtkSmartPointer<vtkDataObject> Made;
  };
  std::vector<Copy> copies;
  std::multimap<vtkDataObject*, size_t> places; // one object may be in several members
  for (size_t i = 0; i < list.Members.size(); i++)
    for (vtkDataObject* object : list.Members[i].Objects) {
      places.emplace(object, copies.size());
      copies.push_back({object, i, nullptr});
    }
  const auto count = static_cast<int64_t>(copies.size());
  ForEachInParallel(
      count, static_cast<int>(std::min<int64_t>(threads, count / worthAThread)),
      [&](int64_t k) { copies[k].Made = Annotated(copies[k].Of, depths, copies[k].Member); });
  output->CopyStructure(input);
  output->GetFieldData()->ShallowCopy(input->GetFieldData());
  const auto leaves = vtk::TakeSmartPointer(input->NewTreeIterator());
  for (leaves->InitTraversal(); !leaves->IsDoneWithTraversal(); leaves->GoToNextItem())
    if (const auto place = places.lower_bound(leaves->GetCurrentDataObject());
        place != places.end() && place->first == leaves->GetCurrentDataObject()) {
      output->SetDataSet(leaves, copies[place->second].Made);
      places.erase(place);
    }
}

// Each array becomes a block with one array, Values, so that one Contour draws them all.
void SplitArrays(const MemberList& list, const idepth_table& depths, bool whole,
                 vtkMultiBlockDataSet* output) {
  for (unsigned int i = 0; i < list.Members.size(); i++) {
    const Member& member = list.Members[i];
    DataSets pieces;
    for (const auto& piece : member.Pieces) {
      vtkDataArray* array = AttributesOf(piece, list.OnCells)->GetArray(member.Array.c_str());

      pieces.push_back(Annotated(GeometryOf(piece).Get(), depths, i));
      AttributesOf(pieces.back(), list.OnCells)->SetScalars(Renamed(array, "Values"));
    }
    AddPieces(output, member.Name, pieces, whole);
  }
}

} // namespace

vtkInclusionDepth::vtkInclusionDepth() {
  this->Chosen().Core.products = IDEPTH_MAKE_TABLE;
}

void vtkInclusionDepth::SetComputeMatrix(bool compute) {
  this->Assign<int32_t>(this->Chosen().Core.products,
                        IDEPTH_MAKE_TABLE | (compute ? IDEPTH_MAKE_MATRIX : 0));
}

bool vtkInclusionDepth::GetComputeMatrix() const {
  return this->Chosen().Core.products & IDEPTH_MAKE_MATRIX;
}

void vtkInclusionDepth::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  PropertyPrinter{os, indent}("ComputeMatrix", this->GetComputeMatrix());
}

int vtkInclusionDepth::FillOutputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkDataObjectTree" : "vtkTable");
  return 1;
}

int vtkInclusionDepth::RequestDataObject(vtkInformation*, vtkInformationVector** inputs,
                                         vtkInformationVector* outputs) {
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  const bool collection =
      vtkPartitionedDataSetCollection::SafeDownCast(input) && this->HasMemberBlocks(input);
  return SetOutputDataObject(collection ? VTK_PARTITIONED_DATA_SET_COLLECTION
                                        : VTK_MULTIBLOCK_DATA_SET,
                             outputs->GetInformationObject(0), true);
}

void vtkInclusionDepth::FillOutputs(Ensemble& ensemble, vtkInformationVector* outputs) {
  const idepth_table& depths = *idepth_boxplot_table(ensemble.Results());
  if (const double* matrix = idepth_boxplot_matrix(ensemble.Results()))
    FillMatrix(matrix, depths, ProcessGroup().Rank(), vtkTable::GetData(outputs, 2));
  ensemble.ReturnToCurrentStepCollectively();
  const MemberList& list = ensemble.List();
  vtkDataObject* input = ensemble.Origin().PullCurrentCollectively();
  const bool whole = !input->IsA("vtkCompositeDataSet");
  if (this->HasMemberSteps()) {
    const size_t step = RequestedStep(this->GetInputInformation());
    DataSets pieces;
    for (const auto& piece : PiecesOf(input))
      pieces.push_back(Annotated(piece.Get(), depths, step));
    AddPieces(vtkMultiBlockDataSet::GetData(outputs), depths.names[step], pieces, whole);
  } else if (list.FromArrays) {
    SplitArrays(list, depths, whole, vtkMultiBlockDataSet::GetData(outputs));
  } else {
    ReplaceMembers(vtkDataObjectTree::SafeDownCast(input), list, depths, ensemble.Threads(),
                   vtkDataObjectTree::GetData(outputs));
  }
}
