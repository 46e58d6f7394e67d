-- A year's tables of the whole sector: Table 1, and its background tables but for those of the Reference Approach.
local completeness = require "refcarbon.lib.completeness"
local formula = require "./formulas"
local notes = require "./sector/notes"
local potentials = require "../lib/potentials"
local rows = require "./sector/table_rows"
local sources = require "./sector/source_sheet"
local table_1 = require "./sector/table_1"
local table_1aa = require "./sector/table_1aa"
local table_1b = require "./sector/table_1b"
local table_1c = require "./sector/table_1c"
local table_1d = require "./sector/table_1d"
local tree = require "./sector/tree"
local words = require "../lib/words"

---Names the activities and measured figures for the sheets that list them.
---@param cells tables.Graph
---@param records rc.Record[]
---@param recovered table<string, true> takes the gases of which any is
local function name_records(cells, records, recovered)
  for _, record in ipairs(records) do
    local what = record.fuel and cells:fuel_name(record.fuel) or record.activity and words.spelt(record.activity)
    local kind = record.gas and ", " .. record.gas .. " " .. record.kind or ""
    local detail = record.step > 0 and record.adjustment or record.detail or record.technology
    local name, left = { what, record.category .. kind, detail }, record.step > 0 and cells:describe(record.amount).left
    cells.names[record.amount] = name
    if left and not cells.names[left] then
      cells.names[left] = name
    end
    if record.kind == "recovered" then
      recovered[record.gas] = true
    end
  end
end

---@param cells tables.Graph
---@param gas string
---@return tables.Formula
local function list_potential(cells, gas)
  local row, unit = potentials.rows[gas], "kt CO2/kt"
  local given = { value = row.value, unit = unit, base_unit = unit, scale = 1, place = row.place, source = row.source }
  return (cells.list(cells.factors, { gas, "Warming potential" }, given))
end

---What Table 1.A(c) compares: by fuel group, and for "fossil", the cells of energy and of CO2 before capture.
---@class tables.Burnt
---@field note string
---@field groups table<string, {energy: tables.Formula?, co2: tables.Formula?}>

---@param whole tables.Block that of 1.A
---@return tables.Burnt
local function burnt(whole)
  local tiers = notes.tiers((whole.category.totals.CO2 or {}).method or "")
  local note = "The sectoral figures are those of Table 1.A(a), before any CO2 is captured"
  local found = { note = note .. (tiers ~= "" and "; their CO2 is by " .. tiers or "") .. ".", groups = {} }
  for _, row in ipairs { whole, table.unpack(whole.fuels) } do
    local co2, captured = rows.reference(row, "CO2"), rows.reference(row, "recovered CO2")
    co2 = co2 and captured and type(captured.value) == "number" and formula.minus(co2, captured) or co2
    found.groups[row.fuel or "fossil"] = { energy = rows.reference(row, "energy"), co2 = co2 }
  end
  return found
end

---@param result rc.Result
---@param context rc.Context
---@param cells tables.Graph
---@param emissions rc.EmissionRow[]
---@return {summary: tables.Sheet, combustion: table, rest: table, sources: tables.Sheet, burnt: tables.Burnt}
return function(result, context, cells, emissions)
  ---@type tables.Sector
  local self = {
    result = result,
    context = context,
    cells = cells,
    tree = tree(result.balance, emissions),
    stated = cells.stated,
    has_statements = cells.has_statements,
    statements = result:statements(),
    gaps = completeness(result, emissions),
    potentials = { CH4 = list_potential(cells, "CH4"), N2O = list_potential(cells, "N2O") },
    recovered = {},
  }
  name_records(cells, result.balance:activities(), self.recovered)
  name_records(cells, result.balance:measured(), self.recovered)
  local sheets = { sources = sources.sheet(cells, self.tree["1"], self.tree["1.D"]) }
  sheets.combustion = table_1aa(self)
  sheets.rest = { table_1b.solid_fuels(self), table_1b.oil_and_natural_gas(self), table_1c(self), table_1d(self) }
  sheets.summary, sheets.burnt = table_1(self), burnt(self.tree["1.A"].background --[[@as tables.Block]])
  return sheets
end
