#include "MemberFile.h"

#include "Blocks.h"

#include <algorithm>
#include <fstream>

namespace inclusion {

std::string Lowercase(std::string text) {
  for (char& letter : text)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
}

std::string FileHead(const std::string& path, size_t count) {
  std::string head(count, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(head.data(), static_cast<std::streamsize>(count));
  head.resize(file.gcount());
  return head;
}

void RequireMemberCount(double count) {
  if (count > MostMembers)
    throw Error(Remedy("Check the header, or split the ensemble."), "it claims ",
                static_cast<int64_t>(std::min(count, 1e18)), " members, and the limit is ",
                MostMembers, ".");
}

} // namespace inclusion
