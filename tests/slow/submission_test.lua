-- The sector's tables, written and read again.
local cells = require "tests.cells"
local spreadsheet = require "tests.spreadsheet"
local t = require "tests.support"

local fuels = { "motor_gasoline", "gas_diesel_oil", "lubricants", "lignite", "natural_gas", "peat", "wood" }
table.insert(fuels, "municipal_wastes_non_biomass")

local function pick(list)
  return list[math.random(#list)]
end

-- Sources of each kind, on parents and on leaves, and on categories of its own anywhere in the tree.
local function random_inventory(years)
  local own, codes = { "category,title,parent" }, { burnt = {}, fugitive = {}, any = {} }
  local function add_code(code, like)
    local is_burnt = like:find "^1%.A%." or like:find "^1%.D%.[12]"
    table.insert(is_burnt and codes.burnt or like:find "^1%.[BC]%." and codes.fugitive or {}, code)
    table.insert((like == "1.D" or like:find "^1%.D%.[34]") and {} or codes.any, code)
  end
  for i, row in ipairs(t.csv(t.read "factors/categories.csv")) do
    local code = tostring(row.category)
    add_code(code, code)
    if math.random(12) == 1 and not code:find "^1%.D" then
      own[#own + 1] = ("own%d,Plant %d,%s"):format(i, i, code)
      add_code("own" .. i, code)
    end
  end
  local data, activities = { "year,fuel,flow,value,unit,detail" }, { "year,category,activity,value,unit,detail" }
  local measured = { "year,category,gas,value,unit,fuel,kind,detail" }
  local function add(list, pattern, ...)
    list[#list + 1] = pattern:format(...) .. ",row " .. #list
  end
  for year = 2001, 2000 + years do
    add(data, "%d,natural_gas,imports,1000,TJ", year)
    for _ = 1, 40 do
      local fuel, code = pick(fuels), pick(codes.burnt)
      local value = pick { "NO", "IE", 0, 500, math.random(100, 9999), math.random(100, 9999) / 7 }
      add(data, "%d,%s,%s,%s,%s", year, fuel, code, value, pick { "TJ", "kt" })
      if tonumber(value) and value > 0 and math.random(8) == 1 and not code:find "^1%.D" then
        add(measured, "%d,%s,CO2,0.5,kt,%s,recovered", year, code, fuel)
      elseif math.random(12) == 1 then
        add(measured, "%d,%s,N2O,0.01,kt,%s,", year, code, fuel)
      end
    end
    for _ = 1, 12 do
      local code = pick(codes.fugitive)
      add(activities, "%d,%s,%s", year, code, pick { "dug,700,kt", "dug,NE,kt", "mains,90,km", "dug,35000,t" })
      add(measured, "%d,%s,%s,%d,kt,,", year, pick(codes.any), pick { "CO2", "CH4", "N2O", "NOx" }, math.random(99))
    end
  end
  local files = { ["categories.csv"] = own, ["data.csv"] = data, ["a.csv"] = activities, ["m.csv"] = measured }
  for name, lines in pairs(files) do
    files[name] = table.concat(lines, "\n") .. "\n"
  end
  files["f.csv"] = "activity,factor,value,unit\ndug,ch4,3,kg/t\ndug,co2,40,kg/t\nmains,ch4,2,t/km\nmains,co2,1,t/km\n"
  files["inventory.lua"] = [[return require("refcarbon").inventory { country = "IRL", no_data = "NO",
    data = { "categories.csv", "data.csv", "a.csv", "m.csv", "f.csv" } }]]
  return files
end

local function totals(arguments, folder)
  local found = {}
  for _, row in ipairs(t.csv(t.ok("emissions --format csv " .. arguments, folder).out)) do
    if row.level == "total" then
      found[("%d %s %s"):format(row.year, row.category, row.gas)] = tonumber(row.emissions_kt)
    end
  end
  return found
end

local function is_near(a, b)
  return math.abs(a - b) <= 1e-9 * math.abs(b) + 1e-9
end

t.test("Table 1 of random inventories has the run's totals, and each formula gives its value", function()
  math.randomseed(13)
  local folder = t.ok("run . --out out", random_inventory(12)).folder
  local wanted, count = totals(".", folder), 0
  for year = 2001, 2012 do
    local path = ("%s/out/tables-%d.xlsx"):format(folder, year)
    local sheet = (year <= 2004 and spreadsheet.check_formulas(path) or cells(path, "Table1")).Table1
    for row = 10, sheet.row { B = "1.D.4. CO2 captured" } do
      local code = row == 10 and "1" or sheet["B" .. row].value:match "^(1[%w.]*)%. "
      for column, gas in pairs(code and code ~= "1.D" and { C = "CO2", D = "CH4", F = "NOx", J = "CO2e" } or {}) do
        local figure = wanted[("%d %s %s"):format(year, code, gas)]
        if figure then
          assert(is_near(tonumber((sheet[column .. row] or {}).value) or 0, figure), year .. " " .. column .. row)
          count = count + 1
        end
      end
    end
  end
  assert(count > 1000, count)
  spreadsheet.check_formulas(folder .. "/out/tables.xlsx")
end)
