#include "vtkEnsembleReader.h"

#include "Blocks.h"
#include "Catalog.h"
#include "FieldArrays.h"
#include "MemberBlocks.h"
#include "ProcessGroup.h"
#include "Properties.h"
#include "Reports.h"
#include "Requests.h"
#include "ScanWatch.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>

#include <algorithm>

using namespace inclusion;
using namespace inclusion::reading;

vtkStandardNewMacro(vtkEnsembleReader);

namespace {

void SetStatus(std::vector<std::string>& names, const char* given, bool chosen) {
  const std::string name = given ? given : "";
  names.erase(std::remove(names.begin(), names.end(), name), names.end());
  if (chosen && !name.empty())
    names.push_back(name);
}

bool StatusIn(const std::vector<std::string>& names, const char* name) {
  return name && std::find(names.begin(), names.end(), name) != names.end();
}

} // namespace

struct vtkEnsembleReader::Internals {
  explicit Internals(vtkAlgorithm* reader) : Files(reader) {}

  std::vector<double> Times(bool membersAreSteps) const {
    const auto& ensemble = this->Files.Ensemble;
    return !ensemble         ? std::vector<double>()
           : membersAreSteps ? Indices(ensemble->Members.size())
                             : ensemble->Times;
  }

  void AgreeOnFilesCollectively(bool membersAreSteps, const ProcessGroup& group);

  std::vector<std::string> Entries;
  ReadOptions Options;
  Catalog Files;
  std::vector<double> DeclaredTimes;
  vtkNew<vtkStringArray> Alike;
  std::exception_ptr
      OpeningFailure; // kept for Apply, so that the user can first set the properties
  std::vector<std::string> StandingWarnings; // which are not given again while they hold
  ScanWatch Scans;
  std::string Failure;
};

// ParaView lets each rank look for the files at a time of its own, and they may change in between.
// Then the first rank looks once more, and all take its list.
void vtkEnsembleReader::Internals::AgreeOnFilesCollectively(bool membersAreSteps,
                                                            const ProcessGroup& group) {
  if (!this->Files.Ensemble)
    std::rethrow_exception(this->OpeningFailure);
  if (group.Size() == 1)
    return;
  if (!group.CollectiveAgree(this->Files.Fingerprint())) {
    std::string list = group.Rank() == 0 ? FileList(this->Entries).AsBytes() : "";
    group.CollectiveBroadcast(list, 0);
    try {
      this->Files.Open(FileList::FromBytes(list), this->Options, 1);
    } catch (...) {
      this->OpeningFailure = std::current_exception();
      throw;
    }
  }
  if (!group.CollectiveAgree(this->Files.Fingerprint()) ||
      this->Times(membersAreSteps) != this->DeclaredTimes)
    throw Error(Remedy("Wait until all files are written, and then use Reload Files."),
                "The files have changed while the MPI ranks were opening them.");
}

vtkEnsembleReader::vtkEnsembleReader() : Self(new Internals(this)) {
  this->SetNumberOfInputPorts(0);
  EndAbortsWithTheirUpdate(this);
}

vtkEnsembleReader::~vtkEnsembleReader() = default;

void vtkEnsembleReader::Reassemble() {
  this->Self->Files.Close();
  this->Self->Scans = {};
  this->Modified();
}

void vtkEnsembleReader::Reload() {
  this->Self->Files.ForgetFiles();
  this->Self->StandingWarnings.clear();
  this->Reassemble();
}

void vtkEnsembleReader::AddFileName(const char* name) {
  if (name && *name)
    this->Self->Entries.emplace_back(name);
  this->Reassemble();
}

void vtkEnsembleReader::ClearFileNames() {
  this->Self->Entries.clear();
  this->Reassemble();
}

int vtkEnsembleReader::GetNumberOfFileNames() const {
  return static_cast<int>(this->Self->Entries.size());
}

const char* vtkEnsembleReader::GetFileName(int index) const {
  return ItemOf(this->Self->Entries, index);
}

void vtkEnsembleReader::SetMemberDimension(const char* name) {
  this->Self->Options.MemberDimension = name ? name : "";
  this->Reassemble();
}

const char* vtkEnsembleReader::GetMemberDimension() const {
  return this->Self->Options.MemberDimension.c_str();
}

void vtkEnsembleReader::SetLevelDimension(const char* name) {
  this->Self->Options.LevelDimension = name ? name : "";
  this->Reassemble();
}

const char* vtkEnsembleReader::GetLevelDimension() const {
  return this->Self->Options.LevelDimension.c_str();
}

