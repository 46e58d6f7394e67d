-- The work is spread over threads, and nothing that the user gets depends on how.
local t = require "tests.support"

local function world()
  local rows = {}
  for i, country in ipairs { "AAA", "BBB", "KEN", "TZA", "UGA" } do
    for year = 2018, 2020 do
      for flow, amount in pairs { imports = 1000 * i + year, road = 900 * i, exports = i } do
        rows[#rows + 1] = ("%s,%d,gas_diesel_oil,%s,%d,TJ"):format(country, year, flow, amount)
      end
    end
  end
  table.sort(rows)
  table.insert(rows, 1, "country,year,fuel,flow,value,unit")
  return t.folder {
    ["s.csv"] = table.concat(rows, "\n") .. "\nTZA,2019,lgp,imports,1,TJ\nKEN,2020,peat,imports,-1,TJ\n",
    ["less.csv"] = "fuel,value,unit,spare\ngas_diesel_oil,10,TJ,1\n",
    ["f.csv"] = "fuel,factor,value,unit\ntyres,carbon_content,30,t C/TJ\n",
    ["c/BBB.lua"] = [[return { factors = "nox.csv", adjust = function(b)
      print("in", b.country, b.year)
      b:define_fuel { id = "tyres", group = "other_fossil", kind = "primary" }
      b:add { fuel = "tyres", flow = "production", amount = 0.1 * b:energy("gas_diesel_oil", "imports"), reason = "r" }
    end }]],
    ["c/nox.csv"] = "fuel,factor,value,unit\ngas_diesel_oil,nox,800,kg/TJ\n",
    ["count.lua"] = [[local years = 0
      return { year = function() years = years + 1 end, country = function() return { ["years.txt"] = tostring(years) } end }]],
    ["inventory.lua"] = [[return require("refcarbon").inventory { data = "s.csv", factors = "f.csv", countries = "c",
      adjust = { { "feedstocks", data = "less.csv" } }, reports = "./count.lua",
      accept = { { id = "gap", country = "KEN", reason = "smuggling" } } }]],
  }
end

for _, command in ipairs {
  "run --format json",
  "sectoral --format csv",
  "compare",
  "check",
  "uncertainty --approach 2 --draws 500",
} do
  t.test("the same bytes from any number of threads: " .. command, function()
    local folder = world()
    local one, many = t.run(command .. " . --threads 1", folder), t.run(command .. " . --threads 4", folder)
    t.contains(one.err, "in\tBBB\t2018", "no result for 1 of 15: TZA 2019")
    t.equal(many.status, 1)
    t.equal(many.out, one.out)
    t.equal(many.err, one.err)
  end)
end

t.test("the same folder from any number of threads, and a user's report keeps its years together", function()
  local folder = world()
  t.equal(t.run("run . --out one --threads 1", folder).err, t.run("run . --out many --threads 5", folder).err)
  t.equal(t.shell("diff -r one many && cat many/KEN/years.txt many/TZA/years.txt", folder).out, "32")
  t.equal(t.shell("ls many/TZA | grep -c tables-", folder).out, "2\n")
  t.equal(
    t.ok("diff one many --format csv --threads 1", folder).out,
    t.ok("diff one many --format csv --threads 3", folder).out
  )
end)

local function lines_of(text, country)
  return (text:gsub("[^\n]*\n", function(line)
    return line:sub(1, #country) == country and line or ""
  end))
end

for _, command in ipairs { "run", "sectoral" } do
  t.test("a country's result is the same alone as among others: " .. command, function()
    local folder = world()
    local all = t.run(command .. " . --format csv", folder).out
    for _, country in ipairs { "AAA", "BBB", "KEN" } do
      local alone = t.ok(("%s . --format csv --country %s"):format(command, country), folder)
      t.contains(alone.out, country .. ",2020,")
      t.equal(lines_of(alone.out, country), lines_of(all, country))
    end
  end)
end

t.test("a factor row that no country's script defines a name for is refused, alone too", function()
  local folder = world()
  t.write(folder .. "/f.csv", t.read(folder .. "/f.csv") .. "lignit,heat_content,8,TJ/kt\n")
  t.refused("run .", folder, 'f.csv:3: unknown fuel "lignit"')
  t.refused("run . --country AAA", folder, 'f.csv:3: unknown fuel "lignit"')
end)

for _, row in ipairs { "lignit,heat_content,8,TJ/kt,UGA", "lignite,fraction_oxidised,99,,UGA" } do
  t.test("a bad factor row for one country fails that one alone: " .. row, function()
    local folder = world()
    t.write(folder .. "/f.csv", "fuel,factor,value,unit,country\ntyres,carbon_content,30,t C/TJ,\n" .. row .. "\n")
    local ran = t.run("run . --format csv", folder)
    t.contains(ran.err, "f.csv:3: ", "no result for 4 of 15")
    t.lacks(ran.out, "UGA")
    t.equal(lines_of(t.ok("run . --format csv --country KEN", folder).out, "KEN"), lines_of(ran.out, "KEN"))
  end)
end

local two = "country,year,fuel,flow,value,unit\nA,2019,lpg,imports,1,TJ\nB,2019,lpg,imports,1,TJ\n"

for _, threads in ipairs { 1, 2 } do
  t.test(("the time limit holds on %d threads, with every signal blocked and ignored"):format(threads), function()
    local folder = t.folder { ["s.csv"] = two, ["loop.lua"] = "return function()\nwhile true do end\nend" }
    local line =
      "timeout -s KILL 30 env --block-signal --ignore-signal refcarbon run s.csv --adjust loop.lua --time-limit 0.2 --threads "
    local ran = t.shell(line .. threads, folder)
    t.equal(ran.status, 1)
    t.contains(ran.err, "loop.lua:2: the script ran past the time limit")
  end)
end

t.test("time that a script spends waiting does not count", function()
  local folder = t.folder { ["s.csv"] = two, ["wait.lua"] = 'return function() require "./slow" end' }
  local line =
    "mkfifo slow.lua; (sleep 1; echo 'return 1' > slow.lua) & refcarbon run s.csv --adjust wait.lua --allow-read slow.lua --time-limit 0.3"
  local ran = t.shell(line, folder)
  assert(ran.status == 0, ran.err)
end)

t.test("a reader that goes away ends the run quietly, but not the writing of --out", function()
  local rows = { "country,year,fuel,flow,value,unit" }
  for year = 1801, 2200 do
    rows[#rows + 1] = ("A,%d,lpg,imports,1,TJ"):format(year)
  end
  local folder = t.folder { ["long.csv"] = table.concat(rows, "\n") .. "\n", ["s.csv"] = two }
  local ran = t.shell("{ refcarbon run long.csv; echo $? >&2; } | head -1", folder)
  t.equal(ran.err, "141\n")
  ran = t.shell("{ sleep 0.2; refcarbon run s.csv --out o; echo $? >&2; } | true; refcarbon verify o", folder)
  t.equal(ran.err, "0\n")
  t.contains(ran.out, "Verified")
end)

t.test("the first country's error is the one that is told, though a later one's script cannot be stopped", function()
  local script =
    'return function(b) while b.country == "A" do end\nlocal _ = ("a"):rep(300):find(("a*"):rep(30) .. "b") end'
  t.refused(
    "run s.csv --adjust a.lua --time-limit 0.2 --threads 2",
    { ["s.csv"] = two, ["a.lua"] = script },
    "a.lua:1: "
  )
end)
