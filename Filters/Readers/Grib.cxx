// GRIB 1 and 2 through ecCodes. A file is a heap of messages, each one level of one variable of one
// member at one time, so it is indexed first.
#include "GribMessages.h"
#include "Lattice.h"
#include "Memory.h"

#include <vtkPointData.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace inclusion {
namespace {

using grib::Message;
using grib::Messages;

struct Entry {
  std::string Variable, Grid;
  double Member, Time, Level;
  int64_t Offset;
};

// Hours since 1900, as in ECMWF's NetCDF files.
double ValidTime(const Message& message) {
  const double date = std::clamp(message.Number("validityDate"), 0.0, 1e8),
               time = message.Number("validityTime");
  const long days = codes_date_to_julian(static_cast<long>(date)) - codes_date_to_julian(19000101);
  return 24 * static_cast<double>(days) + std::floor(time / 100) + std::fmod(time, 100) / 60;
}

// A name that occurs on several kinds of level gets the kind appended.
std::vector<Entry> Index(Messages& messages) {
  std::vector<Entry> entries;
  std::vector<std::string> kinds;
  std::map<std::string, std::set<std::string>> kindsOf;
  int64_t end = 0;
  while (const Message message = messages.Next()) {
    const auto offset = static_cast<int64_t>(message.Number("offset"));
    messages.RequireNoMessageBetween(end, offset);
    end = offset + static_cast<int64_t>(message.Number("totalLength"));
    // A control run may have no number.
    entries.push_back({message.Word("shortName"), message.Word("md5GridSection"),
                       message.Number("perturbationNumber", message.Number("number")),
                       ValidTime(message), message.Number("level"), offset});
    kinds.push_back(message.Word("typeOfLevel"));
    kindsOf[entries.back().Variable].insert(kinds.back());
  }
  messages.RequireNoMessageBetween(end, messages.Position());
  if (entries.empty())
    throw Damaged("it holds no GRIB message");
  for (size_t k = 0; k < entries.size(); k++)
    if (kindsOf[entries[k].Variable].size() > 1)
      entries[k].Variable += "_" + kinds[k];
  return entries;
}

std::vector<std::string> VariablesOf(const std::vector<Entry>& entries) {
  std::vector<std::string> names;
  for (const Entry& entry : entries)
    if (std::find(names.begin(), names.end(), entry.Variable) == names.end())
      names.push_back(entry.Variable);
  return names;
}

// The members, times and levels at which a variable is given, and its grids.
struct Coverage {
  std::set<double> Members, Times, Levels;
  std::set<std::string> Grids;

  bool Matches(const Coverage& other) const {
    return this->Members == other.Members && this->Times == other.Times &&
           this->Grids == other.Grids &&
           (this->Levels == other.Levels || this->Levels.size() + other.Levels.size() == 2);
  }
};

std::vector<double> Spaced(double first, double last, size_t count) {
  std::vector<double> ticks(count, first);
  for (size_t k = 1; k < count; k++)
    ticks[k] += (last - first) * static_cast<double>(k) / static_cast<double>(count - 1);
  return ticks;
}

class GribFile : public MemberFile {
public:
  GribFile(std::string path, const ReadOptions& options);
  DataSets Read(int64_t first, int64_t count, size_t step) override;

private:
  void ChooseVariables(const std::vector<Entry>& entries, const std::vector<std::string>& wanted,
                       std::map<std::string, Coverage>& coverage);
  void FindGrid(const Message& message, const std::vector<double>& levels);

