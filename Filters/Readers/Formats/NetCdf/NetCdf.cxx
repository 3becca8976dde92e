// CF NetCDF. Each variable is a record: two of its dimensions are its grid, and the others, with
// its scalar coordinates, say what it holds.
#include "CfGrids.h"
#include "Format.h"
#include "Packing.h"

#include <algorithm>
#include <map>

namespace inclusion::reading {
namespace {

using cf::Variable;

struct NetCdfAddress {
  cf::GridAddress Grid;
  std::array<int64_t, 2> Size{1, 1};
  std::array<bool, 2> Flipped{};
  std::vector<int> Dimensions; // of the record's first coordinates

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Grid, s.Size, s.Flipped, s.Dimensions);
  }
};

class NetCdfIndex {
public:
  explicit NetCdfIndex(const ListRequest& request)
      : File(request.Path), Places(this->File), Keys(request.Keys) {}
  void Add(const Variable& variable);
  void AddMeshes();

  bool IsKey(const std::string& name) const {
    return std::count(this->Keys.begin(), this->Keys.end(), name) > 0;
  }

  const NetCdfHandle File;
  const cf::Grids Places;
  Contents Found;

private:
  NetCdfAddress Describe(const Variable& variable, Record& record);
  std::vector<cf::Meaning> Meanings(const Variable& variable, int list, Record& record) const;
  void AddAtEachPlace(Record record, NetCdfAddress address, std::vector<int> moving);
  int CoordinateAt(int whole, int64_t index);
  std::string GridKey(cf::GridAddress address) const;
  int64_t Length(int dimension) const { return this->File.Length(dimension); }

  const std::vector<std::string>& Keys;
  std::map<std::string, std::pair<int, std::string>> Grids; // with their caveats
  std::map<std::string, std::vector<int>> Moves;
  std::map<std::pair<int, cf::Meaning>, int> Coordinates;
  std::map<std::pair<int, int64_t>, int> Singles;
};

// Where the file names no axis, its last dimensions are those of an array. Beside axes that it does
// name, a dimension of unknown meaning stays unknown.
std::vector<cf::Meaning> NetCdfIndex::Meanings(const Variable& variable, int list,
                                               Record& record) const {
  std::vector<cf::Meaning> meanings;
  std::vector<size_t> unknown;
  for (const int dimension : variable.Dimensions) {
    const bool spokenOf = this->IsKey(this->File.Dimensions[dimension].Name);
    cf::Meaning meaning = cf::MeaningFor(this->File, variable, dimension);
    if (dimension == list)
      meaning = cf::X;
    else if ((meaning == cf::X || meaning == cf::Y) &&
             (spokenOf || list >= 0 || std::count(meanings.begin(), meanings.end(), meaning) > 0))
      meaning = cf::Unknown;
    else if (meaning == cf::Unknown && !spokenOf && list < 0 && this->Length(dimension) > 1)
      unknown.push_back(meanings.size());
    meanings.push_back(meaning);
  }
  const auto lacks = [&](cf::Meaning meaning) {
    return std::count(meanings.begin(), meanings.end(), meaning) == 0;
  };
  const bool unnamed = lacks(cf::X) && lacks(cf::Y),
             onMap = cf::PositionsOf(this->File, variable, {-1, -1}).Geographic;
  const bool isPlane = unnamed && unknown.size() > 1; // which leaves no doubt
  for (const cf::Meaning axis : {cf::X, cf::Y, cf::Z}) {
    if (unknown.empty() || !lacks(axis) || (axis == cf::Z && (!unnamed || onMap)))
      continue;
    meanings[unknown.back()] = axis;
    if (axis == cf::Z || !isPlane)
      record.Caveat =
          Text("Set MemberDimension, LevelDimension or Select to say what it is: the dimension '",
               this->File.Dimensions[variable.Dimensions[unknown.back()]].Name, "' of '",
               variable.Name, "' is taken for ", "xyz"[axis], ".");
    unknown.pop_back();
  }
  return meanings;
}

