#include "Format.h"

#include "Blocks.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>

namespace inclusion::reading {

std::string Lowercase(std::string text) {
  for (char& letter : text)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
}

std::string Trimmed(std::string text, const char* blanks) {
  text.erase(text.find_last_not_of(blanks) + 1);
  return text.erase(0, text.find_first_not_of(blanks));
}

std::string FileHead(const std::string& path, size_t count) {
  std::string head(count, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(head.data(), static_cast<std::streamsize>(count));
  head.resize(file.gcount());
  return head;
}

std::vector<double> Indices(size_t count) {
  std::vector<double> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

double NumberIn(const std::string& text) {
  if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string::npos)
    return NAN;
  std::istringstream words(text);
  words.imbue(std::locale::classic());
  double number = 0;
  return words >> number && words.eof() ? number : NAN;
}

void RequireMemberCount(double count) {
  if (count > MostMembers)
    throw Error(Remedy("Check the header, or split the ensemble."), "it claims ",
                static_cast<int64_t>(std::min(count, 1e18)), " members, and the limit is ",
                MostMembers, ".");
}

} // namespace inclusion::reading
