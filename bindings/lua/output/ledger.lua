-- The ledger: every fuel, entry and factor behind a result, with its origin. `diff` replays it.
local defaults = require "lua.api.defaults"
local formula = require "lua.output.formula"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"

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

local names = { apparent = "apparent_consumption", non_energy = "non_energy_use" }

---@param term table the call by which a script got a figure
---@param serial integer that of the entry which it went into
---@return string
local function call_text(term, serial)
  local raw, parts = term.year.raw, {}
  for i, name in ipairs(term) do
    local is_text = term.method == "factor" and i == 2 or term.method == "entry" and i == 3
    parts[i] = ("%q"):format(is_text and name or i == 1 and raw:fuel(name).id or raw:flow(name).id)
  end
  local when = term.year.reader and ("in_year(%d)."):format(term.year.year)
    or term.after < serial - 1 and ("after(%d)."):format(term.after)
  return ("%s%s(%s)"):format(when or "", names[term.method] or term.method, table.concat(parts, ", "))
end

---@class private.LedgerYear
---@field year private.Year
---@field rows table[]
---@field fuels table<string, true> those that have a row
---@field walk? function that of the graph, if a script drew on the balance

---Adds a row, and fills in its figure.
---@param self private.LedgerYear
---@param q rc.Quantity
---@param row table
local function add_figure(self, q, row)
  local node, terms = q:describe(), self.year.history.terms
  local leaf = node.op == "label" and node.left:describe() or node
  row.value, row.unit, row.source = node.blank and (node.keys or 0) or node.value, node.unit, leaf.source
  row.basis = node.basis or node.base_unit:find("TJ", 1, true) and self.year.basis or nil
  row.base_value, row.base_unit = node.base_value, node.base_unit
  if row.factor == "heat_content" and node.base_unit == "" then
    row.base_unit = "TJ/TJ"
  end
  if node.op == "label" and leaf.kind == "data" then
    row.origin = row.origin .. "; " .. leaf.place
  end
  if row.serial and terms then
    ---@param operand rc.Quantity
    ---@return string?
    row.formula = formula(self.walk, q, function(operand)
      return terms[operand] and call_text(terms[operand], row.serial)
    end)
  end
  self.rows[#self.rows + 1], self.fuels[row.fuel] = row, true
end

---@param self private.LedgerYear
local function add_entries(self)
  local steps = self.year.history.steps
  for _, entry in ipairs(self.year.raw:entries()) do
    add_figure(self, entry.amount, {
      record = entry.step > 0 and "adjustment" or "data",
      fuel = entry.fuel,
      flow = entry.flow,
      detail = entry.detail,
      adjustment = steps[entry.step],
      reason = entry.reason,
      origin = entry.place,
      layer = entry.step,
      serial = entry.step > 0 and entry.serial or nil,
    })
  end
end

---@param self private.LedgerYear
local function add_replaced(self)
  for _, row in ipairs(self.year.owner:replaced_rows(self.year.year)) do
    self.rows[#self.rows + 1] =
      lists.merge(row, { record = "replaced", origin = row.place, reason = "replaced by " .. row.by })
  end
end

---@param self private.LedgerYear
---@param use table
---@param record string
local function add_factor(self, use, record)
  add_figure(self, use.value, {
    record = use.step and "set_factor" or record,
    fuel = use.fuel,
    flow = use.flow,
    factor = use.factor,
    detail = use.set,
    adjustment = self.year.history.steps[use.step],
    reason = use.reason,
    origin = use.place,
    layer = use.step or use.layer,
    serial = use.serial,
  })
end

---@param self private.LedgerYear
local function add_factors(self)
  local raw, listed = self.year.raw, {}
  for _, use in ipairs(raw:factors()) do
    if defaults.co2_factors[use.factor] then
      listed[use.fuel .. " " .. use.factor .. " " .. use.place] = true
      add_factor(self, use, "factor")
    end
  end
  for _, use in ipairs(raw:special_factors()) do
    local key = use.fuel .. " " .. use.factor .. " " .. use.place
    if self.fuels[use.fuel] and not listed[key] then
      listed[key] = true
      add_factor(self, use, "factor_not_used")
    end
  end
  raw:messages() -- a tie among rows that nothing used is no error
end

---@param self private.LedgerYear
local function add_definitions(self)
  local rows = self.rows
  for _, fuel in ipairs(self.year.raw:fuels()) do
    if self.fuels[fuel.id] then
      rows[#rows + 1] =
        { record = "fuel", fuel = fuel.id, detail = fuel.kind .. " " .. fuel.group, origin = fuel.place }
    end
  end
  for _, flow in ipairs(self.year.raw:flows()) do
    if flow.is_own then
      rows[#rows + 1] = { record = "flow", flow = flow.id, value = flow.sign, base_value = flow.sign }
    end
  end
end

---@param year private.Year
---@return table[] rows without their country and year
function ledger.rows(year)
  local self = { year = year, rows = { { record = "basis", basis = year.basis } }, fuels = {} }
  if year.history.terms then
    self.walk = scripts.run(year.owner.context, paths.home .. "/scripts/lib/walk.lua")
  end
  add_entries(self)
  add_replaced(self)
  for _, term in pairs((year.reader or year).history.terms or {}) do
    self.fuels[term.year.raw:fuel(term[1]).id] = true
  end
  add_factors(self)
  add_definitions(self)
  for number, other in lists.pairs(year.history.others or {}) do
    for _, row in ipairs(ledger.rows(other)) do
      self.rows[#self.rows + 1], row.of_year = row, number
    end
  end
  return self.rows
end

return ledger
