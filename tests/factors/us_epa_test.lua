-- The two US sets as a whole, against the tables of the EPA's annexes.
local t = require "tests.support"
local sets = require "tests.factors.sets"

local FLOWS = { "production", "imports", "exports", "stock_change", "adjustment", "bunkers", "territories" }
local oxidised = {
  [1996] = { solid = 0.99, liquid = 0.99, gaseous = 0.995 },
  [2007] = { solid = 1, liquid = 1, gaseous = 1 },
}

-- One row where the annex prints the same figure for every flow, else a row for each flow that has one.
local function add_heat_contents(rows, fuel, printed)
  local by_flow, differ = {}, false
  for _, flow in ipairs(FLOWS) do
    if tonumber(printed[flow]) then
      table.insert(by_flow, { fuel = fuel, factor = "heat_content", value = printed[flow], unit = printed.unit, flow = flow, basis = "gross" })
      differ = differ or printed[flow] ~= by_flow[1].value
    end
  end
  if differ then
    table.move(by_flow, 1, #by_flow, #rows + 1, rows)
  else
    by_flow[1].flow = nil
    table.insert(rows, by_flow[1])
  end
end

local function carbon_content(fuel, printed, flow)
  return { fuel = fuel, factor = "carbon_content", value = printed.tg_c_per_qbtu, unit = "Tg C/QBtu", flow = flow, basis = "gross" }
end

for _, year in ipairs { 1996, 2007 } do
  local set = "us-epa-" .. year
  local function annex(name)
    return sets.reference(("usa-%d/%s.csv"):format(year, name))
  end
  local fuels = sets.fuels(set)
  local function id_of(printed)
    return t.row(fuels, { name = printed.fuel }).fuel
  end

  t.test(set .. " has the factors of the annex, and no others", function()
    local wanted = sets.net_per_gross()
    for _, printed in ipairs(annex "heat-contents") do
      add_heat_contents(wanted, id_of(printed), printed)
    end
    for _, printed in ipairs(annex "carbon-coefficients") do
      table.insert(wanted, carbon_content(id_of(printed), printed))
    end
    for _, printed in ipairs(annex "non-energy") do
      if printed.fraction_stored ~= "" then
        table.insert(wanted, carbon_content(id_of(printed), printed, "non_energy"))
        table.insert(wanted, sets.fraction(id_of(printed), "fraction_excluded", printed.fraction_stored))
      end
    end
    for group, value in pairs(oxidised[year]) do
      table.insert(wanted, sets.fraction(group, "fraction_oxidised", value))
    end
    sets.same_rows(sets.factors(set), wanted)
  end)

  -- A fuel is primary if the annex has its production. Motor gasoline has some in 2007, and is secondary.
  t.test(set .. " has the fuels of the annex, and no others", function()
    local wanted, seen = {}, {}
    for _, name in ipairs { "physical", "non-energy" } do
      for _, printed in ipairs(annex(name)) do
        local id = id_of(printed)
        if not seen[id] then
          local is_primary = tonumber(printed.production) and id ~= "motor_gasoline"
          table.insert(wanted, { fuel = id, group = printed.group, kind = is_primary and "primary" or "secondary" })
        end
        seen[id] = true
      end
    end
    sets.same_rows(fuels, wanted)
  end)
end
