-- An inventory's own reports: what they get, what they return, and where it is written.
local cells = require "tests.cells"
local t = require "tests.support"

local header = "country,year,fuel,flow,value,unit\n"

local function inventory(script, countries)
  local rows = {}
  for i, country in ipairs(countries or { "IRL" }) do
    rows[i] = country .. ",2019,natural_gas,imports,1000,TJ\n"
  end
  return {
    ["supply.csv"] = header .. table.concat(rows),
    ["own.lua"] = script,
    ["inventory.lua"] = [[return require("refcarbon").inventory {
      title = "Mine", data = "supply.csv", reports = { { "./own.lua", word = "hello" } } }]],
  }
end

local function returning(files)
  return inventory("return function() return " .. files .. " end")
end

t.test("a function gets the results, and its files are written and listed", function()
  local ran = t.ok(
    "run . --out out",
    inventory [[return function(results, context, options)
      return { ["sub/a.txt"] = ("%s %s %.1f"):format(options.word, context.title, results[1].total.co2_kt) }
    end]]
  )
  t.equal(t.read(ran.folder .. "/out/sub/a.txt"), "hello Mine 56.1")
  t.contains(t.read(ran.folder .. "/out/manifest.json"), '"sub/a.txt"')
end)

t.test("each country gets a safe folder of its own, and the index their summaries", function()
  local ran = t.ok(
    "run . --out out",
    inventory(
      [[return {
        year = function(result) return { [result.year .. ".txt"] = result.country } end,
        index = function(summaries)
          local lines = {}
          for i, summary in ipairs(summaries) do
            lines[i] = ("%s %.1f"):format(summary.folder, summary.years[1].co2_kt)
          end
          return { ["all.txt"] = table.concat(lines, ",") }
        end,
      }]],
      { "../north", "north é", "nul", "東" }
    )
  )
  t.equal(t.read(ran.folder .. "/out/all.txt"), "north 56.1,north-2 56.1,country-nul 56.1,country 56.1")
  t.equal(t.read(ran.folder .. "/out/north/2019.txt"), "../north")
end)

t.test("a list of sheets becomes a workbook that can be read", function()
  local ran = t.ok(
    "run . --out out",
    returning [[{ ["own.xlsx"] = { { name = "Data", freeze = "A2", widths = { 20 }, rows = {
      { "fuel", "flow", "value", { value = "unit", style = { bold = true, fill = "#DDDDDD" } } },
      { "peat", "production", { formula = "2*500", value = 1000 }, "TJ" } } } } }]]
  )
  t.near(t.total("out/own.xlsx --country IRL --year 2019", ran.folder), 28.9 * 44 / 12)
end)

local function sheet(fields)
  return '{ ["a.xlsx"] = { { name = "A", ' .. fields .. " } } }"
end

local function cell(fields)
  return sheet("rows = { [3] = { [2] = { " .. fields .. " } } }")
end

local function formula(text)
  return cell("value = 1, formula = " .. text)
end

local function named(...)
  return '{ ["a.xlsx"] = { { rows = {}, name = ' .. table.concat({ ... }, " }, { rows = {}, name = ") .. " } } }"
end

local at = 'sheet "A", cell B3: '

