// VTK's tables for marching cells, in the form that the core takes.
#pragma once

#include "idepth_grid.h"

namespace inclusion {

const idepth_case_tables& CaseTables();

} // namespace inclusion
