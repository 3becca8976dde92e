#include "Units.h"

#include "Format.h"

#include <map>

namespace inclusion::reading {

std::string PlainUnits(const std::string& units) {
  static const std::map<std::string, std::vector<std::string>> spellings{
      {"", {"unknown", "none", "~", "-"}},
      {"1", {"dimensionless", "fraction", "(0-1)", "0-1", "proportion"}},
      {"%", {"percent"}},
      {"k", {"kelvin", "degk", "degreek", "degreesk"}},
      {"degc", {"c", "celsius", "degreec", "degreesc", "degreecelsius", "degreescelsius", "°c"}},
      {"m", {"meter", "meters", "metre", "metres", "gpm"}},
      {"pa", {"pascal", "pascals"}},
      {"hpa", {"mb", "mbar", "millibar", "millibars", "hectopascal"}}};
  std::string plain, word;
  bool divides = false;
  const auto endWord = [&] {
    const size_t power = word.find_first_of("0123456789");
    plain += !divides || word.empty()     ? word
             : power == std::string::npos ? word + "-1"
                                          : word.substr(0, power) + "-" + word.substr(power);
    divides = divides && word.empty();
    word.clear();
  };
  for (const char letter : Lowercase(units) + " ") {
    if (letter == ' ' || letter == '.' || letter == '/')
      endWord();
    else if (letter != '*' && letter != '^' && letter != '_')
      word += letter;
    divides = divides || letter == '/';
  }
  for (const auto& [usual, others] : spellings)
    if (std::find(others.begin(), others.end(), plain) != others.end())
      return usual;
  return plain;
}

bool IsPressure(const std::string& units) {
  const std::string plain = PlainUnits(units);
  return plain == "pa" || plain == "hpa" || plain == "kpa";
}

double LevelFactor(const std::string& units) {
  const std::string plain = units.empty() || units == "hPa" ? "" : PlainUnits(units);
  return plain == "pa" || plain == "cm" ? 0.01 : plain == "kpa" ? 10 : plain == "km" ? 1000 : 1;
}

} // namespace inclusion::reading
