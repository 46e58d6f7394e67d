-- Properties of the tree, on seeded random inventories. One run holds them all, each as a year.
local t = require "tests.support"

math.randomseed(12)
local cases, header = 40, "country,year,fuel,flow,value,unit,detail"
local fuels = { "natural_gas", "gas_diesel_oil", "lignite", "peat", "wood", "charcoal", "municipal_wastes_non_biomass" }

local parent_of, children, burnt, fugitive = {}, {}, {}, {}
local function code_of(cell)
  return (tostring(cell):gsub("%.0$", ""))
end
for _, row in ipairs(t.csv(t.read "factors/categories.csv")) do
  local code, parent = code_of(row.category), code_of(row.parent)
  parent_of[code], children[parent] = parent, children[parent] or {}
  table.insert(children[parent], code)
  table.insert(code:find "^1%.A" and burnt or code:find "^1%.B" and fugitive or {}, code)
end

local function pick(list)
  return list[math.random(#list)]
end

local function line(...)
  return table.concat({ "X", ... }, ",")
end

local whole, split, without_memo = { header }, { header }, { header }
local activities, measured = { "country,year,category,activity,value,unit,detail" }, { "country,year,category,gas,value,unit,detail" }
for year = 1901, 1900 + cases do
  for n = 1, math.random(3, 25) do
    local fuel, code, value = pick(fuels), pick(burnt), math.random(1, 99999) / 8
    local row = line(year, fuel, code, value, "TJ", n)
    table.insert(whole, row)
    table.insert(without_memo, row)
    -- Above the eleven flows, the children have other default factors than their parent.
    local below = code ~= "1.A" and code ~= "1.A.3" and code ~= "1.A.4" and children[code] or { code }
    local share = math.random()
    table.insert(split, line(year, fuel, pick(below), value * share, "TJ", n .. "a"))
    table.insert(split, line(year, fuel, pick(below), value * (1 - share), "TJ", n .. "b"))
    table.insert(activities, line(year, pick(fugitive), pick { "leak", "kiln" }, math.random(1, 999), "kt", n))
    table.insert(measured, line(year, pick(fugitive), pick { "CO2", "CH4", "N2O" }, math.random(1, 99), "t", n))
    table.insert(whole, line(year, fuel, pick { "imports", "marine_bunkers", "aviation_bunkers", "1.D.2" }, value, "TJ", n))
  end
end

local folder = t.folder {
  ["whole.csv"] = table.concat(whole, "\n"),
  ["split.csv"] = table.concat(split, "\n"),
  ["without_memo.csv"] = table.concat(without_memo, "\n"),
  ["activities.csv"] = table.concat(activities, "\n"),
  ["measured.csv"] = table.concat(measured, "\n"),
  ["factors.csv"] = "activity,factor,value,unit\nleak,ch4,3,m3/t\nleak,co2,9,kg/t\nkiln,co2,1.5,t/t\nkiln,n2o,1,kg/t\nkiln,biomass,1,\n",
  ["more_carbon.csv"] = "fuel,factor,value,unit\nwood,carbon_content,33,t C/TJ\ncharcoal,carbon_content,33,t C/TJ\n",
}
local everything = "whole.csv activities.csv measured.csv factors.csv"

local function rows_of(arguments)
  return t.csv(t.ok("emissions --format csv " .. arguments, folder).out)
end

local function totals_of(arguments, code)
  local totals = {}
  for _, row in ipairs(rows_of(arguments .. " --depth 2")) do
    if code_of(row.category) == code and row.level == "total" then
      totals[row.year .. row.gas] = tonumber(row.emissions_kt) or 0
    end
  end
  return totals
end

local function same(a, b)
  local count = 0
  for key, value in pairs(a) do
    t.near(b[key], value, 1e-12)
    count = count + 1
  end
  t.equal(count, 4 * cases)
end

t.test("each total is the sum of the sources in and below its category", function()
  local rows, sums, checked = rows_of(everything), {}, 0
  local is_biomass = { wood = true, charcoal = true, kiln = true }
  for _, row in ipairs(rows) do
    local code = code_of(row.category)
    while row.level == "source" and not (is_biomass[row.id] and row.gas == "CO2") and code ~= "" do
      local key = row.year .. code .. row.gas
      sums[key] = (sums[key] or 0) + (tonumber(row.emissions_kt) or 0)
      code = code == "1.D" and "" or parent_of[code]
    end
  end
  for _, row in ipairs(rows) do
    if row.level == "total" then
      t.near(tonumber(row.emissions_kt) or 0, sums[row.year .. code_of(row.category) .. row.gas] or 0, 1e-12)
      checked = checked + 1
    end
  end
  assert(checked > 100 * cases, checked)
end)

t.test("splitting sources among their subcategories changes no total", function()
  same(totals_of("without_memo.csv", "1.A"), totals_of("split.csv", "1.A"))
end)

t.test("neither 1.D nor the CO2 of biomass reaches the total", function()
  same(totals_of("without_memo.csv", "1"), totals_of("whole.csv --factors more_carbon.csv", "1"))
end)

t.test("1.B changes neither the Reference Approach nor the sectoral one", function()
  for _, command in ipairs { "run", "sectoral", "compare" } do
    local alone = t.ok(command .. " whole.csv --format csv", folder).out
    t.equal(t.ok(("%s %s --format csv"):format(command, everything), folder).out, alone)
  end
end)

t.test("sectoral has the totals of 1.A", function()
  local totals = {}
  for _, row in ipairs(t.csv(t.ok("sectoral whole.csv --format csv", folder).out)) do
    if row.fuel == "fossil" then
      totals[row.year .. row.gas] = tonumber(row.emissions_kt) or 0
    end
  end
  for key, value in pairs(totals_of("whole.csv", "1.A")) do
    t.near(totals[key] or 0, value, 1e-12)
  end
end)
