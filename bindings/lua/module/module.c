/* The parts of `core`, and the entry for a stock Lua. */
#include "lua/module/module.h"
#include "lua/api/cells.h"
#include "lua/load/load.h"
#include "lua/output/output.h"
#include "lua/run/run.h"
#include "lua/sandbox/guard.h"

core_part *const module_parts[] = {open_host,        open_script,
                                   open_origin,      open_units,
                                   open_quantity,    open_input,
                                   open_describe,    open_library,
                                   open_dataset,     open_contents,
                                   open_country,     open_balance,
                                   open_result,      open_sectoral,
                                   open_comparison,  open_book,
                                   open_table,       open_text,
                                   open_csv,         open_system,
                                   open_uncertainty, open_guard,
                                   open_data_table,  open_pack,
                                   open_workers,     open_factor_tables,
                                   open_workbook,    open_stored,
                                   open_vocabulary,  open_cells,
                                   open_cells_scan,  open_cells_year,
                                   open_cells_book,  open_annex,
                                   open_categories,  open_records,
                                   open_emissions,   NULL};

int luaopen_refcarbon(lua_State *L)
{
    luaL_checkversion(L);
    core_require(L, module_parts, false, "lua.module.rc");
    return 1;
}
