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

-- The workbooks must give the run's totals. Below the rows of Table 1, the CRT has a column only for some gases.
local function check_read_back(arguments, workbooks, folder)
  local wanted, got, depths, count = totals(arguments, folder), totals(workbooks, folder), {}, 0
  for _, row in ipairs(t.csv(t.read "factors/categories.csv")) do
    depths[tostring(row.category)] = (depths[tostring(row.parent)] or 0) + 1
  end
  for key, figure in pairs(wanted) do
    local code, gas = key:match " (.*) (.*)"
    local columns = code:find "^1%.C" and "CO2" or code:find "^1%.B%.1" and "CO2 CH4" or "CO2 CH4 N2O"
    if depths[code] and (depths[code] <= (code:find "^1%.C" and 3 or 4) or (columns .. " "):find(gas .. " ")) then
      assert(is_near(got[key] or 0, figure), ("%s is %s, and reads back as %s"):format(key, figure, got[key]))
      count = count + 1
    end
  end
  assert(count > 100, count)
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
  check_read_back(".", "out/tables-*.xlsx", folder)
end)

for name, arguments in pairs {
  Tierland = function()
    return t.quote(t.root .. "/scripts/inventories/tierland")
  end,
  Ireland = function()
    return t.quote(t.shared "balances/national/IRL") .. " --year 2023-2024 --adjust fugitive"
  end,
  Nigeria = function()
    return t.quote(t.shared "balances/undata/2025-01") .. " --country NGA --year 2018-2019 --adjust fugitive"
  end,
} do
  t.test(name .. "'s workbooks read back to the same totals", function()
    local folder = t.folder()
    t.ok(("run %s --out out"):format(arguments()), folder)
    check_read_back(arguments(), "out/tables-*.xlsx", folder)
  end)
end

-- The rows of a sheet by their category and label, since a country adds rows and leaves rows out.
local function rows_by_name(sheet, has_categories)
  local rows, category = {}, ""
  for row = 10, 300 do
    local label = ""
    for _, column in ipairs { "B", "C", "D" } do
      local value = (sheet[column .. row] or {}).value
      local is_label = type(value) == "string" and value:find "%l" and (label == "" or not has_categories)
      label = is_label and value or label
    end
    local code = label:gsub(" ", ""):match "^(1%.%u[%l%d.]-)%.?%u"
    category = code or label:find "^Information item" and "information" or category
    local words = label:lower():gsub("%([%d, ]+%)", ""):gsub("%(please specify%)", ""):gsub("%W", "")
    local name = code or category .. " " .. words
    while rows[name] do
      name = name .. "+"
    end
    rows[name] = row
  end
  return rows
end

local energy_tables = { "1", "1.A(a)s1", "1.A(a)s2", "1.A(a)s3", "1.A(a)s4", "1.A(b)", "1.A(c)", "1.A(d)" }
table.move({ "1.B.1", "1.B.2", "1.C", "1.D" }, 1, 4, #energy_tables + 1, energy_tables)

-- Each workbook, the least number of figures that it has, and those of them that do not follow from its own inputs.
local submissions = {
  { "ITA-CRT-2025-V0.2-2023-20250313-134808_started.xlsx", 1700 },
  {
    "MLT-CRT-2024-V0.1-2022-20240913-160338_started.xlsx",
    850,
    { ["1.A(b)"] = "P34 R21 R34 T34", ["1.A(c)"] = "E15 I10 I15" }, -- its totals leave out the oil
  },
  {
    "CAN-CRT-2024-V0.1-1990-20241011-143814_started.xlsx",
    1900,
    { -- it lists excluded carbon for rows of its own, and never takes that off
      ["1.A(b)"] = "Q29 Q35 Q47 Q50 Q59",
      ["1.A(d)"] = ("29 30 31 32 44 45 46 47 55"):gsub("%d+", "F%0 G%0 H%0"),
    },
  },
  {
    "AUS_2024_2022_12042024.xlsx",
    1800,
    {
      ["1.A(a)s3"] = "C29 E29 H29", -- a row that the form lacks, which repeats the one above it
      ["1.A(d)"] = "F28 F31 F42 F45 F55", -- the CRF's factor, of the CO2 that is emitted
      ["1.B.1"] = "D14", -- implied factors by other formulas than the form's
      ["1.B.2"] = "F24",
      ["1.C"] = "E25 E28", -- another amount injected than in the table above them
    },
  },
}

for _, case in ipairs(submissions) do
  t.test(case[1]:sub(1, 3) .. "'s energy tables, read and written again, have the same figures", function()
    local path, folder, count, differing = t.shared("unfccc/" .. case[1]), t.folder(), 0, {}
    t.ok(("run %s --out out"):format(t.quote(path)), folder)
    local their_book, our_book = cells(path, "^Table1"), cells(folder .. "/out/tables.xlsx", "^Table1")
    for _, name in ipairs(energy_tables) do
      local theirs, ours = their_book["Table" .. name], our_book["Table" .. name]
      local has_categories = not name:find "%([bd]%)"
      local our_rows, known = rows_by_name(ours, has_categories), (" %s "):format((case[3] or {})[name] or "")
      for label, row in pairs(rows_by_name(theirs, has_categories)) do
        -- The factors of a fuel that has no supply are not kept.
        local is_unused = name == "1.A(b)" and (tonumber((theirs["N" .. row] or {}).value) or 0) == 0
        for column in (is_unused and "FGHIJKNPQRT" or "CDEFGHIJKLMNOPQRST"):gmatch "." do
          local figure, address = (theirs[column .. row] or {}).value, name .. "!" .. column .. row
          if type(figure) == "number" and figure ~= 0 then
            local again = tonumber((ours[column .. (our_rows[label] or 0)] or {}).value) or 0
            count = count + 1
            local is_same, is_known = math.abs(again / figure - 1) <= 1e-6, known:find(" " .. column .. row .. " ")
            differing[#differing + 1] = is_same == (is_known ~= nil) and address or nil
          end
        end
      end
    end
    table.sort(differing)
    t.equal(table.concat(differing, " "), "")
    assert(count > case[2], count)
    check_read_back(t.quote(path), "out/tables.xlsx", folder)
    t.contains(cells(folder .. "/out/tables.xlsx", "Summary3").Summary3.text(), "names no factor")
  end)
end
