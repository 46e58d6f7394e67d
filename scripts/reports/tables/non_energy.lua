-- Table 1.A(d): feedstocks, reductants and other non-energy use.
local crt = require "./crt"
local dimensions = require "../lib/dimensions"
local formula = require "./formulas"
local rc = require "refcarbon"

local energy, factor, carbon, co2, reported, category = 5, 6, 7, 8, 9, 10
local as_carbon = { [dimensions.carbon] = 1, [dimensions.co2] = 12 / 44 }

---The rows of the inventory's reported_under table for this country and year, by fuel; or else a submission's.
---@param result rc.Result
---@param context rc.Context
---@return table<string, rc.Row[]>
local function reported_under(result, context)
  local by_fuel, path = {}, context.reported_under
  for _, row in ipairs(path and rc.read(path) or {}) do
    local is_in_year = not row.year or (row.year <= result.year and result.year <= (row.last_year or row.year))
    if not (row.fuel and row.category) then
      error(row.place .. ": a row of reported_under needs a fuel and a category; fill them in", 0)
    elseif type(row.co2_kt) == "string" and formula.keys { row.co2_kt } == nil then
      error(('%s: the co2_kt "%s" is no number or notation key; correct it'):format(row.place, row.co2_kt), 0)
    elseif is_in_year and (row.country or result.country) == result.country then
      local ok, fuel = pcall(result.balance.fuel, result.balance, row.fuel)
      if not ok then
        error(row.place .. ": " .. tostring(fuel):gsub("^.-%.lua:%d+: ", ""), 0)
      elseif not result.fuels[fuel.id] and type(row.co2_kt) == "number" then
        rc.notice(("%s is left out of Table 1.A(d) for %d, which has no %s"):format(row.place, result.year, fuel.id))
      elseif not row.year and type(row.co2_kt) == "number" and #context.years > 1 then
        rc.notice(("%s has no year, so its co2_kt stands in every year; add the column"):format(row.place))
      end
      by_fuel[fuel.id] = by_fuel[fuel.id] or {}
      table.insert(by_fuel[fuel.id], row)
    end
  end
  for _, row in ipairs(context.information) do
    if row.item == "reported_under" and row.year == result.year then
      by_fuel[row.fuel] = by_fuel[row.fuel] or { row }
    end
  end
  return by_fuel
end