void vtkEnsembleReader::AddSelect(const char* entry) {
  if (entry && *entry)
    this->Self->Options.Select.emplace_back(entry);
  this->Reassemble();
}

void vtkEnsembleReader::ClearSelect() {
  this->Self->Options.Select.clear();
  this->Reassemble();
}

int vtkEnsembleReader::GetNumberOfSelects() const {
  return static_cast<int>(this->Self->Options.Select.size());
}

const char* vtkEnsembleReader::GetSelect(int index) const {
  return ItemOf(this->Self->Options.Select, index);
}

void vtkEnsembleReader::SetVariableStatus(const char* name, int chosen) {
  SetStatus(this->Self->Options.Variables, name, chosen);
  this->Reassemble();
}

void vtkEnsembleReader::ClearVariables() {
  this->Self->Options.Variables.clear();
  this->Reassemble();
}

void vtkEnsembleReader::SetLevel(int level) {
  this->Self->Options.Level = level;
  this->Reassemble();
}

int vtkEnsembleReader::GetLevel() const {
  return this->Self->Options.Level;
}

void vtkEnsembleReader::SetGridFile(const char* name) {
  this->Self->Options.GridFile = name ? name : "";
  this->Reassemble();
}

const char* vtkEnsembleReader::GetGridFile() const {
  return this->Self->Options.GridFile.c_str();
}

void vtkEnsembleReader::SetCentralLongitude(double degrees) {
  this->Self->Options.CentralLongitude = degrees;
  this->Reassemble();
}

void vtkEnsembleReader::ClearCentralLongitude() {
  this->SetCentralLongitude(NAN);
}

double vtkEnsembleReader::GetCentralLongitude() const {
  return this->Self->Options.CentralLongitude;
}

int vtkEnsembleReader::GetNumberOfVariableArrays() const {
  return static_cast<int>(this->Self->Files.Offered.Variables.size());
}

const char* vtkEnsembleReader::GetVariableArrayName(int index) const {
  return ItemOf(this->Self->Files.Offered.Variables, index);
}

int vtkEnsembleReader::GetVariableArrayStatus(const char* name) const {
  return StatusIn(this->Self->Options.Variables, name);
}

void vtkEnsembleReader::SetSegmentStatus(const char* name, int chosen) {
  SetStatus(this->Self->Options.Segments, name, chosen);
  this->Reassemble();
}

void vtkEnsembleReader::ClearSegments() {
  this->Self->Options.Segments.clear();
  this->Reassemble();
}

int vtkEnsembleReader::GetNumberOfSegmentArrays() const {
  return static_cast<int>(this->Self->Files.Offered.Segments.size());
}

const char* vtkEnsembleReader::GetSegmentArrayName(int index) const {
  return ItemOf(this->Self->Files.Offered.Segments, index);
}

int vtkEnsembleReader::GetSegmentArrayStatus(const char* name) const {
  return StatusIn(this->Self->Options.Segments, name);
}

void vtkEnsembleReader::SetChannelsAsMembers(bool on) {
  this->Self->Options.ChannelsAsMembers = on;
  this->Reassemble();
}

bool vtkEnsembleReader::GetChannelsAsMembers() const {
  return this->Self->Options.ChannelsAsMembers;
}

const char* vtkEnsembleReader::GetErrorMessage() const {
  return this->Self->Failure.c_str();
}

int vtkEnsembleReader::GetNumberOfListings() const {
  return this->Self->Files.Listings;
}

void vtkEnsembleReader::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  const ReadOptions& options = this->Self->Options;
  const PropertyPrinter print{os, indent};
  print("FileNames", Listed(this->Self->Entries));
  print("MemberDimension", options.MemberDimension);
  print("LevelDimension", options.LevelDimension);
  print("Select", Listed(options.Select));
  print("Variables", Listed(options.Variables));
  print("Segments", Listed(options.Segments));
  print("ChannelsAsMembers", options.ChannelsAsMembers);
  print("Level", options.Level);
  print("GridFile", options.GridFile);
  print("CentralLongitude", options.CentralLongitude);
  print("AlignAxes", this->AlignAxes);
  print("ApplyDisplacements", this->ApplyDisplacements);
  print("MembersAsTimeSteps", this->MembersAsTimeSteps);
  print("TimeIndex", this->TimeIndex);
  print("NumberOfListings", this->Self->Files.Listings);
  print("ErrorMessage", this->Self->Failure);
}

std::vector<std::string> vtkEnsembleReader::GetStepNames() const {
  std::vector<std::string> names;
  if (const auto& ensemble = this->Self->Files.Ensemble; ensemble && this->MembersAsTimeSteps)
    for (const FoundMember& member : ensemble->Members)
      names.push_back(member.Name);
  return names;
}

