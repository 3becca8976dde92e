// NumPy's arrays, as a .npy holds one and a .npz several. Nothing is ever unpickled.
#pragma once

#include "Volume.h"

namespace inclusion::reading {

struct NpyHeader {
  explicit NpyHeader(ByteStream& stream);

  // Why it is no mask; empty if it may be one.
  std::string Flaw() const;

  // The indices are [z, y, x]. Axes before those, and any that `keys` names, are not in space.
  // Returns a warning where that is in doubt. Without its parts.
  std::string Describe(const std::vector<std::string>& keys, Role lastLeading,
                       VolumeLayout& layout) const;

  std::string Type; // as in "<f4"
  std::vector<int64_t> Shape;
  bool FortranOrder = false;
  int64_t Length = 0;
};

inline const Remedy
    SaveNumbers("Save an array of real numbers or booleans, with two axes or more.");

} // namespace inclusion::reading
