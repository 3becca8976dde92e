#include "VolumeFacts.h"

#include <vtkMath.h>
#include <vtkPointData.h>

namespace inclusion::reading {

vtkSmartPointer<vtkDataSet> VoxelGrid::ImageOf(vtkDataArray* values) const {
  double spacing[3], direction[9];
  for (int axis = 0; axis < 3; axis++) {
    spacing[axis] = vtkMath::Norm(this->Steps[axis].data());
    for (int row = 0; row < 3; row++)
      direction[3 * row + axis] = this->Steps[axis][row] / spacing[axis] + 0.0;
  }
  vtkNew<vtkImageData> image;
  image->SetDimensions(static_cast<int>(this->Size[0]), static_cast<int>(this->Size[1]),
                       static_cast<int>(this->Size[2]));
  image->SetOrigin(this->Origin.data());
  image->SetSpacing(spacing);
  image->SetDirectionMatrix(direction);
  values->SetName("Values");
  image->GetPointData()->SetScalars(values);
  return image;
}

} // namespace inclusion::reading
