// Dates, from times as the CF conventions give them.
#pragma once

#include <string>

namespace inclusion {

// "2026-01-01 12:00" for units such as "hours since 1900-01-01"; else the number with its units.
std::string DateOf(double time, const std::string& units, const std::string& calendar);

} // namespace inclusion
