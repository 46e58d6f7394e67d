-- The factors by technology of ipcc2006, against the tables of Volume 2 of the 2006 Guidelines.
local t = require "tests.support"
local sets = require "tests.factors.sets"

local shipped = sets.factors "ipcc2006/technology"

-- Where a table prints only "oil" or "coal", each such fuel has the row: a group's would lose to the fuel's default.
local gases_of_coal = { "gas_works_gas", "coke_oven_gas", "blast_furnace_gas", "oxygen_steel_furnace_gas" }
local function fuels_of(group, ...)
  local left_out, list = {}, {}
  for _, fuel in ipairs { ... } do
    left_out[fuel] = true
  end
  for _, fuel in ipairs(sets.fuels "ipcc2006") do
    if fuel.group == group and not left_out[fuel.fuel] then
      table.insert(list, fuel.fuel)
    end
  end
  return list
end
local stands_for = {
  any_oil = fuels_of("liquid", "lpg", "ethane", "refinery_gas"),
  any_coal = fuels_of("solid", table.unpack(gases_of_coal)),
  unspecified = { "natural_gas", table.unpack(fuels_of "solid") },
}

-- A balance has households and services as a whole, so their stoves and boilers fit the whole.
local widened = { ["1.A.4.a.i"] = "1.A.4.a", ["1.A.4.b.i"] = "1.A.4.b" }
local is_unnamed = { [""] = true, all = true, hot_running = true, cold_start = true }

local function figure(row, fields)
  fields.value, fields.lower, fields.upper = row.value, row.lower, row.upper
  fields.factor, fields.unit = row.gas == "" and "parameter" or row.gas:lower(), row.unit
  return fields
end

local function per_energy(row, fuel, category, technology, method)
  return figure(row, { fuel = fuel, category = category, technology = technology, method = method, basis = "net" })
end

-- Each takes a row of the source, and gives the rows that are to be shipped for it.
local function stationary(row)
  local rows = {}
  for i, fuel in ipairs(stands_for[row.fuel] or { row.fuel }) do
    rows[i] = per_energy(row, fuel, widened[row.category] or row.category, row.technology, "T3")
  end
  return rows
end

local function machine(row)
  local technology = row.vehicle .. (is_unnamed[row.technology] and "" or "/" .. row.technology)
  return { per_energy(row, row.fuel, row.category, technology, "T1") }
end

local function rail_engine(row, source)
  local default = t.row(source, { table = "Table 3.4.1", fuel = row.fuel, gas = row.gas })
  local product = { gas = row.gas, unit = default.unit }
  for _, column in ipairs { "value", "lower", "upper" } do
    product[column] = row.value * default[column]
  end
  return { per_energy(product, row.fuel, row.category, row.technology, "T2") }
end

local function road(row)
  local name = ("%s/%s/%s"):format(row.fuel, row.vehicle, row.technology)
  local fields = { activity = row.activity, category = row.category, method = "T3" }
  fields.technology = name .. (is_unnamed[row.mode] and "" or "/" .. row.mode)
  if row.kind == "parameter" then
    fields.activity, fields.technology = "mileage_share", row.vehicle .. "/" .. row.mode
  end
  return { figure(row, fields) }
end

local function aircraft(row)
  return { figure(row, { activity = row.activity, technology = row.technology, method = "T2" }) }
end

local function cruise(row)
  local rows = {}
  for _, fuel in ipairs { "jet_kerosene", "jet_gasoline" } do
    table.insert(rows, per_energy(row, fuel, "1.A.3.a", "cruise", "T2"))
    table.insert(rows, per_energy(row, fuel, "1.D.1.a", "cruise", "T2"))
  end
  return rows
end

local function reading(row)
  if row.activity == "cruise_fuel_energy" then
    return cruise
  elseif row.kind == "multiplier" then
    return rail_engine
  elseif row.activity == "fuel_energy" then
    return row.vehicle == "" and stationary or machine
  end
  return row.category == "1.A.3.a" and aircraft or road
end

local function is_co2_of_a_fuel(row)
  return row.gas == "CO2" and row.unit == "kg/TJ"
end

t.test("every technology of the source is shipped with its figures and limits, and no other", function()
  local source, wanted = sets.reference "energy/technology-2006.csv", {}
  for _, row in ipairs(source) do
    for _, each in ipairs(is_co2_of_a_fuel(row) and {} or reading(row)(row, source)) do
      table.insert(wanted, each)
    end
  end
  for _, row in ipairs(sets.reference "ipcc2006/mobile-ch4-n2o.csv") do -- Table 3.2.2
    for _, gas in ipairs(row.sector == "road" and row.technology ~= "" and { "ch4", "n2o" } or {}) do
      local cell = { gas = gas, unit = "kg/TJ", value = row[gas .. "_kg_per_tj"] }
      cell.lower, cell.upper = row[gas .. "_lower"], row[gas .. "_upper"]
      if cell.value ~= "" then
        table.insert(wanted, per_energy(cell, row.fuel, row.category, row.technology, "T2"))
      end
    end
  end
  -- Table 3.3.1 leaves these empty. Without a row they would take the factors of stationary combustion.
  for _, gas in ipairs { "ch4", "n2o" } do
    local cell = { gas = gas, unit = "kg/TJ", value = "NE" }
    table.insert(wanted, per_energy(cell, "motor_gasoline", "1.A.4.c.ii", "off_road_forestry/four_stroke", "T1"))
  end
  sets.same_rows(shipped, wanted)
end)

t.test("the CO2 that the tables print for a technology is the fuel's own, to three digits", function()
  local defaults, count = sets.factors "ipcc2006", 0
  for _, row in ipairs(sets.reference "energy/technology-2006.csv") do
    if is_co2_of_a_fuel(row) then
      local carbon = t.row(defaults, { fuel = row.fuel, factor = "carbon_content" }).value
      t.equal(math.floor(carbon * 44 / 12 * 10 + 0.5) * 100, row.value)
      count = count + 1
    end
  end
  t.equal(count, 15)
end)

t.test("each row cites its table, and has a notice just where the source is unconfirmed", function()
  local is_confirmed = {}
  for _, row in ipairs(sets.reference "energy/technology-2006.csv") do
    is_confirmed[row.table] = row.status == "confirmed" and is_confirmed[row.table] ~= false
  end
  is_confirmed["Table 3.2.2"] = true
  for _, row in ipairs(shipped) do
    local cited = row.source:match "^IPCC 2006 Guidelines Vol. 2 (%a+ [%d.]+[ note%d]*)":gsub(" $", "")
    t.equal((row.notice or "") == "", is_confirmed[cited])
  end
end)

t.test("a figure lies within its limits, and a row without one is a range", function()
  assert(#shipped > 1000)
  for _, row in ipairs(shipped) do
    local lower, upper, value = tonumber(row.lower), tonumber(row.upper), row.value
    local is_sound = lower and upper and lower < upper and (value == "" or lower <= value and value <= upper)
    assert(is_sound or not lower and not upper and value ~= "", row.technology)
  end
end)