NetCdfAddress NetCdfIndex::Describe(const Variable& variable, Record& record) {
  const int list = cf::ListDimensionOf(this->File, this->Places.Meshes, variable);
  const std::vector<cf::Meaning> meanings = this->Meanings(variable, list, record);
  NetCdfAddress address{{variable.Path, {-1, -1}, list >= 0}};
  for (size_t k = 0; k < meanings.size(); k++) {
    const int dimension = variable.Dimensions[k];
    const std::string& name = this->File.Dimensions[dimension].Name;
    if (this->Length(dimension) == 0)
      throw Error(Remedy("Check the run that wrote the file."), "its dimension '", name,
                  "' is empty, so it holds no data.");
    if (std::count(variable.Dimensions.begin(), variable.Dimensions.end(), dimension) > 1)
      throw Error(Remedy("Set Variables to another."), "its variable '", variable.Name,
                  "' has the dimension '", name, "' twice.");
    if (meanings[k] == cf::Members)
      RequireMemberCount(static_cast<double>(this->File.Dimensions[dimension].Length));
    if (this->File.Dimensions[dimension].Length > 100000000)
      throw Error(Remedy("Check the header."), "its dimension '", name,
                  "' has more than 100,000,000 entries.");
    if (meanings[k] == cf::X || meanings[k] == cf::Y) {
      address.Grid.Plane[meanings[k]] = dimension;
      address.Size[meanings[k]] = this->Length(dimension);
      continue;
    }
    const std::pair key(dimension, meanings[k]);
    if (!this->Coordinates.count(key))
      this->Coordinates[key] =
          this->Found.Add(cf::CoordinateAlong(this->File, dimension, meanings[k]));
    record.Coordinates.push_back(this->Coordinates[key]);
    address.Dimensions.push_back(dimension);
  }
  std::vector<Coordinate> along;
  along.reserve(record.Coordinates.size());
  for (const int k : record.Coordinates)
    along.push_back({this->Found.Coordinates[k].Name,
                     this->Found.Coordinates[k].Is,
                     {},
                     {},
                     this->Found.Coordinates[k].Units});
  for (Coordinate& scalar : cf::ScalarCoordinates(this->File, variable, along))
    record.Coordinates.push_back(this->Found.Add(std::move(scalar)));
  record.Bytes = static_cast<double>(address.Size[0] * address.Size[1]) *
                 vtkDataArray::GetDataTypeSize(this->File.UnpackedType(variable));
  return address;
}

// The same for variables that say the same about their grid.
std::string NetCdfIndex::GridKey(cf::GridAddress address) const {
  const Variable& variable = *this->File.Find(address.Field);
  address.Field = variable.Folder();
  for (const char* key : {"coordinates", "cell_measures", "grid_mapping", "CDI_grid_type"})
    address.Field += "\n" + this->File.TextAttribute(variable, key);
  return Packed(address);
}

int NetCdfIndex::CoordinateAt(int whole, int64_t index) {
  const auto [entry, fresh] = this->Singles.try_emplace({whole, index});
  if (fresh) {
    Coordinate single = this->Found.Coordinates[whole];
    single.Values = {single.Values[index]};
    if (!single.Labels.empty())
      single.Labels = {single.Labels[index]};
    entry->second = this->Found.Add(std::move(single));
  }
  return entry->second;
}

// A record has one grid, so a variable whose grid moves has one for each moment.
void NetCdfIndex::AddAtEachPlace(Record record, NetCdfAddress address, std::vector<int> moving) {
  if (moving.empty()) {
    const std::string key = this->GridKey(address.Grid);
    if (std::string caveat; !this->Grids.count(key)) {
      this->Found.Grids.push_back(this->Places.Describe(address.Grid, caveat));
      this->Grids[key] = {static_cast<int>(this->Found.Grids.size()) - 1, caveat};
    }
    record.Grid = this->Grids[key].first;
    if (record.Caveat.empty())
      record.Caveat = this->Grids[key].second;
    address.Flipped = this->Found.Grids[record.Grid].Flipped;
    record.Address = Packed(address);
    this->Found.Records.push_back(std::move(record));
    return;
  }
  const int dimension = moving.back();
  moving.pop_back();
  const auto along = std::find(address.Dimensions.begin(), address.Dimensions.end(), dimension);
  if (along == address.Dimensions.end())
    throw Error(Remedy("Keep one set of coordinates in the file."), "the coordinates of '",
                record.Variable, "' change along '", this->File.Dimensions[dimension].Name,
                "', which is none of its dimensions.");
  int& coordinate = record.Coordinates[along - address.Dimensions.begin()];
  const int whole = coordinate;
  address.Grid.Moment.emplace_back();
  for (int64_t index = 0; index < this->Length(dimension); index++) {
    coordinate = this->CoordinateAt(whole, index);
    address.Grid.Moment.back() = {dimension, index};
    this->AddAtEachPlace(record, address, moving);
  }
}

