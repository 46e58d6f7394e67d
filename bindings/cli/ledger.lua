-- The ledger: every fuel, entry and factor behind a result, with its origin. `diff` replays it.
local factor_sets = require "lua.factor_sets"
local formula = require "cli.formula"
local lists = require "lua.lists"
local paths = require "lua.paths"
local sandbox = require "lua.sandbox"
local workspace = require "lua.workspace"

local ledger = {}

ledger.columns = {
  "country",
  "year",
  "record",
  "fuel",
  "flow",
  "factor",
  "value",
  "unit",
  "basis",
  "detail",
  "adjustment",
  "reason",
  "origin",
  "source",
  "formula",
  "base_value",
  "base_unit",
  "layer",
  "serial",
  "of_year",
}

---The walk of the graph is a script, which each run that needs it loads once.
local walks = setmetatable({}, { __mode = "k" })
local names = { apparent = "apparent_consumption", non_energy = "non_energy_use" }

---@param term table the call by which a script got a figure
---@param serial integer that of the entry which it went into
---@return string
local function call_text(term, serial)
  local raw, parts = term.state.raw, {}
  for i, name in ipairs(term) do
    local is_text = term.method == "factor" and i == 2 or term.method == "entry" and i == 3
    parts[i] = ("%q"):format(is_text and name or i == 1 and raw:fuel(name).id or raw:flow(name).id)
  end
  local when = term.state.reader and ("in_year(%d)."):format(term.state.year)
    or term.after < serial - 1 and ("after(%d)."):format(term.after)
  return ("%s%s(%s)"):format(when or "", names[term.method] or term.method, table.concat(parts, ", "))
end

---@param terms table<rc.Quantity, table>
---@param amount rc.Quantity
---@param serial integer
---@return string?
local function formula_of(terms, amount, serial)
  local space = workspace.current
  walks[space] = walks[space] or sandbox.run(paths.home .. "/scripts/lib/walk.lua")
  ---@param q rc.Quantity
  ---@return string?
  return formula(walks[space], amount, function(q)
    return terms[q] and call_text(terms[q], serial)
  end)
end

---@param state private.State
---@param q rc.Quantity
---@param fields table
---@return table row
local function figure_row(state, q, fields)
  local node = q:describe()
  local leaf = node.op == "label" and node.left:describe() or node
  local is_ratio = fields.factor == "heat_content" and node.base_unit == ""
  return lists.merge(fields, {
    value = node.blank and (node.keys or 0) or node.value,
    unit = node.unit,
    basis = node.basis or node.base_unit:find("TJ") and state.basis or nil,
    source = leaf.source,
    origin = node.op == "label" and leaf.kind == "data" and fields.origin .. "; " .. leaf.place or fields.origin,
    formula = fields.serial and state.terms and formula_of(state.terms, q, fields.serial) or nil,
    base_value = node.base_value,
    base_unit = is_ratio and "TJ/TJ" or node.base_unit,
  })
end

---@param state private.State
---@param rows table[]
---@param fuels table<string, true> those with entries; the others with factors are added
local function add_factors(state, rows, fuels)
  local used = {}
  ---@param row table
  ---@param record string
  local function add(row, record)
    local step = row.step
    used[row.fuel .. " " .. row.factor .. " " .. row.place], fuels[row.fuel] = true, true
    rows[#rows + 1] = figure_row(state, row.value, {
      record = step and "set_factor" or record,
      fuel = row.fuel,
      flow = row.flow,
      factor = row.factor,
      detail = row.set,
      adjustment = state.steps[step],
      reason = row.reason,
      origin = row.place,
      layer = step or row.layer,
      serial = row.serial,
    })
  end
  for _, row in ipairs(state.raw:factors()) do
    if factor_sets.of_co2[row.factor] then
      add(row, "factor")
    end
  end
  for _, row in ipairs(state.raw:factors(true)) do
    if
      (row.flow or not row.set)
      and fuels[row.fuel]
      and factor_sets.of_co2[row.factor]
      and not used[row.fuel .. " " .. row.factor .. " " .. row.place]
    then
      add(row, "factor_not_used")
    end
  end
end

---@param state private.State
---@return table[]
function ledger.rows(state)
  local rows, fuels = { { record = "basis", basis = state.basis } }, {}
  for _, entry in ipairs(state.raw:entries()) do
    fuels[entry.fuel] = true
    rows[#rows + 1] = figure_row(state, entry.amount, {
      record = entry.step > 0 and "adjustment" or "data",
      fuel = entry.fuel,
      flow = entry.flow,
      detail = entry.detail,
      adjustment = state.steps[entry.step],
      reason = entry.reason,
      origin = entry.place,
      layer = entry.step,
      serial = entry.step > 0 and entry.serial or nil,
    })
  end
  for _, term in pairs((state.reader or state).terms or {}) do
    fuels[term.state.raw:fuel(term[1]).id] = true
  end
  add_factors(state, rows, fuels)
  for _, fuel in ipairs(state.raw:fuels()) do
    rows[#rows + 1] = fuels[fuel.id]
      and { record = "fuel", fuel = fuel.id, detail = fuel.kind .. " " .. fuel.group, origin = fuel.place }
  end
  for _, flow in ipairs(state.raw:flows()) do
    rows[#rows + 1] = flow.is_own and { record = "flow", flow = flow.id, value = flow.sign, base_value = flow.sign }
      or nil
  end
  state.raw:messages() -- a tie among rows that nothing used is no error
  for year, other in lists.pairs(state.others or {}) do
    for _, row in ipairs(ledger.rows(other)) do
      rows[#rows + 1], row.of_year = row, year
    end
  end
  for _, row in ipairs(rows) do
    row.country, row.year = state.country, state.year
  end
  return rows
end

return ledger
