-- A mass of a gas is no mass of fuel, nor of another gas.
local t = require "tests.support"

local DATA = "country,year,fuel,flow,value,unit\nKEN,2019,natural_gas,imports,1000,TJ\n\z
  KEN,2019,natural_gas,residential,1000,TJ\n"

local function adjusted(line)
  return {
    ["d.csv"] = DATA,
    ["a.lua"] = 'local q = require("refcarbon").quantity\nreturn function(b) ' .. line .. " end",
  }
end

local function deduct(amount)
  return adjusted(('b:deduct { fuel = "natural_gas", amount = %s, reason = "vented" }'):format(amount))
end

t.test("a data row", function()
  for unit, gas in pairs { ["kt CH4"] = "CH4", ["tN2O"] = "N2O", ["Gg CO"] = "CO", ["toneladas de SO₂"] = "SO2" } do
    local files = { ["d.csv"] = DATA .. "KEN,2019,lignite,imports,100," .. unit .. "\n" }
    t.refused("run d.csv", files, "d.csv:4", "a mass of " .. gas, "lignite")
  end
end)

t.test("a row of an adjustment's table", function()
  for _, name in ipairs { "feedstocks", "territories", "synthetic_gas", "ethanol" } do
    local files = { ["d.csv"] = DATA, ["a.csv"] = "fuel,value,unit\nnatural_gas,1,kt CH4\n" }
    t.refused(("run d.csv --adjust %s,data=a.csv"):format(name), files, "a.csv:2", "a mass of CH4")
  end
end)

t.test("a script's amount, however it was worked out", function()
  for _, amount in ipairs {
    '"1 kt CH4"',
    '-q "1 kt CH4" / 2',
    'q "1 kt" + q "1 kt CH4"',
    'q "1000 TJ" * q "5 kg CH4/TJ"',
    'q "1000 t" * q "5 kg CH4/t"',
  } do
    t.refused("run d.csv --adjust ./a.lua", deduct(amount), "a mass of CH4", "natural_gas")
  end
end)

t.test("a script may turn it into energy, or into a mass of fuel", function()
  for amount, tj in pairs {
    ['q "2 kt CH4" * q "50 TJ/kt"'] = 100,
    ['q "50 TJ/kt CH4" * q "2 kt CH4"'] = 100,
    ['q "2 kt CH4" * q "50 TJ/kt" / q "48 TJ/kt"'] = 100,
    ['q "50 TJ/kt" * q "2 kt CH4" / q "48 TJ/kt"'] = 100,
    ['q "2 kt CH4" * q "1.25 t/t CH4"'] = 2.5 * 48,
    ['q "2 kt CH4" / q "4 kt" * q "1 kt"'] = 24,
    ['q((q "1 kt CH4" * 28 + q "1 kt N2O"):number "kt", "TJ")'] = 29,
  } do
    t.near(t.total("d.csv --adjust ./a.lua", deduct(amount)), (1000 - tj) * 15.3 / 1000 * 44 / 12)
  end
end)

t.test("a factor's unit names its own gas, or none", function()
  local function with(row)
    return { ["d.csv"] = DATA, ["f.csv"] = "fuel,factor,value,unit\nnatural_gas," .. row .. "\n" }
  end
  for _, unit in ipairs { "kg/TJ", "kg CH4/TJ" } do
    local rows = t.csv(t.ok("sectoral d.csv --factors f.csv --format csv", with("ch4,7," .. unit)).out)
    t.near(t.row(rows, { fuel = "natural_gas", gas = "CH4" }).emissions_kt, 0.007)
  end
  t.refused("run d.csv --factors f.csv", with "ch4,7,kg N2O/TJ", "f.csv:2", "for N2O", "factor ch4")
  t.refused("run d.csv --factors f.csv", with "nox,7,kg CO/TJ", "for CO", "factor nox")
  t.refused("run d.csv --factors f.csv", with "sulphur_content,7,kg SO2/t", "for SO2", "factor sulphur_content")
  local set = 'b:set_factor { fuel = "natural_gas", factor = "n2o", value = q "1 kg CH4/TJ" * 2, reason = "x" }'
  t.refused("run d.csv --adjust ./a.lua", adjusted(set), "for CH4", "factor n2o")
end)

t.test("one gas cannot be given as another", function()
  t.refused("run d.csv --adjust ./a.lua", adjusted 'q("1 kt CH4"):number "t N2O"', "kt CH4", "t N2O")
end)

t.test("sectoral CO2 is no other gas", function()
  local files = { ["d.csv"] = DATA, ["s.csv"] = "country,year,group,co2_kt,unit\nKEN,2019,gaseous,5,kt CH4\n" }
  t.refused("compare d.csv s.csv", files, "s.csv:2", "kt CH4")
end)
