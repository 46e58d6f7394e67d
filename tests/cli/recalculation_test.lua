-- What `diff` prints and writes. Gas at 15 t C/TJ gives 55 kt CO2 for each 1,000 TJ.
local cells = require "tests.cells"
local t = require "tests.support"

local function inventory(rows, factors)
  return t.folder {
    ["s.csv"] = "country,year,fuel,flow,value,unit,detail\n" .. rows,
    ["f.csv"] = "fuel,factor,value,unit,flow,year\nnatural_gas,carbon_content,15,t C/TJ,,\n" .. (factors or ""),
    ["inventory.lua"] = 'return require("refcarbon").inventory { data = "s.csv", factors = "f.csv" }',
  }
end

local function series(last)
  local rows = {}
  for year = 1990, 2019 do
    rows[#rows + 1] = ("X,%d,natural_gas,imports,1000,TJ,\nX,%d,lignite,production,10,kt,\n"):format(year, year)
  end
  return table.concat(rows) .. last
end

local old = inventory(series "X,2020,natural_gas,imports,1000,TJ,\n")
local new = inventory(series "X,2020,natural_gas,imports,1200,TJ,\n", "natural_gas,carbon_content,18,t C/TJ,,2020\n")

local function diff(first, second, more)
  return t.ok(("diff %s %s %s"):format(first, second, more or ""))
end

t.test("the text leads with a summary, and leaves out the years and fuels that did not change", function()
  local text = diff(old, new).out
  t.contains(text, "X: the fossil total of the Reference Approach changed in 2020 only, by +24.2 kt CO2")
  assert(text:find "\n2020 +55%.0 +79%.2 +%+24%.2 +%+44%.0%% +%+11%.0 +%+13%.2\n", text)
  assert(text:find "\ncarbon_content of natural_gas +2020 +15 t C/TJ +18 t C/TJ +f%.csv:3\n", text)
  assert(text:find "\nnatural_gas, imports +2020 +1000 TJ +1200 TJ +s%.csv:62\n", text)
  t.lacks(text, "2019")
  t.lacks(text, "lignite")
  t.equal(diff(old, old).out, "X: the fossil total of the Reference Approach did not change.\n")
end)

t.test("rows pair by their detail, and one that takes another's place stands beside it", function()
  local function imports(first, second)
    return inventory(("X,2020,natural_gas,imports,%s\nX,2020,natural_gas,imports,%s\n"):format(first, second))
  end
  local before = imports("600,TJ,by pipe", "400,TJ,by sea")
  local text = diff(before, imports("600,TJ,by pipe", "500,TJ,by sea")).out
  assert(text:find "\nnatural_gas, imports, by sea +2020 +400 TJ +500 TJ", text)
  t.lacks(text, "pipe")
  text = diff(before, imports("600,TJ,by pipe", "450,TJ,LNG")).out
  assert(text:find "\nnatural_gas, imports +2020 +400 TJ +450 TJ", text)
  t.lacks(diff(before, imports("0.6,PJ,by pipe", "400,TJ,LNG")).out, "Inputs")
end)

t.test("a factor for one flow stands beside the general one that it replaces", function()
  local rows = "X,2020,lignite,imports,10,kt,\nX,2020,lignite,exports,5,kt,\n"
  local text = diff(inventory(rows), inventory(rows, "lignite,heat_content,10,TJ/kt,exports,\n")).out
  assert(text:find "\nheat_content of lignite, exports +2020 +11%.9 TJ/%w+ +10 TJ/kt", text)
end)

t.test("a year that is incomplete in one run is marked, in an inventory and in its folder", function()
  local rows = "X,2020,natural_gas,imports,1000,TJ,\nX,2020,lignite,imports,%s,kt,\n"
  local before, after, kept = inventory(rows:format "C"), inventory(rows:format(10)), t.folder()
  t.ok(("run %s --out %s/out"):format(before, kept))
  for _, first in ipairs { before, kept .. "/out" } do
    t.contains(diff(first, after).out, "old is incomplete")
    t.equal(t.row(t.csv(diff(after, first, "--format csv").out), { id = "fossil" }).incomplete, "new")
  end
  t.equal(t.row(t.csv(diff(after, after, "--format csv").out), { id = "fossil" }).incomplete, "")
end)

t.test("--out writes each year's total, the parts of each change, and both values of each input", function()
  local out = t.folder() .. "/out"
  diff(old, new, "--out " .. out)
  local book = cells(out .. "/recalculation.xlsx")
  local sheet = book["Reference Approach"]
  local row = sheet.row { B = "Natural gas" }
  for column, wanted in pairs { D = 55, E = 79.2, F = 24.2, G = 44, H = 11, I = 13.2 } do
    t.near(sheet[column .. row].value, wanted)
  end
  t.equal(sheet["F" .. row].formula, ("E%d-D%d"):format(row, row))
  t.equal(book.Totals["F" .. book.Totals.row { A = "1995" }].value, 0)
  row = book.Inputs.row { B = "natural_gas, imports" }
  t.equal(book.Inputs["D" .. row].value .. " " .. book.Inputs["F" .. row].value, "1000 1200")
  t.contains(t.read(out .. "/recalculation.html"), "changed in 1 of 31 years", "+44.00%", "1200 TJ")
end)

t.test("users' text stays text, and each of several countries has a folder", function()
  local function marked(amount)
    return inventory(('<i>A</i>,2020,lpg,imports,%d,TJ,<b>x</b>\n=B1,2020,lpg,imports,%d,TJ,\n'):format(amount, amount))
  end
  local out = t.folder() .. "/out"
  diff(marked(1), marked(2), "--out " .. out)
  local page = t.read(out .. "/i-A-i/recalculation.html")
  t.contains(page, "&lt;i&gt;A&lt;/i&gt;", "&lt;b&gt;x&lt;/b&gt;")
  t.lacks(page, "<b>x")
  local title = cells(out .. "/B1/recalculation.xlsx").Totals.A1
  assert(title.value == "Recalculation of =B1" and not title.formula)
end)
