/**
 * @class vtkContourBoxplot
 * @brief Summarises an ensemble by its median, band envelopes and outliers.
 *
 * After ranking, one sweep over the members in rank order takes the pointwise maximum and minimum
 * for every band, and the core contours them. Under a monotone mask model the extremes are those of
 * the values themselves, so a crisp isovalue gives smooth surfaces. Cell data is averaged onto the
 * points first, which can erase features of one cell.
 *
 * Port 0 holds the surfaces, port 1 the table of depths, port 2 the grid with the masks, and port 3
 * a caption.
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

  /// A member to draw as well, from 0; or -1.
  void SetShowMember(int member);

  /// The blocks of a part that is not shown are empty.
  void SetShowMedian(bool show);
  void SetShowBands(bool show);
  void SetShowOutliers(bool show);

  /// Removes what lies in front of a plane, and fills the bands in it. Until it is given an origin,
  /// the plane passes through the middle of the median. Flat boxplots are not cut.
  void SetCut(bool cut);
  void SetCutOrigin(double x, double y, double z);
  void SetCutNormal(double x, double y, double z);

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
