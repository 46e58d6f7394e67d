-- Every table gives the same result in each form that people save it in.
local t = require "tests.support"
local workbook = require "tests.workbook"

local tables = {
  data = {
    { "country", "year", "fuel", "flow", "value", "unit" },
    { "Côte d'Ivoire", 2019, "Torf", "imports", 1234567.5, "t" },
    { "Côte d'Ivoire", 2019, "Torf", "stock_change", -1234, "TJ" },
    { "Côte d'Ivoire", 2019, "Crude Oil", "imports", 3000, "TJ" },
  },
  factors = {
    { "fuel", "factor", "value", "unit" },
    { "turf", "heat_content", 10000.5, "kJ/kg" },
    { "turf", "carbon_content", 28500, "kg C/TJ" },
  },
  fuels = { { "fuel", "name", "group", "kind", "aliases" }, { "turf", "Tourbe séchée", "peat", "primary", "Torf" } },
  sectoral = {
    { "country", "year", "group", "co2_kt" },
    { "CI", 2019, "peat", 1400.25 },
    { "CI", 2019, "liquid", 200 },
  },
  feedstocks = { { "fuel", "value", "unit" }, { "Tourbe séchée", 1000.5, "TJ" } },
}
local wanted = (1234.5675 * 10.0005 + 1234 - 1000.5) * 0.0285 * 44 / 12 + 220

local function spelt(cell, column, form)
  if type(cell) == "string" then
    return form.text and form.text(cell, column) or cell
  elseif column == "year" then
    return cell .. (form.year or "")
  end
  local sign, whole, decimals = tostring(cell):match "^(-?)(%d+)%.?(%d*)$"
  whole = whole:reverse():gsub("%d%d%d", "%0|"):gsub("|$", ""):reverse():gsub("|", form.thousands or "")
  return (sign == "" and "" or form.minus or "-") .. whole .. (decimals == "" and "" or (form.mark or ".") .. decimals)
end

