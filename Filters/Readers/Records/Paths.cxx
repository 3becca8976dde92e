#include "Paths.h"

#include "Format.h"

#include <filesystem>

namespace inclusion::reading {

std::string EndingOf(const std::string& path) {
  return Lowercase(std::filesystem::path(path).extension());
}

std::string Literal(const std::string& path) {
  std::string pattern;
  for (const char letter : path)
    pattern.append(std::string_view("*?[\\").find(letter) != std::string::npos, '\\') += letter;
  return pattern;
}

std::vector<std::string> Alternatives(const std::string& pattern) {
  std::vector<size_t> cuts; // the first braces, and the commas directly within them
  int depth = 0;
  for (size_t at = 0; at < pattern.size() && (cuts.empty() || depth > 0); at++) {
    const char letter = pattern[at];
    if (letter == '\\')
      at++;
    else if ((letter == '{' && ++depth == 1) || (letter == ',' && depth == 1) ||
             (letter == '}' && depth > 0 && --depth == 0))
      cuts.push_back(at);
  }
  if (cuts.empty() || depth > 0)
    return {pattern};
  std::vector<std::string> all;
  for (size_t k = 1; k < cuts.size(); k++)
    for (std::string& one :
         Alternatives(pattern.substr(0, cuts.front()) +
                      pattern.substr(cuts[k - 1] + 1, cuts[k] - cuts[k - 1] - 1) +
                      pattern.substr(cuts.back() + 1)))
      all.push_back(std::move(one));
  return all;
}

std::string FullPathOf(const std::string& path) {
  std::error_code failure;
  const auto whole = std::filesystem::absolute(path),
             folder = std::filesystem::canonical(whole.parent_path(), failure);
  return failure ? whole : folder / whole.filename();
}

bool IsFolder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

double TotalSize(const std::vector<std::string>& paths) {
  double bytes = 0;
  for (const std::string& path : paths) {
    std::error_code failure;
    const auto size = std::filesystem::file_size(path, failure);
    bytes += failure ? 0 : static_cast<double>(size);
  }
  return bytes;
}

} // namespace inclusion::reading
