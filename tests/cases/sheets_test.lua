-- Workbooks are read as a person sees them. Crude oil has 20 t C/TJ, so 300 TJ give 22 kt of CO2.
local t = require "tests.support"
local workbook = require "tests.workbook"

local header = { "country", "year", "fuel", "flow", "value", "unit" }
local given = " --country KEN --year 2019"

local function book(rows, merged, options)
  local folder, sheets = t.folder(), options or {}
  sheets[1] = { "s", rows, merged = merged }
  workbook(folder .. "/s.xlsx", sheets)
  return folder
end

local function run(arguments, folder)
  local ran = t.ok("run --format csv " .. arguments, folder)
  return t.row(t.csv(ran.out), { level = "total" }).co2_kt, ran.err
end

local function quiet_total(arguments, folder)
  local total, notices = run(arguments, folder)
  t.equal(notices, "")
  return total
end

-- "10{3}" as runs of rich text, with a raised 3.
local function runs(text)
  local raised = '</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>%1</t></r><r><t xml:space="preserve">'
  return '<r><t xml:space="preserve">' .. text:gsub("{(.-)}", raised) .. "</t></r>"
end

local function shared(text)
  return { shared = runs(text) }
end

local function inline(text)
  return { raw = 't="inlineStr"', xml = "<is>" .. runs(text) .. "</is>" }
end

local function date(serial, style)
  return { raw = ('s="%d"'):format(style or 2), xml = ("<v>%s</v>"):format(serial) }
end

local function one_row(year, value)
  return { header, { "KEN", year, "crude_oil", "imports", value, "TJ" } }
end

-- What an importer's expression gives for each row.
local function seen_by_importer(expression, folder)
  local script = "return { read = function(file) for row in file:sheet():rows() do print(%s) end end }"
  t.write(folder .. "/show.lua", script:format(expression))
  local ran = t.run("run s.xlsx --importer ./show.lua", folder)
  return ran.out .. ran.err
end

t.test("a merged label holds in every row, also where the range has no end", function()
  local rows = {
    header,
    { "KEN", 2019, "crude_oil", "imports", 1, "PJ" },
    { false, false, false, "exports", 0.7 },
  }
  t.near(quiet_total("s.xlsx --unit kt", book(rows, "A2:A3 B2:B3 C2:C3 F2:F3")), 22)
  t.near(quiet_total("s.xlsx", book(rows, "A2:A1048576 B2:B4294967295 C2:C3 F2:XFD1048576")), 22)
  rows[3][6] = "TJ" -- left under the merged cell, where nobody sees it
  t.near(quiet_total("s.xlsx", book(rows, "A2:A3 B2:B3 C2:C3 F2:F3")), 22)
end)

t.test("a merged factor holds for each fuel, and a merged year limits each row", function()
  local function total(year)
    local folder = book({
      { "fuel", "factor", "value", "unit", "year" },
      { "lignite", "carbon_content", 30, "t C/TJ", year },
      { "crude_oil" },
    }, "B2:B3 C2:C3 D2:D3 E2:E3")
    t.write(folder .. "/d.csv", "fuel,flow,value,unit\ncrude_oil,imports,300,TJ\n")
    return t.total("d.csv --factors s.xlsx" .. given, folder)
  end
  t.near(total(2019), 33)
  t.near(total(2005), 22)
end)

t.test("a merged title, note or subheading stays one, and a widened cell fills no other column", function()
  local folder = book({
    { "Fuel" },
    { "fuel", "flow", "value", "unit", "basis", "detail" },
    { "crude_oil", "imports", 300, "TJ" },
    { "Source: the ministry" },
  }, "A1:F1 D3:F3 A4:F4")
  t.near(quiet_total("s.xlsx" .. given, folder), 22)
  folder = book({
    header,
    { "KEN", 2019, "crude_oil", "imports", 600, "TJ" },
    { false, false, "What left the country" },
    { false, false, "crude_oil", "exports", 300, "TJ" },
  }, "A2:A4 B2:B4 C3:F3")
  t.near(t.total("s.xlsx", folder), 22)
end)

t.test("headings may be merged down, and a unit across", function()
  local two_rows =
    { { "Fuel", "Unit", "Supply" }, { false, false, "Imports", "Exports" }, { "crude_oil", "TJ", 400, 100 } }
  t.near(t.total("s.xlsx" .. given, book(two_rows, "A1:A2 B1:B2 C1:D1")), 22)
  local units = { { "Fuel", "Imports", "Exports" }, { "Unit", "PJ" }, { "crude_oil", 0.4, 0.1 } }
  t.near(t.total("s.xlsx --unit TJ" .. given, book(units, "B2:C2")), 22)
end)

t.test("a merged amount counts once and is told; a merged key needs no notice", function()
  local wide = { { "fuel", "unit", "production", "imports" }, { "crude_oil", "TJ", 300 } }
  local long =
    { header, { "KEN", 2019, "crude_oil", "imports", 300, "TJ" }, { "KEN", 2019, "lignite", "imports", false, "TJ" } }
  for place, folder in pairs { D2 = book(wide, "C2:D2"), E3 = book(long, "E2:E3") } do
    local total, notices = run("s.xlsx" .. given, folder)
    t.near(total, 22)
    t.contains(notices, place .. ": the figure 300 is merged", "counts only in the first")
  end
  long[2][5], long[4] = "NO", { "KEN", 2019, "crude_oil", "production", 300, "TJ" }
  t.near(quiet_total("s.xlsx", book(long, "E2:E3")), 22)
end)

t.test("merged cells without number are refused", function()
  local rows = { header }
  for line = 2, 1200 do
    rows[line] = { "KEN" }
  end
  t.refused("run s.xlsx", book(rows, ("A2:A1200 "):rep(1000)), "too many merged cells; unmerge them")
end)

