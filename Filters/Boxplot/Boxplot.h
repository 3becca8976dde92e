// Builds the surfaces and fields of a contour boxplot from a ranking.
#pragma once

#include "Ranking.h"
#include "SurfaceQueue.h"

#include <map>

class vtkMultiBlockDataSet;

namespace inclusion {

// The envelopes of the deepest members of a cluster. The median has only a union.
struct Envelope {
  Field Union, Intersection;
  Surface Outer, Inner, Filled;
  std::shared_ptr<Levels> OuterLevels, InnerLevels; // until they are queued
};

// What the last boxplot showed, so that the next makes only what has changed.
struct BoxplotMemory {
  // Outliers are the lowest ranks, so a band's size says which members it holds.
  struct Cluster {
    std::map<int64_t, Envelope> Envelopes; // by size, and the median at 0
    std::map<int64_t, Surface> Outliers;   // by member
  };

  // All this holds for one ranking of one input.
  struct Ranked {
    vtkMTimeType InputStamp = 0;
    std::vector<Field> Means; // of each cluster
    Field Penalty;
    int PenaltyMember = -1;
    std::tuple<double, int, bool> Style; // the Threshold, Smoothing and LargestPartOnly of ...
    std::map<int, Cluster> Clusters;
  } Shown;

  std::optional<Contourer> Contours;
};

// All methods are collective.
class Boxplot {
public:
  Boxplot(Core& core, Ranking& ranking, const BoxplotSettings& settings, BoxplotMemory& memory);

  void Build(vtkMultiBlockDataSet* surfaces, vtkMultiBlockDataSet* fields);

private:
  using Envelopes = std::map<int64_t, Envelope>;

  void ForgetOutdated();
  void MakeMeans();
  void MakePenalty();
  void BuildCluster(int cluster, vtkMultiBlockDataSet* surfaces);
  void MakeMissing(BoxplotMemory::Cluster& shown, const std::vector<int64_t>& typical,
                   const std::vector<int64_t>& sizes, const std::vector<int64_t>& outliers);
  Envelopes MakeLevels(const std::vector<int64_t>& members, const std::vector<int64_t>& sizes,
                       double progress);
  void TurnIntoMask(Field& levels) const;
  void FillFields(vtkMultiBlockDataSet* fields) const;
  Field NewField() const;

  Core& Library;
  Ranking& Ranks;
  const BoxplotSettings& Chosen;
  BoxplotMemory::Ranked& Shown;
  const Contourer& Contours;
  const Grid& Shared;
  const bool Draws; // split by member, every rank has all fields, and only the first shows them
  const idepth_mask Mask;
  SurfaceQueue Queue;
  std::vector<std::pair<std::string, Field>> Fields;
  double Progress = 0.5;
};

} // namespace inclusion
