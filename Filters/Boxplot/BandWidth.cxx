#include "BandWidth.h"

#include "CoreStatus.h"
#include "Palette.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkCellArray.h>

namespace inclusion {
namespace {

// The array itself, if it is of that type.
template <typename Array>
vtkSmartPointer<Array> As(vtkDataArray* values) {
  if (Array* same = Array::FastDownCast(values))
    return same;
  const auto copy = vtk::TakeSmartPointer(
      vtkDataArray::CreateDataArray(vtkTypeTraits<typename Array::ValueType>::VTK_TYPE_ID));
  if (values)
    copy->DeepCopy(values);
  return Array::FastDownCast(copy);
}

using Reals = vtkAOSDataArrayTemplate<double>;
using Ids = vtkAOSDataArrayTemplate<vtkTypeInt64>;

vtkSmartPointer<Reals> PointsOf(vtkPolyData* surface) {
  return As<Reals>(surface->GetPoints() ? surface->GetPoints()->GetData() : nullptr);
}

// The nearest part of an envelope may lie on another rank, so each gets all of it.
class WholeEnvelope {
public:
  WholeEnvelope(vtkPolyData* part, const Grid& grid) : Points(PointsOf(part)) {
    vtkCellArray* cells = grid.Dimension == 3   ? part->GetPolys()
                          : grid.Dimension == 2 ? part->GetLines()
                                                : part->GetVerts();
    this->Corners = As<Ids>(cells->GetConnectivityArray());
    int64_t reals = this->Points->GetNumberOfValues(), ids = this->Corners->GetNumberOfValues();
    const double* points = this->Points->GetPointer(0);
    const auto* corners = reinterpret_cast<const int64_t*>(this->Corners->GetPointer(0));
    if (grid.Owners.Size() > 1) {
      size_t offset = 0;
      this->AllPoints = grid.Owners.Concatenate({points, points + reals}, offset);
      const auto first = static_cast<int64_t>(offset / 3);
      std::vector<double> shifted(ids);
      std::transform(corners, corners + ids, shifted.begin(),
                     [=](int64_t id) { return id + first; });
      shifted = grid.Owners.Concatenate(shifted, offset);
      this->AllCorners.assign(shifted.begin(), shifted.end());
      points = this->AllPoints.data();
      corners = this->AllCorners.data();
      reals = static_cast<int64_t>(this->AllPoints.size());
      ids = static_cast<int64_t>(this->AllCorners.size());
    }
    this->View = {reals / 3, ids / grid.Dimension, grid.Dimension, points, corners};
  }

  idepth_simplices View{};

private:
  vtkSmartPointer<Reals> Points;
  vtkSmartPointer<Ids> Corners;
  std::vector<double> AllPoints;
  std::vector<int64_t> AllCorners;
};

} // namespace

vtkSmartPointer<vtkDataArray> BandWidths(vtkPolyData* median, vtkPolyData* outer,
                                         vtkPolyData* inner, const Grid& grid,
                                         const idepth_execution* run) {
  const WholeEnvelope wholeOuter(outer, grid), wholeInner(inner, grid);
  const idepth_simplices envelopes[] = {wholeOuter.View, wholeInner.View};
  const vtkIdType count = median->GetNumberOfPoints();
  vtkSmartPointer<vtkDataArray> widths;
  grid.Owners.Together([&] {
    widths = ZeroArray(VTK_FLOAT, count);
    widths->SetName(BandWidthArray);
    auto* sums = static_cast<float*>(widths->GetVoidPointer(0));
    if (envelopes[0].cell_count == 0 || envelopes[1].cell_count == 0)
      std::fill_n(sums, count, NAN);
    else if (count > 0)
      Require(
          idepth_add_distances(PointsOf(median)->GetPointer(0), count, envelopes, 2, run, sums));
    RecordRange(widths, {0, count});
  });
  return widths;
}

} // namespace inclusion