  std::string Path;
  std::vector<std::string> Chosen;
  std::vector<int64_t> Offsets; // [member][time][variable][level]
  Index3 Strides{};
  Lattice Grid;
};

void GribFile::ChooseVariables(const std::vector<Entry>& entries,
                               const std::vector<std::string>& wanted,
                               std::map<std::string, Coverage>& coverage) {
  const std::vector<std::string> present = VariablesOf(entries);
  for (const std::string& name : wanted.empty() ? present : wanted) {
    if (!coverage.count(name))
      throw Error(Remedy("Set Variables to some of: ", Listed(present, 40), "."),
                  "it has no variable '", name, "'.");
    const bool alike =
        this->Chosen.empty() || coverage[name].Matches(coverage[this->Chosen.front()]);
    if (!alike && !wanted.empty())
      throw Error(Remedy("Read the variables with a reader each."), "its variables '",
                  wanted.front(), "' and '", name, "' differ in members, times, levels or grid.");
    if (alike)
      this->Chosen.push_back(name);
  }
  const Coverage& first = coverage[this->Chosen.front()];
  if (first.Grids.size() > 1)
    throw Error(Remedy("Regrid the file onto one grid, for example with cdo remapbil."),
                "the messages of '", this->Chosen.front(), "' lie on different grids.");
  for (const Entry& entry : entries)
    if (wanted.empty() && !first.Members.count(entry.Member))
      throw Error(Remedy("Set Variables to those to read: ", Listed(present, 40), "."), "member ",
                  entry.Member, " has '", entry.Variable, "' but not '", this->Chosen.front(),
                  "'.");
}

GribFile::GribFile(std::string path, const ReadOptions& options) : Path(std::move(path)) {
  Messages messages(this->Path);
  const std::vector<Entry> entries = Index(messages);
  std::map<std::string, Coverage> coverage;
  std::map<std::tuple<std::string, double, double, double>, int64_t> offsets;
  for (const Entry& entry : entries) {
    Coverage& own = coverage[entry.Variable];
    own.Members.insert(entry.Member);
    own.Times.insert(entry.Time);
    own.Levels.insert(entry.Level);
    own.Grids.insert(entry.Grid);
    const auto [slot, fresh] = offsets.emplace(
        std::tuple(entry.Variable, entry.Member, entry.Time, entry.Level), entry.Offset);
    slot->second = fresh ? slot->second : -1;
  }
  this->ChooseVariables(entries, options.Variables, coverage);
  const Coverage& first = coverage[this->Chosen.front()];
  std::vector<double> levels(first.Levels.begin(), first.Levels.end());
  const auto [lowest, levelCount] = ChosenLevels(levels, options.Level);

  this->Names.clear();
  for (const double member : first.Members) {
    this->Names.push_back(Text(member));
    for (const double time : first.Times)
      for (const std::string& name : this->Chosen)
        for (int64_t k = lowest; k < lowest + levelCount; k++) {
          const double level = *std::next(coverage[name].Levels.begin(), k);
          const auto found = offsets.find({name, member, time, level});
          if (found == offsets.end() || found->second < 0)
            throw Error(Remedy("Select the same times and levels for every member, once each, with "
                               "grib_copy."),
                        "member ", member, " has ",
                        found == offsets.end() ? "no message" : "several messages", " for '", name,
                        "' at level ", level, " and time ", time, " (hours since 1900).");
          this->Offsets.push_back(found->second);
        }
  }
  this->Times.assign(first.Times.begin(), first.Times.end());
  this->TimeUnits = "hours since 1900-01-01 00:00:00.0";
  levels.resize(levelCount);
  this->FindGrid(messages.At(this->Offsets.front()), levels);
}

void GribFile::FindGrid(const Message& message, const std::vector<double>& levels) {
  const std::string type = message.Word("gridType");
  const double columns = message.Number("Ni", message.Number("Nx")),
               rows = message.Number("Nj", message.Number("Ny"));
  if (columns < 1 || rows < 1 || columns * rows != message.Number("numberOfDataPoints") ||
      message.Number("alternativeRowScanning") != 0)
    throw Error(Remedy("Regrid the file, for example with cdo setgridtype,regular."), "its grid (",
                type, ") is not regular.");
  this->BytesEach = 4 * columns * rows * static_cast<double>(levels.size() * this->Chosen.size());
  RequireMemory(2 * this->BytesEach, "its header claims, for one member,",
                "Check the header, or choose fewer Variables or one Level.");
  const auto nx = static_cast<int64_t>(columns), ny = static_cast<int64_t>(rows);
  const bool byColumn = message.Number("jPointsAreConsecutive") != 0;
  this->Strides = {byColumn ? ny : 1, byColumn ? 1 : nx, 0};

  double first = message.Number("longitudeOfFirstGridPointInDegrees"),
         last = message.Number("longitudeOfLastGridPointInDegrees");
  const bool westward = message.Number("iScansNegatively") != 0;
  if (double& west = westward ? last : first; nx > 1 && west >= (westward ? first : last))
    west -= 360;
  Axes axes{Spaced(first, last, nx),
            Spaced(message.Number("latitudeOfFirstGridPointInDegrees"),
                   message.Number("latitudeOfLastGridPointInDegrees"), ny),
            levels};
  if (type == "regular_ll") {
    this->Grid = Lattice(axes, true);
    return;
  }
  if (byColumn)
    throw Error(Remedy("Regrid the file to regular_ll."), "its grid (", type,
                ") is stored column by column.");
  const std::vector<double> latitudes = message.Numbers("latitudes", nx * ny);
  for (int64_t row = 0; row < ny; row++)
    axes[1][row] = latitudes[row * nx];
  this->Grid = type == "regular_gg"
                   ? Lattice(axes, true)
                   : Lattice(axes, true, message.Numbers("longitudes", nx * ny), latitudes);
}

DataSets GribFile::Read(int64_t first, int64_t count, size_t step) {
  Messages messages(this->Path);
  const Index3& size = this->Grid.Size;
  DataSets members;
  for (int64_t member = first; member < first + count; member++) {
    const auto grid = this->Grid.NewGrid();
    const int64_t* offset =
        &this->Offsets[(member * this->Times.size() + step) * this->Chosen.size() * size[2]];
    for (const std::string& name : this->Chosen) {
      const auto array = ZeroArray(VTK_FLOAT, grid->GetNumberOfPoints());
      array->SetName(name.c_str());
      for (int64_t level = 0; level < size[2]; level++)
        this->Grid.Copy(messages.At(*offset++).Values(size[0] * size[1]).data(), this->Strides,
                        array, level);
      grid->GetPointData()->AddArray(array);
    }
    grid->GetPointData()->SetActiveScalars(this->Chosen.front().c_str());
    members.push_back(grid);
  }
  return members;
}

} // namespace

std::unique_ptr<MemberFile> OpenGrib(const std::string& path, const ReadOptions& options) {
  return std::make_unique<GribFile>(path, options);
}

std::vector<std::string> GribVariables(const std::string& path) {
  Messages messages(path);
  return VariablesOf(Index(messages));
}

} // namespace inclusion