vtkStringArray* vtkEnsembleReader::GetFilesAlike() {
  return this->Self->Alike;
}

void vtkEnsembleReader::FindFilesAlike() {
  Internals& self = *this->Self;
  self.Alike->Initialize();
  const bool holdsMembers =
      self.Files.Ensemble && self.Files.Ensemble->Members.size() > self.Files.FileCount();
  const std::vector<std::string> alike = FilesAlike(self.Entries);
  for (size_t k = 0; !holdsMembers && alike.size() > self.Entries.size() && k < alike.size(); k++)
    self.Alike->InsertNextValue(alike[k]);
}

int vtkEnsembleReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                          vtkInformationVector* outputs) {
  Internals& self = *this->Self;
  try {
    // This pass is not collective, so the ranks cannot share out their cores.
    if (!self.Files.Ensemble) {
      self.Files.Offered = {};
      self.Files.Open(FileList(self.Entries), self.Options,
                      ProcessGroup().Size() > 1 ? 1 : idepth_default_threads());
    }
  } catch (...) {
    self.OpeningFailure = std::current_exception();
  }
  self.DeclaredTimes = self.Times(this->MembersAsTimeSteps);
  DeclareTimes(self.DeclaredTimes, outputs->GetInformationObject(0));
  return 1;
}

int vtkEnsembleReader::RequestData(vtkInformation*, vtkInformationVector**,
                                   vtkInformationVector* outputs) {
  auto* output = vtkMultiBlockDataSet::GetData(outputs);
  this->Self->Failure = ProduceCollectively(this, output, [&] {
    this->ReadMembersCollectively(outputs->GetInformationObject(0), output);
  });
  this->ErrorCode = ErrorCodeOf(this->Self->Failure);
  return 1;
}

void vtkEnsembleReader::ReadMembersCollectively(vtkInformation* request,
                                                vtkMultiBlockDataSet* output) {
  Internals& self = *this->Self;
  const ProcessGroup group;
  const int threads = group.CollectiveNodeShare().Threads;
  self.AgreeOnFilesCollectively(this->MembersAsTimeSteps, group);
  const Assembly& ensemble = *self.Files.Ensemble;
  const size_t requested = RequestedStep(request),
               steps = std::max<size_t>(1, ensemble.Times.size());
  const bool serial = this->MembersAsTimeSteps;
  if (serial && static_cast<size_t>(this->TimeIndex) >= steps)
    throw Error(Remedy("Set TimeIndex between 0 and ", steps - 1, "."), "TimeIndex is ",
                this->TimeIndex, ".");
  const auto base = static_cast<int64_t>(serial ? requested : 0),
             count = static_cast<int64_t>(serial ? 1 : ensemble.Members.size());
  const auto [first, end] = ShareOf(count, request);
  const size_t step = serial ? this->TimeIndex : requested;
  const std::vector<Blocks> own = self.Files.Read(
      base + first, base + end, step, {this->AlignAxes, this->ApplyDisplacements}, threads);
  const auto members = MemberTreesCollectively(own, first, count, group);
  // The blocks of a lone file may be anything.
  if (self.Files.FileCount() > 1 &&
      std::any_of(members.begin(), members.end(),
                  [](const auto& member) { return member && member->IsA("vtkMultiBlockDataSet"); }))
    AddFieldText(output, RunsMarker, "1");
  if (const std::string date = ensemble.ValidTime(step); !date.empty())
    AddFieldText(output, ValidTimeArray, date);
  if (const std::vector<std::string> units = ensemble.Units(); !units.empty())
    AddFieldTexts(output, UnitsArray, units);
  if (const std::string subject = self.Options.Segments.empty()
                                      ? ensemble.LevelText()
                                      : "of " + Listed(self.Options.Segments, 4);
      !subject.empty())
    AddFieldText(output, SubjectArray, subject);
  if (serial)
    AddFieldText(output, MemberNameArray, ensemble.Members[base].Name);
  for (int64_t k = 0; k < count; k++)
    AddBlock(output, ensemble.Members[base + k].Name, members[k]);
  std::vector<std::string> warnings = ensemble.Warnings;
  if (ensemble.HasVolumes())
    self.Scans.LookCollectively(ensemble.Members, base, count, own, first, group);
  if (!self.Scans.Warning.empty())
    warnings.push_back(self.Scans.Warning);
  WarnOfNews(this, warnings, self.StandingWarnings);
}
