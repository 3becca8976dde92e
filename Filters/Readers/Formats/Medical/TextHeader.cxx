#include "TextHeader.h"

#include "Format.h"

#include <filesystem>
#include <regex>

namespace inclusion::reading {

TextHeader::TextHeader(const std::string& path) : Path(path), File(path, std::ios::binary) {
  const std::string mark = FileHead(path, 3);
  if (mark.rfind("\xff\xfe", 0) == 0 || mark.rfind("\xfe\xff", 0) == 0)
    throw Error(Remedy("Save the header as ASCII or UTF-8."), "its header is UTF-16 text.");
  this->Start = this->Length = mark == "\xef\xbb\xbf" ? 3 : 0;
  this->File.seekg(this->Start);
}

std::optional<std::string> TextHeader::NextLine() {
  std::string line;
  int letter = 0;
  while ((letter = this->File.rdbuf()->sbumpc()) != EOF && ++this->Length && letter != '\n') {
    if (this->Length > 1 << 26 || letter == 0)
      throw Damaged("its header has no end");
    line += static_cast<char>(letter);
  }
  if (letter == EOF && line.empty())
    return std::nullopt;
  return line.erase(line.find_last_not_of(" \t\r") + 1);
}

std::string TextHeader::Beside(const std::string& name) const {
  return (std::filesystem::path(this->Path).parent_path() / name).string();
}

std::vector<std::string> TextHeader::DataFiles(const std::string& value, int64_t count) {
  static const std::regex list(R"(LIST(\s+\d+D?)?)"),
      pattern(
          R"((.*)%(0?)(\d?)d(.*?)(?:\s+(-?\d{1,9}))?(?:\s+(-?\d{1,9}))?(?:\s+(-?\d{1,9})(?:\s+\d+)?)?)");
  std::vector<std::string> paths;
  std::smatch found;
  std::error_code ignored;
  if (value.size() > 4096)
    throw Damaged("the name of its data file has no end");
  if (std::regex_match(value, list)) {
    while (const auto line = this->NextLine())
      if (!line->empty())
        paths.push_back(this->Beside(*line));
  } else if (!std::filesystem::exists(this->Beside(value), ignored) &&
             std::regex_match(value, found, pattern)) {
    const auto number = [&](int group, int64_t otherwise) {
      return found[group].length() > 0 ? std::stoll(found[group]) : otherwise;
    };
    const int64_t first = number(5, 1), last = number(6, first + count - 1), step = number(7, 1);
    if (step == 0 || (last - first) / step < 0 || (last - first) / step > 1000000)
      throw Damaged("the numbers of its data files make no sense");
    for (int64_t k = 0; k <= (last - first) / step; k++) {
      char digits[32];
      (void)std::snprintf(digits, sizeof digits, found[2].length() > 0 ? "%0*d" : "%*d",
                          static_cast<int>(number(3, 0)), static_cast<int>(first + k * step));
      paths.push_back(this->Beside(found[1].str() + digits + found[4].str()));
    }
  } else {
    paths.push_back(this->Beside(value));
  }
  return paths;
}

} // namespace inclusion::reading
