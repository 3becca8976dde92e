// Failures inside the filters are exceptions, which RequestData turns into one ParaView error.
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace inclusion {

template <typename... Parts>
std::string Text(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(7);
  (text << ... << parts);
  return text.str();
}

// "a, b, c and 12 more".
template <typename Items>
std::string Listed(const Items& items, size_t most = 12) {
  std::string list;
  size_t count = 0;
  for (const auto& item : items)
    if (count++ < most)
      list += Text(count > 1 ? ", " : "", item);
  return count == 0 ? "none" : count > most ? Text(list, " and ", count - most, " more") : list;
}

// Names the member or file, the cause and the remedy.
struct Error : std::runtime_error {
  template <typename... Parts>
  explicit Error(const Parts&... parts) : std::runtime_error(Text(parts...)) {}
};

// Ends the work without a message: the user aborted, or the reader has reported the cause.
struct QuietStop : Error {
  QuietStop() : Error("") {}
};

// A field array on the empty output of a source that has reported its own error.
constexpr const char* FailureMarker = "EnsembleError";

// A field array on grids whose x and y are degrees east and north.
constexpr const char* GeographicMarker = "LongitudeLatitude";

} // namespace inclusion
