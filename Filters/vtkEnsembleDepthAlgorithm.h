/**
 * @class vtkEnsembleDepthAlgorithm
 * @brief Ranks the members of an ensemble; the base of vtkInclusionDepth and vtkContourBoxplot.
 *
 * Finds the members, checks that they share a grid, weighs its locations and has libidepth compute
 * the depths (Wu et al., arXiv 2512.15187). Each stage is redone only when its input changes.
 * Output port 1 is the table of depths. Input array 0 holds the values, and array 1 the weights.
 *
 * Under MPI every rank must update the filter. A failure is one error and leaves all outputs empty.
 * The properties are those of docs/reference.md; enumerations count from 0 in the order given
 * there.
 */
#ifndef vtkEnsembleDepthAlgorithm_h
#define vtkEnsembleDepthAlgorithm_h

#include "InclusionDepthFiltersModule.h"
#include "vtkDataObjectAlgorithm.h"

#include <memory>

class vtkDoubleArray;

namespace inclusion {
class Core;
struct Ranking;
} // namespace inclusion

class INCLUSIONDEPTHFILTERS_EXPORT vtkEnsembleDepthAlgorithm : public vtkDataObjectAlgorithm {
public:
  vtkTypeMacro(vtkEnsembleDepthAlgorithm, vtkDataObjectAlgorithm);

  using Superclass::SetInputArrayToProcess;
  void SetInputArrayToProcess(int index, int port, int connection, int association,
                              const char* name) override;

  void SetMembers(int layout);
  void AddMemberArray(const char* name);
  void ClearMemberArrays();
  void SetComponent(int component);

  void SetMaskModel(int model);
  void AddLabel(double label);
  void ClearLabels();
  void SetRange(double low, double high);
  void SetIsovalue(double isovalue);
  void SetWidth(double width);
  void SetFalloff(int falloff);
  void SetThreshold(double threshold);

  void SetMethod(int method);
  void SetEpsilon(double epsilon);
  void SetWeighting(int weighting);
  void SetWeightArray(int, int port, int connection, int association, const char* name) {
    this->SetInputArrayToProcess(1, port, connection, association, name);
  }
  void AddMemberWeight(double weight);
  void ClearMemberWeights();
  void SetUseRegion(bool use);
  void SetRegion(double x0, double x1, double y0, double y1, double z0, double z1);
  void SetRegionPosition(double x, double y, double z);
  void SetRegionScale(double x, double y, double z);
  void SetUseRegionBounds(bool use);
  void SetOverTime(bool overTime);
  void SetClusters(int count);
  void SetSeed(int seed);

  void SetOutlierRule(int rule);
  void SetFenceFactor(double factor);
  void SetOutlierCount(int count);
  void SetOutlierDepth(double depth);

  void SetDevice(int device);
  void SetGPU(int index);
  void SetNumberOfThreads(int count);

  /// How often the depths have been computed, as against reused.
  int GetNumberOfRankings() const;

  /// Looks at the input, which must be up to date, for settings that fit its values. Under MPI
  /// every rank must call it. The proposal is empty if the members cannot be found.
  void Survey();
  vtkDoubleArray* GetProposal();

protected:
  vtkEnsembleDepthAlgorithm();
  ~vtkEnsembleDepthAlgorithm() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  /// Throws for settings of the subclass that are wrong, before any long work.
  virtual void CheckSettings() {}

  /// Fills ports 0 and 2. `reranked` says whether the depths are new.
  virtual void FillOutputs(inclusion::Core& core, inclusion::Ranking& ranking, bool reranked,
                           vtkInformationVector* outputs) = 0;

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

  /// The part of the progress bar that ranking takes.
  double RankingShare = 1;

private:
  struct Internals;
  std::unique_ptr<Internals> Self;

  vtkEnsembleDepthAlgorithm(const vtkEnsembleDepthAlgorithm&) = delete;
  void operator=(const vtkEnsembleDepthAlgorithm&) = delete;
};

#endif
