-- The two US inventories, against figures worked out apart from refcarbon and against the printed tables.
local t = require "tests.support"

local TJ_PER_TBTU = 1055.05585262

-- TBtu and Tg CO2, computed from the annexes' printed inputs.
local computed = {
  [1996] = { energy = 77646.2509, solid = 1922.13706, liquid = 2223.91111, gaseous = 1171.64217, fossil = 5317.690343 },
  [2007] = {

    energy = 84049.1322,
    solid = 2062.448998,
    liquid = 2621.377742,
    gaseous = 1234.015279,
    fossil = 5917.842018,
  },
}

-- Energy and CO2 differences in percent, as Tables O-7, O-8, A-237 and A-238 print them.
local printed = {
  [1996] = { solid = { -1.2, 0.0 }, liquid = { -4.4, -0.2 }, gaseous = { 0.3, 0.3 }, fossil = { -2.2, 0.0 } },
  [2007] = { solid = { -2.1, -1.3 }, liquid = { -0.2, 2.6 }, gaseous = { 0.7, 0.8 }, fossil = { -0.5, 0.8 } },
}

-- Half a unit in the last printed place of each heat content, times the amounts that it converts.
local function rounding_tbtu(physical, year)
  local sum, is_gas = 0, physical.unit == "million cubic feet"
  for flow in ("production imports exports stock_change adjustment bunkers territories"):gmatch "%S+" do
    sum = sum + math.abs(tonumber(physical[flow]) or 0)
  end
  return sum * (is_gas and 0.5e-6 or year == 1996 and 0.0005e-3 or 0.005e-3) + 0.15
end

for year, wanted in pairs(computed) do
  local inventory = "scripts/inventories/usa-" .. year

  t.test(year .. " matches by group and in total, with no notice", function()
    local rows = t.csv(t.ok("run --strict --format csv " .. inventory).out)
    for _, group in ipairs { "solid", "liquid", "gaseous", "fossil" } do
      t.near(t.row(rows, { id = group }).co2_kt, 1000 * wanted[group], 1e-8)
    end
    t.near(t.row(rows, { id = "fossil" }).energy_tj, wanted.energy * TJ_PER_TBTU, 1e-8)
  end)

  t.test(year .. " gives the printed differences", function()
    local rows = t.csv(t.ok("compare --format csv " .. inventory).out)
    for group, differences in pairs(printed[year]) do
      local row = t.row(rows, { group = group })
      assert(math.abs(row.energy_difference_pct - differences[1]) <= 0.05, group)
      assert(math.abs(row.co2_difference_pct - differences[2]) <= 0.05, group)
    end
  end)

  t.test(year .. " matches each printed fuel within the rounding of its inputs", function()
    local physical = t.csv(t.read(t.shared(("usa-%d/physical.csv"):format(year))))
    local fuels = t.csv(t.read(("factors/us-epa-%d/fuels.csv"):format(year)))
    local rows = t.csv(t.ok("run --format csv " .. inventory).out)
    for _, fuel in ipairs(t.csv(t.read(t.shared(("usa-%d/published-by-fuel.csv"):format(year))))) do
      local row = t.row(rows, { id = t.row(fuels, { name = fuel.fuel }).fuel })
      local allowed = rounding_tbtu(t.row(physical, { fuel = fuel.fuel }), year)
      assert(math.abs(row.energy_tj / TJ_PER_TBTU - fuel.apparent_tbtu) <= allowed, fuel.fuel)
      local scale = fuel.potential_tg_c and 1 or 44 / 12
      local carbon_allowed = scale * (allowed * 0.031 + math.abs(fuel.apparent_tbtu) * 0.005e-3) + 0.05
      local potential = fuel.potential_tg_c or fuel.potential_tg_co2
      assert(math.abs(scale * row.carbon_kt / 1000 - potential) <= carbon_allowed, fuel.fuel)
    end
  end)
end

t.test("2007 shows what each adjustment changed", function()
  -- 3,784 thousand short tons at 12.87 million Btu each and 26.30 Tg C/QBtu.
  local synthetic_gas = 3784 * 12.87e-3 * 26.30 * 44 / 12
  t.equal(("%.1f"):format(synthetic_gas), "4696.3")
  local out = t.ok("run scripts/inventories/usa-2007").out
  assert(out:find "synthetic_gas +%-4,696%.3\n", out)
  t.contains(out, "feedstocks", "ethanol", "bunkers", "territories", "Memo items", "5,917,842.0")
end)
