-- An inventory's own reports: what they get, what they return, and where it is written.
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

for files, message in pairs {
  ['"text"'] = "own.lua: a report returns its files by name, not a string",
  ['{ ["../a"] = "" }'] = 'own.lua: "../a" cannot name a file',
  ['{ ["a"] = 1 }'] = 'own.lua: the content of "a" is a number',
  ['{ ["results.csv"] = "" }'] = 'cannot write "results.csv", as the name is taken',
  ["{ a = {} }"] = "a workbook is a list of sheets",
  ['{ a = { { name = "a/b", rows = {} } } }'] = '"a/b" cannot name a sheet',
  [sheet "rows = { [0] = { 1 } }"] = '"0" is no row or column',
  [sheet "rows = { { 0/0 } }"] = "row 1, column 1 is not a finite number",
  [sheet 'rows = { { { formula = "1" } } }'] = "the formula in row 1, column 1 has no value",
  [sheet 'rows = { { { style = { fill = "red" } } } }'] = '"red" is no colour',
  [sheet 'rows = {}, freeze = "2B"'] = 'cannot freeze at "2B"',
  [sheet "rows = {}, widths = { -1 }"] = '"-1" is no width',
} do
  t.test("a report that returns " .. files .. " leaves no folder", function()
    local ran = t.run("run . --out out", returning(files))
    t.equal(ran.status, 1)
    t.contains(ran.err, message)
    t.equal(t.shell("ls -A", ran.folder).out, "inventory.lua\nown.lua\nsupply.csv\n")
  end)
end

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
  t.contains(ran.err, "a workbook could not be saved in full")
  t.equal(t.shell("ls -A", ran.folder).out, "inventory.lua\nown.lua\nsupply.csv\n")
end)
