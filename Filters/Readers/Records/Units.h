// Enough of units to see that two spellings mean the same.
#pragma once

#include <string>

namespace inclusion::reading {

// "m2s-2" for "m**2 s**-2", "k" for "Kelvin". Empty if the units say nothing.
std::string PlainUnits(const std::string& units);

bool IsPressure(const std::string& units);

// What a level is multiplied by to be in hPa or m; 1 for other units.
double LevelFactor(const std::string& units);

} // namespace inclusion::reading
