// The core's proposal of settings, on its way from the server to the GUI.
#pragma once

#include "idepth.h"

#include <vector>

namespace inclusion {

struct Proposal {
  bool ArraysAreMembers = false;
  int MaskModel = IDEPTH_AUTOMATIC;
  double Isovalue = 0, Lowest = 0, Highest = 0;
  std::vector<double> Labels; // the values but 0, if they are few and whole

  // As the numbers that travel from the server to the GUI; none if there is no proposal.
  std::vector<double> Packed() const {
    std::vector<double> numbers{1.0 * ArraysAreMembers, 1.0 * MaskModel, Isovalue, Lowest, Highest};
    numbers.insert(numbers.end(), Labels.begin(), Labels.end());
    return numbers;
  }

  static Proposal Unpacked(const std::vector<double>& numbers) {
    if (numbers.size() < 5)
      return {};
    return {numbers[0] != 0, static_cast<int>(numbers[1]),        numbers[2], numbers[3],
            numbers[4],      {numbers.begin() + 5, numbers.end()}};
  }
};

} // namespace inclusion
