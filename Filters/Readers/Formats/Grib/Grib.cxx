// GRIB 1 and 2 through ecCodes. A file is a heap of fields, each one level of one variable of one
// member at one time, and each a record.
#include "GribGrids.h"
#include "Packing.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace inclusion::reading {
namespace {

using grib::Message;
using grib::Messages;

struct GribAddress {
  int64_t Offset;
  size_t Field, Fingerprint;
  std::array<bool, 2> Flipped;
};

// As in ECMWF's NetCDF files.
constexpr const char* GribTimeUnits = "hours since 1900-01-01 00:00:00.0";

double HoursOf(const Message& message, const char* dateKey, const char* timeKey) {
  const double date = std::clamp(message.Number(dateKey), 0.0, 1e8), time = message.Number(timeKey);
  const long days = codes_date_to_julian(static_cast<long>(date)) - codes_date_to_julian(19000101);
  return 24 * static_cast<double>(days) + std::floor(time / 100) + std::fmod(time, 100) / 60;
}

// What the key `level`, a whole number, leaves out.
std::string LayerOf(const Message& message) {
  const auto surface = [&](const std::string& which) {
    const double factor = message.Number(("scaleFactorOf" + which + "FixedSurface").c_str());
    return std::abs(factor) > 100
               ? 0
               : message.Number(("scaledValueOf" + which + "FixedSurface").c_str()) /
                     std::pow(10, factor);
  };
  if (message.Number("edition") == 1) {
    const double top = message.Number("topLevel"), bottom = message.Number("bottomLevel");
    return top == bottom ? "" : Text(top, "-", bottom);
  }
  const double first = surface("First");
  return message.Number("typeOfSecondFixedSurface", 255) != 255
             ? Text(first, "-", surface("Second"))
         : first == std::floor(first) ? ""
                                      : Text(first);
}

std::string StatisticOf(const Message& message) {
  const std::string type = message.Word("dataType");
  const double derived = message.Number("derivedForecast", -1);
  return derived == 0 || type == "em"                   ? "the ensemble's mean"
         : derived == 2 || derived == 4 || type == "es" ? "the ensemble's spread"
         : derived > 0                                  ? "a statistic of the ensemble"
                                                        : "";
}

class GribIndex {
public:
  void Add(const Message& message, GribAddress address, const std::vector<std::string>& keys);

  Contents Found;

private:
  void AddGrid(const Message& message, const GribAddress& address, Record& record);

  std::map<std::tuple<std::string, double, std::string, std::string>, int> Known;
  std::map<std::string, Record> Grids; // what the records on each grid have in common
  // Looking up a name and its units takes twice as long as all else.
  std::map<size_t, std::pair<std::string, std::string>> Products;
};

// A grid that cannot be read is an error only if its variable is chosen.
void GribIndex::AddGrid(const Message& message, const GribAddress& address, Record& record) {
  const auto [entry, fresh] = this->Grids.try_emplace(message.Word("md5GridSection"));
  Record& shared = entry->second;
  try {
    if (fresh) {
      MapGrid& grid = this->Found.Grids.emplace_back(grib::GridOf(message));
      if (grid.Fingerprint != 0 && grid.Lack.empty())
        grid.Address = Packed(address);
      shared.Grid = static_cast<int>(this->Found.Grids.size()) - 1;
      shared.Bytes = static_cast<double>(4 * grid.Size[0] * grid.Size[1]);
    }
  } catch (const Error& error) {
    shared.Refusal = error.Cause;
    shared.Remedy = error.Advice.Sentence;
  }
  record = shared;
}

void GribIndex::Add(const Message& message, GribAddress address,
                    const std::vector<std::string>& keys) {
  Record& record = this->Found.Records.emplace_back();
  this->AddGrid(message, address, record);
  if (record.Grid >= 0)
    address.Flipped = this->Found.Grids[record.Grid].Flipped;
  record.Address = Packed(address);
  const auto [product, unseen] =
      this->Products.try_emplace(std::hash<std::string>()(message.Product()));
  if (unseen)
    product->second = {message.Word("shortName"), message.Word("units")};
  std::tie(record.Variable, record.Units) = product->second;
  if (record.Variable.empty())
    record.Variable = "unknown";
  record.Statistic = StatisticOf(message);

  const auto add = [&](const std::string& name, Role role, double value, const std::string& label,
                       const std::string& units) {
    const auto [entry, fresh] =
        this->Known.try_emplace({name, label.empty() ? value : 0, label, units});
    if (fresh)
      entry->second = this->Found.Add(
          {name, role, {value}, std::vector<std::string>(!label.empty(), label), units});
    record.Coordinates.push_back(entry->second);
  };
  const auto addWord = [&](const std::string& name, Role role, const std::string& word) {
    if (!word.empty())
      add(name, role, NumberIn(word), word, "");
  };
  const std::string kind = message.Word("typeOfLevel");
  const double start = HoursOf(message, "dataDate", "dataTime"),
               sign = message.Number("typeOfEnsembleForecast");
  // A control run may have no number.
  add("number", Role::Member, message.Number("perturbationNumber", message.Number("number")), "",
      "");
  add("time", Role::Time, HoursOf(message, "validityDate", "validityTime"), "", GribTimeUnits);
  add("level", Role::Level, message.Number("level"), "", kind == "isobaricInhPa" ? "hPa" : "");
  add("start", Role::MemberPart, start, "", GribTimeUnits);
  addWord("sign", Role::MemberPart, sign == 2 ? "negative" : sign == 3 ? "positive" : "");
  addWord("typeOfLevel", Role::Kind, kind);
  addWord("layer", Role::Variant, LayerOf(message));
  if (const std::string span = message.Word("stepType"); span != "instant")
    addWord("span", Role::Variant,
            Text(span, message.Number("endStep") - message.Number("startStep")));
  if (record.Variable == "unknown")
    addWord("parameter", Role::Kind,
            Text(message.Number("discipline", message.Number("table2Version")), ".",
                 message.Number("parameterCategory"), ".",
                 message.Number("parameterNumber", message.Number("indicatorOfParameter"))));
  addWord("centre", Role::MemberPart, message.Word("centre"));
  for (const char* key : {"expver", "dataType"})
    addWord(key, Role::Other, message.Word(key));
  for (const std::string& key : keys) {
    const auto isKey = [&](int k) { return this->Found.Coordinates[k].Name == key; };
    if (const std::string word = message.Word(key.c_str());
        !word.empty() && std::none_of(record.Coordinates.begin(), record.Coordinates.end(), isKey))
      add(key, Role::Other, message.Number(key.c_str(), NAN), word, "");
  }
}

class GribLoader : public Loader {
public:
  explicit GribLoader(const std::string& path) : File(path) {}

