#include "Caption.h"

#include <vtkStringArray.h>
#include <vtkTable.h>

#include <algorithm>
#include <string_view>

namespace inclusion {
namespace {

// How many bytes the UTF-8 character at the start has; 0 if it is none, or a control character
// other than a line break.
size_t CharacterSize(std::string_view text) {
  const auto byte = [&](size_t k) {
    return k < text.size() ? static_cast<unsigned char>(text[k]) : 0;
  };
  const int lead = byte(0);
  const size_t size = lead < 0x20   ? lead == '\n'
                      : lead < 0x7f ? 1
                      : lead < 0xc2 ? 0
                      : lead < 0xe0 ? 2
                      : lead < 0xf0 ? 3
                      : lead < 0xf4 ? 4
                                    : 0;
  for (size_t k = 1; k < size; k++)
    if (byte(k) >> 6 != 2)
      return 0;
  const bool unassigned = (lead == 0xe0 && byte(1) < 0xa0) || (lead == 0xed && byte(1) >= 0xa0) ||
                          (lead == 0xf0 && byte(1) < 0x90);
  return unassigned ? 0 : size;
}

// VTK's text throws on what is not UTF-8, and takes $ and | for a formula and a table.
std::string Printable(std::string_view line) {
  std::string text;
  for (size_t size = 0; !line.empty(); line.remove_prefix(std::max<size_t>(1, size))) {
    size = CharacterSize(line);
    text += size == 0 || line[0] == '$' || line[0] == '|' ? "?" : line.substr(0, size);
  }
  return text;
}

} // namespace

void FillCaption(const char* caption, int rank, vtkTable* table) {
  vtkNew<vtkStringArray> text;
  text->SetName("Text");
  if (rank == 0)
    text->InsertNextValue(Printable(caption));
  table->AddColumn(text);
}

} // namespace inclusion
