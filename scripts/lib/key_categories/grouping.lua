-- Gathers a year's sources into the rows that are assessed: one for each category of the grouping, part and gas.
local rc = require "refcarbon"
local words = require "refcarbon.reports.lib.words"

---@class key_categories.Row one year's
---@field category string
---@field title string
---@field id string
---@field name string
---@field gas string
---@field is_energy boolean
---@field rank integer its place in the tree
---@field co2e_kt number
---@field gross_co2e_kt number with what is taken off as positive
---@field tier1_co2e_kt number
---@field parts rc.Quantity[] what it is the sum of
---@field methods table<string, true>
---@field interval? rc.QuantityInterval for Approach 2

local gases = { CO2 = 1, CH4 = 2, N2O = 3 }
local parts = { all = 0, liquid = 1, solid = 2, gaseous = 3, other_fossil = 4, peat = 5, biomass = 6 }
local ways = { whole = true, by_group = true, by_fuel = true }

---@param balance rc.Balance
---@param path string
---@return table<string, string> how to divide, by "category" or "category gas"
local function read_rules(balance, path)
  local rules = {}
  for _, row in ipairs(rc.read(path)) do
    local name, by, gas =
      tostring(row.category or ""), tostring(row.assess):lower():gsub(" ", "_"), row.gas and tostring(row.gas):upper()
    local is_known, category = pcall(balance.category, balance, name)
    if not (is_known and category) then
      error(('%s: unknown category "%s"; give a code such as 1.A.3.b'):format(row.place, name), 0)
    elseif not ways[by] then
      error(
        row.place .. ': the column "assess" must say how to divide the category; write whole, by_group or by_fuel',
        0
      )
    elseif gas and not gases[gas] then
      error(
        ('%s: "%s" is not assessed; write CO2, CH4 or N2O, or leave it empty for all'):format(row.place, row.gas),
        0
      )
    end
    local key = gas and category.code .. " " .. gas or category.code
    if rules[key] then
      error(("%s: there is a row for %s already; keep one"):format(row.place, key), 0)
    end
    rules[key] = by
  end
  if not next(rules) then
    error(
      ("%s has no row; give it the columns category and assess, and a row such as 1.A.1,by_group"):format(
        path:match("[^/]*$")
      ),
      0
    )
  end
  return rules
end

---@param balance rc.Balance
---@return table<string, table> categories by code, each with its `rank` and `is_energy`
local function tree_of(balance)
  local tree = {}
  for rank, own in ipairs(balance:categories()) do
    local is_energy = own.code == "1" or own.parent ~= nil and tree[own.parent].is_energy
    tree[own.code] =
      { code = own.code, title = own.title, parent = own.parent, memo = own.memo, rank = rank, is_energy = is_energy }
  end
  return tree
end

---The nearest rule at or above a source. Without one, it stands whole under its own category.
---@param rules table<string, string>
---@param tree table<string, table>
---@param source rc.EmissionRow
---@return table category
---@return string by
local function rule_for(rules, tree, source)
  local code = source.category
  while code do
    local by = rules[code .. " " .. source.gas] or rules[code]
    if by then
      return tree[code], by
    end
    code = tree[code].parent
  end
  return tree[source.category], "whole"
end

---@param balance rc.Balance
---@param source rc.EmissionRow
---@param by string
---@return string id
---@return string? name
local function part_of(balance, source, by)
  if by == "whole" then
    return "all"
  elseif not source.fuel then
    return by == "by_fuel" and source.id or "other", by == "by_fuel" and source.id:gsub("_", " ") or "other sources"
  elseif by == "by_group" then
    return source.group, words.group(source.group):lower()
  end
  return source.fuel, balance:fuel(source.fuel).name
end

---@param result rc.Result
---@param settings rc.KeyCategoryOptions
---@return key_categories.Row[]? rows nil if no category has a figure
return function(result, settings)
  if result.supply_only then
    return nil
  end
  local balance, rows, found = result.balance, {}, {}
  local rules, tree = read_rules(balance, settings.grouping or "grouping.csv"), tree_of(balance)
  for _, source in ipairs(result:emissions { gwp = settings.gwp, level = "source" }) do
    if gases[source.gas] and source.emissions_kt and source.co2e and not tree[source.category].memo then
      local category, by = rule_for(rules, tree, source)
      local id, name = part_of(balance, source, by)
      local key, kt = ("%s\n%s\n%s"):format(category.code, id, source.gas), source.co2e_kt or 0
      local row = found[key]
        or {
          category = category.code,
          title = category.title,
          id = id,
          name = name and ("%s: %s"):format(category.title, name) or category.title,
          gas = source.gas,
          is_energy = category.is_energy,
          rank = 100 * category.rank + 10 * (parts[id] or 7) + gases[source.gas],
          co2e_kt = 0,
          gross_co2e_kt = 0,
          tier1_co2e_kt = 0,
          parts = {},
          methods = {},
        }
      if not found[key] then
        found[key], rows[#rows + 1] = row, row
      end
      row.co2e_kt, row.parts[#row.parts + 1] = row.co2e_kt + kt, source.co2e
      row.gross_co2e_kt = row.gross_co2e_kt + math.abs(kt)
      row.tier1_co2e_kt = row.tier1_co2e_kt + (source.method == "T1" and kt or 0)
      for method in (kt ~= 0 and source.method or ""):gmatch("[^,]+") do
        row.methods[method] = true
      end
    end
  end
  return rows[1] and rows or nil
end
