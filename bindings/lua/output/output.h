/* The C of the outputs. */
#ifndef REFCARBON_OUTPUT_H
#define REFCARBON_OUTPUT_H

#include "lua/core/core.h"

core_part open_workbook, open_stored;

#endif
