-- Works out the implied factors of the background tables, and the CO2 equivalents of Table 1, to find those that do
-- not follow from their rows.
local Tree = require "./tree"
local findings = require "./findings"
local potentials = require("refcarbon.reports.lib.potentials").by_gas

local number = findings.number

---Countries divide this one by the coal mined, or by the number of mines.
local abandoned_mines = "1.B.1.a.i.3"

---What turns kt for each unit of the activity into the unit of the implied factor.
---@param category unfccc.Category
---@param line unfccc.Row
---@param gas string
---@return number scale
---@return string unit
local function scale_of(category, line, gas)
  if line.at.energy then
    return gas == "CO2" and 1e3 or 1e6, gas == "CO2" and "t/TJ" or "kg/TJ"
  elseif category.code:find("^1%.B%.1") then
    return 1, "kg/t"
  end
  return 1e6, "kg/unit"
end

---An implied factor is of the emissions before any recovery.
---@param category unfccc.Category
---@param line unfccc.Row
---@param gas string
---@return rc.Finding?
local function implied(category, line, gas)
  local cells, activity = line.cells, line.cells.energy or Tree.activity(category)
  local cell, amount, emitted = cells["implied " .. gas], number(activity), number(cells[gas])
  local reported = number(cell)
  if not (reported and emitted and amount) or amount == 0 or category.code == abandoned_mines then
    return nil
  end
  local scale, unit = scale_of(category, line, gas)
  local gross = emitted + (number(cells["recovered " .. gas]) or 0)
  local follows = reported * amount / scale
  local slack = findings.rounding(emitted)
    + (findings.rounding(reported) * math.abs(amount) + findings.rounding(amount) * math.abs(reported)) / scale
  if math.abs(follows - gross) <= slack + 1e-6 * math.abs(gross) + 1e-9 then
    return nil
  end
  local a, b = findings.pair(reported, gross / amount * scale, unit)
  local is_net = gross ~= emitted and math.abs(follows - emitted) <= slack + 1e-6 * math.abs(emitted)
  return {
    category = category.code,
    gas = gas,
    place = cell.row:place(cell.column),
    co2_kt = findings.size(line, gas, follows - gross),
    advice = is_net and "The factor is of the emission after recovery. The form asks for it before." or nil,
    text = ("%s: the implied factor for %s is given as %s, and %s over %s gives %s."):format(
      findings.subject(category, line),
      gas,
      a,
      findings.address(line.row, line.at[gas]) .. (gross ~= emitted and " with what is recovered" or ""),
      findings.address(activity.row, activity.column),
      b
    ),
  }
end

---@param category unfccc.Category
---@return rc.Finding?
local function equivalent(category)
  local cells, sum, slack = (category.summary or {}).cells or {}, 0, 0
  for _, gas in ipairs { "CO2", "CH4", "N2O" } do
    local value, potential = number(cells[gas]), potentials[gas]
    sum, slack = sum + (value or 0) * potential, slack + (value and findings.rounding(value) or 0) * potential
  end
  local reported = number(cells.CO2e)
  if reported and math.abs(reported - sum) > slack + findings.rounding(reported) + 1e-6 * math.abs(reported) then
    local a, b = findings.pair(reported, sum, "kt")
    return {
      category = category.code,
      gas = "CO2e",
      place = cells.CO2e.row:place(cells.CO2e.column),
      co2_kt = reported - sum,
      text = ("%s: the total is given as %s CO2e, and its gases give %s by AR5."):format(category.code, a, b),
    }
  end
end

---@param category unfccc.Category
---@return unfccc.Row[]
local function rows_of(category)
  local rows = { category.line }
  for _, row in ipairs(category.fuels) do
    rows[#rows + 1] = row
    table.move(row.own or {}, 1, #(row.own or {}), #rows + 1, rows)
  end
  return rows
end

---@param book unfccc.Book
---@param tree unfccc.Tree
return function(book, tree)
  local found, equivalents = {}, {}
  for _, category in ipairs(Tree.below(tree:get("1"))) do
    for _, line in ipairs(rows_of(category)) do
      local list = {}
      for _, gas in ipairs { "CO2", "CH4", "N2O" } do
        list[#list + 1] = implied(category, line, gas)
      end
      found[#found + 1] = findings.largest(list)
    end
    equivalents[#equivalents + 1] = equivalent(category)
  end
  local advice = "One of these cells was changed without the others. Find which is right."
  for _, finding in ipairs(findings.lowest(found)) do
    book:find("not_from_inputs", finding, finding.advice or advice)
  end
  -- Other warming potentials would show in every row.
  book:find("not_from_inputs", findings.largest(findings.lowest(equivalents)), advice)
end
