// ParaView hides a block by listing all the others, and so hides every block that comes later.
#pragma once

class vtkDataAssembly;
class vtkSMProxy;

namespace inclusion {

// Lists the new blocks too, unless all blocks of their kind were hidden.
void ShowNewBlocks(vtkSMProxy* display, vtkDataAssembly* before, vtkDataAssembly* after);

} // namespace inclusion
