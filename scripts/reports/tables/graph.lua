-- The graph as cells. An input gets a row of its own, each figure that the method names gets a row of the
-- sheet Calculation, and the operations between them become formulas.
local Sheet = require "./sheet"
local formula = require "./formula"
local words = require "../lib/words"

local longest = 240 -- characters; a longer formula goes on in another cell

---@class tables.Graph
---@field result rc.Result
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
  return (unit == "" or unit:find("/")) and "figure" or "amount"
end

---@param fuel? string
---@return string?
function Graph:fuel_name(fuel)
  return fuel and (self.result.fuels[fuel] or not words.group(fuel) and self.result.balance:fuel(fuel) or {}).name
    or fuel and words.group(fuel)
end

---@param self tables.Graph
---@return rc.Entry[] counted the data first, then the adjustments in their order
local function name_entries(self)
  local steps, counted = { [0] = {} }, {}
  for _, entry in ipairs(self.result.balance:entries()) do
    local flow, line = self.result.balance:flow(entry.flow), self.result.fuels[entry.fuel]
    local name = { self:fuel_name(entry.fuel), words.spelt(entry.flow), entry.adjustment or entry.detail }
    local left = entry.step > 0 and entry.amount:describe().left
    self.names[entry.amount] = name
    if left and not self.names[left] then
      self.names[left] = name
    end
    if line and (flow.sign ~= 0 or flow.role == "excluded") and (flow.id ~= "production" or line.kind == "primary") then
      steps[entry.step] = steps[entry.step] or {}
      table.insert(steps[entry.step], entry)
    end
  end
  for _, entries in pairs(steps) do
    table.move(entries, 1, #entries, #counted + 1, counted)
  end
  return counted
end

---@param result rc.Result
---@return tables.Graph
function Graph.new(result)
  local self = setmetatable({ result = result, formulas = {}, givens = {}, names = {} }, Graph)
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
  for _, use in ipairs(result:factors()) do
    local name = { self:fuel_name(use.fuel), words.spelt(use.factor), use.flow and words.spelt(use.flow) }
    if self.names[use.value] then
      name[1] = words.group(result.balance:fuel(use.fuel).group)
    end
    self.names[use.value] = name
  end
  for _, entry in ipairs(name_entries(self)) do
    self:of(entry.amount)
  end
  for _, line in ipairs { result.total, result.memo.biomass, result.memo.bunkers } do
    self:of(line.co2)
  end
  return self
end

---Gives a figure a row of the sheet Calculation.
---@param fuel? string
---@param name string
---@param figure tables.Formula
---@param unit string
---@return tables.Formula
function Graph:step(fuel, name, figure, unit)
  local row = self.calculation:add({ fuel, name, figure, unit }, 4, style_of(unit))
  return self.calculation:get(row, 3) --[[@as tables.Formula]]
end

---Adds a term to a sum, and goes on in another cell before the formula gets too long.
---@param sum? tables.Formula
---@param term tables.Formula
---@param unit string
---@param sign? number
---@return tables.Formula
function Graph:add(sum, term, unit, sign)
  sum = sum and #sum.text > longest and self:step(nil, "Sum so far", sum, unit) or sum
  return (sign or 1) < 0 and (sum or 0) - term or sum and sum + term or term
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
  local row = sheet:add({
    name[1],
    name[2],
    name[3],
    [5] = node.unit .. basis,
    [7] = node.base_unit .. basis,
    [8] = node.place,
    [9] = node.reason or node.source,
  }, 9)
  local style = style_of(node.base_unit)
  if derived then
    local base = sheet:put(row, 6, derived, style)
    return base, sheet:put(row, 4, node.scale == 1 and base or base / node.scale, style)
  end
  local given = sheet:put(row, 4, node.blank and node.keys or node.value, node.blank and "fixed" or "input")
  return sheet:put(row, 6, formula.number(node.scale == 1 and given or given * node.scale), style), given
end

---@param self tables.Graph
---@param q rc.Quantity
---@param node rc.Node
---@return tables.Formula
local function input(self, q, node)
  local name = self.names[q]
  if node.base_unit == "kt CO2/kt C" and not node.place then
    return formula.co2_per_carbon
  elseif node.kind == "constant" and node.unit == "" and node.value == -1 and not (node.uncertainty or node.lower) then
    return formula.number(node.value)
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
local function entry(self, q, node)
  local left = node.left --[[@as rc.Quantity]]
  local derived, leaf = self.formulas[left], left:describe()
  if not derived then
    node.place = leaf.place and leaf.place ~= node.place and leaf.place .. "; " .. node.place or node.place
    node.reason = leaf.source and ("%s. Source: %s"):format(node.reason, leaf.source) or node.reason
  end
  local base, given = Graph.list(self.adjustments, self.names[q] or { self:fuel_name(node.fuel) }, node, derived)
  self.formulas[left], self.givens[q] = derived or base, given
  return base
end

---@param self tables.Graph
---@param node rc.Node
---@return tables.Formula
local function named(self, node)
  local figure, line = self.formulas[node.left], self.result.fuels[node.fuel or ""]
  if node.what == "CO2" and line and not node.flow and not line.oxidised then
    figure = formula.fixed_zero(figure)
  end
  local name = words.spelt(node.what) .. (node.flow and ", " .. words.spelt(node.flow):lower() or "")
  return self:step(self:fuel_name(node.fuel), name, formula.new(figure.text, node.base_value), node.base_unit)
end

---@param self tables.Graph
---@param q rc.Quantity
---@param node rc.Node its operands have their formulas
---@return tables.Formula
local function translate(self, q, node)
  if node.op == "input" then
    return input(self, q, node)
  elseif node.reason then
    return entry(self, q, node)
  elseif node.op == "label" then
    return node.fuel and named(self, node) or self.formulas[node.left]
  elseif node.op == "nil" then
    local left = node.left and node.left:describe()
    local has_no_energy = left and node.base_unit == "TJ" and left.base_unit:find("^kt C")
    return left and not has_no_energy and formula.fixed_zero(self.formulas[node.left]) or formula.number(0)
  end
  local figure = formula.combine(node.op, self.formulas[node.left], self.formulas[node.right], node.base_value)
  return #figure.text > longest and self:step(nil, "Part of a figure below", figure, node.base_unit) or figure
end

---A quantity as a formula in base units. A loop, since a script's chain of operations may be very long.
---@param quantity rc.Quantity
---@return tables.Formula
function Graph:of(quantity)
  local waiting, formulas = { quantity }, self.formulas
  while not formulas[quantity] do
    local q = waiting[#waiting]
    local node = q:describe()
    local left = not formulas[node.left] and not (node.reason and node.left:describe().op == "input") and node.left
    local operand = left or not formulas[node.right] and node.right
    if operand then
      waiting[#waiting + 1] = operand
    else
      formulas[q], waiting[#waiting] = translate(self, q, node), nil
    end
  end
  return formulas[quantity]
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
