-- Gnumeric works every formula of a workbook through, and must give what the engine gives.
local cells = require "tests.cells"
local inventory = require "tests.sector_inventory"
local spreadsheet = require "tests.spreadsheet"
local t = require "tests.support"

local check_formulas = spreadsheet.check_formulas

local function write(arguments, where)
  local folder = t.folder()
  t.ok(("run %s --out %s/out"):format(arguments, folder), where)
  return folder .. "/out/"
end

local function total_of(book)
  local b = book["Table1.A(b)"]
  return b["T" .. b.row { B = "Total" }]
end

local function after_typing(path, name, wanted, number, column)
  local book = cells(path)
  local sheet = book[name]
  spreadsheet.enter(sheet, (column or "D") .. sheet.row(wanted), number)
  return total_of(spreadsheet.recalculated(book))
end

for _, name in ipairs { "usa-1996", "usa-2007" } do
  t.test("every formula of " .. name .. " gives our value", function()
    local book = check_formulas(write("scripts/inventories/" .. name) .. "tables.xlsx")
    t.near(total_of(book).value, t.total("scripts/inventories/" .. name))
  end)
end

t.test("every formula of a year and of the time series gives our value", function()
  local out = write "scripts/inventories/exampland"
  check_formulas(out .. "tables.xlsx")
  check_formulas(out .. "tables-2020.xlsx")
  out = write "scripts/inventories/tierland"
  for path in t.shell("ls *.xlsx", out).out:gmatch "%S+" do
    check_formulas(out .. path)
  end
end)

for _, case in ipairs {
  { "unfccc/CAN-CRT-2024-V0.1-1990-20241011-143814_started.xlsx" },
  { "unfccc/MLT-CRT-2024-V0.1-2022-20240913-160338_started.xlsx" },
  { "unfccc/AUS_2024_2022_12042024.xlsx" },
  { "unfccc/ESP_2023_2018_14042023_210153.xlsx" },
  { "balances/eurostat/2019/DEU.csv" },
} do
  t.test("every formula of " .. case[1] .. " gives our value", function()
    local path = t.quote(t.shared(case[1])) .. (case[1]:find "DEU" and " --country DEU --year 2019 --unit TJ" or "")
    local c, compared =
      check_formulas(write(path) .. "tables.xlsx")["Table1.A(c)"], t.csv(t.ok("compare --format csv " .. path).out)
    local total = t.row(compared, { group = "fossil" })
    t.near(c.value("I", { B = "Total" }), total.co2_difference_pct)
    t.near(c.value("H", { B = "Total" }), total.less_non_energy_difference_pct)
  end)
end

-- The inventory, the sheet and cells of the input, its new value, and the same change in the inventory's file.
for _, case in ipairs {
  { "exampland", "Inputs", { D = 92000 }, 99000, "supply.csv", "s/,92000,/,99000,/" },
  { "exampland", "Inputs", { D = 8000 }, 500, "supply.csv", "s/,8000,/,500,/" },
  { "exampland", "Factors", { D = 8.4 }, 8.7, "factors.csv", "s/,8.4,/,8.7,/" },
  { "exampland", "Adjustments", { D = 0.012 }, 0.05, "inventory.lua", "s/0.012/0.05/" },
  { "usa-2007", "Adjustments", { D = 110532 }, 200000, "ethanol.csv", "s/110532/200000/" },
  { "usa-2007", "Adjustments", { D = 123.7 }, 500, "territories.csv", "s/123.7/500/" },
} do
  t.test(("typing %s on the sheet %s gives what the engine gives for it"):format(case[4], case[2]), function()
    local folder, options = t.folder(), case[1] == "exampland" and ". --year 2019" or "."
    t.shell(("cp -r %s/scripts/inventories/%s/. ."):format(t.quote(t.root), case[1]), folder)
    local out, before = write(options, folder), t.total(options, folder)
    t.shell(("sed -i '%s' %s"):format(case[6], case[5]), folder)
    local after = t.total(options, folder)
    assert(math.abs(after - before) > 1)
    t.near(after_typing(out .. "tables.xlsx", case[2], case[3], case[4]).value, after)
  end)
end

-- Plain figures, which follow no input.
local not_live = { ["Table3.2"] = true }
local stated = 'no_data = "NO", notation = { category = "1.A.5", key = "IE", included_in = "1.A.4" }'

for _, case in ipairs {
  { "fuel burnt", "Inputs", "data.csv", 5, ",6000,", 7500 },
  { "a mass of fuel", "Inputs", "data.csv", 9, ",40,", 55 },
  { "biomass", "Inputs", "data.csv", 12, ",500,", 20 },
  { "bunkers", "Inputs", "data.csv", 14, ",400,", 900 },
  { "coal mined", "Inputs", "activities.csv", 2, ",2000,", 3100 },
  { "CO2 captured", "Inputs", "measured.csv", 2, ",20,", 35 },
  { "an activity's factor", "Factors", "factors.csv", 3, ",0.5,", 0.8 },
} do
  local what, name, file, line, old, new = table.unpack(case)
  t.test(("after %s is changed, every formula of the sector's tables gives what a new run does"):format(what), function()
    local files = inventory(stated)
    local book = cells(write(".", files) .. "tables.xlsx")
    spreadsheet.enter(book[name], "D" .. book[name].row { H = file .. ":" .. line }, new)
    files[file] = files[file]:gsub(old, "," .. new .. ",")
    local again = cells(write(".", files) .. "tables.xlsx")
    local _, changed = pcall(spreadsheet.check_same, book, again)
    t.contains(changed, "gives")
    spreadsheet.check_same(spreadsheet.recalculated(book), again, not_live)
  end)
