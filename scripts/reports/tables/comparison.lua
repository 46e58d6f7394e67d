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

---@param figure tables.Formula
---@param like tables.Formula
---@return tables.Formula
local function keyed_like(figure, like)
  return formula.keyed(figure, type(like.value) == "string" and figure.value == 0 and like.value or nil)
end

---@param sheet tables.Sheet
---@param cells tables.Graph
---@param compared rc.Comparison
---@return tables.Formula? petajoules
---@return tables.Formula? co2
local function supplied(sheet, cells, compared)
  local name, co2 = words.group(compared.group), compared.sectoral_co2 --[[@as rc.Quantity]]
  local node, energy = co2:describe(), compared.sectoral_energy
  if compared.group == "fossil" and (node.op ~= "input" or cells.formulas[co2]) then
    return energy and sheet:sum({ { 10, 14 } }, F), sheet:sum({ { 10, 14 } }, G)
  end
  cells.names[co2] = { name, "Sectoral CO2" }
  local figure = formula.keyed(cells:of(co2), node.blank and node.keys or nil)
  if energy then
    cells.names[energy] = { name, "Sectoral energy" }
  end
  return energy and formula.over(cells:of(energy), 1000), figure
end

---@param sheet tables.Sheet
---@param burnt tables.Burnt
---@param group string
---@return tables.Formula? petajoules
---@return tables.Formula? co2
local function computed(sheet, burnt, group)
  local energy, co2 = burnt.groups[group].energy, burnt.groups[group].co2
  if group == "fossil" then
    return sheet:sum({ { 10, 14 } }, F), co2
  end
  return energy and keyed_like(formula.over(energy, 1000), energy), co2
end

---@param sheet tables.Sheet
---@param row integer
---@param style string
---@param has_gap boolean
---@param energy? tables.Formula
---@param co2? tables.Formula
local function put_sectoral(sheet, row, style, has_gap, energy, co2)
  for _, pair in ipairs { { F, D, H, energy }, { G, E, I, co2 } } do
    if pair[4] then
      local figure = sheet:put(row, pair[1], pair[4], style)
      if has_gap then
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
---@param burnt? tables.Burnt
---@return tables.Sheet
return function(result, context, cells, lines, b, d, burnt)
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
  local is_computed = comparisons and comparisons.source == "computed"
  put_header(sheet)
  for i, labels in ipairs(rows) do
    local row, group, style = 9 + i, labels[1], i == #rows and "total" or "amount"
    local energy = b:get(totals[group], energy_in_b)
    sheet:write(row, 2, labels[2], i == #rows and "section" or "text")
    for column = C, I do
      -- Where no fuel burnt is given at all, a supplied fuel's sectoral figure is not estimated.
      local key = (not energy or column >= F and is_computed) and cells.stated(nil, group ~= "fossil" and group or nil)
        or energy and not is_computed and "NE"
      sheet:write(row, column, key or nil, (key or energy) and style or "unused")
    end
    if energy then
      sheet:put(row, C, keyed_like(formula.over(energy, 1000), energy), style)
      local as_fuel = formula.minus(energy, d:get(totals[group], energy_in_d) or 0)
      sheet:put(row, D, keyed_like(formula.over(as_fuel, 1000), energy), style)
      sheet:put(row, E, b:get(totals[group], co2_in_b) --[[@as tables.Formula]], style)
    end
    if by_group[group] and is_computed then
      put_sectoral(sheet, row, style, not result.partial, computed(sheet, burnt --[[@as tables.Burnt]], group))
    elseif by_group[group] then
      put_sectoral(sheet, row, style, not result.partial, supplied(sheet, cells, by_group[group]))
    end
  end
  local notes = {
    is_computed and burnt and burnt.note
      or comparisons and "The sectoral figures were supplied with the inventory."
      or "There are no sectoral figures to compare with.",
  }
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
