#include "VtkIndex.h"

#include "Format.h"
#include "XmlTree.h"

#include <vtk_nlohmannjson.h>
#include VTK_NLOHMANN_JSON(json.hpp)

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

namespace inclusion::reading {
namespace {

struct TimedFile {
  double Time;
  std::string Key, Name, File; // those of one key are one block
};

std::vector<TimedFile> FilesOfCollection(const XmlElement& collection) {
  std::vector<TimedFile> files;
  for (const XmlElement& item : collection.Children) {
    std::string time = item["timestep"];
    time.erase(std::remove(time.begin(), time.end(), ' '), time.end());
    if (item.Name != "DataSet")
      continue;
    files.push_back({time.empty() ? 0 : NumberIn(time),
                     Text(item["group"], '\0', item["part"], '\0', item["name"]),
                     item["name"].empty() ? item["group"] : item["name"], item["file"]});
  }
  return files;
}

std::vector<TimedFile> FilesOfSeries(const std::string& path) {
  std::ifstream text(path);
  const auto series = nlohmann::json::parse(text, nullptr, false, true);
  if (!series.is_object() || !series.contains("files"))
    throw Damaged("it is no JSON list of files");
  std::vector<TimedFile> files;
  for (const auto& item : series["files"])
    files.push_back({item.value("time", static_cast<double>(files.size())),
                     {},
                     {},
                     item.at("name").get<std::string>()});
  return files;
}

// Several files of one key and time are blocks if all times have as many. Else the run was
// restarted, and the later file holds.
void AddTimedFiles(const std::vector<TimedFile>& files, VtkIndex& index) {
  std::map<double, std::map<std::string, std::vector<const TimedFile*>>> steps;
  std::vector<const TimedFile*> keys;
  for (const TimedFile& file : files) {
    if (!std::isfinite(file.Time))
      throw Damaged("the time of '", file.File, "' is no number");
    auto& alike = steps[file.Time][file.Key];
    if (std::none_of(alike.begin(), alike.end(), [&](auto* one) { return one->File == file.File; }))
      alike.push_back(&file);
    if (std::none_of(keys.begin(), keys.end(), [&](auto* one) { return one->Key == file.Key; }))
      keys.push_back(&file);
  }
  for (const auto& step : steps)
    index.Times.push_back(step.first);
  for (const TimedFile* key : keys) {
    size_t count = files.size(), step = 0;
    for (auto& [time, own] : steps)
      count = own[key->Key].empty() ? count : std::min(count, own[key->Key].size());
    for (auto& [time, own] : steps) {
      const auto& alike = own[key->Key];
      if (alike.size() > count)
        index.Caveat = "Where a time is listed twice, as after a restart, the later file is read.";
      for (size_t k = 0; !alike.empty() && k < count; k++)
        index.Entries.push_back(
            {alike[alike.size() - count + k]->File, index.Tops.size() + k, {}, step});
      step++;
    }
    index.Tops.insert(index.Tops.end(), count, key->Name);
  }
}

bool HoldsPieces(const XmlElement& element) {
  return element.Name == "Piece" || element.Name == "Partitions";
}

void AddTree(const XmlElement& element, const VtkIndex::Entry& place, VtkIndex& index) {
  if (!element["file"].empty()) {
    index.Entries.push_back(place);
    index.Entries.back().File = element["file"];
  }
  for (size_t k = 0; k < element.Children.size(); k++) {
    const XmlElement& child = element.Children[k];
    VtkIndex::Entry inner = place;
    if (!HoldsPieces(element))
      inner.Block += Text(place.Block.empty() ? "" : "/",
                          child["name"].empty() ? Text("Block ", k) : child["name"]);
    AddTree(child, inner, index);
  }
}

void AddTopBlocks(const XmlElement& tree, VtkIndex& index) {
  for (const XmlElement& top : tree.Children) {
    const size_t before = index.Entries.size();
    AddTree(top, {{}, index.Tops.size()}, index);
    if (index.Entries.size() > before || top.Name == "DataSet")
      index.Tops.push_back(top["name"]);
  }
}

// The pieces of one grid, on whatever level.
void AddPiecesOf(const XmlElement& element, int level, VtkIndex& index) {
  const double given = NumberIn(element["level"]);
  level = given >= 0 && given < 1000 ? static_cast<int>(given) : level;
  if (const std::string file = element["Source"] + element["file"]; !file.empty())
    index.Entries.push_back({file, 0, {}, 0, level});
  for (const XmlElement& child : element.Children)
    AddPiecesOf(child, level, index);
  index.Tops = {""};
}

void AddXml(const XmlElement& root, VtkIndex& index) {
  const std::string type = root["type"];
  const auto isBody = [&](const XmlElement& child) { return child.Name == type; };
  const auto body = std::find_if(root.Children.begin(), root.Children.end(), isBody);
  if (root.Name != "VTKFile" || body == root.Children.end())
    throw Damaged("it is no list of VTK files");
  if (type == "Collection")
    AddTimedFiles(FilesOfCollection(*body), index);
  else if (type == "vtkMultiBlockDataSet" || type == "vtkPartitionedDataSetCollection")
    AddTopBlocks(*body, index);
  else
    AddPiecesOf(*body, 0, index);
  for (VtkIndex::Entry& entry : index.Entries)
    entry.Level = type == "vtkNonOverlappingAMR" ? 0 : entry.Level;
}

} // namespace

VtkIndex::VtkIndex(const std::string& path) {
  if (EndingOf(path) == ".series")
    AddTimedFiles(FilesOfSeries(path), *this);
  else
    AddXml(ReadXmlTree(path), *this);
  if (this->Entries.empty())
    throw Error(Remedy("Write the run again, or leave it out."), "it names no files.");
  for (Entry& entry : this->Entries) {
    std::replace(entry.File.begin(), entry.File.end(), '\\', '/');
    entry.File = std::filesystem::path(path).parent_path() / entry.File;
  }
  std::set<std::string> taken;
  for (size_t k = 0; k < this->Tops.size() && this->Tops.size() > 1; k++)
    for (std::string& name = this->Tops[k]; name.empty() || !taken.insert(name).second;)
      name = Text(name.empty() ? "Block" : name, " ", k);
}

} // namespace inclusion::reading
