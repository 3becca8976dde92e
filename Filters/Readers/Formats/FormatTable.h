// The formats that the reader knows.
#pragma once

#include "Format.h"

namespace inclusion::reading {

const std::vector<Format>& Formats();

} // namespace inclusion::reading
