-- Table 1.A(b). The flows and factors come from the graph, and each row then runs as the table defines it.
local crt = require "./crt"
local flows = require "./flows"
local formula = require "./formulas"
local words = require "../lib/words"

local headings = {
  { "Unit" },
  { "Production" },
  { "Imports" },
  { "Exports" },
  { "International bunkers" },
  { "Stock change" },
  { "Apparent consumption" },
  { "Conversion factor", "(TJ/unit)" },
  { "NCV/ GCV" },
  { "Apparent consumption", "(TJ)" },
  { "Carbon emission factor", "(t C/TJ)" },
  { "Carbon content", "(kt)" },
  { "Carbon stored (C excluded)", "(kt C)" },
  { "Net carbon emissions", "(kt C)" },
  { "Fraction of carbon oxidized" },
  { "Actual CO2 emissions", "(kt CO2)" },
}
local widths = { 1, 14, 3, 36, 18, 15, 15, 15, 15, 15, 16, 12, 7, 16, 11, 15, 14, 15, 11, 16 }
local E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T = 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20
local excluded_in_d = 7
local times, over = formula.times, formula.over

---@param cells tables.Graph
---@param line tables.Line
---@param field string
---@return tables.Formula
local function total(cells, line, field)
  local sum
  for _, fuel in ipairs(line.fuels) do
    sum = cells:add(sum, cells:of(fuel[field]), cells:describe(fuel[field]).base_unit)
  end
  return sum
end

---@param cells tables.Graph
---@param line tables.Line
---@return tables.Formula
local function carbon_content(cells, line)
  local product = cells:describe(cells:describe(line.fuels[1].carbon).left)
  if #line.fuels == 1 and product.op == "*" and rawequal(product.left, line.fuels[1].energy) then
    local content = product.right --[[@as rc.Quantity]]
    local as_given = cells:describe(content).unit == "t C/TJ" and cells.givens[content]
    return as_given or times(cells:of(content), 1000)
  end
  return formula.ratio(times(total(cells, line, "carbon"), 1000), total(cells, line, "energy"))
end

---@param cells tables.Graph
---@param line tables.Line
---@return tables.Formula
local function fraction_oxidised(cells, line)
  local shared, sum = line.fuels[1].oxidised, nil
  for _, fuel in ipairs(line.fuels) do
    local net = cells:of(fuel.net_carbon)
    shared = rawequal(shared, fuel.oxidised) and shared or nil
    sum = cells:add(sum, fuel.oxidised and times(net, cells:of(fuel.oxidised)) or formula.fixed_zero(net), "kt C")
  end
  return shared and cells:of(shared) or formula.ratio(sum, total(cells, line, "net_carbon"))
end

---Where amounts cancel, no weighted factor leads on from them, and the run's own figure is taken.
---@param amount tables.Formula
---@param factor tables.Formula|number|string
---@param by_factor tables.Formula
---@param exact tables.Formula
---@return tables.Formula
local function unless_cancelled(amount, factor, by_factor, exact)
  local may_cancel = type(factor) == "table" and factor.is_ratio and type(amount.value) == "number"
  return may_cancel and formula.by_zero(amount, exact, by_factor) or by_factor
end

---@param product tables.Formula
---@return tables.Formula
local function in_kilotonnes(product)
  return over(product, 1000)
end

---@param product tables.Formula
---@return tables.Formula
local function as_co2(product)
  return over(times(product, 44), 12)
end

---@param sheet tables.Sheet
---@param row integer
---@param first integer
---@param split integer the first column that is taken off
---@param last integer
---@return tables.Formula
local function difference(sheet, row, first, split, last)
  local _, keys = sheet:total { { row, first, row, last } }
  local added, taken = sheet:total { { row, first, row, split - 1 } }, sheet:total { { row, split, row, last } }
  return formula.keyed(formula.minus(added, taken), keys)
end

---@param sheet tables.Sheet
---@param line tables.Line
---@param cells tables.Graph
---@param excluded? tables.Formula
---@param notes string[]
local function put_fuel(sheet, line, cells, excluded, notes)
  local row, unit, amounts, conversion = line.row, flows(line, cells, notes)
  sheet:write(row, E, unit, "centred")
  for i = 1, 5 do
    if amounts[i] then
      sheet:put(row, E + i, amounts[i], "amount")
    end
  end
  local apparent = sheet:put(row, K, difference(sheet, row, F, H, J), "amount")
  local by_factor = formula.applied(apparent, sheet:put(row, L, conversion, "factor"))
  local energy =
    sheet:put(row, N, unless_cancelled(apparent, conversion, by_factor, total(cells, line, "energy")), "amount")
  sheet:write(row, M, cells.result.basis == "net" and "NCV" or "GCV", "centred")

  local content = carbon_content(cells, line)
  by_factor = formula.applied(energy, sheet:put(row, O, content, "factor"), in_kilotonnes)
  sheet:put(row, P, unless_cancelled(energy, content, by_factor, total(cells, line, "carbon")), "amount")
  if excluded then
    sheet:put(row, Q, excluded, "amount")
  end
  local net, oxidised = sheet:put(row, R, difference(sheet, row, P, Q, Q), "amount"), fraction_oxidised(cells, line)
  by_factor = formula.applied(net, sheet:put(row, S, oxidised, "factor"), as_co2)
  sheet:put(row, T, unless_cancelled(net, oxidised, by_factor, total(cells, line, "co2")), "amount")
end

---@param line tables.Line
---@return string?
local function folding_note(line)
  local names = {}
  for i, fuel in ipairs(line.fuels) do
    names[i] = fuel.name
  end
  return names[2] and ("%s: holds %s, with weighted factors."):format(line.label, table.concat(names, "; "))
end

---@param line tables.Line
---@return integer[] columns those that take a notation key
local function keyed_columns(line)
  if line.parts then
    return { N, P, Q, R, T }
  end
  return { G, H, I, J, K, L, N, O, P, Q, R, S, T, not line.is_secondary and F or nil }
end

---@param result rc.Result
---@param context rc.Context
---@param cells tables.Graph
---@param lines tables.Line[]
---@param d tables.Sheet Table 1.A(d), which has the same rows
---@return tables.Sheet
return function(result, context, cells, lines, d)
  local titles =
    { "TABLE 1.A(b)  SECTORAL BACKGROUND DATA FOR ENERGY", "CO2 from fuel combustion activities - reference approach" }
  local sheet = crt.sheet("Table1.A(b)", titles, widths, "E10", result, context)
  local notes = {
    "These cells are formulas. The figures behind them, with their sources, are the blue cells on the sheets after \z
      the tables. A shaded cell has no data.",
  }
  notes[2] = result.incomplete and "The total is incomplete: figures that are NE or C count as zero." or nil
  crt.header(sheet, E, headings)
  crt.labels(sheet, lines)
  for _, line in ipairs(lines) do
    notes[#notes + 1] = folding_note(line)
    if line.fuels[1] then
      put_fuel(sheet, line, cells, d:get(line.row, excluded_in_d), notes)
    end
  end
  crt.sums(sheet, lines, { N, P, Q, R, T })
  crt.keys(sheet, lines, cells.stated, keyed_columns)
  for _, use in ipairs(cells.uses) do
    notes[#notes + 1] = use.reason
      and ("%s, %s: set to %s (%s)."):format(
        cells:fuel_name(use.fuel),
        words.spelt(use.factor):lower(),
        use.value,
        use.reason
      )
  end
  crt.documentation(sheet, notes)
  return sheet
end
