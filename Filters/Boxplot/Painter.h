// Turns surfaces into the blocks of the output: hidden or cut as asked, and marked with their part.
#pragma once

#include "Section.h"
#include "Settings.h"

class vtkMultiBlockDataSet;

namespace inclusion {

class Painter {
public:
  enum Kind { Median, Union, Intersection, Filled, Interior, Outlier, Member };

  struct Role {
    Kind Is;
    int Cluster;
    size_t Band = 0; // from the narrowest
  };

  // With a plane, `section` gets what lies in it.
  Painter(const BoxplotSettings& settings, bool flat, const std::optional<Plane>& plane,
          vtkMultiBlockDataSet* section);

  void Add(vtkMultiBlockDataSet* blocks, const std::string& name, const Surface& surface,
           const Role& role) const;

  // Of a boxplot that is cut.
  void AddToSection(const std::string& name, const Surface& linesOrArea, const Role& role) const;

private:
  bool Shows(Kind kind) const;
  Surface Painted(const Surface& surface, const Role& role, bool flat) const;
  std::array<float, 3> DrawingOf(const Role& role, bool flat) const;

  const BoxplotSettings& Chosen;
  const std::vector<double> Percents;
  const bool Flat;
  const std::optional<Plane> Cut;
  vtkMultiBlockDataSet* Section;
};

} // namespace inclusion
