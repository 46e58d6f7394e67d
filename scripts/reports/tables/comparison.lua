-- Table 1.A(c): the two approaches side by side.
local crt = require "./crt"
local formula = require "./formulas"
local optional = require "../lib/optional"
local words = require "../lib/words"

local rows = {
  { "liquid", "Liquid fuels (excluding international bunkers)" },
  { "solid", "Solid fuels (excluding international bunkers)" },
  { "gaseous", "Gaseous fuels" },
  { "other_fossil", "Other fossil fuels" },
  { "peat", "Peat" },
  { "fossil", "Total" },
}
local C, D, E, F, G, H, I = 3, 4, 5, 6, 7, 8, 9
local energy_in_b, co2_in_b, energy_in_d = 14, 20, 5
local sources = {
  supplied = "The sectoral figures were supplied with the inventory.",
  computed = "The sectoral figures are computed from the fuel burnt, by Tier 1.",
}

---@param figure tables.Formula
---@param like tables.Formula
---@return tables.Formula
local function keyed_like(figure, like)
  return formula.keyed(figure, type(like.value) == "string" and figure.value == 0 and like.value or nil)
end

---@param cells tables.Graph
---@param group string
---@return tables.Formula?
local function energy_burnt(cells, group)
  local balance, sum = cells.result.balance, nil
  for _, own in ipairs(cells.accounts) do
    for _, account in ipairs(own.fuel.group == group and own or {}) do
      if account.flow.role == "burnt" then
        sum = cells:add(sum, cells:of(balance:energy(own.fuel.id, account.flow.id)), "TJ")
      end
    end
  end
  return sum
end

---@param cells tables.Graph
---@param compared rc.Comparison
---@param source string
---@return tables.Formula? energy
---@return tables.Formula co2
local function sectoral(cells, compared, source)
  local name, co2 = words.group(compared.group), compared.sectoral_co2 --[[@as rc.Quantity]]
  local node, tj = co2:describe(), compared.sectoral_tj
  cells.names[co2] = { name, "Sectoral CO2" }
  local figure = formula.keyed(cells:of(co2), node.blank and node.keys or nil)
  if source == "computed" then
    return energy_burnt(cells, compared.group), figure
  end
  local given = { value = tj, unit = "TJ", base_unit = "TJ", scale = 1, place = node.place, source = node.source }
  return tj and (cells.list(cells.inputs, { name, "Sectoral energy" }, given)), figure
end

---@param sheet tables.Sheet
---@param row integer
---@param cells tables.Graph
---@param compared rc.Comparison
---@param source string
---@param style string
---@param is_partial string|false
local function put_sectoral(sheet, row, cells, compared, source, style, is_partial)
  local is_given = compared.sectoral_co2:describe().op == "input" and not cells.formulas[compared.sectoral_co2]
  local energy, co2
  if compared.group == "fossil" and not is_given then
    energy, co2 = compared.sectoral_tj and sheet:sum({ { 10, 14 } }, F), sheet:sum({ { 10, 14 } }, G)
  else
    energy, co2 = sectoral(cells, compared, source)
    energy = energy and formula.over(energy, 1000)
  end
  for _, pair in ipairs { { F, D, H, energy }, { G, E, I, co2 } } do
    if pair[4] then
      local figure = sheet:put(row, pair[1], pair[4], style)
      if not is_partial then
        sheet:put(row, pair[3], formula.gap(sheet:get(row, pair[2]), figure), style)
      end
    end
  end
end

---@param sheet tables.Sheet
local function put_header(sheet)
  sheet:write(7, 2, "FUEL TYPES", "heading", 1, 3)
  sheet:write(7, C, "REFERENCE APPROACH", "heading", 3)
  sheet:write(7, F, "SECTORAL APPROACH", "heading", 2)
  sheet:write(7, H, "DIFFERENCE", "heading", 2)
  crt.header(sheet, C, {
    { "Apparent energy consumption", "(PJ)" },
    { "Apparent energy consumption (excluding non-energy use, reductants and feedstocks)", "(PJ)" },
    { "CO2 emissions", "(kt)" },
    { "Energy consumption", "(PJ)" },
    { "CO2 emissions", "(kt)" },
    { "Energy consumption", "(%)" },
    { "CO2 emissions", "(%)" },
  })
  sheet.described.heights[7] = 18
end

---@param result rc.Result
---@param context rc.Context
---@param cells tables.Graph
---@param lines tables.Line[]
---@param b tables.Sheet
---@param d tables.Sheet
---@return tables.Sheet
return function(result, context, cells, lines, b, d)
  local titles = {
    "TABLE 1.A(c)  COMPARISON OF CO2 EMISSIONS FROM FUEL COMBUSTION",
    "The reference approach beside the sectoral approach",
  }
  local sheet = crt.sheet("Table1.A(c)", titles, { 1, 44, 16, 32, 16, 16, 16, 14, 14 }, "C10", result, context)
  local comparisons, totals, by_group = optional(result, "compare"), {}, {}
  for _, line in ipairs(lines) do
    totals[line.group or ""] = line.row
  end
  for _, compared in ipairs(comparisons or {}) do
    by_group[compared.group] = compared.sectoral_co2 and compared
  end
  put_header(sheet)
  for i, labels in ipairs(rows) do
    local row, group, style = 9 + i, labels[1], i == #rows and "total" or "amount"
    local energy = b:get(totals[group], energy_in_b)
    sheet:write(row, 2, labels[2], i == #rows and "section" or "text")
    for column = C, I do
      sheet:write(row, column, energy and "NE", energy and style or "unused")
    end
    if energy then
      sheet:put(row, C, keyed_like(formula.over(energy, 1000), energy), style)
      local burnt = formula.minus(energy, d:get(totals[group], energy_in_d) or 0)
      sheet:put(row, D, keyed_like(formula.over(burnt, 1000), energy), style)
      sheet:put(row, E, b:get(totals[group], co2_in_b) --[[@as tables.Formula]], style)
    end
    if by_group[group] then
      put_sectoral(sheet, row, cells, by_group[group], comparisons.source, style, result.partial)
    end
  end
  local notes = { comparisons and sources[comparisons.source] or "There are no sectoral figures to compare with." }
  notes[2] = result.partial
      and ("The year is incomplete, so no gap is stated: the source has %s."):format(result.partial)
    or nil
  for _, finding in ipairs(context.findings or {}) do
    if finding.accepted and finding.id:find("^gap") then
      local years = finding.years or finding.year
      notes[#notes + 1] = ("%s%s: %s"):format(
        words.group(finding.group) or "The gap",
        years and ", " .. years or "",
        finding.accepted
      )
    end
  end
  crt.documentation(sheet, notes)
  return sheet
end
