#include "Boxplot.h"

#include "Blocks.h"
#include "Finish.h"
#include "Palette.h"
#include "Parallel.h"

#include <vtkDataSetAttributes.h>
#include <vtkMultiBlockDataSet.h>

#include <algorithm>
#include <set>

namespace inclusion {
namespace {

constexpr int64_t MedianSize = 0;

double ContourLevel(Core& core, const idepth_mask& mask) {
  double level = 0;
  core.Check(idepth_contour_level(&mask, &level));
  return level;
}

// The types of streamed members are not known in advance.
idepth_mask EnvelopeMask(const Core& core, const Ranking& ranking) {
  const size_t members = core.Input.Names().size();
  const auto isWide = [](const idepth_array& array) {
    return array.values && array.type != IDEPTH_FLOAT32 &&
           (array.type < IDEPTH_INT8 || array.type > IDEPTH_UINT16);
  };
  bool wide = core.Input.IsStreamed();
  for (const idepth_piece& piece : core.Input.InMemory().Pieces())
    wide = wide || std::any_of(piece.members, piece.members + members, isWide);
  idepth_mask mask = ranking.Mask(core);
  mask.plain_levels = !core.Input.Ranks().Any(wide);
  return mask;
}

const Contourer& ContourerFor(const Core& core, std::optional<Contourer>& kept) {
  const Snapshot& input = core.Input.InMemory();
  if (!kept || kept->Shared != input.SharedGrid() || kept->OnCells != input.List().OnCells)
    core.Input.Ranks().Together(
        [&] { kept.emplace(input.SharedGrid(), input.List().OnCells, core.Unreported()); });
  return *kept;
}

// Drops the entries that are not wanted, and returns the wanted keys that have none, ascending.
template <typename Value>
std::vector<int64_t> KeepOnly(const std::vector<int64_t>& keys, std::map<int64_t, Value>& entries) {
  std::set<int64_t> missing(keys.begin(), keys.end());
  for (auto entry = entries.begin(); entry != entries.end();)
    entry = missing.erase(entry->first) ? std::next(entry) : entries.erase(entry);
  return {missing.begin(), missing.end()};
}

} // namespace

Boxplot::Boxplot(Core& core, Ranking& ranking, const BoxplotSettings& settings,
                 BoxplotMemory& memory)
    : Library(core), Ranks(ranking), Chosen(settings), Shown(memory.Shown),
      Contours(ContourerFor(core, memory.Contours)), Shared(*this->Contours.Shared),
      Draws(!core.Input.InMemory().List().SplitByMember || core.Input.Ranks().Rank() == 0),
      Mask(EnvelopeMask(core, ranking)),
      Queue(core, this->Contours, settings, ContourLevel(core, this->Mask), this->Draws) {}

void Boxplot::Build(vtkMultiBlockDataSet* surfaces, vtkMultiBlockDataSet* fields) {
  if (this->Shared.Dimension == 0)
    throw Error("The members are points without cells, which cannot be contoured. Mesh them first "
                "(Delaunay), or use Inclusion Depth for the ranks alone.");
  this->ForgetOutdated();
  this->MakeMeans();
  this->MakePenalty();
  const int clusters = this->Library.Chosen.Clusters;
  if (clusters == 1)
    this->BuildCluster(NoCluster, surfaces);
  for (int cluster = 0; clusters > 1 && cluster < clusters; cluster++) {
    vtkNew<vtkMultiBlockDataSet> blocks;
    this->BuildCluster(cluster, blocks);
    AddBlock(surfaces, Text("Cluster", cluster), blocks);
  }
  if (this->Chosen.PenaltyMember >= 0)
    this->Fields.emplace_back("Penalty", this->Shown.Penalty);
  this->FillFields(fields);
}

void Boxplot::ForgetOutdated() {
  const Ensemble& input = this->Library.Input;
  const vtkMTimeType stamp = input.IsStreamed() ? 0 : input.InMemory().Stamp();
  if (input.Ranks().Any(stamp != this->Shown.InputStamp))
    this->Shown = {};
  const std::tuple style(this->Mask.threshold, this->Chosen.Smoothing,
                         this->Chosen.LargestPartOnly);
  if (style != this->Shown.Style)
    this->Shown.Clusters.clear();
  this->Shown.InputStamp = stamp;
  this->Shown.Style = style;
}

Field Boxplot::NewField() const {
  return {this->Shared, this->Contours.OnCells, this->Library.Input.Ranks()};
}

void Boxplot::MakeMeans() {
  Core& core = this->Library;
  const idepth_ensemble ensemble = core.Input.Describe();
  for (auto cluster = static_cast<int>(this->Shown.Means.size()); cluster < core.Chosen.Clusters;
       cluster++) {
    const Field mean = this->NewField();
    core.Check(idepth_mean_field(&ensemble, &this->Mask, this->Ranks.Cluster.data(), cluster,
                                 core.Execution(0.4, 0.5), mean.Pointers()));
    mean.RecordRanges();
    this->Shown.Means.push_back(mean);
  }
}

void Boxplot::MakePenalty() {
  Core& core = this->Library;
  const idepth_ensemble ensemble = core.Input.Describe();
  const int member = this->Chosen.PenaltyMember;
  if (member < 0 || member == this->Shown.PenaltyMember)
    return;
  if (member >= ensemble.member_count)
    throw Error("PenaltyMember is ", member, ". Set it between 0 and ", ensemble.member_count - 1,
                ", or to -1 for no penalty map.");
  if (this->Ranks.Method > IDEPTH_EID)
    throw Error(MethodName(this->Ranks.Method),
                " has no penalty map. Use PID, PID-mean or eID, or set PenaltyMember to -1.");
  const Field penalty = this->NewField();
  const idepth_depths depths = this->Ranks.Depths();
  core.Check(idepth_penalty_field(&ensemble, &this->Mask,
                                  static_cast<idepth_method>(this->Ranks.Method), &depths, member,
                                  core.Execution(0.5, 0.5), penalty.Pointers()));
  penalty.RecordRanges();
  this->Shown.Penalty = penalty;
  this->Shown.PenaltyMember = member;
}

void Boxplot::BuildCluster(int cluster, vtkMultiBlockDataSet* surfaces) {
  const Ranking& ranks = this->Ranks;
  std::vector<int64_t> typical, outliers;
  for (int64_t i = 0; i < static_cast<int64_t>(ranks.Rank.size()); i++)
    if (ranks.Cluster[i] == std::max(0, cluster))
      (ranks.Outlier[i] ? outliers : typical).push_back(i);
  if (typical.empty())
    throw Error("The outlier rule makes outliers of all ", outliers.size(), " members",
                cluster == NoCluster ? "" : Text(" of cluster ", cluster),
                ", which leaves no median. Lower OutlierCount or OutlierDepth.");
  std::sort(typical.begin(), typical.end(),
            [&](int64_t a, int64_t b) { return ranks.Rank[a] < ranks.Rank[b]; });
  const std::vector<double> percents = SortedBands(this->Chosen.Bands);
  std::vector<int64_t> sizes{MedianSize};
  for (const double percent : percents)
    sizes.push_back(idepth_band_size(percent, static_cast<int64_t>(typical.size())));
  BoxplotMemory::Cluster& shown = this->Shown.Clusters[cluster];
  this->MakeMissing(shown, typical, sizes, outliers);

  const std::string prefix = cluster == NoCluster ? "" : Text("Cluster", cluster, "_");
  const auto painted = [&](const Surface& surface, double part) {
    return Painted(surface, part, cluster, this->Shared.Dimension < 3);
  };
  const auto show = [&](const std::string& name, const Field& mask, const Surface& surface,
                        double part) {
    AddBlock(surfaces, name, painted(surface, part));
    this->Fields.emplace_back(prefix + name, mask);
  };
  this->Fields.emplace_back(prefix + "Mean", this->Shown.Means[std::max(0, cluster)]);
  const Envelope& median = shown.Envelopes[MedianSize];
  show("Median", median.Union, median.Outer, MedianPart);
  for (size_t b = 0; b < percents.size(); b++) {
    const Envelope& band = shown.Envelopes[sizes[b + 1]];
    show(Text("Union", percents[b]), band.Union, band.Outer, percents[b]);
    show(Text("Intersection", percents[b]), band.Intersection, band.Inner, percents[b]);
  }
  for (size_t b = 0; this->Shared.Dimension == 2 && b < percents.size(); b++)
    AddBlock(surfaces, Text("Band", percents[b]),
             painted(shown.Envelopes[sizes[b + 1]].Filled, percents[b]));
  vtkNew<vtkMultiBlockDataSet> outlines;
  for (const int64_t member : outliers)
    AddBlock(outlines, this->Library.Input.Names()[member],
             painted(shown.Outliers[member], OutlierPart));
  AddBlock(surfaces, "Outliers", outlines);
}

void Boxplot::MakeMissing(BoxplotMemory::Cluster& shown, const std::vector<int64_t>& typical,
                          const std::vector<int64_t>& sizes, const std::vector<int64_t>& outliers) {
  const double share = 0.5 / this->Library.Chosen.Clusters;
  const std::vector<int64_t> newOutliers = KeepOnly(outliers, shown.Outliers);
  Envelopes made = this->MakeLevels(typical, KeepOnly(sizes, shown.Envelopes), 0.6 * share);
  for (auto& [size, envelope] : made) {
    const auto outer = std::move(envelope.OuterLevels), inner = std::move(envelope.InnerLevels);
    this->Queue.Add(envelope.Outer, {outer});
    if (size == MedianSize)
      continue;
    this->Queue.Add(envelope.Inner, {inner});
    if (this->Shared.Dimension == 2)
      this->Queue.Add(envelope.Filled, {outer, inner});
  }
  for (const int64_t member : newOutliers) {
    Envelopes own = this->MakeLevels({member}, {MedianSize},
                                     0.4 * share / static_cast<double>(newOutliers.size()));
    this->Queue.Add(shown.Outliers[member], {own[MedianSize].OuterLevels});
  }
  this->Queue.Run();
  std::vector<Field*> fields;
  for (auto& [size, envelope] : made)
    fields.insert(fields.end(), {&envelope.Union, &envelope.Intersection});
  ForEachInParallel(static_cast<int64_t>(fields.size()), this->Library.Threads(),
                    [&](int64_t k) { this->TurnIntoMask(*fields[k]); });
  shown.Envelopes.merge(made);
}

// Envelopes of these ascending sizes, with levels in their fields and no surfaces yet.
Boxplot::Envelopes Boxplot::MakeLevels(const std::vector<int64_t>& members,
                                       const std::vector<int64_t>& sizes, double progress) {
  Core& core = this->Library;
  Envelopes made;
  if (sizes.empty())
    return made;
  std::vector<idepth_band> requests;
  std::vector<Field> gapFields;
  std::vector<idepth_gaps> gaps;
  gapFields.reserve(sizes.size());
  for (const int64_t size : sizes) {
    Envelope& envelope = made[size];
    envelope.Union = this->NewField();
    if (size != MedianSize)
      envelope.Intersection = this->NewField();
    requests.push_back({std::max<int64_t>(1, size), envelope.Union.Pointers(),
                        size != MedianSize ? envelope.Intersection.Pointers() : nullptr});
    gaps.push_back({gapFields.emplace_back(this->NewField()).Pointers()});
  }
  std::vector<idepth_span> spans(this->Shared.Pieces.size());
  const idepth_ensemble ensemble = core.Input.Describe();
  core.Check(idepth_envelopes_and_gaps(&ensemble, &this->Mask, members.data(), requests.data(),
                                       static_cast<int32_t>(requests.size()),
                                       core.Execution(this->Progress, this->Progress + progress),
                                       spans.data(), gaps.data()));
  this->Progress += progress;
  for (size_t b = 0; b < sizes.size(); b++) {
    Envelope& envelope = made[sizes[b]];
    envelope.Union.Spans = envelope.Intersection.Spans = spans;
    const auto found = gaps[b].found ? std::optional(gapFields[b]) : std::nullopt;
    // A union has a value where any of its members has, and an intersection where all have.
    envelope.OuterLevels = std::make_shared<Levels>(
        Levels{envelope.Union, this->Contours.OnCells, found, gaps[b].all});
    envelope.InnerLevels =
        std::make_shared<Levels>(Levels{envelope.Intersection, this->Contours.OnCells, found, 1});
  }
  return made;
}

// In place, so after the levels have been contoured.
void Boxplot::TurnIntoMask(Field& levels) const {
  if (!this->Draws)
    return;
  float ofZero = 0;
  idepth_levels_to_mask(&this->Mask, &ofZero, 1);
  for (size_t p = 0; p < levels.Values.size(); p++) {
    idepth_span& span = levels.Spans[p];
    if (ofZero != 0)
      span = {0, levels.Arrays[p]->GetNumberOfValues()};
    idepth_levels_to_mask(&this->Mask, levels.Values[p] + span.begin, span.end - span.begin);
    levels.Arrays[p]->Modified();
  }
  levels.RecordRanges();
}

void Boxplot::FillFields(vtkMultiBlockDataSet* fields) const {
  DataSets pieces;
  for (size_t p = 0; this->Draws && p < this->Shared.Pieces.size(); p++) {
    pieces.push_back(GeometryOf(this->Shared.Pieces[p]));
    vtkDataSetAttributes* arrays = AttributesOf(pieces.back(), this->Contours.OnCells);
    for (const auto& [name, field] : this->Fields)
      arrays->AddArray(Renamed(field.Arrays[p], name));
    arrays->SetActiveScalars(this->Fields.front().first.c_str());
  }
  AddPieces(fields, "Grid", pieces, !this->Library.Input.Ranks().Any(pieces.size() > 1));
}

} // namespace inclusion
