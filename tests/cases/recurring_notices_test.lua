-- The catalogue of notices, one that recurs, and one that the inventory accepts.
local t = require "tests.support"

t.test("the catalogue has every id that the source raises, and no other", function()
  local source = t.shell("cat $(find engine bindings scripts -name '*.c' -o -name '*.lua')").out
  local known, count = {}, 0
  for _, row in ipairs(t.csv(t.read "scripts/notices.csv")) do
    assert(row.meaning ~= "" and row.what_to_do ~= "" and not known[row.id], row.id)
    t.contains(source, '"' .. row.id .. '"')
    known[row.id] = true
  end
  local forms = {
    'rc_notice[%w_]*%(%s*[^,;]+,%s*"([%l_]+)"',
    '%f[%w]kind = "([%l_]+)",[^}]-text =',
    '[:.]tell%(%s*"([%l_]+)",',
    ':notice%(%s*"([%l_]+)",',
  }
  for _, form in ipairs(forms) do
    for id in source:gmatch(form) do
      assert(known[id] or id == "string" or id == "primary", id .. " is not in scripts/notices.csv")
      count = count + 1
    end
  end
  assert(count > 60)
end)

t.test("the manual's list is the catalogue's; `make docs` renews it", function()
  t.equal(t.read("docs/notices.md"):match "| id |.*", t.ok("script --allow-read scripts docs/notices.lua").out)
end)

local function data()
  local rows = { "country,year,fuel,flow,value,unit" }
  for _, place in ipairs { "KEN,2001", "KEN,2002", "KEN,2003", "KEN,2005", "TZA,2005", "UGA,2005" } do
    rows[#rows + 1] = ("%s,crude,imports,9000,TJ\n%s,lpg,imports,-%d,TJ"):format(place, place, #rows)
  end
  return table.concat(rows, "\n") .. "\nKEN,2002,peat,imports,-1,TJ\n"
end

local function inventory(accept)
  local text = ('return require("refcarbon").inventory { data = "s.csv", accept = { %s } }'):format(accept)
  return t.folder { ["s.csv"] = data(), ["inventory.lua"] = text }
end

local function count_lines(text)
  return select(2, text:gsub("\n", ""))
end

t.test("a notice that recurs stands once, with its years and countries", function()
  local ran = t.ok("run s.csv", { ["s.csv"] = data() })
  t.equal(count_lines(ran.err), 2)
  t.contains(
    ran.err,
    's.csv:13: "-6 TJ" of lpg',
    "[negative_amount, the largest in KEN 2001-2003, 2005; TZA, UGA 2005]\n",
    "of peat"
  )
  t.equal(count_lines(t.ok("run s.csv --verbose", ran.folder).err), 7)
  t.ok("run s.csv --country KEN --out o", ran.folder)
  t.equal(select(2, t.read(ran.folder .. "/o/report.html"):gsub("is negative", "")), 2)
end)

t.test("a script's notices recur only if they say the same of another year", function()
  local script =
    'return function(b) require("refcarbon").notice(("%s, %d: %s"):format(b.country, b.year, b.year == 2003)) end'
  local ran = t.ok("run s.csv --adjust n.lua --country KEN", { ["s.csv"] = data(), ["n.lua"] = script })
  t.contains(ran.err, "KEN, 2001: false [script, in KEN 2001-2002, 2005]\n", "KEN, 2003: true\n")
end)

t.test("an accepted notice is not printed and passes --strict, and the report has its reason", function()
  local folder = inventory '{ id = "negative_amount", reason = "re-exports <b>" }'
  t.equal(t.ok("run . --strict --out o", folder).err, "")
  t.contains(t.read(folder .. "/o/KEN/report.html"), "Accepted: re-exports &lt;b&gt;")
  t.contains(t.read(folder .. "/o/results.json"), '"accepted": "re-exports <b>"')
  t.contains(t.ok("run . --strict --verbose", folder).err, "accepted: re-exports")
  t.lacks(t.run("check .", folder).err, "no such finding")
end)

t.test("an acceptance covers only the notices that it names", function()
  local ran =
    t.run("run . --strict", inventory '{ id = "negative_amount", fuel = "LPG", country = "Kenya", reason = "r" }')
  t.equal(ran.status, 3)
  t.contains(ran.err, "in TZA, UGA 2005]", "of peat")
  t.contains(t.run("check .", inventory '{ id = "negative_amuont", reason = "r" }').err, "no such finding")
end)

t.test("Kenya can say once that it has no natural gas", function()
  local files = t.shared("balances/undata/2025-01/natural-gas.csv"):match "^(.*)/"
  local text = 'return require("refcarbon").inventory { country = "KEN", data = %q, accept = { %s } }'
  local how = "run . --allow-read " .. t.quote(files)
  local before = t.ok(how, { ["inventory.lua"] = text:format(files, "") }).err
  local after = t.ok(how, {
    ["inventory.lua"] = text:format(
      files,
      '{ id = "missing_fuel", fuel = "natural_gas", reason = "none" }, { id = "missing_fuel", group = "liquid", reason = "none" }'
    ),
  }).err
  assert(count_lines(before) <= 6 and before:find "no natural gas", before .. after)
  t.lacks(after, "no natural gas")
end)

t.test("notices about different factor rows stay apart", function()
  local factors =
    "fuel,factor,value,unit,country\ncrude,carbon_content,40,t C/TJ,KEN\ncrude,carbon_content,2000,t C/TJ,UGA\n"
  t.contains(
    t.ok("run s.csv --factors f.csv", { ["s.csv"] = data(), ["f.csv"] = factors }).err,
    "f.csv:2: ",
    "f.csv:3: "
  )
end)
