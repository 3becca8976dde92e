/**
 * @class vtkInclusionDepth
 * @brief Ranks the members of an ensemble from typical to outlier.
 *
 * Port 0 is the ensemble with the field arrays Depth, Rank and Outlier on each member, port 1 the
 * table of depths and port 2, with ComputeMatrix, the inclusion of each member in each other.
 */
#ifndef vtkInclusionDepth_h
#define vtkInclusionDepth_h

#include "vtkEnsembleDepthAlgorithm.h"

class INCLUSIONDEPTHFILTERS_EXPORT vtkInclusionDepth : public vtkEnsembleDepthAlgorithm {
public:
  static vtkInclusionDepth* New();
  vtkTypeMacro(vtkInclusionDepth, vtkEnsembleDepthAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// Fills port 2, in time that is quadratic in the members. Default off.
  void SetComputeMatrix(bool compute);
  bool GetComputeMatrix() const;
  ///@}

protected:
  vtkInclusionDepth();

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  void FillOutputs(inclusion::Ensemble& ensemble, vtkInformationVector* outputs) override;
};

#endif
