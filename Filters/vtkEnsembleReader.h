/**
 * @class vtkEnsembleReader
 * @brief Reads an ensemble from a file a member, or from one file that holds them all.
 *
 * Takes files, folders and patterns of NIfTI, NRRD, MetaImage, VTK, NetCDF and GRIB files, and
 * gives a named block a member, in natural order. Medical volumes are placed in the RAS frame.
 * Under MPI each rank reads its share of the members. See docs/loading-data.md.
 */
#ifndef vtkEnsembleReader_h
#define vtkEnsembleReader_h

#include "InclusionDepthFiltersModule.h"
#include "vtkMultiBlockDataSetAlgorithm.h"

#include <memory>
#include <string>
#include <vector>

class vtkStringArray;

class INCLUSIONDEPTHFILTERS_EXPORT vtkEnsembleReader : public vtkMultiBlockDataSetAlgorithm {
public:
  static vtkEnsembleReader* New();
  vtkTypeMacro(vtkEnsembleReader, vtkMultiBlockDataSetAlgorithm);

  /// A file, a folder or a pattern.
  void AddFileName(const char* name);
  void ClearFileNames();

  /// NetCDF: the dimension that counts the members. Empty detects it.
  void SetMemberDimension(const char* name);

  /// NetCDF and GRIB: the variables to read. None reads the first, and all that are laid out like
  /// it.
  void SetVariableStatus(const char* name, int chosen);
  void ClearVariables();
  int GetNumberOfVariableArrays() const;
  const char* GetVariableArrayName(int index) const;
  int GetVariableArrayStatus(const char* name) const;

  /// NetCDF and GRIB: the index of one level, or -1 for all as a volume.
  void SetLevel(int level);

  /// Reorders volumes whose axes run backwards or in another order, so that their direction is the
  /// identity. Oblique ones stay as they are.
  vtkSetMacro(AlignAxes, bool);
  vtkGetMacro(AlignAxes, bool);

  /// Serves one member at a time, as a time step. Files with a time axis give step TimeIndex.
  vtkSetMacro(MembersAsTimeSteps, bool);
  vtkSetMacro(TimeIndex, int);

  /// The members' names, if they are served as time steps.
  std::vector<std::string> GetStepNames() const;

  /// If the files are a member each and only some of their kind in their folder, finds all of
  /// those; else none. Call it after UpdateInformation.
  void FindFilesAlike();
  vtkStringArray* GetFilesAlike();

  /// Reads the headers again at the next update.
  void Reload();

protected:
  vtkEnsembleReader();
  ~vtkEnsembleReader() override;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  void ReadMembers(vtkInformation* request, vtkMultiBlockDataSet* output);

  struct Internals;
  std::unique_ptr<Internals> Self;
  bool AlignAxes = false;
  bool MembersAsTimeSteps = false;
  int TimeIndex = 0;
};

#endif
