-- The ledger: every fuel, entry and factor behind a result, with its origin. `diff` replays it.
local calls = require "lua.output.calls"
local defaults = require "lua.api.defaults"
local emissions = require "lua.api.emissions"
local formula = require "lua.output.formula"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local strict = require "lua.sandbox.strict"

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
  "category",
  "technology",
  "activity",
  "gas",
  "method",
  "filled",
}

---@class private.LedgerYear
---@field year private.Year
---@field rows table[]
---@field fuels table<string, true> those that have a row
---@field listed table<string, true> the factor rows that have one
---@field used? table[] the fuels' factor rows that either approach used
---@field walk? function that of the graph, if a script drew on the balance

---@param self private.LedgerYear
---@param amount rc.Quantity a script's
---@param serial integer
---@return string? nil if it draws on no balance
local function formula_of(self, amount, serial)
  local terms, texts = self.year.history.terms or {}, {}
  local term_text ---@type fun(q: rc.Quantity): string?
  ---@param q rc.Quantity
  ---@return string
  local function argument_text(q)
    return term_text(q) or formula(self.walk, q, term_text)
  end
  ---@param q rc.Quantity
  ---@return string?
  function term_text(q)
    texts[q] = texts[q] or terms[q] and calls.text(terms[q], serial, argument_text)
    return texts[q]
  end
  local text, has_term = formula(self.walk, amount, term_text)
  return has_term and text or nil
end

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
  row.filled = self.year:filled_by(row.serial)
  if row.serial and terms then
    row.formula = formula_of(self, q, row.serial)
  end
  table.insert(self.rows, row)
  self.fuels[row.fuel or ""] = true
end

---@param self private.LedgerYear
local function add_entries(self)
  local steps = self.year.history.steps
  for _, entry in ipairs(self.year.raw:entries()) do
    add_figure(self, entry.amount, {
      record = entry.step > 0 and "adjustment" or "data",
      fuel = entry.fuel,
      flow = entry.flow,
      category = entry.category,
      technology = entry.technology,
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

---Adds a factor's row, unless it has one.
---@param self private.LedgerYear
---@param use table
---@param record string
local function add_factor(self, use, record)
  local scope = ("%s %s %s"):format(use.flow, use.category, use.technology) -- an importer's rows may share a place
  local key = ("%s %s %s %s %s"):format(use.fuel or use.activity, use.factor, use.place, scope, use.serial)
  if self.listed[key] then
    return
  end
  self.listed[key] = true
  add_figure(self, use.value, {
    record = use.step and "set_factor" or record,
    fuel = use.fuel,
    activity = use.activity,
    flow = use.flow,
    category = use.category,
    technology = use.technology,
    factor = use.factor,
    method = use.method,
    detail = use.set,
    adjustment = self.year.history.steps[use.step],
    reason = use.reason,
    origin = use.place,
    layer = use.step or use.layer,
    serial = use.serial,
  })
end

---Those of the Reference Approach.
---@param self private.LedgerYear
local function add_factors(self)
  local raw = self.year.raw
  for _, use in ipairs(raw:factors()) do
    if defaults.co2_factors[use.factor] then
      add_factor(self, use, "factor")
    end
  end
  local special = raw:special_factors()
  raw:messages() -- a tie among rows that nothing used is no error
  if not self.year.reader then
    strict.try(emissions.rows, self.year, { depth = 1, level = "total" }) -- the sources take their factors
  end
  self.used = raw:factors()
  local is_used = {}
  for _, use in ipairs(self.used) do
    is_used[use.fuel .. use.factor .. use.place] = true
  end
  for _, use in ipairs(special) do
    if self.fuels[use.fuel] then
      add_factor(self, use, is_used[use.fuel .. use.factor .. use.place] and "emission_factor" or "factor_not_used")
    end
  end
end

---@param self private.LedgerYear
local function add_records(self)
  local steps = self.year.history.steps
  for _, row in ipairs(self.year.raw:records()) do
    add_figure(self, row.amount, {
      record = row.kind,
      fuel = row.fuel,
      activity = row.activity,
      category = row.category,
      technology = row.technology,
      gas = row.gas,
      method = row.method,
      detail = row.detail,
      adjustment = steps[row.step],
      reason = row.reason,
      origin = row.place,
      layer = row.step,
      serial = row.step > 0 and row.serial or nil,
    })
  end
end

---Those that only the sources use.
---@param self private.LedgerYear
local function add_emission_factors(self)
  for _, use in ipairs(lists.join(self.used, self.year.raw:activity_factors_used())) do
    add_factor(self, use, "emission_factor")
  end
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
  for _, each in ipairs(self.year.raw:categories(true)) do
    rows[#rows + 1] =
      { record = "category", category = each.code, detail = each.title, reason = each.parent, origin = each.place }
  end
end

---@param year private.Year
---@return table[] rows without their country and year
function ledger.rows(year)
  local self = { year = year, rows = { { record = "basis", basis = year.basis } }, fuels = {}, listed = {} }
  if year.history.terms then
    self.walk = scripts.run(year.owner.context, paths.home .. "/scripts/lib/walk.lua")
  end
  add_entries(self)
  add_records(self)
  add_replaced(self)
  for _, term in pairs((year.reader or year).history.terms or {}) do
    self.fuels[calls.fuel_of(term) or ""] = true
  end
  add_factors(self)
  add_emission_factors(self)
  add_definitions(self)
  for number, other in lists.pairs(year.history.others or {}) do
    for _, row in ipairs(ledger.rows(other)) do
      self.rows[#self.rows + 1], row.of_year = row, number
    end
  end
  return self.rows
end

return ledger
