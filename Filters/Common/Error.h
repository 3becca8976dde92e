// Failures inside the filters are exceptions, which RequestData turns into one ParaView error.
#pragma once

#include <vtkErrorCode.h>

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

// What the user can do, as a sentence that stands alone.
struct Remedy {
  template <typename... Parts>
  explicit Remedy(const Parts&... parts) : Sentence(Text(parts...)) {}

  std::string Sentence;
};

// For the reader and the filters alike.
inline Remedy SurfaceToMask() {
  return Remedy("Convert closed surfaces to label maps on one grid first, for example with "
                "Segmentations > Export to labelmap in 3D Slicer.");
}

// The GUI shows one line of a message, so the remedy comes first. The cause names the member or
// file.
struct Error : std::runtime_error {
  template <typename... Parts>
  explicit Error(const Remedy& remedy, const Parts&... cause)
      : std::runtime_error(Text(remedy.Sentence, remedy.Sentence.empty() ? "" : " ", cause...)),
        Advice(remedy), Cause(Text(cause...)) {}

  // The same, of one step of a series.
  Error At(const std::string& step) const {
    Error located =
        this->Cause.empty() ? *this : Error(this->Advice, "At ", step, ": ", this->Cause);
    located.IsKnownToAll = this->IsKnownToAll;
    return located;
  }

  Remedy Advice;
  std::string Cause;
  bool IsKnownToAll = false; // the MPI ranks, which are all throwing it
};

// Ends the work without a message: the user aborted, or the reader has reported the cause.
struct QuietStop : Error {
  QuietStop() : Error(Remedy(""), "") {}
};

// For vtkAlgorithm::ErrorCode, given the message of a failure or none.
inline unsigned long ErrorCodeOf(const std::string& failure) {
  return failure.empty() ? vtkErrorCode::NoError : vtkErrorCode::UserError;
}

} // namespace inclusion