end

t.test("every formula of the sector's tables gives our value, also with hundreds of sources in a row", function()
  check_formulas(write(".", inventory()) .. "tables.xlsx")
  local plants = [[adjust = function(balance)
    for i = 1, 260 do
      balance:define_category { code = "1.B.2.d.p" .. i, title = "Plant " .. i, parent = "1.B.2.d" }
      for gas, kt in pairs { CH4 = i, NOx = i / 10 } do
        balance:emit { category = "1.B.2.d.p" .. i, gas = gas, amount = kt .. " kt", reason = "test" }
      end
      balance:emit { category = "1.B.2.d.p" .. i, gas = "CH4", amount = "0.5 kt", kind = "recovered", reason = "test" }
    end
  end]]
  local one = check_formulas(write(".", inventory(plants)) .. "tables.xlsx").Table1
  t.near(one.value("F", { B = "1.B.2.d. Other" }), 26 * 261 / 2)
end)

t.test("every formula of Nigeria's whole sector gives our value, in a year and in the time series", function()
  local out = write(t.quote(t.shared "balances/undata/2025-01") .. " --country NGA --year 2018-2019 --adjust fugitive")
  check_formulas(out .. "tables-2019.xlsx")
  check_formulas(out .. "tables.xlsx")
end)

local zeros = {
  ["supply.csv"] = [[country,year,fuel,flow,value,unit
IRL,2019,crude_oil,imports,100,kt
IRL,2019,crude_oil,exports,0,kt
IRL,2019,crude_oil,non_energy,NO,kt
IRL,2019,natural_gas,imports,100,TJ
IRL,2019,natural_gas,production,NE,TJ
IRL,2019,peat,production,NO,kt
IRL,2019,lignite,production,0,TJ
IRL,2019,naphtha,feedstock,0,kt C
IRL,2019,industrial_wastes,imports,0,kt
]],
}

t.test("a number typed over a zero moves the total; over a key, or without a factor, it spoils it", function()
  local path = write("supply.csv", zeros) .. "tables.xlsx"
  check_formulas(path)
  for line, carbon in pairs { [3] = -5 * 42.3 * 0.02, [8] = 5 * 0.0276, [9] = -5 } do
    t.near(after_typing(path, "Inputs", { H = "supply.csv:" .. line }, 5).value, (84.6 + 1.53 + carbon) * 44 / 12)
  end
  for _, line in ipairs { 4, 6, 7, 10 } do
    assert(after_typing(path, "Inputs", { H = "supply.csv:" .. line }, 5).is_error, "line " .. line)
  end
end)

t.test("a number typed over a flow in Table 1.A(b) itself moves the total", function()
  local path = write("supply.csv", zeros) .. "tables.xlsx"
  t.near(after_typing(path, "Table1.A(b)", { D = "Crude oil" }, 40, "H").value, (60 * 42.3 * 0.02 + 1.53) * 44 / 12)
end)

t.test("a script's long chain, shared nodes and rc.min stay live", function()
  local files = {
    ["supply.csv"] = zeros["supply.csv"],
    ["chain.lua"] = [[local rc = require "refcarbon"
      return function(balance)
        local step = balance:energy("crude_oil", "imports") / 100000
        local sum = step
        for _ = 1, 3000 do sum = sum + step end
        for _ = 1, 60 do sum = (sum + sum) / 2 end
        balance:deduct { fuel = "crude_oil", amount = rc.min(sum, rc.quantity "200 TJ"), reason = "test" }
      end]],
  }
  local path = write("supply.csv --adjust ./chain.lua", files) .. "tables.xlsx"
  check_formulas(path)
  local typed = after_typing(path, "Inputs", { H = "supply.csv:2" }, 1000)
  t.near(typed.value, ((42300 - 200) * 0.02 + 1.53) * 44 / 12)
end)