  Blocks Load(const LoadRequest& request) override {
    const auto address = Unpacked<GribAddress>(request.Address);
    const Message message = this->File.At(address.Offset, address.Field, address.Fingerprint);
    return WholeGrid(request.OfChart ? NewValues(grib::ChartOf(message))
                                     : this->ReadValues(message, address.Flipped));
  }

  vtkSmartPointer<vtkDataSet> ReadValues(const Message& message, std::array<bool, 2> flipped) {
    const grib::Scanning scanning(message);
    const auto [nx, ny] = scanning.Size;
    const bool byColumn = scanning.ByColumn && !scanning.IsList;
    constexpr double missing = 1e300; // the default, 9999, can be a real value
    message.Decode(missing, nx * ny, this->Values);
    const int64_t line = scanning.Size[byColumn];
    for (int64_t at = line; scanning.Alternates && at < nx * ny; at += 2 * line)
      std::reverse(this->Values.begin() + at, this->Values.begin() + at + line);
    idepth_block block{sizeof block,
                       this->Values.data(),
                       IDEPTH_FLOAT64,
                       {nx, ny, 1},
                       {byColumn ? ny : 1, byColumn ? 1 : nx}};
    block.missing = &missing;
    block.missing_count =
        message.Number("bitmapPresent", 1) != 0 || message.Word("packingType") != "grid_simple";
    const auto array = NewArray(VTK_FLOAT, nx * ny);
    UnpackLevel(block, sizeof(double), flipped, array, 0);
    return NewValues(array);
  }

private:
  Messages File;
  std::vector<double> Values;
};

} // namespace

Contents ListGrib(const ListRequest& request) {
  Messages messages(request.Path);
  GribIndex index;
  int64_t end = 0;
  while (const Message message = messages.Next()) {
    const auto offset = messages.Start;
    messages.RequireNoMessageBetween(end, offset);
    end = messages.Position();
    const std::vector<Message> fields = message.SplitFields();
    for (size_t k = 0; k < std::max<size_t>(1, fields.size()); k++)
      index.Add(fields.empty() ? message : fields[k], {offset, k, message.Fingerprint()},
                request.Keys);
    request.Pulse();
  }
  messages.RequireNoMessageBetween(end, messages.Position());
  if (index.Found.Records.empty())
    throw Damaged("it holds no GRIB message");
  return std::move(index.Found);
}

std::unique_ptr<Loader> OpenGrib(const std::string& path) {
  return std::make_unique<GribLoader>(path);
}

} // namespace inclusion::reading
