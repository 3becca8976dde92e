// CF NetCDF: gives each dimension of the variables a role, then reads a member at a time.
#include "CfConventions.h"
#include "Lattice.h"
#include "Memory.h"

#include <vtkPointData.h>

#include <algorithm>
#include <numeric>

namespace inclusion {
namespace {

using namespace cf;

std::vector<std::string> NamesOf(const std::vector<Variable>& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const Variable& variable : variables)
    names.push_back(variable.Name);
  return names;
}

std::vector<Variable> ChooseVariables(const NetCdfHandle& file,
                                      const std::vector<std::string>& wanted) {
  const std::vector<Variable> fields = DataVariables(file);
  if (fields.empty())
    throw Error(Remedy("Check that it is the right file."),
                "it has no numeric variable of two or more dimensions.");
  std::vector<Variable> chosen;
  const auto alike = [&](const Variable& variable) {
    return chosen.empty() ||
           std::is_permutation(variable.Dimensions.begin(), variable.Dimensions.end(),
                               chosen[0].Dimensions.begin(), chosen[0].Dimensions.end());
  };
  for (const Variable& field : fields)
    if (wanted.empty() && alike(field))
      chosen.push_back(field);
  for (const std::string& name : wanted) {
    const Variable* variable = file.Find(name);
    if (!variable || !variable->IsNumeric())
      throw Error(Remedy("Set Variables to some of: ", Listed(NamesOf(fields), 40), "."),
                  "it has no variable '", name, "'.");
    if (!alike(*variable))
      throw Error(Remedy("Read the variables with a reader each."), "its variables '",
                  chosen[0].Name, "' and '", name, "' have different dimensions.");
    chosen.push_back(*variable);
  }
  return chosen;
}

std::vector<double> Indices(size_t count) {
  std::vector<double> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

class NetCdfFile : public MemberFile {
public:
  NetCdfFile(std::string path, const ReadOptions& options);
  DataSets Read(int64_t first, int64_t count, size_t step) override;

private:
  void AssignRoles(const NetCdfHandle& file, const ReadOptions& options);
  std::vector<double> Ticks(const NetCdfHandle& file, Role role) const;
  std::vector<double> Slab(const NetCdfHandle& file, const Variable& variable, int64_t member,
                           size_t step, Index3& strides) const;
  void FindGrid(const NetCdfHandle& file, int level);
  void FindTimes(const NetCdfHandle& file);
  void NameMembers(const NetCdfHandle& file);

  std::string Path;
  std::vector<Variable> Chosen;
  std::array<int, Unknown> DimensionFor{-1, -1, -1, -1, -1};
  std::pair<int64_t, int64_t> Levels{0, 1};
  Lattice Grid;
};

NetCdfFile::NetCdfFile(std::string path, const ReadOptions& options) : Path(std::move(path)) {
  const NetCdfHandle file(this->Path);
  this->Chosen = ChooseVariables(file, options.Variables);
  this->AssignRoles(file, options);
  const auto length = [&](Role role) {
    return this->DimensionFor[role] < 0
               ? 1
               : static_cast<double>(file.Dimensions[this->DimensionFor[role]].Length);
  };
  RequireMemberCount(length(Members));
  for (const Variable& variable : this->Chosen)
    this->BytesEach += length(X) * length(Y) * (options.Level < 0 ? length(Z) : 1) *
                       vtkDataArray::GetDataTypeSize(file.UnpackedType(variable));
  RequireMemory(this->BytesEach, "its header claims, for one member,",
                "Check the header, or choose fewer Variables or one Level.");
  file.RequireComplete(this->Path);
  if (std::max({length(X), length(Y), length(Z), length(Time)}) > 1e8)
    throw Damaged("a dimension has more than 100,000,000 entries");
  this->FindGrid(file, options.Level);
  this->FindTimes(file);
  this->NameMembers(file);
}

void NetCdfFile::AssignRoles(const NetCdfHandle& file, const ReadOptions& options) {
  const Variable& variable = this->Chosen.front();
  std::vector<std::string> described;
  std::vector<int> unknown;
  bool clash = false;
  for (const int dimension : variable.Dimensions) {
    const auto& [name, length] = file.Dimensions[dimension];
    described.push_back(Text(name, " (", length, ")"));
    if (length == 0)
      throw Error(Remedy("Check the run that wrote the file."), "its dimension '", name,
                  "' is empty, so it holds no data.");
    Role role = name == options.MemberDimension ? Members
                                                : RoleOf(file, name, CoordinateOf(file, dimension));
    if (role == Members && !options.MemberDimension.empty() && name != options.MemberDimension)
      role = Unknown;
    if (role == Unknown) {
      if (length > 1)
        unknown.push_back(dimension);
      continue;
    }
    int& holder = this->DimensionFor[role];
    clash = clash || (holder >= 0 && length > 1 && file.Dimensions[holder].Length > 1);
    holder = holder < 0 || length > 1 ? dimension : holder;
  }
  const std::string dimensions =
      Text("the dimensions of '", variable.Name, "' are ", Listed(described));
  if (this->DimensionFor[Members] < 0 && (options.OnlyFile || !options.MemberDimension.empty()))
    throw Error(
        Remedy("Set MemberDimension to the one that counts the members, or give a file a member."),
        "it has no member dimension",
        options.MemberDimension.empty() ? "" : Text(" '", options.MemberDimension, "'"), ": ",
        dimensions, ".");
  for (int role = X; role <= Z && !unknown.empty(); role++)
    if (this->DimensionFor[role] < 0) {
      this->DimensionFor[role] = unknown.back();
      unknown.pop_back();
    }
  if (clash || !unknown.empty())
    throw Error(Remedy("Select one index of the extra dimension, for example with ncks."),
                "it has more dimensions than members, time and three of space: ", dimensions, ".");
}

std::vector<double> NetCdfFile::Ticks(const NetCdfHandle& file, Role role) const {
  const int dimension = this->DimensionFor[role];
  if (dimension < 0)
    return {0};
  const Variable* coordinate = CoordinateOf(file, dimension);
  return coordinate ? file.Read(*coordinate) : Indices(file.Dimensions[dimension].Length);
}

void NetCdfFile::FindGrid(const NetCdfHandle& file, int level) {
  Axes axes{this->Ticks(file, X), this->Ticks(file, Y), this->Ticks(file, Z)};
  this->Levels = ChosenLevels(axes[Z], level);
  if (level >= 0)
    axes[Z].resize(1);
  const auto isGeographic = [&](Role role) {
    return this->DimensionFor[role] >= 0 &&
           GeographicRole(file, CoordinateOf(file, this->DimensionFor[role])) == role;
  };
  if (isGeographic(X) && isGeographic(Y)) {
    this->Grid = Lattice(axes, true);
    return;
  }
  std::array<std::vector<double>, 2> planes;
  std::array<bool, 2> geographic{};
  const Words named = SplitWords(file.TextAttribute(this->Chosen.front(), "coordinates"));
  for (const Variable& variable : file.Variables) {
    const auto has = [&](Role role) {
      return std::count(variable.Dimensions.begin(), variable.Dimensions.end(),
                        this->DimensionFor[role]) == 1;
    };
    const Role onMap = GeographicRole(file, &variable);
    const Role role = onMap == Unknown && named.count(variable.Name)
                          ? RoleOf(file, variable.Name, &variable)
                          : onMap;
    if (role > Y || !variable.IsNumeric() || !has(X) || !has(Y) ||
        (!named.empty() && !named.count(variable.Name) && !planes[role].empty()) ||
        (geographic[role] && onMap == Unknown))
      continue;
    Index3 strides{};
    const std::vector<double> values = this->Slab(file, variable, 0, 0, strides);
    planes[role].clear();
    for (size_t k = 0; k < axes[X].size() * axes[Y].size(); k++)
      planes[role].push_back(
          values[k % axes[X].size() * strides[X] + k / axes[X].size() * strides[Y]]);
    geographic[role] = onMap != Unknown;
  }
  const bool curved = !planes[X].empty() && !planes[Y].empty();
  this->Grid = curved ? Lattice(axes, geographic[X] && geographic[Y], planes[X], planes[Y])
                      : Lattice(axes, false);
}

// The dimension's own coordinate, else another along it that rises, else the steps' numbers.
void NetCdfFile::FindTimes(const NetCdfHandle& file) {
  const int dimension = this->DimensionFor[Time];
  if (dimension < 0)
    return;
  this->Times = Indices(file.Dimensions[dimension].Length);
  const Variable* own = CoordinateOf(file, dimension);
  for (const Variable& variable : file.Variables) {
    if (own ? &variable != own
            : !variable.IsNumeric() || variable.Dimensions != std::vector<int>{dimension} ||
                  RoleOf(file, variable.Name, &variable) != Time)
      continue;
    const std::vector<double> times = file.Read(variable);
    if (std::isfinite(times.back() - times.front()) &&
        std::adjacent_find(times.begin(), times.end(),
                           [](double a, double b) { return !(a < b); }) == times.end()) {
      this->Times = times;
      this->TimeUnits = file.TextAttribute(variable, "units");
      this->Calendar = file.TextAttribute(variable, "calendar");
      return;
    }
    if (own)
      throw Error(Remedy("Sort the file by time."), "its times in '", variable.Name,
                  "' do not rise.");
  }
}

void NetCdfFile::NameMembers(const NetCdfHandle& file) {
  const std::vector<double> numbers = this->Ticks(file, Members);
  this->Names.clear();
  for (const double number : numbers)
    this->Names.push_back(Text(number));
  if (Words(this->Names.begin(), this->Names.end()).size() < numbers.size())
    for (size_t k = 0; k < numbers.size(); k++)
      this->Names[k] = std::to_string(k);
}

std::vector<double> NetCdfFile::Slab(const NetCdfHandle& file, const Variable& variable,
                                     int64_t member, size_t step, Index3& strides) const {
  const size_t rank = variable.Dimensions.size();
  std::vector<size_t> start(rank), count(rank, 1);
  int64_t stride = 1;
  strides = {};
  for (size_t k = rank; k-- > 0; stride *= static_cast<int64_t>(count[k])) {
    const int dimension = variable.Dimensions[k];
    const auto role = std::find(this->DimensionFor.begin(), this->DimensionFor.end(), dimension) -
                      this->DimensionFor.begin();
    start[k] = role == Members ? member : role == Time ? step : role == Z ? this->Levels.first : 0;
    if (role <= Z) {
      count[k] = role == Z ? this->Levels.second : file.Dimensions[dimension].Length;
      strides[role] = stride;
    }
  }
  return file.Read(variable, start, count);
}

DataSets NetCdfFile::Read(int64_t first, int64_t count, size_t step) {
  const NetCdfHandle file(this->Path);
  DataSets members;
  for (int64_t member = first; member < first + count; member++) {
    const auto grid = this->Grid.NewGrid();
    for (const Variable& variable : this->Chosen) {
      Index3 strides{};
      const std::vector<double> values = this->Slab(file, variable, member, step, strides);
      if (static_cast<vtkIdType>(values.size()) != grid->GetNumberOfPoints())
        throw Damaged("it has changed since it was opened");
      const auto array = ZeroArray(file.UnpackedType(variable), grid->GetNumberOfPoints());
      array->SetName(variable.Name.c_str());
      this->Grid.Copy(values.data(), strides, array);
      grid->GetPointData()->AddArray(array);
    }
    grid->GetPointData()->SetActiveScalars(this->Chosen.front().Name.c_str());
    members.push_back(grid);
  }
  return members;
}

} // namespace

std::unique_ptr<MemberFile> OpenNetCdf(const std::string& path, const ReadOptions& options) {
  return std::make_unique<NetCdfFile>(path, options);
}

std::vector<std::string> NetCdfVariables(const std::string& path) {
  return NamesOf(DataVariables(NetCdfHandle(path)));
}

} // namespace inclusion
