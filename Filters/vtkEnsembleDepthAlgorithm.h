/**
 * @class vtkEnsembleDepthAlgorithm
 * @brief Ranks the members of an ensemble; the base of vtkInclusionDepth and vtkContourBoxplot.
 *
 * Finds the members and hands them to libidepth's idepth_boxplot, which brings them onto one grid
 * and computes the depths (Wu et al., arXiv 2512.15187), redoing only what a change touches.
 * Output port 1 is the table of depths. Input array 0 holds the values, and array 1 the weights.
 *
 * Under MPI every rank must update the filter. A failure is one error and leaves all outputs empty.
 * The enumerations are in idepth.h and idepth_boxplot.h.
 */
#ifndef vtkEnsembleDepthAlgorithm_h
#define vtkEnsembleDepthAlgorithm_h

#include "InclusionDepthFiltersModule.h"
#include "vtkDataObjectAlgorithm.h"

#include <memory>

class vtkDoubleArray;

namespace inclusion {
class Ensemble;
struct Settings;
} // namespace inclusion

class INCLUSIONDEPTHFILTERS_EXPORT vtkEnsembleDepthAlgorithm : public vtkDataObjectAlgorithm {
public:
  vtkTypeMacro(vtkEnsembleDepthAlgorithm, vtkDataObjectAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// Array 0 holds the members' values, and array 1 the weights for Weighting = Array. Without a
  /// name, the values are the active or first array.
  using Superclass::SetInputArrayToProcess;
  void SetInputArrayToProcess(int index, int port, int connection, int association,
                              const char* name) override;
  void SetWeightArray(int, int port, int connection, int association, const char* name) {
    this->SetInputArrayToProcess(1, port, connection, association, name);
  }
  const char* GetScalarsName() const;
  const char* GetWeightArrayName() const;
  ///@}

  ///@{
  /// What a member is: 0 automatic (the default), 1 a block, 2 an array, 3 a time step, 4 a top
  /// block with all that lies within it.
  void SetMembers(int layout);
  int GetMembers() const;
  ///@}

  ///@{
  /// The arrays that are members. None takes all scalar ones. Past the end, the name is null.
  void AddMemberArray(const char* name);
  void ClearMemberArrays();
  int GetNumberOfMemberArrays() const;
  const char* GetMemberArray(int index) const;
  ///@}

  ///@{
  /// The parts of each member that count, by name. None takes those of the highest dimension that
  /// have the array. Past the end, the name is null.
  void AddBlockName(const char* name);
  void ClearBlockNames();
  int GetNumberOfBlockNames() const;
  const char* GetBlockName(int index) const;
  ///@}

  ///@{
  /// How members on other grids are treated: 0 all that needs no interpolation (the default), 1
  /// resampling too, 2 as an error.
  void SetCommonGrid(int rule);
  int GetCommonGrid() const;
  ///@}

  ///@{
  /// Positions are the same within this part of the shortest edge there. Below 0.5; default 0.1.
  void SetGridTolerance(double tolerance);
  double GetGridTolerance() const;
  ///@}

  ///@{
  /// The member whose mesh and weights are used. Default 0.
  void SetReferenceMember(int member);
  int GetReferenceMember() const;
  ///@}

  ///@{
  /// Which component of the array holds the values; -1 is the magnitude. Until it is set, it is 0
  /// with a warning if there are others.
  void SetComponent(int component);
  int GetComponent() const;
  ///@}

  ///@{
  /// How values become masks: an idepth_model. Default automatic.
  void SetMaskModel(int model);
  int GetMaskModel() const;
  ///@}

  ///@{
  /// For Label: the values that are inside. None means all but 0. Past the end, a label is NaN.
  void AddLabel(double label);
  void ClearLabels();
  int GetNumberOfLabels() const;
  double GetLabel(int index) const;
  ///@}

  ///@{
  /// For Normalized: the values that become 0 and 1. Two equal ones, the default, mean the range of
  /// the ensemble.
  void SetRange(double low, double high);
  void GetRange(double range[2]) const;
  ///@}

  ///@{
  /// For Below, Above and Band: where the edge lies, how far it is softened (default 0, crisp), and
  /// how: an idepth_falloff, by default linear.
  void SetIsovalue(double isovalue);
  double GetIsovalue() const;
  void SetWidth(double width);
  double GetWidth() const;
  void SetFalloff(int falloff);
  int GetFalloff() const;
  ///@}

  ///@{
  /// Surfaces and binary methods take u >= Threshold as inside. In (0, 1]; default 0.5.
  void SetThreshold(double threshold);
  double GetThreshold() const;
  ///@}

  ///@{
  /// An idepth_method. Default PID.
  void SetMethod(int method);
  int GetMethod() const;
  ///@}

  ///@{
  /// For CBD: the share of a member that may stick out of a band. Negative, the default, finds it.
  void SetEpsilon(double epsilon);
  double GetEpsilon() const;
  ///@}

  ///@{
  /// What a location weighs: 0 its size (the default), 1 the same as all, 2 input array 1.
  void SetWeighting(int weighting);
  int GetWeighting() const;
  ///@}

  ///@{
  /// A reliability for each member, or none. Past the end, a weight is NaN.
  void AddMemberWeight(double weight);
  void ClearMemberWeights();
  int GetNumberOfMemberWeights() const;
  double GetMemberWeight(int index) const;
  ///@}

  ///@{
  /// An isovalue for each member, in the place of Isovalue. Default none.
  void AddMemberIsovalue(double isovalue);
  void ClearMemberIsovalues();
  int GetNumberOfMemberIsovalues() const;
  double GetMemberIsovalue(int index) const;
  ///@}

  ///@{
  /// Whether only the locations in a box count. Default off.
  void SetUseRegion(bool use);
  bool GetUseRegion() const;
  ///@}

  ///@{
  /// The box is RegionPosition + RegionScale x Region, as ParaView's box widget has it; without
  /// UseRegionBounds, x the unit cube. By default it is the Region itself.
  void SetRegion(double x0, double x1, double y0, double y1, double z0, double z1);
  void GetRegion(double bounds[6]) const;
  void SetRegionPosition(double x, double y, double z);
  void GetRegionPosition(double position[3]) const;
  void SetRegionScale(double x, double y, double z);
  void GetRegionScale(double scale[3]) const;
  void SetUseRegionBounds(bool use);
  bool GetUseRegionBounds() const;
  ///@}

  ///@{
  /// One ranking over all time steps, rather than one at each. Default off.
  void SetOverTime(bool overTime);
  bool GetOverTime() const;
  ///@}

  ///@{
  /// The modes to split the ensemble into (default 1), and the seed of the search for them.
  void SetClusters(int count);
  int GetClusters() const;
  void SetSeed(int seed);
  int GetSeed() const;
  ///@}

  ///@{
  /// An idepth_outlier_rule, by default the fence, and the parameter of each rule. They never cause
  /// a new ranking.
  void SetOutlierRule(int rule);
  int GetOutlierRule() const;
  void SetFenceFactor(double factor);
  double GetFenceFactor() const;
  void SetOutlierCount(int count);
  int GetOutlierCount() const;
  void SetOutlierDepth(double depth);
  double GetOutlierDepth() const;
  ///@}

  ///@{
  /// An idepth_device, by default automatic; and which GPU, where -1 spreads a node's ranks over
  /// all.
  void SetDevice(int device);
  int GetDevice() const;
  void SetGPU(int index);
  int GetGPU() const;
  ///@}

  ///@{
  /// 0, the default, takes the cores that this process may use.
  void SetNumberOfThreads(int count);
  int GetNumberOfThreads() const;
  ///@}

  /// Why the last update failed, with the remedy; empty if it did not. GetErrorCode is then
  /// vtkErrorCode::UserError. Both are the same on all ranks.
  const char* GetErrorMessage() const;

  /// How often the depths have been computed, as against reused.
  int GetNumberOfRankings() const;

  /// How often this rank has searched a member's mesh for the common grid's locations, since the
  /// last error.
  int GetNumberOfMatchings() const;

  /// Looks at the input, which must be up to date, for settings that fit its values. Under MPI
  /// every rank must call it. The proposal is empty if the members cannot be found.
  void Survey();
  vtkDoubleArray* GetProposal();

  /// After Survey: 1 if component 0 was looked at, and is the background of a softmax; else 0.
  int GetProposedComponent() const;

protected:
  vtkEnsembleDepthAlgorithm();
  ~vtkEnsembleDepthAlgorithm() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  /// Of this class and its subclasses, which also say there what the core is to make.
  inclusion::Settings& Chosen() const;

  /// Fills all ports but 1, after the core's update.
  virtual void FillOutputs(inclusion::Ensemble& ensemble, vtkInformationVector* outputs) = 0;

  /// Whether the input's blocks, or its time steps, are the members.
  bool HasMemberBlocks(vtkDataObject* input) const;
  bool HasMemberSteps() const;

  template <typename T>
  void Assign(T& setting, const T& value) {
    if (setting != value) {
      setting = value;
      this->Modified();
    }
  }

  template <typename T, size_t Size>
  void AssignAll(T* setting, const T (&values)[Size]) {
    for (size_t k = 0; k < Size; k++)
      this->Assign(setting[k], values[k]);
  }

private:
  struct Internals;
  std::unique_ptr<Internals> Self;

  vtkEnsembleDepthAlgorithm(const vtkEnsembleDepthAlgorithm&) = delete;
  void operator=(const vtkEnsembleDepthAlgorithm&) = delete;
};

#endif
