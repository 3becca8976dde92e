/**
 * @class vtkContourBoxplot
 * @brief Summarises an ensemble by its median, band envelopes and outliers.
 *
 * After ranking, one sweep over the members in rank order takes the pointwise maximum and minimum
 * for every band, and the core contours them. Under a monotone mask model the extremes are those of
 * the values themselves, so a crisp isovalue gives smooth surfaces. Cell data is averaged onto the
 * points first, which can erase features of one cell.
 *
 * Port 0 holds the surfaces, port 1 the table of depths, port 2 the grid with the masks, port 3 a
 * caption, port 4 the coastlines and graticule of a map, and port 5 the median's lines once more,
 * to be drawn wider and dark.
 */
#ifndef vtkContourBoxplot_h
#define vtkContourBoxplot_h

#include "vtkEnsembleDepthAlgorithm.h"

class INCLUSIONDEPTHFILTERS_EXPORT vtkContourBoxplot : public vtkEnsembleDepthAlgorithm {
public:
  static vtkContourBoxplot* New();
  vtkTypeMacro(vtkContourBoxplot, vtkEnsembleDepthAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// Each band holds this percentage of the members that are no outliers. Default 50 and 100.
  /// Past the end, a band is NaN.
  void AddBand(double percent);
  void ClearBands();
  int GetNumberOfBands() const;
  double GetBand(int index) const;
  ///@}

  ///@{
  /// 0 (the default) to 10 passes of a filter that smooths surfaces without shrinking them.
  void SetSmoothing(int strength);
  int GetSmoothing() const;
  ///@}

  ///@{
  /// Keeps only the largest connected part of each surface. Default off.
  void SetLargestPartOnly(bool only);
  bool GetLargestPartOnly() const;
  ///@}

  ///@{
  /// The member, from 0, whose penalty map port 2 holds; or -1, the default.
  void SetPenaltyMember(int member);
  int GetPenaltyMember() const;
  ///@}

  ///@{
  /// A member to draw as well, from 0; or -1, the default.
  void SetShowMember(int member);
  int GetShowMember() const;
  ///@}

  ///@{
  /// The blocks of a part that is not shown are empty. All are on by default.
  void SetShowMedian(bool show);
  bool GetShowMedian() const;
  void SetShowBands(bool show);
  bool GetShowBands() const;
  void SetShowOutliers(bool show);
  bool GetShowOutliers() const;
  ///@}

  ///@{
  /// Removes what lies in front of a plane, and fills the bands in it. Until it is given an origin,
  /// the plane passes through the middle of the median. Flat boxplots are not cut. Default off.
  void SetCut(bool cut);
  bool GetCut() const;
  void SetCutOrigin(double x, double y, double z);
  void GetCutOrigin(double origin[3]) const;
  void SetCutNormal(double x, double y, double z);
  void GetCutNormal(double normal[3]) const;
  ///@}

protected:
  vtkContourBoxplot();
  ~vtkContourBoxplot() override;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  void FillOutputs(inclusion::Ensemble& ensemble, vtkInformationVector* outputs) override;

private:
  struct BoxplotInternals;
  std::unique_ptr<BoxplotInternals> Own;
};

#endif
