#include "GridMatch.h"

#include "ArrayView.h"
#include "CoreGrid.h"
#include "CoreStatus.h"
#include "Locations.h"
#include "Memory.h"
#include "idepth_helpers.h"

#include <vtkImageData.h>
#include <vtkMatrix3x3.h>

#include <algorithm>

namespace inclusion {
namespace {

// No ghost array is the same as one without flags.
bool HaveSameGhosts(vtkDataSet* reference, vtkDataSet* other, bool onCells) {
  const uint8_t *ours = GhostsOf(reference, onCells), *theirs = GhostsOf(other, onCells);
  const vtkIdType count = LocationCount(reference, onCells);
  if (ours && theirs)
    return std::equal(ours, ours + count, theirs);
  const uint8_t* only = ours ? ours : theirs;
  return !only || std::count(only, only + count, 0) == count;
}

vtkSmartPointer<vtkDataArray> Reordered(vtkDataArray* source, idepth_crop crop) {
  const int components = source->GetNumberOfComponents();
  auto target = ZeroArray(source->GetDataType(), source->GetNumberOfTuples(), components);
  target->SetName(source->GetName());
  for (int64_t& step : crop.to_steps)
    step *= components;
  std::vector<vtkSmartPointer<vtkDataArray>> owners;
  const idepth_execution oneThread{sizeof oneThread, 1};
  for (const idepth_array& values : ComponentsOf(source, owners)) {
    Require(
        idepth_paste(values, nullptr, &crop, &oneThread, {target->GetVoidPointer(0), values.type}));
    crop.to++;
  }
  return target;
}

void CopyReordered(vtkDataSet* from, vtkDataSet* to, bool onCells, const idepth_crop& crop) {
  vtkDataSetAttributes* arrays = AttributesOf(from, onCells);
  for (int k = 0; k < arrays->GetNumberOfArrays(); k++) {
    vtkDataArray* source = arrays->GetArray(k);
    if (!source || source->GetDataType() == VTK_BIT ||
        source->GetNumberOfTuples() != LocationCount(from, onCells))
      continue;
    AttributesOf(to, onCells)->AddArray(Reordered(source, crop));
    if (source == arrays->GetScalars())
      AttributesOf(to, onCells)->SetActiveScalars(source->GetName());
  }
}

int ArrayCount(vtkDataSet* grid) {
  return AttributesOf(grid, false)->GetNumberOfArrays() +
         AttributesOf(grid, true)->GetNumberOfArrays();
}

} // namespace

bool AreSameGrid(vtkDataSet* reference, vtkDataSet* other, double tolerance) {
  const bool images = reference->IsA("vtkImageData") && other->IsA("vtkImageData");
  if (!images && reference->GetDataObjectType() != other->GetDataObjectType())
    return false;
  int same = ShareGeometry(reference, other);
  if (!same) {
    const CoreGrid ours(reference), theirs(other);
    Require(idepth_are_same_grids(&ours.Whole, &theirs.Whole, tolerance, &same));
  }
  return same && HaveSameGhosts(reference, other, false) && HaveSameGhosts(reference, other, true);
}

vtkSmartPointer<vtkDataSet> Reoriented(vtkDataSet* reference, vtkDataSet* other) {
  if (!reference->IsA("vtkImageData") || !other->IsA("vtkImageData"))
    return nullptr;
  const CoreGrid ours(reference), theirs(other);
  idepth_crop crops[2];
  if (!idepth_reorient(&ours.Whole, &theirs.Whole, crops))
    return nullptr;
  vtkNew<vtkImageData> copy;
  copy->CopyStructure(reference);
  copy->GetFieldData()->ShallowCopy(other->GetFieldData());
  for (const bool onCells : {false, true})
    CopyReordered(other, copy, onCells, crops[onCells]);
  return copy;
}

vtkSmartPointer<vtkDataSet> Aligned(vtkDataSet* grid) {
  auto* image = vtkImageData::SafeDownCast(grid);
  if (!image || (image->GetDirectionMatrix()->IsIdentity() &&
                 *std::min_element(image->GetSpacing(), image->GetSpacing() + 3) > 0))
    return grid;
  const CoreGrid view(image);
  idepth_grid upright;
  const auto copy =
      idepth_make_upright(&view.Whole, &upright) ? Reoriented(LatticeOf(upright), image) : nullptr;
  return copy && ArrayCount(copy) == ArrayCount(grid) ? copy.Get() : grid;
}

} // namespace inclusion
