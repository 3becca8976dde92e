#include "SlicerSegments.h"

#include <vtkPointData.h>

#include <algorithm>

namespace inclusion::reading {

void DescribeSegments(const std::map<std::string, std::string>& notes, VolumeLayout& layout) {
  const auto note = [&](const std::string& key, const std::string& otherwise = {}) {
    const auto found = notes.find(key);
    return found == notes.end() ? otherwise : Trimmed(found->second);
  };
  const auto hasNotes = [&](const std::string& prefix) {
    const auto next = notes.lower_bound(prefix);
    return next != notes.end() && next->first.rfind(prefix, 0) == 0;
  };
  if (!hasNotes("Segmentation_") && !notes.count("Segment0_ID") &&
      !notes.count("Segment0_LabelValue"))
    return;
  if (note("Segmentation_SourceRepresentation", note("Segmentation_MasterRepresentation")) ==
      "Fractional labelmap")
    return; // its values are shares, and no labels
  VoxelAxis* layers = nullptr;
  for (VoxelAxis& axis : layout.Axes)
    if (axis.Along < 0 && axis.Size > 1 && std::exchange(layers, &axis))
      throw Error(Remedy("Save each segmentation of the sequence as a file of its own."),
                  "it has further axes beside its layers.");
  const int64_t layerCount = layers ? layers->Size : 1;
  RequireMemberCount(static_cast<double>(layerCount));
  std::vector<std::string> names(layerCount);
  for (int k = 0; hasNotes(Text("Segment", k, "_")); k++) {
    const std::string key = Text("Segment", k, "_");
    // Before Slicer 4.11, each segment had a layer to itself.
    const double layer = NumberIn(note(key + "Layer", Text(layers ? k : 0))),
                 label = NumberIn(note(key + "LabelValue", "1"));
    if (!(layer >= 0 && layer < static_cast<double>(layerCount) && std::abs(label) < 2e9))
      throw Damaged("its segment ", k, " has no valid layer or label");
    const Segment& segment = layout.Facts.Segments.emplace_back(
        Segment{note(key + "Name", note(key + "ID", Text("Segment_", k + 1))),
                static_cast<int64_t>(layer), static_cast<int64_t>(label)});
    names[segment.Layer] += (names[segment.Layer].empty() ? "" : "+") + segment.Name;
  }
  for (auto name = names.begin(); name != names.end() && names.size() < 10000; name++)
    if (name->empty() || std::find(names.begin(), name, *name) != name)
      *name += Text(name->empty() ? "" : " ", "layer ", name - names.begin());
  if (layers)
    *layers = {layerCount, -1, "layer", Role::Channel, names};
  layout.Facts.IsSegmentation = true;
}

void MarkIfBlank(Record& record, Loader& loader) {
  VolumeFacts& facts = record.Volume.front();
  if (facts.IsSegmentation && facts.Grid.Size == Index3{1, 1, 1} && record.Coordinates.empty())
    facts.IsBlank =
        loader.Load({record.Address})[0].Pieces[0]->GetPointData()->GetScalars()->GetTuple1(0) == 0;
}

} // namespace inclusion::reading
