// The shader of the Solid style, as the text of a display's ShaderReplacements.
#pragma once

#include <string>

namespace inclusion {

std::string SolidShader(bool medianOnly);

bool IsSolidShader(const std::string& replacements);

} // namespace inclusion
