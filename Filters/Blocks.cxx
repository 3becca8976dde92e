#include "Blocks.h"

#include "Error.h"
#include "Team.h"

#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkMultiPieceDataSet.h>

namespace inclusion {

void Produce(vtkAlgorithm* source, vtkMultiBlockDataSet* output,
             const std::function<void()>& make) {
  output->Initialize();
  if (Team().Attempt(source, make))
    return;
  output->Initialize();
  vtkNew<vtkIntArray> marker;
  marker->SetName(FailureMarker);
  marker->InsertNextValue(1);
  output->GetFieldData()->AddArray(marker);
}

void AddBlock(vtkMultiBlockDataSet* blocks, const std::string& name, vtkDataObject* block) {
  const unsigned int next = blocks->GetNumberOfBlocks();
  blocks->SetBlock(next, block);
  blocks->GetMetaData(next)->Set(vtkCompositeDataSet::NAME(), name);
}

void AddPieces(vtkMultiBlockDataSet* blocks, const std::string& name, const DataSets& pieces,
               bool whole) {
  if (whole)
    return AddBlock(blocks, name, pieces.empty() ? nullptr : pieces.front().Get());
  vtkNew<vtkMultiPieceDataSet> parts;
  for (const auto& piece : pieces)
    parts->SetPiece(parts->GetNumberOfPieces(), piece);
  AddBlock(blocks, name, parts);
}

} // namespace inclusion
