-- Asks the engine for the sectoral approach of a year, and for its comparison with the Reference Approach.
local core = require "core"
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"

local approaches = {}

---@param context private.Context
---@param assessment string
---@return table<string, rc.Quantity> by gas
function approaches.potentials(context, assessment)
  local cache = context.space.cache
  if not cache.potentials then
    local source, by_assessment = tables.read(context, paths.home .. "/factors/gwp.csv"), {}
    for _, row in ipairs(source.rows) do
      local fields = { value = row.value, unit = "kt CO2/kt", source = row.source }
      fields.place = core.origin(row.file, nil, row.line)
      lists.table_at(by_assessment, row.assessment)[row.gas] = core.input(nil, fields)
    end
    cache.potentials = { name = source.name, by_assessment = by_assessment, names = lists.keys(by_assessment) }
  end
  context:note_file(cache.potentials.name)
  return cache.potentials.by_assessment[strict.choose("gwp", assessment, cache.potentials.names)]
end

---@param year private.Year
---@return private.Year year ready for a sum of 1.A
local function prepared(year)
  if year.folders and year.raw:needs_sources() then
    year:prepare_sources()
  end
  return year
end

---Gives the notices that matter only to the sectoral approach, once it is asked for.
---@param year private.Year
function approaches.tell_waiting(year)
  for _, notice in ipairs(year.sectoral_notices or {}) do
    year:tell(notice)
  end
  year.sectoral_notices = nil
end

---@param year private.Year
---@param method string
---@param gwp? string
---@param ... any
---@return any answer
---@return table? not_estimated {count, fuel, flow, gas}
local function ask_sectoral(year, method, gwp, ...)
  local potentials = approaches.potentials(year.owner.context, gwp or defaults.gwp)
  local answer, not_estimated = year.raw[method](prepared(year).raw, potentials, ...)
  if answer then
    approaches.tell_waiting(year)
  end
  year:raise_errors()
  return answer, not_estimated
end

---@param year private.Year
---@param gwp? string
---@return rc.Emission[]? rows by category and fuel, each category's total, and all of 1.A
---@return table? not_estimated
function approaches.sectoral(year, gwp)
  return ask_sectoral(year, "sectoral", gwp)
end

---@param year private.Year
---@param gwp? string
---@return string? lines those of `refcarbon sectoral --format csv`
---@return table? not_estimated
function approaches.sectoral_csv(year, gwp)
  return ask_sectoral(year, "sectoral_csv", gwp, core.csv_prefix(year.country, year.year))
end

local groups = lists.join({ "fossil" }, table.move(core.groups, 1, #core.groups - 1, 1, {}))

---The sectoral figures that were supplied for a year, by fossil group; nil if there are none.
---@param year private.Year
---@return table<string, {co2: rc.Quantity, energy: rc.Quantity?}>?
local function supplied(year)
  local rows, figures = year.owner:supplied_rows(year.year), {}
  for _, group in ipairs(groups) do
    local row = rows[group]
    if row then
      local fields = { value = row.co2_kt, unit = "kt CO2", place = row.place, source = row.source }
      figures[group] = { co2 = core.input(nil, fields, true) }
      if row.energy_tj and row.basis and row.basis ~= year.basis then
        local text = "the sectoral energy is %s and the run is %s, so the two are not compared; run with --basis %s"
        year:tell { kind = "sectoral_basis", place = row.file, text = text:format(row.basis, year.basis, row.basis) }
      elseif row.energy_tj then
        figures[group].energy =
          core.input(nil, lists.merge(fields, { value = tonumber(row.energy_tj) or 0, unit = "TJ" }), true)
      end
    end
  end
  return next(figures) and figures
end

---@param year private.Year
---@return (rc.Comparison[]|{source: string})? rows by group, then the total; `source` is "supplied" or "computed"
function approaches.compare(year)
  local given = supplied(year)
  local rows = prepared(year):ask("compare", given)
  if rows then
    rows.source = given and "supplied" or "computed"
  end
  for _, row in ipairs(year.owner:partial(year.year) and rows or {}) do
    row.co2_difference_pct, row.energy_difference_pct, row.less_non_energy_difference_pct = nil, nil, nil
  end
  return rows
end

---@param a table
---@param b table
---@return boolean
function approaches.larger(a, b)
  return math.abs(a.co2_kt) > math.abs(b.co2_kt)
end

---@param year private.Year
---@return rc.Cause[]? rows by group and cause, then for the total; nil without fuel burnt, or in a partial year
function approaches.reconcile(year)
  local rows = not year.owner:partial(year.year) and prepared(year):ask("reconcile", supplied(year)) or nil
  for _, row in ipairs(rows or {}) do
    lists.sort(row.fuels, approaches.larger)
  end
  return rows
end

return approaches
