/* The core's own tables for marching cells. */
#ifndef IDEPTH_CASE_TABLES_H
#define IDEPTH_CASE_TABLES_H

#include "idepth_grid.h"

/* Made at the first call, and constant from then on. */
const idepth_case_tables* idepth_own_case_tables(void);

#endif