void NetCdfIndex::AddMeshes() {
  std::string ignored;
  for (const cf::Mesh& mesh : this->Places.Meshes)
    this->Found.Grids.push_back(this->Places.Describe({{}, {mesh.Dimension, -1}, true}, ignored));
}

// A variable that cannot be read is an error only if it is chosen.
void NetCdfIndex::Add(const Variable& variable) {
  const bool byGroup = this->IsKey("group");
  Record record{byGroup ? variable.Name : variable.Path,
                this->File.TextAttribute(variable, "units")};
  for (const int dimension : variable.Dimensions)
    record.Shape += Text(record.Shape.empty() ? "" : ", ", this->File.Dimensions[dimension].Name,
                         " (", this->Length(dimension), ")");
  const std::string group = Trimmed(variable.Folder(), "/");
  if (!group.empty() && !byGroup)
    record.Shape += ", and group, if the file's groups are the members";
  try {
    const NetCdfAddress address = this->Describe(variable, record);
    if (byGroup && !group.empty())
      record.Coordinates.push_back(
          this->Found.Add({"group", Role::Other, {NumberIn(group)}, {group}}));
    const std::string key = this->GridKey(address.Grid);
    if (!this->Moves.count(key))
      this->Moves[key] = this->Places.MovesAlong(address.Grid);
    this->AddAtEachPlace(record, address, this->Moves[key]);
  } catch (const Error& error) {
    record.Refusal = error.Cause;
    record.Remedy = error.Advice.Sentence;
    this->Found.Records.push_back(std::move(record));
  }
}

class NetCdfLoader : public Loader {
public:
  explicit NetCdfLoader(const std::string& path) : File(path) { this->File.RequireComplete(path); }

  Blocks Load(const LoadRequest& request) override {
    if (!request.OfChart)
      return WholeGrid(this->ReadValues(request));
    const auto address = Unpacked<cf::GridAddress>(request.Address);
    if (std::max(address.Plane[0], address.Plane[1]) >=
        static_cast<int>(this->File.Dimensions.size()))
      throw Changed();
    return WholeGrid(NewValues(cf::Grids(this->File).ChartAt(address, true)));
  }

  vtkSmartPointer<vtkDataSet> ReadValues(const LoadRequest& request) {
    const auto address = Unpacked<NetCdfAddress>(request.Address);
    const Variable* variable = this->File.Find(address.Grid.Field);
    const auto length = [&](int dimension) {
      if (!variable ||
          std::count(variable->Dimensions.begin(), variable->Dimensions.end(), dimension) == 0)
        throw Changed();
      return static_cast<int64_t>(this->File.Dimensions[dimension].Length);
    };
    for (const int axis : {0, 1})
      if (address.Grid.Plane[axis] >= 0 && length(address.Grid.Plane[axis]) != address.Size[axis])
        throw Changed();
    NetCdfHandle::Picks indices;
    for (size_t k = 0; k < address.Dimensions.size(); k++)
      indices[address.Dimensions[k]] = request.Indices[k];
    for (const auto [dimension, index] : address.Grid.Moment)
      indices[static_cast<int>(dimension)] = {index};
    for (const auto& [dimension, own] : indices)
      if (*std::max_element(own.begin(), own.end()) >= length(dimension))
        throw Changed();
    return NewValues(this->File.ReadLevels(*variable, address.Grid.Plane, address.Flipped, indices,
                                           this->File.UnpackedType(*variable)));
  }

private:
  const NetCdfHandle File;
};

} // namespace

Contents ListNetCdf(const ListRequest& request) {
  NetCdfIndex index(request);
  index.File.RequireComplete(request.Path);
  if (index.IsKey(MeshesKey)) {
    index.AddMeshes();
    return std::move(index.Found);
  }
  for (const Variable& variable : cf::DataVariables(index.File, index.Places.Meshes)) {
    index.Add(variable);
    request.Pulse();
  }
  if (index.Found.Records.empty() && index.Places.Meshes.empty())
    throw Error(Remedy("Check that it is the right file."),
                "it has no numeric variable of two or more dimensions.");
  if (index.Found.Records.empty()) {
    Record& none = index.Found.Records.emplace_back(Record{"mesh"});
    none.Remedy = "Set GridFile to it, and give the files with the values.";
    none.Refusal = "it holds a mesh, and no values on it.";
  }
  return std::move(index.Found);
}

std::unique_ptr<Loader> OpenNetCdf(const std::string& path) {
  return std::make_unique<NetCdfLoader>(path);
}

} // namespace inclusion::reading
