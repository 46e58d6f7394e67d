-- The graph as cells. An input gets a row of its own, each figure that the method names gets a row of the
-- sheet Calculation, and the operations between them become formulas.
local Sheet = require "./sheet"
local accounts = require "./accounts"
local dimensions = require "../lib/dimensions"
local formula = require "./formulas"
local stated = require "./stated"
local walk = require "refcarbon.lib.walk"
local words = require "../lib/words"

local factor_names = { ch4 = "CH4", n2o = "N2O", nox = "NOx", co = "CO", nmvoc = "NMVOC" }
local longest = 240 -- characters; a longer formula goes on in another cell

---@class tables.Graph
---@field result rc.Result
---@field accounts tables.Accounts
---@field stated tables.Stated
---@field has_statements boolean
---@field uses rc.FactorUse[]
---@field visitor walk.Visitor
---@field nodes table<rc.Quantity, rc.Node>
---@field spelt table<string, string> the method's names, as a reader sees them
---@field inputs tables.Sheet
---@field factors tables.Sheet
---@field adjustments tables.Sheet
---@field calculation tables.Sheet
---@field formulas table<rc.Quantity, tables.Formula> in base units
---@field givens table<rc.Quantity, tables.Formula> in its own unit
---@field names table<rc.Quantity, table> the fuel, flow and detail of each entry and factor
local Graph = {}
Graph.__index = Graph

---@param second string
---@param third string
---@param last string
---@return table[]
local function columns(second, third, last)
  return {
    { "Fuel", 34 },
    { second, 20 },
    { third, 22 },
    { "Value", 18 },
    { "Unit", 24 },
    { "In base units", 18 },
    { "Base unit", 16 },
    { "Origin", 48 },
    { last, 70 },
  }
end

---@param unit string
---@return string
local function style_of(unit)
  return (unit == "" or unit:find("/", 1, true)) and "figure" or "amount"
end

---@param q rc.Quantity
---@return rc.Node node shared with other callers
function Graph:describe(q)
  local node = self.nodes[q] or q:describe()
  self.nodes[q] = node
  return node
end

---@param id? string of a fuel or a group
---@return string?
function Graph:fuel_name(id)
  if not id then
    return nil
  end
  local own = self.accounts.by_fuel[id]
  if own and (self.result.fuels[id] or not words.group(id)) then
    return own.fuel.name
  end
  return words.group(id) or self.result.balance:fuel(id).name
end

---@param self tables.Graph
---@param id string
---@return string
local function spelt(self, id)
  self.spelt[id] = self.spelt[id] or words.spelt(id)
  return self.spelt[id]
end

---@param self tables.Graph
---@param node rc.Node a label, which may be of a fuel, a group or an activity
---@return string?
local function subject_of(self, node)
  local id = node.fuel
  return id and ((self.accounts.by_fuel[id] or words.group(id)) and self:fuel_name(id) or spelt(self, id))
end

---@param self tables.Graph
---@param use rc.FactorUse
---@return string? scope the flow or category that a factor row is for, and its technology
local function scope_of(self, use)
  local where = use.category or use.flow and spelt(self, use.flow)
  return where and use.technology and where .. ", " .. use.technology or where or use.technology
end