for files, message in pairs {
  [named '""'] = '"" cannot name a sheet; give it 1 to 31 characters',
  [named '("😀"):rep(16)'] = "give it 1 to 31 characters",
  [named('"A"', '"A"')] = '"A" cannot name a sheet; an earlier sheet has that name',
  [named('"Été"', '"éTÉ"')] = '"éTÉ" cannot name a sheet; an earlier sheet has that name',
  [named('"a b"', '"a\\0b"')] = '"a b" cannot name a sheet; an earlier sheet has that name',
  [named [["'a"]]] = "leave out the quote",
  [named [["a'"]]] = "leave out the quote",
  [named '"history"'] = "Excel keeps that name for itself",
  [formula '"1" .. ("+1"):rep(4096)'] = at .. "the formula is longer than Excel's 8,192 characters",
  [formula '"="'] = at .. "the formula is empty",
  [formula '"SUM(A1"'] = at .. "the formula's brackets do not pair up",
  [formula '"1)+(2"'] = at .. "the formula's brackets do not pair up",
  [formula [['"a""']]] = at .. "a quote in the formula is not closed",
  [formula [['"' .. ("a"):rep(256) .. '"']]] = at .. "a text in the formula is longer",
  [formula '("ABS("):rep(66) .. 1 .. (")"):rep(66)'] = at .. "the formula nests more than",
  [formula '"SUM(1" .. (",1"):rep(255) .. ")"'] = at .. "a function has more than Excel's 255 arguments",
  [cell 'value = ("a"):rep(32768)'] = at .. "the text is longer than Excel's 32,767 characters",
  [cell 'value = ("😀"):rep(16384)'] = at .. "the text is longer",
  [cell "value = 1.5e308"] = at .. "Excel takes no number from 1e308 up",
  [cell "across = 1.5"] = at .. '"across" and "down" are whole numbers',
  [cell "vale = 1"] = 'sheet "A", cell B3 has no field "vale"; did you mean "value"?',
  [cell "value = true"] = '"value" of sheet "A", cell B3 must be a number or a string',
  [cell 'style = { format = ("0"):rep(128) }'] = at .. "the format is longer than 127 bytes",
  [cell [[style = { format = '0 "kt' }]]] = at .. "a quote or bracket in the format is not closed",
  [sheet "rows = { { [16384] = { across = 2 } } }"] = "cell XFD1: it reaches past the edge of the sheet",
  [sheet "rows = { { [16385] = 1 } }"] = 'sheet "A", row 1: "16385" is no row or column',
  [sheet "rows = { { { across = 2 }, { across = 2 } } }"] = "cell B1: it spans cells that A1 spans too",
  [sheet "rows = { { [2] = { down = 3 } }, [3] = { { across = 2 } } }"] = "cell A3: it spans cells that B1 spans too",
  [sheet "rows = {}, widths = { 9, 256 }"] = 'sheet "A", column 2: "256" is no width; give a number from 0 to 255',
  [sheet "rows = {}, heights = { 410 }"] = 'sheet "A", row 1: "410" is no height',
  ['"text"'] = "own.lua: a report returns its files by name, not a string",
  ['{ ["../a"] = "" }'] = 'own.lua: "../a" cannot name a file',
  ['{ ["a"] = 1 }'] = 'own.lua: the content of "a" is a number',
  ['{ ["results.csv"] = "" }'] = 'cannot write "results.csv", as the name is taken',
  ["{ a = {} }"] = "a workbook is a list of sheets",
  ['{ a = { { name = "a/b", rows = {} } } }'] = '"a/b" cannot name a sheet',
  [sheet "rows = { [0] = { 1 } }"] = '"0" is no row or column',
  [sheet "rows = { { 0/0 } }"] = 'sheet "A", cell A1: the value is not a finite number',
  [sheet 'rows = { { { formula = "1" } } }'] = 'sheet "A", cell A1: the formula has no value',
  [sheet 'rows = { { { style = { fill = "red" } } } }'] = '"red" is no colour',
  [sheet 'rows = {}, freeze = "2B"'] = 'cannot freeze at "2B"',
  [sheet "rows = {}, widths = { -1 }"] = '"-1" is no width',
} do
  t.test("a report that returns " .. files .. " leaves no folder", function()
    local ran = t.run("run . --out out", returning(files))
    t.equal(ran.status, 1)
    t.contains(ran.err, message)
    t.lacks(ran.err, "[WARNING]")
    t.equal(t.shell("ls -A", ran.folder).out, "inventory.lua\nown.lua\nsupply.csv\n")
  end)
end

local function written(script)
  return cells(t.ok("run . --out out", inventory(script)).folder .. "/out/a.xlsx")
end

