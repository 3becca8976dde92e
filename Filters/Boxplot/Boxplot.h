// Builds the surfaces and fields of a contour boxplot from a ranking.
#pragma once

#include "Contourer.h"
#include "Ranking.h"

class vtkMultiBlockDataSet;

namespace inclusion {

// Fields that depend on the depths but not on the bands, kept from one Apply to the next.
struct LastingFields {
  std::vector<Field> Means; // of each cluster
  Field Penalty;
  int PenaltyMember = -1;
  vtkMTimeType InputStamp = 0;
};

// All methods are collective.
class Boxplot {
public:
  Boxplot(Core& core, Ranking& ranking, const BoxplotSettings& settings, LastingFields& lasting);

  void Build(vtkMultiBlockDataSet* surfaces, vtkMultiBlockDataSet* fields);

private:
  struct Band {
    Field Union, Intersection;
  };

  void BuildCluster(int cluster, vtkMultiBlockDataSet* surfaces);
  std::vector<Band> Envelopes(const std::vector<int64_t>& members,
                              const std::vector<int64_t>& sizes, double progress);
  Surface Outline(const Field& onPoints) const;
  void AddMask(const std::string& name, Field levels);
  void UpdateLastingFields();

  Core& Library;
  Ranking& Ranks;
  const BoxplotSettings& Chosen;
  LastingFields& Lasting;
  const std::shared_ptr<const Grid> Shared;
  const bool OnCells;
  const bool Draws; // split by member, every rank has all fields, and only the first shows them
  const idepth_mask Mask;
  Contourer Contours;
  std::vector<std::pair<std::string, Field>> Fields;
  double Progress = 0.5;
};

} // namespace inclusion
