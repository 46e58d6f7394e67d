-- The public Lua API, under the command and from a stock lua5.4.
local t = require "tests.support"

local function script(text)
  return t.folder {
    ["supply.csv"] = "country,year,fuel,flow,value,unit,detail\nIE,2019,peat,production,100,kt,west\n"
      .. "IE,2019,peat,production,50,kt,east\nIE,2020,natural_gas,imports,1000,TJ,\n",
    ["gone.csv"] = "country,year,fuel,flow,value,unit\nA,2019,lpg,imports,NE,\nB,2019,lpg,imports,1,TJ\n",
    ["shares.csv"] = "A title\n\nYear;Biofuel share;Remark\n2019;2,5 %;first\n2020;;\n",
    ["try.lua"] = [[local rc = require "refcarbon"
      local function shows(q, text) assert(tostring(q) == text, tostring(q)) end
      local function adjusted(f) return rc.run { data = "supply.csv", years = 2019, adjust = f }[1] end
    ]] .. text,
  }
end

local cases = {
  ["quantities keep their units through arithmetic"] = [[
    local q = rc.quantity
    shows(q(12, "kt") + q "500 t", "12.5 kt")
    shows(-q "2 ktoe" * 3, "-6 ktoe")
    shows(q "100 kt" * q "40 GJ/t" * q "20 t C/TJ", "80 kt C")
    shows(q "10 %" * q "5 PJ", "0.5 PJ")
    shows(rc.min(q "2 kt", q "1500 t", q "1 Mt"), "1.5 kt")
    shows(rc.max(q "-2 kt", 0), "0 kt")
    shows(q "NO" + q "IE", "NO,IE")
    assert(q "1 GWh" < q "4 TJ" and q "1 kt" == q "1000 t" and q "1 kt" >= 0 and "is " .. q "1 kt" == "is 1 kt")
    assert(math.abs(q("1 ktoe"):number "TJ" - 41.868) < 1e-12 and (q "1 kt" / q "500 t"):number() == 2)
    local node = q(3, "TJ", { uncertainty = 5, basis = "gross", source = "s" }):describe()
    assert(node.uncertainty == 5 and node.basis == "gross" and node.source == "s" and node.place == "try.lua:14")]],
  ["rc.read gives rows with their file and line"] = [[
    local rows = rc.read "shares.csv"
    assert(#rows == 2 and rows[1].file == "shares.csv" and rows[1].line == 4 and rows[2].place == "shares.csv:5")
    assert(rows[1].year == 2019 and rows[1].biofuel_share == 0.025 and rows[1].remark == "first" and not rows[2].remark)
    local row = rc.read("supply.csv")[1]
    assert(row.country == "IRL" and row.value == 100 and row.amount:describe().place == "supply.csv:2")]],
  ["a balance tells its fuels, amounts, factors, entries and other years"] = [[
    adjusted(function(b)
      assert(b.country == "IRL" and b.year == 2019 and b:fuel("Petrol").id == "motor_gasoline" and #b:fuels() == 53)
      assert(b:fuels { group = "liquid", kind = "primary" }[2].id == "orimulsion")
      shows(b:amount("peat", "production"), "150 kt")
      shows(b:energy("peat", "production"), "1,464 TJ")
      shows(b:amount("lpg", "imports"), "0")
      shows(b:factor("peat", "carbon_content"), "28.9 t C/TJ")
      b:move { from = "peat", to = "lignite", amount = "64 TJ", reason = "why" }
      shows(b:apparent_consumption "peat", "1,400 TJ")
      shows(b:apparent_consumption "lignite", "64 TJ")
      local entries = b:entries { fuel = "peat" }
      assert(#entries == 3 and entries[1].detail == "east" and entries[1].file == "supply.csv" and entries[1].line == 3)
      assert(entries[3].reason == "why" and entries[3].place == "try.lua:11" and #b:entries { flow = "adjustment" } == 2)
      assert(table.concat(b:years(), " ") == "2019 2020" and b:in_year(2018) == nil)
      shows(b:in_year(2020):energy("natural_gas", "imports"), "1,000 TJ")
      shows(b:in_year(2019):apparent_consumption "peat", "1,464 TJ")
    end)]],
  ["rc.run gives results as values, sealed, and raises what fails"] = [[
    local results = rc.run { data = "supply.csv", basis = "net" }
    assert(#results == 2 and results[2].year == 2020 and math.abs(results[2].total.co2_kt - 56.1) < 1e-12)
    shows(results[2].groups.gaseous.carbon + results[2].fuels.natural_gas.carbon, "30.6 kt C")
    assert(results[1]:factors()[1].source and not results[1].incomplete and results[1]:compare() == nil)
    assert(not pcall(results[1].balance.deduct, results[1].balance, { fuel = "peat", amount = "1 kt", reason = "r" }))
    assert(select(2, pcall(rc.run, { data = "supply.csv", years = 1990 })):find "no rows for IRL, 1990")]],
  ["a balance that a script keeps is refused once its country is gone"] = [[
    local kept
    local ok, problem = pcall(rc.run, { data = "gone.csv", adjust = function(b) kept = kept and kept:in_year(2019) or b end })
    assert(not ok and problem:find "this balance is gone")]],
  ["quantities outlive the results and scripts that made them"] = [[
    local kept = {}
    for i = 1, 40 do
      kept[i] = adjusted(function(b) b:deduct { fuel = "peat", amount = i * rc.quantity "1 TJ", reason = "r" } end).total.energy
    end
    for i, q in ipairs(kept) do
      local node = q:describe()
      while node.left do node = (node.right or node.left):describe() end
      assert(node.place == "try.lua:6" and math.abs(q:number "TJ" - (1464 - i)) < 1e-9)
    end]],
}

for name, text in pairs(cases) do
  t.test(name, function()
    t.ok("script try.lua", script(text))
  end)
end

t.test("the same holds from a stock lua5.4, which sees a file change between calls", function()
  local build = t.command:match "^(.*)/"
  -- A module that was built with AddressSanitizer needs its library loaded first.
  local line = ("LD_PRELOAD=$(ldd %s/refcarbon.so | awk '/libasan/ { print $3 }') LUA_CPATH=%s/?.so lua5.4 try.lua"):format(
    build,
    build
  )
  cases.changed =
    [[assert(#rc.read "shares.csv" == 2); io.open("shares.csv", "a"):write("2021;1;\n"):close(); assert(#rc.read "shares.csv" == 3)]]
  for _, text in pairs(cases) do
    local ran = t.shell(line, script(text))
    assert(ran.status == 0, ran.err)
  end
end)
