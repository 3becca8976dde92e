#include "Boxplot.h"

#include "Finish.h"
#include "Outputs.h"
#include "Palette.h"
#include "Ranges.h"

#include <vtkDataSetAttributes.h>
#include <vtkMultiBlockDataSet.h>

namespace inclusion {
namespace {

double ContourLevel(Core& core, const idepth_mask& mask) {
  double level = 0;
  core.Check(idepth_contour_level(&mask, &level));
  return level;
}

std::string Prefix(int cluster) {
  return cluster == NoCluster ? "" : Text("Cluster", cluster, "_");
}

// A rank that ran out of memory alone would leave the others waiting.
Field NewField(const Core& core, const Grid& grid, bool onCells) {
  Field field;
  core.Input.Ranks().Together([&] { field = Field(grid, onCells); });
  return field;
}

// The core wants a pointer even from a rank without pieces.
float* const* Pointers(const Field& field) {
  static float* const none = nullptr;
  return field.Values.empty() ? &none : field.Values.data();
}

} // namespace

Boxplot::Boxplot(Core& core, Ranking& ranking, const BoxplotSettings& settings,
                 LastingFields& lasting)
    : Library(core), Ranks(ranking), Chosen(settings), Lasting(lasting),
      Shared(core.Input.InMemory().SharedGrid()), OnCells(core.Input.InMemory().List().OnCells),
      Draws(!core.Input.InMemory().List().SplitByMember || core.Input.Ranks().Rank() == 0),
      Mask(ranking.Mask(core)),
      Contours(*this->Shared, this->OnCells, ContourLevel(core, this->Mask)) {}

void Boxplot::Build(vtkMultiBlockDataSet* surfaces, vtkMultiBlockDataSet* fields) {
  if (this->Shared->Dimension == 0)
    throw Error("The members are points without cells, which cannot be contoured. Mesh them first "
                "(Delaunay), or use Inclusion Depth for the ranks alone.");
  this->UpdateLastingFields();
  const int clusters = this->Library.Chosen.Clusters;
  if (clusters == 1)
    this->BuildCluster(NoCluster, surfaces);
  for (int cluster = 0; clusters > 1 && cluster < clusters; cluster++) {
    vtkNew<vtkMultiBlockDataSet> blocks;
    this->BuildCluster(cluster, blocks);
    AddBlock(surfaces, Text("Cluster", cluster), blocks);
  }
  if (this->Chosen.PenaltyMember >= 0)
    this->Fields.emplace_back("Penalty", this->Lasting.Penalty);

  std::vector<vtkSmartPointer<vtkDataSet>> pieces;
  for (size_t p = 0; this->Draws && p < this->Shared->Pieces.size(); p++) {
    const auto piece = GeometryOf(this->Shared->Pieces[p]);
    for (const auto& [name, field] : this->Fields) {
      if (!field.Arrays[p]->GetName()) { // lasting fields have been out before
        field.Arrays[p]->SetName(name.c_str());
        RecordRange(field.Arrays[p], field.Spans[p]);
      }
      AttributesOf(piece, this->OnCells)->AddArray(field.Arrays[p]);
    }
    AttributesOf(piece, this->OnCells)->SetActiveScalars(this->Fields.front().first.c_str());
    pieces.push_back(piece);
  }
  AddPieces(fields, "Grid", pieces, !this->Library.Input.Ranks().Any(pieces.size() > 1));
}

void Boxplot::UpdateLastingFields() {
  Core& core = this->Library;
  LastingFields& lasting = this->Lasting;
  const vtkMTimeType stamp = core.Input.IsStreamed() ? 0 : core.Input.InMemory().Stamp();
  if (core.Input.Ranks().Any(stamp != lasting.InputStamp))
    lasting = {{}, {}, -1, stamp};
  const idepth_ensemble ensemble = core.Input.Describe();
  for (auto cluster = static_cast<int>(lasting.Means.size()); cluster < core.Chosen.Clusters;
       cluster++) {
    const Field mean = NewField(core, *this->Shared, this->OnCells);
    core.Check(idepth_mean_field(&ensemble, &this->Mask, this->Ranks.Cluster.data(), cluster,
                                 core.Execution(0.4, 0.5), Pointers(mean)));
    lasting.Means.push_back(mean);
  }

  const int member = this->Chosen.PenaltyMember;
  if (member < 0 || member == lasting.PenaltyMember)
    return;
  if (member >= ensemble.member_count)
    throw Error("PenaltyMember is ", member, ". Set it between 0 and ", ensemble.member_count - 1,
                ", or to -1 for no penalty map.");
  if (this->Ranks.Method > IDEPTH_EID)
    throw Error(MethodName(this->Ranks.Method),
                " has no penalty map. Use PID, PID-mean or eID, or set PenaltyMember to -1.");
  const Field penalty = NewField(core, *this->Shared, this->OnCells);
  const idepth_depths depths = this->Ranks.Depths();
  core.Check(idepth_penalty_field(&ensemble, &this->Mask,
                                  static_cast<idepth_method>(this->Ranks.Method), &depths, member,
                                  core.Execution(0.5, 0.5), Pointers(penalty)));
  lasting.Penalty = penalty;
  lasting.PenaltyMember = member;
}

void Boxplot::BuildCluster(int cluster, vtkMultiBlockDataSet* surfaces) {
  const Ranking& ranks = this->Ranks;
  const auto addSurface = [&](vtkMultiBlockDataSet* blocks, const std::string& name,
                              const Surface& surface, double part) {
    Paint(surface, part, cluster, this->Shared->Dimension < 3);
    AddBlock(blocks, name, surface);
  };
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
  std::vector<int64_t> sizes{1};
  for (const double percent : percents)
    sizes.push_back(idepth_band_size(percent, static_cast<int64_t>(typical.size())));
  const double share = 0.5 / this->Library.Chosen.Clusters;
  const std::vector<Band> bands = this->Envelopes(typical, sizes, 0.6 * share);

  this->Fields.emplace_back(Prefix(cluster) + "Mean", this->Lasting.Means[std::max(0, cluster)]);
  addSurface(surfaces, "Median", this->Outline(this->Contours.OnPoints(bands[0].Union)),
             MedianPart);
  this->AddMask(Prefix(cluster) + "Median", bands[0].Union);
  std::vector<Surface> filled;
  for (size_t b = 0; b < percents.size(); b++) {
    const Band& band = bands[b + 1];
    const Field outer = this->Contours.OnPoints(band.Union),
                inner = this->Contours.OnPoints(band.Intersection);
    addSurface(surfaces, Text("Union", percents[b]), this->Outline(outer), percents[b]);
    addSurface(surfaces, Text("Intersection", percents[b]), this->Outline(inner), percents[b]);
    if (this->Shared->Dimension == 2)
      filled.push_back(this->Draws ? this->Contours.Between(outer, inner) : Surface::New());
    this->AddMask(Text(Prefix(cluster), "Union", percents[b]), band.Union);
    this->AddMask(Text(Prefix(cluster), "Intersection", percents[b]), band.Intersection);
  }
  for (size_t b = 0; b < filled.size(); b++)
    addSurface(surfaces, Text("Band", percents[b]), filled[b], percents[b]);

  vtkNew<vtkMultiBlockDataSet> outlines;
  for (const int64_t member : outliers) {
    const Field own =
        this->Envelopes({member}, {1}, 0.4 * share / static_cast<double>(outliers.size()))[0].Union;
    addSurface(outlines, this->Library.Input.Names()[member],
               this->Outline(this->Contours.OnPoints(own)), OutlierPart);
  }
  AddBlock(surfaces, "Outliers", outlines);
}

// The first band is one member, whose union and intersection are the same.
std::vector<Boxplot::Band> Boxplot::Envelopes(const std::vector<int64_t>& members,
                                              const std::vector<int64_t>& sizes, double progress) {
  Core& core = this->Library;
  std::vector<Band> bands(sizes.size());
  std::vector<idepth_band> requests;
  for (size_t b = 0; b < sizes.size(); b++) {
    bands[b] = {NewField(core, *this->Shared, this->OnCells),
                b > 0 ? NewField(core, *this->Shared, this->OnCells) : Field()};
    requests.push_back(
        {sizes[b], Pointers(bands[b].Union), b > 0 ? Pointers(bands[b].Intersection) : nullptr});
  }
  std::vector<idepth_span> spans(this->Shared->Pieces.size());
  const idepth_ensemble ensemble = core.Input.Describe();
  core.Check(idepth_envelopes(&ensemble, &this->Mask, members.data(), requests.data(),
                              static_cast<int32_t>(requests.size()),
                              core.Execution(this->Progress, this->Progress + progress),
                              spans.data()));
  this->Progress += progress;
  for (Band& band : bands)
    band.Union.Spans = band.Intersection.Spans = spans;
  return bands;
}

Surface Boxplot::Outline(const Field& onPoints) const {
  return this->Draws ? Polish(this->Contours.Contour(onPoints), *this->Shared, this->Chosen)
                     : Surface::New();
}

// In place, so after the levels have been contoured.
void Boxplot::AddMask(const std::string& name, Field levels) {
  float ofZero = 0;
  idepth_levels_to_mask(&this->Mask, &ofZero, 1);
  for (size_t p = 0; this->Draws && p < levels.Values.size(); p++) {
    idepth_span& span = levels.Spans[p];
    if (ofZero != 0)
      span = {0, levels.Arrays[p]->GetNumberOfValues()};
    idepth_levels_to_mask(&this->Mask, levels.Values[p] + span.begin, span.end - span.begin);
    levels.Arrays[p]->Modified();
  }
  this->Fields.emplace_back(name, std::move(levels));
}

} // namespace inclusion