---@param sheet tables.Sheet
---@param line tables.Line
---@param by_fuel table<string, rc.Row[]>
---@return boolean lacks_category carbon is excluded, and the inventory does not say where it goes
local function put_reported(sheet, line, by_fuel)
  local sum, keys, categories = nil, {}, {}
  local is_told = false
  for _, fuel in ipairs(line.fuels) do
    for _, row in ipairs(by_fuel[fuel.id] or {}) do
      is_told = true
      sum = type(row.co2_kt) == "number" and (sum or 0) + row.co2_kt or sum
      keys[#keys + 1] = type(row.co2_kt) == "string" and row.co2_kt or nil
      categories[#categories + 1] = row.category and tostring(row.category)
    end
  end
  local excluded = sheet:get(line.row, carbon)
  if not is_told and not (excluded and type(excluded.value) == "number" and excluded.value ~= 0) then
    return false -- no carbon is excluded, so there is nothing that could have been estimated
  end
  local text = is_told and table.concat(categories, "; ") or "NE"
  sheet:put(line.row, reported, sum or formula.keys(keys) or "NE", sum and "input" or "amount")
  sheet:write(line.row, category, text, "wrapped")
  sheet:fit(line.row, text, category, category)
  return not is_told
end

---The sum of quantities, or their keys if they are blank; nil if they have none either.
---@param cells tables.Graph
---@param quantities rc.Quantity[]
---@return tables.Formula?
local function total(cells, quantities)
  local sum, keys, is_blank = nil, {}, true
  for _, q in ipairs(quantities) do
    local node = cells:describe(q)
    if node.keys or not node.blank then
      sum, keys[#keys + 1], is_blank = cells:add(sum, cells:of(q), node.base_unit), node.keys, is_blank and node.blank
    end
  end
  return sum and formula.keyed(sum, is_blank and formula.keys(keys) or nil)
end

---Whether some of a fuel's excluded carbon is given as such, with no energy that stands for it.
---@param cells tables.Graph
---@param fuel rc.Line
---@param used rc.Quantity
---@return boolean
local function lacks_energy(cells, fuel, used)
  local given = 0
  for _, account in ipairs(cells.accounts.by_fuel[fuel.id]) do
    for _, entry in ipairs(account.flow.role == "excluded" and account.entries or {}) do
      local node = cells:describe(entry.amount)
      given = given + node.base_value * (as_carbon[node.base_unit] or 0)
    end
  end
  return given ~= 0 and (cells:describe(used).value == 0 or math.abs(fuel.excluded_carbon_kt / given - 1) > 1e-9)
end

---@param lines tables.Line[]
---@param line tables.Line
---@param partial table<tables.Line, boolean> of the fuels' lines
---@return boolean
local function is_partial(lines, line, partial)
  for _, run in ipairs(line.parts or {}) do
    for row = run[1], run[2] do
      if is_partial(lines, lines[row - lines[1].row + 1], partial) then
        return true
      end
    end
  end
  return partial[line] or false
end

---@param sheet tables.Sheet
---@param line tables.Line
---@param result rc.Result
---@param cells tables.Graph
---@return boolean is_partial its energy is that of only a part of its carbon
local function put_amounts(sheet, line, result, cells)
  local uses, carbons, partial = {}, {}, false
  for i, fuel in ipairs(line.fuels) do
    uses[i], carbons[i] = result.balance:non_energy_use(fuel.id), fuel.excluded_carbon
    partial = partial or lacks_energy(cells, fuel, uses[i])
  end
  local used, excluded = total(cells, uses), total(cells, carbons)
  if excluded then
    local is_unknown = excluded.value ~= 0 and type(excluded.value) == "number" and (not used or used.value == 0)
    sheet:put(line.row, energy, is_unknown and formula.keyed(used or formula.number(0), "NE") or used or "NE", "amount")
    sheet:put(line.row, carbon, excluded, "amount")
  end
  return partial
end

---@return integer[] columns those that take a notation key
local function keyed_columns()
  return { energy, factor, carbon, co2, reported }
end

---@param result rc.Result
---@param context rc.Context
---@param cells tables.Graph
---@param lines tables.Line[]
---@return tables.Sheet
return function(result, context, cells, lines)
  local titles =
    { "TABLE 1.A(d)  SECTORAL BACKGROUND DATA FOR ENERGY", "Feedstocks, reductants and other non-energy use of fuels" }
  local sheet = crt.sheet("Table1.A(d)", titles, { 1, 14, 3, 36, 17, 15, 17, 17, 22, 40 }, "E10", result, context)
  local by_fuel = reported_under(result, context)
  crt.header(sheet, energy, {
    { "Fuel quantity for non-energy use", "(TJ)" },
    { "Implied carbon emission factor", "(t C/TJ)" },
    { "Carbon excluded", "(kt C)" },
    { "CO2 excluded", "(kt CO2)" },
    { "CO2 emissions from this use reported in the inventory", "(kt CO2)" },
    { "Reported under" },
  })
  crt.labels(sheet, lines)
  local partial, lacks_category = {}, false
  for _, line in ipairs(lines) do
    if line.fuels[1] then
      partial[line] = put_amounts(sheet, line, result, cells)
      lacks_category = put_reported(sheet, line, by_fuel) or lacks_category
    end
  end
  crt.sums(sheet, lines, { energy, carbon, reported })
  for _, line in ipairs(lines) do
    local used, excluded = sheet:get(line.row, energy), sheet:get(line.row, carbon)
    if used and excluded then
      local style, keys = line.parts and "total" or "amount", type(excluded.value) == "string" and excluded.value or nil
      sheet:put(
        line.row,
        factor,
        is_partial(lines, line, partial) and "NA" or formula.ratio(formula.times(excluded, 1000), used),
        style
      )
      sheet:put(line.row, co2, formula.keyed(formula.times(excluded, formula.co2_per_carbon), keys), style)
    end
  end
  crt.keys(sheet, lines, cells.stated, keyed_columns)
  crt.documentation(sheet, {
    "The fuels are folded into these rows as in Table 1.A(b). Where only the carbon excluded is given, the fuel \z
      quantity is NE; where that is so for a part, the implied factor is NA.",
    lacks_category
        and "Where the inventory does not say under which category a fuel's excluded carbon is reported, the last two \z
          columns are NE."
      or nil,
  })
  return sheet
end