t.test("what is just within Excel's limits is written whole", function()
  local book = written [[return function()
    local merged = { { { across = 2, down = 2 }, [3] = { down = 2 } }, [3] = { { across = 3 } } }
    local long = {
      ("é"):rep(32767),
      { value = 4096, formula = "=11" .. ("+1"):rep(4095) },
      { value = "(", formula = [=[IF('a(b'!A1="""","(",SUM({1,2}))]=], style = { format = '[Red]0\\" "[kt"' } },
      "a\1b\u{FFFF}",
      "caf\xE9",
      setmetatable({}, { __index = { value = 7 } }),
    }
    return { ["a.xlsx"] = {
      { name = "a(b", rows = merged, widths = { 255 } },
      { name = ("é"):rep(31), rows = merged },
      { name = "Long", rows = { long } },
    } }
  end]]
  t.equal(book.Long.A1.value, ("é"):rep(32767))
  t.equal(#book.Long.B1.formula, 8192)
  t.equal(book.Long.D1.value .. book.Long.E1.value .. book.Long.F1.value, "a b?caf?7")
  t.contains(book[("é"):rep(31)].xml, '<mergeCell ref="A1:B2"/><mergeCell ref="C1:C2"/><mergeCell ref="A3:C3"/>')
end)

t.test("only styles that differ count towards Excel's 64,000", function()
  local script = [[return function()
    local rows = {}
    for i = 1, 64001 do rows[i] = { { style = { fill = ("#%06X"):format(COLOUR) } } } end
    return { ["a.xlsx"] = { { name = "A", rows = rows } } }
  end]]
  t.ok("run . --out out --time-limit 100", inventory((script:gsub("COLOUR", "1"))))
  local ran = t.run("run . --out out --time-limit 100", inventory((script:gsub("COLOUR", "i"))))
  t.contains(ran.err, "cell A64001: the workbook has more than Excel's 64,000 different styles")
end)

t.test("a workbook's parts and their types agree, and no clock or time zone reaches its bytes", function()
  local folder = t.folder(returning(sheet "rows = { { 1 } }"))
  local ran = t.shell(
    [[TZ=AAA-14 refcarbon run . --out a && TZ=BBB11 refcarbon run . --out b && cmp a/a.xlsx b/a.xlsx &&
      unzip -q a/a.xlsx -d parts && unzip -ZT a/a.xlsx > list]],
    folder
  )
  t.equal(ran.status, 0)
  local types, count = t.read(folder .. "/parts/[Content_Types].xml"), 0
  for time, name in t.read(folder .. "/list"):gmatch "(%d+%.%d+) ([%w/]+%.xml)\n" do
    t.equal(time, "19800101.120000")
    t.contains(types, ('PartName="/%s"'):format(name))
    count = count + 1
  end
  t.equal(select(2, types:gsub("PartName", "")), count)
  t.contains(types, "spreadsheetml.sheet.main+xml")
end)

t.test("a report is under the time limit, also in the tables that it returns", function()
  local files = returning "setmetatable({}, { __pairs = function() while true do end end })"
  local ran = t.run("run . --out out --time-limit 0.3", files)
  t.equal(ran.status, 1)
  t.contains(ran.err, "own.lua:1")
end)

t.test("a workbook whose parts do not fit on the disk leaves no folder", function()
  local files = inventory [[return function()
    local rows = {}
    for i = 1, 5000 do rows[i] = { 1 } end
    return { ["own.xlsx"] = { { name = "A", rows = rows } } }
  end]]
  local ran = t.shell("trap '' XFSZ; ulimit -f 200; refcarbon run . --out out", t.folder(files))
  t.equal(ran.status, 1)
  t.contains(ran.err, "a workbook could not be saved in full (File too large)")
  t.equal(select(2, ran.err:gsub("\n", "")), 1)
  t.equal(t.shell("ls -A", ran.folder).out, "inventory.lua\nown.lua\nsupply.csv\n")
end)
