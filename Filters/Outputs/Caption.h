// The core's caption as a table that ParaView shows as text.
#pragma once

class vtkTable;

namespace inclusion {

// Only the first rank's has a row.
void FillCaption(const char* caption, int rank, vtkTable* table);

} // namespace inclusion