---@param self tables.Graph
---@return rc.Entry[] counted the data first, then the adjustments in their order
local function name_entries(self)
  local steps, counted = {}, {}
  for _, own in ipairs(self.accounts) do
    local fuel, line = self:fuel_name(own.fuel.id), self.result.fuels[own.fuel.id]
    for _, entry in ipairs(own.entries) do
      local account = own.by_flow[entry.flow]
      local flow = account.flow
      local title = flow.role == "burnt" and entry.category and account.title .. ", " .. entry.category or account.title
      local name = { fuel, title, entry.step > 0 and entry.adjustment or entry.detail }
      local left = entry.step > 0 and self:describe(entry.amount).left
      self.names[entry.amount] = name
      if left and not self.names[left] then
        self.names[left] = name
      end
      local is_made = flow.id == "production" and own.fuel.kind == "secondary"
      if line and (flow.sign ~= 0 or flow.role == "excluded") and not is_made then
        local entries = steps[entry.step] or {}
        steps[entry.step], entries[#entries + 1] = entries, entry
      end
    end
  end
  for _, entries in pairs(steps) do
    table.move(entries, 1, #entries, #counted + 1, counted)
  end
  return counted
end

---Gives a figure a row of the sheet Calculation.
---@param fuel? string
---@param name string
---@param figure tables.Formula
---@param unit string
---@return tables.Formula
function Graph:step(fuel, name, figure, unit)
  local style = style_of(unit)
  return self.calculation:refer(self.calculation:add({ fuel, name, nil, unit }, 4, style), 3, figure, style)
end

---Adds a term to a sum, and goes on in another cell before the formula gets too long.
---@param sum? tables.Formula
---@param term tables.Formula
---@param unit string
---@param sign? number
---@return tables.Formula
function Graph:add(sum, term, unit, sign)
  sum = sum and #sum.text > longest and self:step(nil, "Sum so far", sum, unit) or sum
  return (sign or 1) < 0 and formula.minus(sum or 0, term) or sum and formula.plus(sum, term) or term
end

---Lists a figure that is given, or that a script set.
---@param sheet tables.Sheet
---@param name table
---@param node table
---@param derived? tables.Formula in base units, unless it is an input
---@return tables.Formula base
---@return tables.Formula given
function Graph.list(sheet, name, node, derived)
  local basis = node.basis and ", " .. node.basis or ""
  local unit, base_unit, why = node.unit .. basis, node.base_unit .. basis, node.reason or node.source
  local row = sheet:add({ name[1], name[2], name[3], nil, unit, nil, base_unit, node.place, why }, 9)
  local style = style_of(node.base_unit)
  if derived then
    local base = sheet:refer(row, 6, derived, style)
    return base, sheet:refer(row, 4, node.scale == 1 and base or formula.over(base, node.scale), style)
  end
  local given = sheet:refer(row, 4, node.blank and node.keys or node.value, node.blank and "fixed" or "input")
  local base = node.scale == 1 and formula.number(given) or formula.times(given, node.scale)
  return sheet:refer(row, 6, base, style), given
end

---@param self tables.Graph
---@param q rc.Quantity
---@param node rc.Node
---@return tables.Formula
local function input(self, q, node)
  local name = self.names[q]
  if node.kind == "constant" and not node.place and node.base_value == formula.co2_per_carbon.value then
    return formula.co2_per_carbon
  elseif node.kind == "constant" and node.unit == "" and node.value == -1 and not (node.uncertainty or node.lower) then
    return formula.number(node.value)
  elseif node.kind == "constant" and not node.place and not name and (node.base_value == 1 or node.blank) then
    return formula.number(node.base_value) -- the method's own: a change of dimension, or a key
  end
  local sheet = node.kind == "data" and self.inputs or node.kind == "factor" and self.factors or self.adjustments
  name = name or { nil, node.kind == "constant" and "Number in a script" or "Used by a script" }
  local base, given = Graph.list(sheet, name, node)
  self.givens[q] = given
  return base
end

---A script's entry. If it is a plain input that has no row yet, this row serves for both.
---@param self tables.Graph
---@param q rc.Quantity
---@param node rc.Node
---@return tables.Formula
local function script_entry(self, q, node)
  local left = node.left --[[@as rc.Quantity]]
  local derived, leaf, shown = self.formulas[left], self:describe(left), node
  if not derived then
    shown = q:describe() -- a copy to change
    shown.place = leaf.place and leaf.place ~= node.place and leaf.place .. "; " .. node.place or node.place
    shown.reason = leaf.source and node.reason .. ". Source: " .. leaf.source or node.reason
  end
  local base, given = Graph.list(self.adjustments, self.names[q] or { subject_of(self, node) }, shown, derived)
  self.formulas[left], self.givens[q] = derived or base, given
  return base
end

---@param self tables.Graph
---@param q rc.Quantity
---@param node rc.Node
---@return tables.Formula
local function named(self, q, node)
  local figure, line = self.formulas[node.left], self.result.fuels[node.fuel or ""]
  if line and not line.oxidised and rawequal(q, line.co2) then
    figure = formula.fixed_zero(figure)
  end
  local where = node.flow and (node.flow:find("^%l") and spelt(self, node.flow):lower() or node.flow)
  local name = spelt(self, node.what) .. (where and ", " .. where or "")
  return self:step(subject_of(self, node), name, formula.new(figure.text, node.base_value), node.base_unit)
end

---@param self tables.Graph
---@param q rc.Quantity
---@param node rc.Node
---@param left tables.Formula its operands', if it has them
---@param right tables.Formula
---@return tables.Formula
local function translate(self, q, node, left, right)
  if node.right then
    local figure = formula.combine(node.op, left, right, node.base_value)
    return #figure.text > longest and self:step(nil, "Part of a figure below", figure, node.base_unit) or figure
  elseif node.op == "input" then
    return input(self, q, node)
  elseif node.reason then
    return script_entry(self, q, node)
  elseif node.op == "label" then
    return node.fuel and named(self, q, node) or left
  end
  local replaced = node.left and self:describe(node.left).base_unit
  local is_carbon = replaced == dimensions.carbon or replaced == dimensions.co2
  local has_no_energy = is_carbon and node.base_unit == dimensions.energy
  return replaced and not has_no_energy and formula.fixed_zero(left) or formula.number(0)
end

---@param self tables.Graph
---@return walk.Visitor
local function visitor(self)
  return {
    values = self.formulas,
    nodes = self.nodes,
    ---An input that a script entered as it is gets no row of its own.
    ---@param _ rc.Quantity
    ---@param node rc.Node
    ---@return boolean
    ---@return boolean
    enter = function(_, node)
      return not (node.reason and self:describe(node.left).op == "input"), true
    end,
    ---@param q rc.Quantity
    ---@param node rc.Node
    ---@param left tables.Formula
    ---@param right tables.Formula
    ---@return tables.Formula
    leave = function(q, node, left, right)
      return translate(self, q, node, left, right)
    end,
  }
end

---A quantity as a formula in base units.
---@param q rc.Quantity
---@return tables.Formula
function Graph:of(q)
  return self.formulas[q] or walk(q, self.visitor)
end

---@param result rc.Result
---@return tables.Graph
function Graph.new(result)
  local self = setmetatable({ result = result, formulas = {}, givens = {}, names = {}, nodes = {}, spelt = {} }, Graph)
  self.accounts, self.uses, self.visitor = accounts(result.balance), result:factors(), visitor(self)
  self.stated, self.has_statements = stated(result)
  local heading, how =
    ("%s, %d: "):format(result.country_name, result.year),
    "Change a blue figure, and the tables follow. A notation key, or a zero that lacks a factor, gives an error \z
    if you type over it: change that in the inventory, and run it again."
  self.inputs = Sheet.list("Inputs", heading .. "data", how, columns("Flow", "Detail", "Source"))
  self.factors = Sheet.list("Factors", heading .. "factors", how, columns("Factor", "For the flow", "Source"))
  self.adjustments =
    Sheet.list("Adjustments", heading .. "adjustments", how, columns("Flow or factor", "Adjustment", "Reason"))
  self.calculation = Sheet.list(
    "Calculation",
    heading .. "each step of the calculation",
    ("The formulas are those of the run itself. Energy is %s."):format(result.basis),
    { { "Fuel", 38 }, { "Figure", 44 }, { "Value", 20 }, { "Unit", 14 } }
  )
  for _, use in ipairs(self.uses) do
    local factor = factor_names[use.factor] or spelt(self, use.factor)
    local name = { self:fuel_name(use.fuel), factor, scope_of(self, use) }
    if self.names[use.value] then
      name[1] = words.group(result.balance:fuel(use.fuel).group)
    end
    self.names[use.value] = name
  end
  for _, entry in ipairs(name_entries(self)) do
    if entry.step > 0 or self.formulas[entry.amount] then
      self:of(entry.amount)
    else -- a row of data needs no walk
      self.formulas[entry.amount] = input(self, entry.amount, self:describe(entry.amount))
    end
  end
  for _, line in ipairs { result.total, result.memo.biomass, result.memo.bunkers } do
    self:of(line.co2)
  end
  return self
end

---Ends the sheet Adjustments with what each one changed.
function Graph:finish()
  local sheet, changes = self.adjustments, self.result:adjustments()
  if #changes == 0 then
    return
  end
  sheet:write(sheet.last + 2, 1, "What each adjustment changed in the run. These figures are not live.", "title")
  sheet:header(sheet.last + 1, { "Adjustment", "Fossil total (kt CO2)", "Biomass (kt CO2)", "Bunkers (kt CO2)" })
  sheet:add({ "Before any", changes.unadjusted_co2_kt }, 4, "total")
  for _, change in ipairs(changes) do
    sheet:add({ change.name, change.co2_kt, change.biomass_co2_kt, change.bunkers_co2_kt }, 4)
  end
  sheet:add({ "After all", self.result.total.co2_kt }, 4, "total")
end

return Graph