local function as_rows(rows, form)
  local out = {}
  for i, row in ipairs(rows) do
    out[i] = {}
    for n, cell in ipairs(row) do
      local kept = form.keep_numbers and type(cell) == "number" and cell
      table.insert(out[i], form.backwards and 1 or n, kept or spelt(cell, i > 1 and rows[1][n], form))
    end
    if form.extra then
      table.insert(out[i], 2, "")
      table.insert(out[i], 1, i == 1 and "checked by" or "me, twice")
      table.insert(out[i], 1, "")
    end
  end
  if form.titled then
    table.insert(out, 1, { "Table 3: fuel, by flow" })
    table.insert(out, 2, { "Year", "2019" })
    table.insert(out, 3, {})
    table.insert(out, 6, {})
    table.move({ {}, { "Source: the ministry", "2020" }, { "(1) Provisional figures" } }, 1, 3, #out + 1, out)
  end
  return out
end

local function as_text(rows, form)
  local lines, delimiter = {}, form.delimiter or ","
  for i, row in ipairs(as_rows(rows, form)) do
    for n, cell in ipairs(row) do
      row[n] = (form.quoted or cell:find(delimiter, 1, true)) and '"' .. cell .. '"' or cell
    end
    lines[i] = table.concat(row, delimiter) .. (form.line_end or "\n")
  end
  return (form.start or "") .. table.concat(lines)
end

local function is_label(column)
  return not column or column == "flow" or column == "country" or column == "factor" or column == "group"
end

for name, form in pairs {
  plain = {},
  semicolons = { delimiter = ";", mark = "," },
  tabs = { delimiter = "\t" },
  ["all quoted, CRLF"] = { quoted = true, line_end = "\r\n" },
  ["old Mac line ends"] = { line_end = "\r" },
  ["byte order mark"] = { start = "\u{FEFF}" },
  ["Excel's sep= line"] = { start = "sep=;\r\n", delimiter = ";" },
  ["UTF-16"] = { filter = "iconv -t UTF-16", delimiter = "\t" },
  ["UTF-16 with no mark"] = { filter = "iconv -t UTF-16BE" },
  ["Windows-1252"] = { filter = "iconv -t WINDOWS-1252" },
  gzip = { filter = "gzip" },
  ["thousands by commas"] = { thousands = "," },
  ["thousands by points"] = { thousands = ".", mark = ",", delimiter = ";" },
  ["thousands by apostrophes"] = { thousands = "'" },
  ["thousands by thin spaces, and a Unicode minus"] = { thousands = "\u{202F}", mark = ",", minus = "\u{2212}" },
  ["titles, notes and empty rows"] = { titled = true },
  ["extra and empty columns"] = { extra = true },
  ["columns in another order"] = { backwards = true },
  ["years as 2019.0"] = { year = ".0" },
  ["case, spacing and footnote marks"] = {
    text = function(cell, column)
      return is_label(column) and (" %s (1) "):format(cell:upper():gsub("_", "  ")) or cell
    end,
  },
  xlsx = { xlsx = true, keep_numbers = true, titled = true, extra = true },
  ["xlsx with numbers as text"] = { xlsx = true, mark = ",", thousands = " " },
} do
  t.test(name, function()
    local folder = t.folder()
    for kind, rows in pairs(tables) do
      if form.xlsx then
        workbook(folder .. "/" .. kind, { { "Read me", { { "Nothing here" } } }, { "Table", as_rows(rows, form) } })
      else
        t.write(folder .. "/" .. kind, as_text(rows, form))
      end
    end
    if form.filter then
      t.shell(("for f in *; do %s < $f > new && mv new $f; done"):format(form.filter), folder)
    end
    local words =
      "compare data sectoral --factors fuels --factors factors --adjust feedstocks,data=feedstocks --format csv"
    local ran = t.ok(words, folder)
    local total = t.row(t.csv(ran.out), { country = "CIV", year = 2019, group = "fossil" })
    t.near(total.reference_co2_kt, wanted)
    t.near(total.sectoral_co2_kt, 1600.25)
    t.lacks(ran.err, "left out")
  end)
end

-- Crude oil at 300 TJ is 22 kt CO2; these all come to 600 TJ of it and 1,000 TJ of gas.
for name, text in pairs {
  ["flows across"] = "fuel,unit,Production,Imports,Exports,Apparent consumption,Notes\ncrude,TJ,500,200,100,600,ok\nnatural gas,TJ,,1000,-,1000,\nTotal,TJ,500,1200,100,1600,\n",
  ["flows across, with units in the header"] = ",Production (TJ),Imports (PJ)\ncrude,500,0.1\nnatural gas,NO,1\n",
  ["fuels across, with a row of units"] = "flow,Crude Oil,Natural Gas\nUnit,TJ,PJ\nimports,600,1\n",
  ["remarks in headings, and columns of another table"] = "Fuel (IPCC),Flow,Value (t),NCV/GCV,group,co2_kt\n"
    .. ("crude,imports,%.17g,,liquid,44\nnatural gas,imports,%.17g,,gaseous,56\n"):format(6e5 / 42.3, 1e6 / 48),
  ["fuels across"] = "flow,unit,Crude Oil,Natural Gas,Total\nimports,TJ,700,1000,1700\nexports,TJ,100,,100\nTotal supply,TJ,600,1000,1600\n",
  ["years across"] = "fuel,flow,unit,2018,2019*\ncrude,imports,TJ,1,600\nnatural gas,imports,TJ,:,1000\n",
  ["a bare total, a heading and a repeated header"] = "fuel,flow,value,unit\nOil products\ncrude,imports,600,TJ\nfuel,flow,value,unit\nnatural gas,imports,1000,TJ\nSum,,1600,TJ\n",
} do
  t.test(name, function()
    t.near(t.total("s.csv --country X --year 2019", { ["s.csv"] = text }), 44 + 56.1)
  end)
end

t.test("factors, sectoral figures and an adjustment's table may be wide too", function()
  local folder = t.folder {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nX,2019,crude,imports,20,kt\nX,2019,crude,exports,5,kt\n",
    ["flows.csv"] = "fuel,factor,unit,imports,exports\ncrude,heat_content,TJ/kt,45,40\n",
    ["years.csv"] = "fuel,factor,unit,2010-2018,2019\ncrude,carbon_content,t C/TJ,19,21\n",
    ["sectoral.csv"] = "country,group,2018\nX,liquid,1\n",
    ["groups.csv"] = "country,year,Liquid fuels,Solid fuels\nX,2019,40,5\n",
    ["fuels.csv"] = "year,unit,Crude Oil,LPG\n2019,TJ,100,\n",
  }
  local ran = t.ok(
    "compare s.csv flows.csv years.csv sectoral.csv groups.csv --adjust feedstocks,data=fuels.csv --format csv",
    folder
  )
  local total = t.row(t.csv(ran.out), { group = "fossil" })
  t.near(total.reference_co2_kt, 600 * 0.021 * 44 / 12)
  t.equal(total.sectoral_co2_kt, 45)
end)

t.test("no row is left out in silence", function()
  local text =
    "source,fuel,flow,value,unit\nA,crude,imports,300,TJ\nCoal\n#A,lpg,imports,1,TJ\nB: table 2,peat,imports,tba,TJ\n"
  local ran = t.ok("run s.csv --country X --year 2019", { ["s.csv"] = text })
  t.contains(
    ran.err,
    "s.csv:3: this row has no figure",
    "s.csv:4: this row is left out",
    "s.csv:5: this row has no figure"
  )
end)

t.test("standard input, and --unit for a table that has none", function()
  local ran =
    t.shell("printf 'fuel,imports\\ncrude,300\\n' | refcarbon run - --country X --year 2019 --unit TJ --format csv")
  t.near(t.row(t.csv(ran.out), { id = "fossil" }).co2_kt, 22)
end)

t.test("NA is Namibia and NO is Norway, and a year with no values gets no total", function()
  local rows =
    "country,year,fuel,flow,value,unit\nNA,2019,crude,imports,300,TJ\nNO,2019,crude,imports,NO,TJ\nNO,2020,crude,imports,:,TJ\n"
  local ran = t.ok("run s.csv --format csv", { ["s.csv"] = rows })
  t.equal(t.row(t.csv(ran.out), { country = "NAM", level = "total" }).co2_kt, 22)
  t.equal(t.row(t.csv(ran.out), { country = "NOR", level = "total" }).year, 2019)
  t.contains(ran.err, "NOR, 2020 has no values, so it gets no total")
end)

t.test("where two readings of a number remain, the file is refused until an option settles it", function()
  local function folder(a, b)
    return t.folder {
      ["s.csv"] = ("country;year;fuel;flow;value;unit\nX;2019;crude;imports;%s;TJ\nX;2019;crude;exports;%s;TJ\n"):format(
        a,
        b
      ),
    }
  end
  t.refused("run s.csv", folder("1,500", "0"), 's.csv:2: "1,500" may be 1.5 or 1500', "--decimal point")
  t.refused("run s.csv", folder("1.500", "0"), 's.csv:2: "1.500" may be 1.5 or 1500')
  t.refused(
    "run s.csv",
    folder("300,5", "0.5"),
    "s.csv:3:",
    "both a decimal point (line 3) and a decimal comma (line 2)"
  )
  t.near(t.total("s.csv --decimal point", folder("1,500", "0")), 110)
  t.near(t.total("s.csv --decimal comma", folder("1,500", "0")), 0.11)
  t.near(t.total("s.csv --decimal comma", folder("300,5", "0.5")), 22)
  t.near(t.total("s.csv", folder("1,500", "0,00")), 0.11)
  t.near(t.total("s.csv", folder("1,500", "0.00")), 110)
end)

local function book(value)
  local folder, header = t.folder(), { "country", "year", "fuel", "flow", "value", "unit" }
  workbook(folder .. "/s.xlsx", { { "Oil", { header, { "X", 2019, "crude", "imports", value, "TJ" } } } })
  return folder
end

t.test("a workbook's formula counts by its stored value; one without, an error and a date are refused", function()
  t.near(t.total("s.xlsx", book { xml = "<f>100*3</f><v>300</v>" }), 22)
  t.refused(
    "run s.xlsx",
    book { xml = "<f>100*3</f>" },
    "s.xlsx:Oil!E2: the formula has no stored value; open the workbook"
  )
  t.refused(
    "run s.xlsx",
    book { raw = 't="e"', xml = "<v>#DIV/0!</v>" },
    's.xlsx:Oil!E2: the cell holds the error "#DIV/0!"'
  )
  t.refused("run s.xlsx", book { raw = 's="2"', xml = "<v>45413</v>" }, "s.xlsx:Oil!E2: the cell holds a date")
  t.refused("run s.xlsx", book { raw = 's="3"', xml = "<v>45413</v>" }, "s.xlsx:Oil!E2: the cell holds a date")
end)

t.test("the zeros that a program stores for formulas that it cannot calculate are refused", function()
  local folder = t.folder()
  local function write(imports)
    local rows = {
      { "fuel", "imports (TJ)", "exports (TJ)" },
      { "crude", imports, { xml = "<f>B2-B2</f><v>0</v>" } },
    }
    workbook(folder .. "/s.xlsx", { { "A", rows }, more = '<calcPr fullCalcOnLoad="1"/>' })
    return "s.xlsx --country X --year 2019", folder
  end
  t.refused("run " .. write(300), folder, "s.xlsx:A!C2: the formula has no stored value")
  t.near(t.total(write { xml = "<f>100*3</f><v>300</v>" }), 22)
end)

t.test("a cell shown as a percentage means what it shows", function()
  local folder, shown = book(300), { raw = 's="1"', xml = "<v>0.9</v>" }
  for _, unit in ipairs { "%", "fraction" } do
    workbook(
      folder .. "/f.xlsx",
      { { "F", { { "fuel", "factor", "value", "unit" }, { "crude", "fraction_oxidised", shown, unit } } } }
    )
    t.near(t.total("s.xlsx f.xlsx", folder), 19.8)
  end
end)

t.test("of several sheets of data, the user chooses one", function()
  local folder, header = t.folder(), { "fuel", "flow", "value", "unit" }
  workbook(
    folder .. "/s.xlsx",
    { { "Old", { header, { "crude", "imports", 1, "TJ" } } }, { "New", { header, { "crude", "imports", 300, "TJ" } } } }
  )
  t.refused(
    "run s.xlsx --country X --year 2019",
    folder,
    'the sheets "Old", "New" each hold a table; choose one with --sheet'
  )
  t.refused("run s.xlsx --sheet Nwe", folder, 'there is no sheet "Nwe"; did you mean "New"?')
  t.near(t.total("s.xlsx --country X --year 2019 --sheet new", folder), 22)
  workbook(folder .. "/s.xlsx", {
    { "A", { header, { "crude", "imports", 1, "TJ" } } },
    { "B", { { "year", "product", "tonnes" }, { 2019, "diesel", 5 } } },
  })
  t.contains(
    t.ok("run s.xlsx --country X --year 2019", folder).err,
    's.xlsx: the sheet "B" holds figures and is left out'
  )
end)

local rows = "country,year,fuel,flow,value,unit\\nX,2019,crude,imports,300,TJ\\n"
for making, message in pairs {
  ["printf '\\320\\317\\021\\340abcd' > f"] = "old Excel file (.xls), or a workbook with a password; save the table as .xlsx or CSV",
  ["echo x > content.xml; zip -q f.zip content.xml; mv f.zip f"] = "OpenDocument file (.ods); save it as .xlsx or CSV",
  ["echo x > a.csv; zip -q f.zip a.csv; mv f.zip f"] = "a zip archive, not a workbook; unpack it",
  ["head -c 900 s.xlsx > f"] = "the workbook is cut off or damaged",
  ["printf '" .. rows .. "' | gzip | head -c 50 > f"] = "the gzip file is cut off or damaged",
  ["printf '" .. rows .. "X,2019,lpg,impo' > f"] = "f:3: the file ends in the middle of this row",
  ["printf '" .. rows .. "X,2019,\"lpg' > f"] = "f:3: a quote opens here and is never closed",
  ["printf '" .. rows .. "' | iconv -t UTF-16 | head -c 41 > f"] = "the UTF-16 text is cut off",
  ["printf 'ab\\0\\0c' > f"] = "neither text nor a workbook",
  ["printf '" .. rows .. "%0140000d' 1 > f"] = "f:3: a cell is longer than the limit of 128 KB",
  ["printf '" .. rows .. "%020000d' 1 | sed '3s/0/,/g' > f"] = "f:3: the row has more than the limit of 16384 cells",
  ["truncate -s 3G f"] = "larger than the limit of 2000 MB",
  ["head -c 1000000 /dev/zero | gzip > 1; for i in $(seq 300); do echo 1; done | xargs cat > f"] = "unpacks to more than the limit of 64 MB",
} do
  t.test(message, function()
    local folder = book(1)
    t.shell(making, folder)
    t.refused("run f", folder, message)
  end)
end

t.test("a chosen sheet brings the workbook's factors, once however often it is listed", function()
  local folder = t.folder {
    ["inventory.lua"] = [[return require("refcarbon").inventory {
      country = "X", data = { { "s.xlsx", sheet = "A", year = 2019 }, { "s.xlsx", sheet = "B", year = 2020 } } }]],
  }
  local data = { { "fuel", "flow", "value", "unit" }, { "lignite", "production", 100, "kt" } }
  local factors = { { "fuel", "factor", "value", "unit" }, { "lignite", "heat_content", 8, "TJ/kt" } }
  workbook(folder .. "/s.xlsx", { { "A", data }, { "B", data }, { "F", factors } })
  t.near(t.total("s.xlsx --sheet B --country X --year 2019 --strict", folder), 80.96)
  t.near(t.row(t.csv(t.ok("run . --format csv", folder).out), { year = 2020, level = "total" }).co2_kt, 80.96)
  workbook(folder .. "/s.xlsx", { { "A", data }, { "F", factors, raw = 'state="hidden"' } })
  t.contains(t.ok("run s.xlsx --sheet A --country X --year 2019", folder).err, "s.xlsx:F!1: this sheet is hidden")
  workbook(folder .. "/s.xlsx", { { "A", data }, { "F", factors }, { "G", { { { xml = "<v>" } } } } })
  t.contains(t.ok("run s.xlsx --sheet A --country X --year 2019", folder).err, "only the chosen sheet is read")
  workbook(folder .. "/s.xlsx", { { "A", data }, { "F", factors }, { "G", factors } })
  local listed = 'country = "X", years = 2019, data = { "s.xlsx", sheet = "A" }, factors = { "s.xlsx", sheet = "G" }'
  t.write(folder .. "/inventory.lua", ('return require("refcarbon").inventory { %s }'):format(listed))
  t.near(t.total(". --strict", folder), 80.96)
  t.contains(t.ok("run s.xlsx --sheet A --country X --year 2019", folder).err, "several sheets hold factors tables")
end)

t.test("a share in percent may say so in its heading or on the command line", function()
  local files = {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nX,2019,motor_gasoline,imports,1000,TJ\n",
  }
  for _, heading in ipairs { "share (%)", "Share %", "share [percent]" } do
    files["d.csv"] = "value,unit," .. heading .. "\n1000,TJ,0.5\n"
    t.near(t.total("s.csv --adjust ethanol,data=d.csv", files), 69.3 * 0.995)
  end
  t.near(t.total("s.csv --adjust 'ethanol,share=0.5%,deliveries=1000 TJ,memo=FALSE'", files), 69.3 * 0.995)
end)

t.test("points that part thousands further down decide a doubtful cell in a file parted by commas", function()
  local text = "country,year,fuel,flow,value,unit\nX,2019,crude,imports,1.500,TJ\n"
  t.near(t.total("s.csv", { ["s.csv"] = text }), 0.11)
  t.near(t.total("s.csv", { ["s.csv"] = text .. "X,2019,crude,production,3.000.000,TJ\n" }), 220110)
end)

t.test("a byte that matters is found wherever it stands among the stretches of a file", function()
  local folder = t.folder {}
  for length = 196, 216 do
    local start = "fuel,flow,value,unit,source\nlignite,imports,1.234,TJ," .. ("x"):rep(length)
    local rest = "\nlignite,exports,0,TJ," .. ("x"):rep(300) .. "\n"
    t.write(folder .. "/zero.csv", start .. "\0" .. rest)
    t.refused("run zero.csv --country X --year 2019", folder, "neither text nor a workbook")
    for _, euro in ipairs { "\u{20AC}", "\x80" } do
      t.write(folder .. "/euro.csv", start .. euro .. rest)
      t.contains(t.ok("import euro.csv --country X --year 2019", folder).out, "x\u{20AC}")
    end
    t.write(folder .. "/marks.csv", start:sub(1, -18) .. "\npeat,imports,1.234.567,TJ," .. rest)
    t.contains(t.ok("import marks.csv --country X --year 2019", folder).out, "lignite,imports,1234,")
  end
end)
