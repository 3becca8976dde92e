#include "vtkEnsembleReader.h"

#include "Blocks.h"
#include "Catalog.h"
#include "Memory.h"
#include "Requests.h"
#include "Team.h"

#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <numeric>
#include <optional>

using namespace inclusion;

vtkStandardNewMacro(vtkEnsembleReader);

struct vtkEnsembleReader::Internals {
  std::vector<std::string> Entries, Variables;
  ReadOptions Options;
  std::optional<Catalog> Contents;
  vtkNew<vtkStringArray> Alike;
  std::exception_ptr Failure; // kept for Apply, so that the user can first set the properties
};

vtkEnsembleReader::vtkEnsembleReader() : Self(new Internals) {
  this->SetNumberOfInputPorts(0);
}

vtkEnsembleReader::~vtkEnsembleReader() = default;

void vtkEnsembleReader::Reload() {
  this->Self->Contents.reset();
  this->Modified();
}

void vtkEnsembleReader::AddFileName(const char* name) {
  if (name && *name)
    this->Self->Entries.emplace_back(name);
  this->Reload();
}

void vtkEnsembleReader::ClearFileNames() {
  this->Self->Entries.clear();
  this->Reload();
}

void vtkEnsembleReader::SetMemberDimension(const char* name) {
  this->Self->Options.MemberDimension = name ? name : "";
  this->Reload();
}

void vtkEnsembleReader::SetVariableStatus(const char* name, int chosen) {
  std::vector<std::string>& variables = this->Self->Options.Variables;
  const std::string variable = name ? name : "";
  variables.erase(std::remove(variables.begin(), variables.end(), variable), variables.end());
  if (chosen && !variable.empty())
    variables.push_back(variable);
  this->Reload();
}

void vtkEnsembleReader::ClearVariables() {
  this->Self->Options.Variables.clear();
  this->Reload();
}

void vtkEnsembleReader::SetLevel(int level) {
  this->Self->Options.Level = level;
  this->Reload();
}

int vtkEnsembleReader::GetNumberOfVariableArrays() const {
  return static_cast<int>(this->Self->Variables.size());
}

const char* vtkEnsembleReader::GetVariableArrayName(int index) const {
  return index >= 0 && index < this->GetNumberOfVariableArrays()
             ? this->Self->Variables[index].c_str()
             : nullptr;
}

int vtkEnsembleReader::GetVariableArrayStatus(const char* name) const {
  const std::vector<std::string>& chosen = this->Self->Options.Variables;
  return name && std::find(chosen.begin(), chosen.end(), name) != chosen.end();
}

std::vector<std::string> vtkEnsembleReader::GetStepNames() const {
  const auto& contents = this->Self->Contents;
  return this->MembersAsTimeSteps && contents ? contents->Names : std::vector<std::string>();
}

vtkStringArray* vtkEnsembleReader::GetFilesAlike() {
  return this->Self->Alike;
}

void vtkEnsembleReader::FindFilesAlike() {
  Internals& self = *this->Self;
  self.Alike->Initialize();
  const bool holdsMembers =
      self.Contents && self.Contents->Names.size() > self.Contents->FileCount();
  const std::vector<std::string> alike = FilesAlike(self.Entries);
  for (size_t k = 0; !holdsMembers && alike.size() > self.Entries.size() && k < alike.size(); k++)
    self.Alike->InsertNextValue(alike[k]);
}

int vtkEnsembleReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                          vtkInformationVector* outputs) {
  Internals& self = *this->Self;
  std::vector<double> times;
  try {
    if (!self.Contents) {
      self.Variables.clear();
      self.Contents.emplace(this, self.Entries, self.Options, self.Variables);
    }
    times = self.Contents->Times;
    if (this->MembersAsTimeSteps) {
      times.resize(self.Contents->Names.size());
      std::iota(times.begin(), times.end(), 0);
    }
  } catch (...) {
    self.Failure = std::current_exception();
  }
  DeclareTimes(times, outputs->GetInformationObject(0));
  return 1;
}

int vtkEnsembleReader::RequestData(vtkInformation*, vtkInformationVector**,
                                   vtkInformationVector* outputs) {
  auto* output = vtkMultiBlockDataSet::GetData(outputs);
  Produce(this, output, [&] { this->ReadMembers(outputs->GetInformationObject(0), output); });
  return 1;
}

void vtkEnsembleReader::ReadMembers(vtkInformation* request, vtkMultiBlockDataSet* output) {
  const int threads = Team().ShareNode().Threads;
  if (!this->Self->Contents)
    std::rethrow_exception(this->Self->Failure);
  const Catalog& contents = *this->Self->Contents;
  const size_t requested = RequestedStep(request),
               steps = std::max<size_t>(1, contents.Times.size());
  const bool serial = this->MembersAsTimeSteps;
  if (serial && static_cast<size_t>(this->TimeIndex) >= steps)
    throw Error(Remedy("Set TimeIndex between 0 and ", steps - 1, "."), "TimeIndex is ",
                this->TimeIndex, ".");
  const auto base = static_cast<int64_t>(serial ? requested : 0),
             count = static_cast<int64_t>(serial ? 1 : contents.Names.size());
  const auto [first, end] = ShareOf(count, request);
  RequireMemory(contents.Bytes(base + first, base + end),
                Text("The ", end - first, " members of '", this->Self->Entries.front(), "' need"),
                "Turn on MembersAsTimeSteps here and set Members to Time Steps in the filter, "
                "which streams them; or use more MPI nodes.");
  const size_t step = serial ? this->TimeIndex : requested;
  const DataSets members = contents.Read(base + first, base + end, step, this->AlignAxes, threads);
  if (const std::string date = contents.ValidTime(step); !date.empty()) {
    vtkNew<vtkStringArray> valid;
    valid->SetName(ValidTimeArray);
    valid->InsertNextValue(date);
    output->GetFieldData()->AddArray(valid);
  }
  for (int64_t k = 0; k < count; k++)
    AddBlock(output, contents.Names[base + k],
             k >= first && k < end ? members[k - first].Get() : nullptr);
}
