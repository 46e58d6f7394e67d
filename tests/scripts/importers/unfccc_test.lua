local t = require "tests.support"
local workbook = require "tests.workbook"

local headings =
  "FUEL TYPES|||Unit|Production|Imports|Exports|International bunkers|Stock change|Apparent consumption|\z
  Conversion factor|NCV/GCV|Apparent consumption|Carbon emission factor|Carbon content|Carbon stored|\z
  Net carbon emissions|Fraction of carbon|Actual CO2 emissions"

-- A sheet from lines of cells between bars. The CRT layout begins in column B.
local function sheet(name, lines, is_crf)
  local rows = {}
  for line in lines:gmatch("([^\n]*)\n") do
    local row = is_crf and {} or { false }
    for cell in (line .. "|"):gmatch("([^|]*)|") do
      row[#row + 1] = tonumber(cell) or cell ~= "" and cell
    end
    rows[#rows + 1] = row
  end
  return { name, rows }
end

-- A folder with book.xlsx, whose Table 1.A(b) has these lines from row 5.
local function book(lines, given)
  given = given or {}
  local right, folder = ("|"):rep(18), given.folder or t.folder()
  local top = ("TABLE%s%s\n\n(Sheet 1 of 1)%s%s\n"):format(right, given.year or 2020, right, given.country or "Malta")
  local sheets = { sheet("Table1.A(b)", top .. (given.headings or headings) .. "\n" .. lines, given.is_crf) }
  for _, name in ipairs { "Table1.A(a)s1", "Table1.A(c)", "Table1.A(d)" } do
    sheets[#sheets + 1] = given[name] and sheet(name, given[name], given.is_crf)
  end
  sheets[#sheets + 1] = given.extra and sheet(given.extra, "Crude oil|5\n")
  for _, each in ipairs(sheets) do
    each.raw = each[1] == given.hidden and 'state="hidden"' or nil
  end
  workbook(folder .. "/" .. (given.name or "book.xlsx"), sheets)
  return folder
end

local function rows_of(command, where)
  local ran = t.ok(command .. " --format csv", where)
  return t.csv(ran.out), ran.err
end

-- 100 + 50 - 20 - 10 = 120 kt; 4800 TJ; 96 kt C; less 6; times 0.9 and 44/12.
local crude = "||Crude oil|kt|100|50|20||10|120|40|NCV|4800|20|96|6|90|0.9|297\n"
local total = "Total||||||||||||||||||"

t.test("both layouts give the result of their own inputs, with no notice", function()
  for _, is_crf in ipairs { true, false } do
    local rows, notices = rows_of("run book.xlsx", book(crude .. total .. "297\n", { is_crf = is_crf }))
    t.near(t.row(rows, { country = "MLT", year = 2020, level = "total" }).co2_kt, 297)
    t.equal(notices, "")
  end
end)

t.test("a country's own rows count in place of their parent, with their production", function()
  local rows, notices = rows_of(
    "run book.xlsx",
    book [[
|Other liquid fossil (please specify)|||||||||||300||9||9||33
||Gasoline|TJ|100|||||100|1|NCV|100|30|3||3|1|11
||Gasoline|TJ|200|||||200|1|NCV|200|30|6||6|1|22
||NA|TJ|NA|NA|NA|NA|NA|NA|NA
Liquid fossil totals||||||||||||300||9||9||33
Other fossil fuels|||TJ|IE||||-100|100|1|NCV|100|30|3||3|1|11
Peat(5,6)|||TJ|NO
]]
  )
  t.near(t.row(rows, { id = "other_liquid_fossil_gasoline" }).co2_kt, 11)
  t.near(t.row(rows, { id = "other_liquid_fossil_gasoline_2" }).co2_kt, 22)
  t.near(t.row(rows, { id = "other_fossil_fuels" }).co2_kt, 11)
  t.near(t.row(rows, { level = "total" }).co2_kt, 44)
  t.equal(notices, "")
end)

t.test("workbooks of several countries and years keep their own fuels and factors in one run", function()
  local own = "|Other %s fossil\n||%s|TJ|120|||||120|1|NCV|120|%d\n"
  local folder = book(own:format("solid", "Still gas", 25), { name = "a.xlsx" })
  book(own:format("liquid", "Still gas", 20), { folder = folder, name = "b.xlsx", year = "Inventory 2021" })
  book(own:format("solid", "STILLGAS", 30), { folder = folder, name = "c.xlsx", country = "FRANCE (KP)" })
  book(own:format("solid", "Кокс", 15), { folder = folder, name = "d.xlsx", country = "Ukraine" })
  local rows = rows_of("run .", folder)
  t.near(t.row(rows, { country = "MLT", year = 2020, id = "solid" }).co2_kt, 11)
  t.near(t.row(rows, { country = "MLT", year = 2021, id = "liquid" }).co2_kt, 8.8)
  t.near(t.row(rows, { country = "FRA", id = "solid" }).co2_kt, 13.2)
  t.near(t.row(rows, { country = "UKR", id = "solid" }).co2_kt, 6.6)
  t.near(t.total(". --country FRA", folder), 13.2)
end)

local gas = "||Natural gas (dry)|TJ|1000|||||1000|0.9|GCV|900|15|13.5|1.5|12|1|44\n"
local comparison = [[
FUEL TYPES
Gaseous fuels|0.9|0.8|44|0.79|%s
Total|0.9|0.8|44|0.79|%s
Other notes|||||99
]]
local non_energy = "FUEL TYPE\n||Natural gas (dry) (3,7)|100||%s\n"

t.test("the conversion factor applies to TJ too, but not to non-energy use, and gross stays gross", function()
  local given = { ["Table1.A(c)"] = comparison:format(43, 43), ["Table1.A(d)"] = non_energy:format(1.5) }
  local rows, notices = rows_of("compare book.xlsx", book(gas, given))
  local fossil = t.row(rows, { group = "fossil" })
  t.near(fossil.reference_tj, 900)
  t.near(fossil.reference_less_non_energy_tj, 800)
  t.near(fossil.reference_co2_kt, 44)
  t.near(fossil.sectoral_tj, 790)
  t.near(fossil.sectoral_co2_kt, 43)
  t.lacks(notices, "notice")
end)

t.test("the form's other sheets are harmless; one that a user adds, or a hidden table, is told", function()
  local function notices(given)
    return t.ok("run book.xlsx", book(gas, given)).err
  end
  t.equal(notices { extra = "Table2(I)" }, "")
  t.contains(notices { extra = "Corrections" }, '"Corrections"', "left out")
  local hidden = notices { ["Table1.A(d)"] = non_energy:format(2), hidden = "Table1.A(d)" }
  t.contains(hidden, '"Table1.A(d)" is hidden')
  t.lacks(hidden, "2.00 against 1.50")
  t.refused(
    "run book.xlsx --importer unfccc",
    book(gas, { hidden = "Table1.A(b)", extra = "Index" }),
    "is hidden; unhide"
  )
end)

t.test("captured CO2 is added back, whatever its sign, unless the comparison has it already", function()
  for _, case in ipairs { { 40, 3 }, { 40, -3 }, { 43, 3 } } do
    local rows, notices = rows_of(
      "compare book.xlsx",
      book(gas, {
        ["Table1.A(c)"] = comparison:format(case[1], case[1]),
        ["Table1.A(a)s1"] = ("GREENHOUSE GAS SOURCE\n1.A. Fuel combustion\nGaseous fuels||||||40|||%d\n\z
          1.A.1. Energy industries\nGaseous fuels||||||10|||1\n"):format(case[2]),
      })
    )
    t.near(t.row(rows, { group = "gaseous" }).sectoral_co2_kt, 43)
    t.near(t.row(rows, { group = "fossil" }).sectoral_co2_kt, 43)
    t.equal(notices:find("3.00 kt of captured CO2 is added back", 1, true) ~= nil, case[1] == 40)
  end
end)

t.test("what is doubtful gets a notice, and the result follows from the inputs", function()
  for _, case in ipairs {
    { crude:gsub("4800", "4700") .. total .. "297\n", 297, "check the cells N5 (Crude oil)" },
    { crude .. total .. "300\n", 297, "it reports 300.00 kt CO2, and its formulas give 297.00 kt; check the cells T6" },
    { crude:gsub("|kt|", "|ton|") .. "", 297, 'E5: the unit "ton" of Crude oil is not known' },
    { crude:gsub("|0.9|", "||") .. "", 330, "S5: the fraction_oxidised of Crude oil is empty" },
    { "Other fossil fuels||||||||||||500||15|3|12||39.6\n", 39.6, 'N5: "Other fossil fuels" has energy and carbon' },
    { gas, 44, "Natural gas (dry) 2.00 against 1.50", ["Table1.A(d)"] = non_energy:format(2) },
  } do
    local rows, notices = rows_of("run book.xlsx", book(case[1], case))
    t.near(t.row(rows, { level = "total" }).co2_kt, case[2])
    t.contains(notices, case[3])
  end
end)

t.test("a row with no carbon factor takes the one that its results imply", function()
  for _, case in ipairs {
    { "Other fossil fuels||||||||||||300||NA|NA|6||22", 22, "are taken as given" },
    { "Other fossil fuels||||||||||||300|NA|NA|3|6||19.8", 19.8, "are taken as given" },
    { "Other fossil fuels||||||||||||300||||||22", 22, "are taken as given" },
    { "Other fossil fuels||||||||||||300|||3||0.5|11", 11, "are taken as given" },
    { "Other fossil fuels|||TJ|300|||||300|1|NCV|300||NA|NA|6||22", 22, "20.00 t C/TJ that its results imply" },
    { "||Crude oil|kt|10|||||10|30|NCV|300|NA|NA|3|6|1|22", 22, "30.00 t C/TJ that its results imply" },
  } do
    local rows, notices = rows_of("run book.xlsx", book(("%s\n%s%s\n"):format(case[1], total, case[2])))
    t.near(t.row(rows, { level = "total" }).co2_kt, case[2])
    t.contains(notices, case[3])
    t.lacks(notices, "do not follow")
  end
end)

t.test("Estonia's workbook, which has such a row, gives its own total", function()
  t.near(t.total(t.quote(t.shared "unfccc/EST_2023_2018_12042023_164157.xlsx")), 24403.22762, 1e-8)
end)

t.test("an unknown row is refused, and the mapping row that the message shows mends it", function()
  local folder = book((crude:gsub("Crude oil", "Pétrole brut")))
  t.refused(
    "run book.xlsx",
    folder,
    'D5: "Pétrole brut" has figures',
    '"Pétrole brut",<group>,<kind>,standard,<fuel>'
  )
  t.write(folder .. "/rows.csv", "label,group,kind,role,fuel\nPétrole brut,liquid,primary,standard,crude_oil\n")
  t.near(t.total("book.xlsx --option mapping=rows.csv", folder), 297)
  t.write(folder .. "/rows.csv", "label,group,kind,role,fuel\nPétrole brut,liquid,primary,,crude_oil\n")
  t.refused("run book.xlsx --option mapping=rows.csv", folder, "rows.csv:2: a row of the mapping needs")
end)

t.test("a workbook that is out of shape is refused", function()
  local swapped = headings:gsub("Imports|Exports", "Exports|Imports")
  t.refused("run book.xlsx", book(crude, { headings = swapped }), 'G4: the heading "Exports" lacks the word "import"')
  t.refused("run book.xlsx", book(crude, { headings = "Fuels" }), 'has no header "Fuel type"')
  t.refused("run book.xlsx", book((crude:gsub("|50|", "|fifty|"))), "G5", "fifty")
  t.refused("run a.csv --importer unfccc", { ["a.csv"] = "a,b\n1,2\n" }, 'there is no sheet "Table1.A(b)"')
  local folder = book(crude, { year = "Base year" })
  t.refused("run book.xlsx", folder, "names no year; give it with --year")
  t.near(t.total("book.xlsx --year 1990", folder), 297)
end)

t.test("the real workbooks give what they report in Tables 1.A(b) and 1.A(c), in one run", function()
  local expected, paths = t.csv(t.read(t.shared "unfccc/expected.csv")), {}
  for _, row in ipairs(expected) do
    paths[#paths + 1] = row.group == "fossil" and t.quote(t.shared("unfccc/" .. row.file)) or nil
  end
  local rows, notices = rows_of("compare " .. table.concat(paths, " "))
  local manual = t.read "docs/review.md"
  for _, wanted in ipairs(expected) do
    if type(wanted.reference_tj) == "number" then
      local got = t.row(rows, { country = wanted.country, year = wanted.year, group = wanted.group })
      local has_capture = wanted.country == "FIN" and (wanted.group == "gaseous" or wanted.group == "fossil")
      t.near(got.reference_co2_kt, wanted.country == "MLT" and wanted.recomputed_co2_kt or wanted.reference_co2_kt)
      t.near(got.reference_tj, wanted.reference_tj)
      t.near(got.sectoral_tj, wanted.sectoral_pj * 1000)
      t.near(got.sectoral_co2_kt, wanted.sectoral_co2_kt + (has_capture and 134.989 or 0), 1e-6)
      if wanted.country ~= "AUT" then -- whose Table 1.A(c) does not follow from its 1.A(d)
        t.near(got.reference_less_non_energy_tj, wanted.reference_excl_non_energy_pj * 1000, 1e-6)
      end
      if wanted.group == "fossil" then
        local line = "| %s %d | %s | %.2f | %.2f |"
        t.contains(
          manual,
          line:format(got.country, got.year, wanted.layout, wanted.reference_co2_kt, got.reference_co2_kt)
        )
      end
    end
  end
  t.contains(notices, 'M42: "Other fossil fuels" has energy', "give 1778.99 kt", "P12, R12, T12 (Gasoline)", "T17")
  t.lacks(notices, "hold figures")
  t.lacks(notices, "holds figures")
  t.equal(select(2, notices:gsub("do not follow from its inputs", "")), 1)
end)

local function check_plain_tables(path, folder)
  t.ok(("import %s --out plain"):format(path), folder)
  for _, command in ipairs { "run", "compare" } do
    local wanted, got = rows_of(command .. " " .. path, folder), rows_of(command .. " plain", folder)
    t.equal(#got, #wanted)
    for i, row in ipairs(wanted) do
      for column, value in pairs(row) do
        t.equal(got[i][column], value)
      end
    end
  end
end

t.test("the plain tables that import writes give the same results", function()
  local given = { ["Table1.A(c)"] = comparison:format(43, 43), ["Table1.A(d)"] = non_energy:format(1.5) }
  check_plain_tables("book.xlsx", book(gas .. "|Other solid fossil\n" .. crude:gsub("NCV", "GCV"), given))
end)

t.test("so do those of a real workbook that is gross, with fuels of its own in several units", function()
  check_plain_tables(t.quote(t.shared "unfccc/CAN-CRT-2024-V0.1-1990-20241011-143814_started.xlsx"), t.folder())
end)