t.test("an importer sees cells as they are stored, and asks for what they show", function()
  local folder = book({ { "a", date(43466) }, { false, date(43647) }, { "b", "2018/19" }, { "c", "x" } }, "A1:A2")
  t.contains(seen_by_importer("row[1], row[2]", folder), "a\t43466\n\t43647\n")
  t.contains(seen_by_importer("row:shown(1), row:shown(2)", folder), "a\t2019-01-01\na\t2019-07-01\n")
  local years = seen_by_importer("row.line, row:year(2)", folder)
  t.contains(years, "1\t2019\n", 'B2: "2019-07-01" is not a year', 'B3: "2018/19" is a fiscal year', "4\tnil\n")
end)

t.test("a raised footnote mark is no digit, and a raised exponent is one", function()
  for _, form in ipairs { shared, inline } do
    for _, value in ipairs { "300{2}", "300{1}{2}", "300 {(1)}", "300{a}", "300{*}", "3×10{2}", "3000 x 10{-1}" } do
      t.near(quiet_total("s.xlsx", book(one_row(form "2019{1}", form(value)))), 22)
    end
    for _, heading in ipairs { "Imports (10{3} GJ)", "Imports (10{12} J)", "Imports{1} (TJ)", "Imports (TJ){1}" } do
      local rows = { { "Fuel", form(heading) }, { form "Crude oil{2}", 300 } }
      t.near(quiet_total("s.xlsx" .. given, book(rows)), 22)
    end
    t.refused("run s.xlsx", book(one_row(2019, form "10{2}")), "an exponent or a footnote mark")
    t.refused("run s.xlsx", book(one_row(2019, form "{2}")), "an exponent or a footnote mark")
  end
  local labels = { { shared "1000 m{3}" }, { shared "Peat{(5,6)}" }, { shared "kt CO{2}" }, { shared "1{st} quarter" } }
  t.contains(seen_by_importer("row[1]", book(labels)), "1000 m3\nPeat(5,6)\nkt CO2\n1st quarter\n")
end)

t.test("a phonetic reading is no part of the text", function()
  local text = '<t>300</t><rPh sb="0" eb="1"><t>9</t></rPh>'
  t.near(t.total("s.xlsx", book(one_row(2019, { shared = text }))), 22)
  t.near(t.total("s.xlsx", book(one_row(2019, { raw = 't="inlineStr"', xml = "<is>" .. text .. "</is>" }))), 22)
end)

t.test("of a value and a string in one cell, the cell's type chooses", function()
  for _, cell in ipairs {
    { raw = 't="inlineStr"', xml = "<v>7</v><is><t>300</t></is>" },
    { raw = 't="inlineStr"', xml = "<is><t>300</t></is><v>7</v>" },
    { raw = 't="inlineStr"', xml = "<v>300</v>" },
    { xml = "<v>300</v><is><t>7</t></is>" },
  } do
    t.near(t.total("s.xlsx", book(one_row(2019, cell))), 22)
  end
end)

t.test("escapes are read once", function()
  local rows = { { "a_x005F_x0041_" }, { "_x00e9__x000D_b" }, { "_xD83D__xDE00_" }, { "_xD83D_ _x12_ _x00GG_" } }
  t.contains(seen_by_importer("row[1]", book(rows)), "a_x0041_\né b\n\u{1F600}\n\u{FFFD} _x12_ _x00GG_\n")
end)

t.test("a part is found by any spelling of its name", function()
  for _, case in ipairs {
    { "./worksheets/sheet1.xml" },
    { "../xl/./worksheets//sheet1.xml" },
    { "/xl/worksheets/sheet1.xml" },
    { "worksheets\\Sheet1.XML" },
    { "worksheets/sheet1.xml", "XL\\worksheets\\sheet1.xml" },
    { "../data/my%20sheet.xml", "data/my sheet.xml" },
    { "my sheet.xml", "xl/my%20sheet.xml" },
  } do
    local function edit(parts)
      local relations, usual = "xl/_rels/workbook.xml.rels", "xl/worksheets/sheet1.xml"
      parts[relations] = parts[relations]:gsub("worksheets/sheet1.xml", { ["worksheets/sheet1.xml"] = case[1] })
      parts["_rels/.rels"] = parts["_rels/.rels"]:gsub("xl/workbook", "./XL/workbook")
      local xml = parts[usual]
      parts[usual] = nil
      parts[case[2] or usual] = xml
    end
    t.near(t.total("s.xlsx", book(one_row(2019, 300), nil, { edit = edit })), 22)
  end
end)

t.test("a date stands for its year on the first and last day, or where it shows only the year", function()
  local from_1904 = '<workbookPr date1904="1"/>'
  for _, case in ipairs {
    { date(43466) },
    { date(43830) },
    { date(43830.99999) },
    { date(43647, 4) },
    { date(2019) },
    { { raw = 't="d"', xml = "<v>2019-12-31T00:00:00</v>" } },
    { date(42004), from_1904 },
    { date(42368), from_1904 },
  } do
    local across = { { "country", "fuel", "flow", "unit", case[1] }, { "KEN", "crude_oil", "imports", "TJ", 300 } }
    for _, rows in ipairs { one_row(case[1], 300), across } do
      local ran = t.ok("run s.xlsx --format csv", book(rows, nil, { more = case[2] }))
      t.near(t.row(t.csv(ran.out), { level = "total", year = 2019 }).co2_kt, 22)
    end
  end
  t.refused("run s.xlsx", book(one_row(date(43890), 300)), '"2020-02-29" is not a year, but a date within one')
end)
