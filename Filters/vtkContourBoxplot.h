/**
 * @class vtkContourBoxplot
 * @brief Summarises an ensemble by its median, band envelopes and outliers.
 *
 * After ranking, one sweep over the members in rank order takes the pointwise maximum and minimum
 * for every band, and the core contours them. Under a monotone mask model the extremes are those of
 * the values themselves, so a crisp isovalue gives smooth surfaces. Cell data is averaged onto the
 * points first, which can erase features of one cell.
 *
 * Port 0 holds the surfaces, port 1 the table of depths and port 2 the grid with the masks.
 */
#ifndef vtkContourBoxplot_h
#define vtkContourBoxplot_h

#include "vtkEnsembleDepthAlgorithm.h"

class INCLUSIONDEPTHFILTERS_EXPORT vtkContourBoxplot : public vtkEnsembleDepthAlgorithm {
public:
  static vtkContourBoxplot* New();
  vtkTypeMacro(vtkContourBoxplot, vtkEnsembleDepthAlgorithm);

  void AddBand(double percent);
  void ClearBands();
  void SetSmoothing(int strength);
  void SetLargestPartOnly(bool only);
  void SetPenaltyMember(int member);

protected:
  vtkContourBoxplot();
  ~vtkContourBoxplot() override;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  void CheckSettings() override;
  void FillOutputs(inclusion::Core& core, inclusion::Ranking& ranking, bool reranked,
                   vtkInformationVector* outputs) override;

private:
  struct BoxplotInternals;
  std::unique_ptr<BoxplotInternals> Own;
};

#endif
