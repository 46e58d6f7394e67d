-- The WebAssembly and Windows builds print and write the native build's bytes, and each verifies the others' folders.
local t = require "tests.support"

local programs = {
  native = t.quote(os.getenv "NATIVE"),
  wasm = ("node %s/tests/ports/wasm.js %s"):format(t.quote(t.root), t.quote(os.getenv "WASM")),
  windows = "refcarbon",
}

local function run(name, words, folder)
  local ran = t.shell(programs[name] .. " " .. words, folder)
  return ("%s%s\nstatus %d"):format(ran.out, ran.err, ran.status)
end

local function first_difference(got, wanted)
  local lines = got:gmatch "[^\n]*"
  for line in wanted:gmatch "[^\n]*" do
    local other = lines()
    if other ~= line then
      return ("%s\nand not\n%s"):format(other, line)
    end
  end
end

-- Each build runs the command in the same folder. What it writes as "out" is kept under the build's name.
local function compare(words, folder, status)
  local wanted
  for _, name in ipairs { "native", "wasm", "windows" } do
    local got = run(name, words, folder)
    got = t.shell(("cd out && find . -type f | sort | xargs sha256sum && mv ../out ../%s"):format(name), folder).out .. got
    wanted = wanted or got
    t.contains(got:sub(-3000), "\nstatus " .. (status or 0))
    if got ~= wanted then
      error(("%s gives\n%s"):format(name, first_difference(got, wanted) or "more"))
    end
  end
  return wanted
end

local function with_inventories(files)
  local folder = t.folder(files)
  t.shell("cp -R scripts/inventories/* " .. folder)
  return folder
end

for inventory in t.shell("ls scripts/inventories").out:gmatch "%S+" do
  t.test(inventory .. ": every file of --out", function()
    t.contains(compare(("run %s --out out"):format(inventory), with_inventories()), "./ledger.csv", ".xlsx")
  end)
end

for _, words in ipairs {
  "compare usa-1996 --format csv",
  "explain usa-2007",
  "factors --format csv",
  "uncertainty usa-2007 --format json",
  "uncertainty usa-2007 --approach 2 --seed 7 --threads 2 --format json",
  "uncertainty exampland --approach 2 --format csv",
  "emissions tierland --format csv",
  "key-categories tierland --format csv",
  "uncertainty tierland --by category --format json",
  "uncertainty tierland --by category --approach 2 --draws 10000 --format csv",
} do
  t.test(words, function()
    assert(#compare(words, with_inventories()) > 200)
  end)
end

t.test("an error and its status", function()
  local folder = t.folder { ["données/a.csv"] = "country,year,fuel,flow,value,unit\nX,2020,crüde,imports,1e999,TJ\n" }
  t.contains(compare("run données/a.csv", folder, 1), "a.csv:2")
end)

t.test("a script's arithmetic, and numbers as text", function()
  local script = [[for i = 1, 3000 do
    local x = i / 173
    print(("%a %a %a %a %a"):format((1 + x / 500) ^ (i % 40 - 10), x ^ x, math.exp(-x), math.log(x), math.log(x, 2)))
    local text = ("%." .. i % 20 .. "f"):format(x * 10 ^ (i % 13 - 6))
    print(text, ("%.17g %g %.3e"):format(tonumber(text), x ^ 90, x ^ -90), x % 0.37, math.log(x, 10), math.random(1000))
  end
  print({}, print, 0 / 0, -1 / 0, math.mininteger, ("%.2f %.0f"):format(0.125, 2.5))]]
  t.contains(compare("script a.lua", t.folder { ["a.lua"] = script }), "table\tfunction\tnan\t-inf")
end)

t.test("a workbook of several years and countries, whose folder each build verifies", function()
  local rows = { { "country", "year", "fuel", "flow", "value", "unit" } }
  for year = 2015, 2020 do
    for i, fuel in ipairs { "crude oil", "lignite", "natural gas", "lpg", "wood" } do
      for _, country in ipairs { "Côte d'Ivoire", "Türkiye" } do
        rows[#rows + 1] = { country, year, fuel, "imports", (year - 2000) / 7 * 10 ^ (4 * i - 17), "kt" }
      end
    end
  end
  local folder = t.folder {
    ["Énergie/growth.lua"] = [[return function(b)
      b:deduct { fuel = "lpg", amount = 0.01 * 1.02 ^ (b.year - 2000) * b:energy("lpg", "imports"), reason = "growth" }
    end]],
  }
  require "tests.workbook"(folder .. "/Énergie/bilan.xlsx", { { "Bilan", rows } })
  t.contains(compare("run Énergie/bilan.xlsx --adjust Énergie/growth.lua --out out", folder), "./TUR/", "./CIV/", "2015.xlsx")
  for name, other in pairs { native = "windows", windows = "wasm", wasm = "native" } do
    t.contains(run(name, "verify " .. other, folder), "Verified", "status 0")
  end
end)

t.test("WebAssembly leaves alone the hidden folder of a native run that is still going", function()
  local folder = with_inventories { [".out.refcarbon-99/new/ledger.csv"] = "" }
  t.contains(run("wasm", "run usa-2007 --out out", folder), "status 0")
  assert(t.exists(folder .. "/.out.refcarbon-99/new/ledger.csv"))
end)

t.test("Ireland's workbook of 36 years: every file of --out", function()
  local folder = t.folder()
  t.shell(("cp %s %s"):format(t.quote(t.shared "balances/national/IRL/National-Energy-Balance.xlsx"), folder))
  t.contains(compare("run National-Energy-Balance.xlsx --out out", folder), "1990.xlsx")
end)

for _, line in ipairs { "while true do end", 'local _ = ("a"):rep(300):find(("a*"):rep(30) .. "b")', 'local s = "x" while true do s = s .. s end' } do
  t.test("stopped at its line: " .. line, function()
    local folder = with_inventories { ["a.lua"] = "return function()\n" .. line .. "\nend" }
    t.contains(compare("run usa-2007 --adjust a.lua --time-limit 0.5 --memory-limit 50", folder, 1), "a.lua:2: ", " limit")
  end)
end