t.test("the tables of random inventories read back to the engine's totals", function()
  math.randomseed(6)
  local fuels = t.csv(t.read "factors/ipcc2006/fuels.csv")
  local data, factors = { "country,year,fuel,flow,value,unit" }, { "fuel,factor,value,unit,flow,year" }
  for year = 1961, 2020 do
    for _, fuel in ipairs(fuels) do
      local units, is_used = { "TJ", "kt", "ktoe", "kt" }, math.random(3) == 1 and fuel.fuel ~= "industrial_wastes"
      local usual = math.random(3)
      for flow in
        (is_used and "production imports exports bunkers stock_change adjustment feedstock" or ""):gmatch "%S+"
      do
        local values = { "NO", 0, 100, 100, math.random(9999) / 10 }
        local value, unit = values[math.random(8)], units[math.random(6) == 1 and math.random(4) or usual]
        data[#data + 1] = value and ("X,%d,%s,%s,%s,%s"):format(year, fuel.fuel, flow, value, unit)
      end
      local oxidised = fuel.group ~= "biomass" and "fraction_oxidised,0.9%d,fraction," or nil
      for _, row in ipairs { "heat_content,%d,TJ/kt,exports", oxidised } do
        factors[#factors + 1] = math.random(4) == 1
            and ("%s,%s,%d"):format(fuel.fuel, row:format(math.random(10, 45)), year)
          or nil
      end
    end
  end
  local folder =
    t.folder { ["data.csv"] = table.concat(data, "\n") .. "\n", ["own.csv"] = table.concat(factors, "\n") .. "\n" }
  local ours = t.csv(t.ok("run data.csv --factors own.csv --format csv --out out", folder).out)
  local theirs = t.ok("run out/tables-*.xlsx --format csv", folder)
  t.lacks(theirs.err, "do not follow")
  local rows = t.csv(theirs.out)
  for year = 1961, 2020 do
    for _, id in ipairs { "fossil", "biomass" } do
      local wanted = t.row(ours, { year = year, id = id }).co2_kt
      assert(math.abs(t.row(rows, { year = year, id = id }).co2_kt - wanted) < 1e-8, year .. " " .. id)
    end
  end
  for year = 2016, 2020 do
    check_formulas(("%s/out/tables-%d.xlsx"):format(folder, year))
  end
end)

for _, name in ipairs {
  "ITA-CRT-2025-V0.2-2023-20250313-134808_started.xlsx",
  "CAN-CRT-2024-V0.1-1990-20241011-143814_started.xlsx",
} do
  t.test(name:sub(1, 3) .. "'s Table 1.A(b), read and written again, has the same figures", function()
    local path, folder, compared = t.shared("unfccc/" .. name), t.folder(), 0
    t.ok(("run %s --out out"):format(t.quote(path)), folder)
    local theirs, ours = cells(path, "Table1.A(b)")["Table1.A(b)"], cells(folder .. "/out/tables.xlsx")["Table1.A(b)"]
    for row = 10, theirs.row { D = "Gas biomass" } do
      local label = theirs["D" .. row]
        and theirs["D" .. row].value:gsub("%s*%([%d,]+%)", ""):gsub("%s+", " "):match "^ ?(.-) ?$"
      local has_row = label and label ~= "" and type((theirs["T" .. row] or {}).value) == "number"
      for column in (has_row and "FGHIJKLNOPQRST" or ""):gmatch "." do
        local value = (theirs[column .. row] or {}).value
        if type(value) == "number" and value ~= 0 then
          t.near(ours.value(column, { D = label }), value)
          compared = compared + 1
        elseif column < "K" and tostring(value):find "^[%u,]+$" then
          t.equal(ours.value(column, { D = label }), value)
        end
      end
    end
    assert(compared > 200, compared)
    t.near(ours.value("T", { B = "Total" }), theirs.value("T", { B = "Total" }))
  end)
end

t.test("amounts that are typed so as to cancel keep the energy and carbon that do not", function()
  local path = write("s.csv f.csv", {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nX,2019,lignite,production,1000,kt\nX,2019,lignite,exports,100,kt\n\z
      X,2019,motor_gasoline,imports,1000,TJ\nX,2019,aviation_gasoline,exports,10,TJ\n",
    ["f.csv"] = "fuel,factor,value,unit,flow\nlignite,heat_content,9,TJ/kt,production\nlignite,heat_content,8.9,TJ/kt,exports\n",
  }) .. "tables.xlsx"
  t.near(after_typing(path, "Inputs", { D = 100 }, 1000).value, (100 * 27.6 + 18900 - 191) * 44 / 12000)
  t.near(after_typing(path, "Inputs", { D = 10 }, 1000).value, (8110 * 27.6 + 18900 - 19100) * 44 / 12000)
end)

t.test("Table 8 gives our values, and the impact on a national total that is typed in", function()
  local mine = require "tests.cli.sector_support"
  local out = t.folder() .. "/out"
  t.ok(("diff %s %s --out %s"):format(mine(), mine { "activities.csv", "500", "600" }, out))
  check_formulas(out .. "/recalculation.xlsx")
  local book = cells(out .. "/recalculation.xlsx")
  local sheet = book["Table8 2020"]
  local total = sheet.row { B = "Latest national total with LULUCF, kt CO2 equivalents (enter it for the impacts)" }
  t.write(sheet.part, (sheet.xml:gsub('(<c r="C' .. total .. '"[^>]*)/>', "%1><v>1000</v></c>")))
  local impact = spreadsheet.recalculated(book)["Table8 2020"]["N" .. sheet.row { B = "1. Energy" }]
  t.near(impact.value, 100 * 0.4 * 28 / 1000) -- 100 kt of coal x 4 kg/t
end)
