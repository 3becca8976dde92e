/**
 * @class vtkSyntheticEnsemble
 * @brief Makes an ensemble of soft masks with planted outliers, for trying things and for tests.
 *
 * The members fill the cube [-1, 1]^3 and have the point array Values and the field array
 * MadeAsOutlier. The same Seed gives the same members. Under MPI each rank makes a slab of each.
 */
#ifndef vtkSyntheticEnsemble_h
#define vtkSyntheticEnsemble_h

#include "InclusionDepthFiltersModule.h"
#include "vtkMultiBlockDataSetAlgorithm.h"

class INCLUSIONDEPTHFILTERS_EXPORT vtkSyntheticEnsemble : public vtkMultiBlockDataSetAlgorithm {
public:
  static vtkSyntheticEnsemble* New();
  vtkTypeMacro(vtkSyntheticEnsemble, vtkMultiBlockDataSetAlgorithm);

  enum Shapes { Ellipsoids, Contours, Plume };
  enum GridTypes { Image, Rectilinear, Curvilinear, Unstructured, Polygonal };

  vtkSetClampMacro(Shape, int, Ellipsoids, Plume);
  vtkSetClampMacro(GridType, int, Image, Polygonal);
  vtkSetMacro(NumberOfMembers, int);
  vtkSetMacro(Resolution, int);
  vtkSetClampMacro(OutlierFraction, double, 0, 1);
  vtkSetClampMacro(Fuzziness, double, 0, 1);
  vtkSetMacro(Seed, int);
  vtkSetClampMacro(NumberOfTimeSteps, int, 1, 100000);
  vtkSetMacro(MembersAsTimeSteps, bool);

protected:
  vtkSyntheticEnsemble();

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  void MakeMembers(vtkInformation* request, vtkMultiBlockDataSet* output);

  int Shape = Ellipsoids, GridType = Image, NumberOfMembers = 30, Resolution = 64, Seed = 1,
      NumberOfTimeSteps = 10;
  double OutlierFraction = 0.1, Fuzziness = 0.1;
  bool MembersAsTimeSteps = false;
};

#endif
