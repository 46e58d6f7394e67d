local t = require "tests.support"

local header, co2 = "country,year,fuel,flow,value,unit,uncertainty\n", 44 / 12
local factor_header = "fuel,factor,value,unit,lower,upper\n"
local factors = factor_header
  .. "lignite,heat_content,10,TJ/kt,9.6,10.4\nlignite,carbon_content,30,t C/TJ,29.1,30.9\n"
  .. "natural_gas,carbon_content,15,t C/TJ,14.7,15.3\n"
local gas = header .. "XYZ,2020,natural_gas,imports,1000,TJ,4\n"

local function intervals(options, files)
  files["f.csv"] = files["f.csv"] or factors
  local ran = t.ok("uncertainty d.csv --factors f.csv --format csv " .. options, files)
  local rows = t.csv(ran.out)
  return t.row(rows, { level = "total" }), rows, ran
end

local function half(row)
  return (row.upper_kt - row.lower_kt) / 2
end

local function adjustment(body)
  return 'local rc = require "refcarbon"\nreturn function(balance)\n' .. body .. "\nend\n"
end

-- Runs a free script, in which `results` are those of d.csv with f.csv.
local function script(body, data, options)
  local start = 'local rc = require "refcarbon"\n'
    .. 'local inventory = { data = "d.csv", factors = { "ipcc2006", "f.csv" } } local results = rc.run(inventory)\n'
  return t.run(
    "script " .. (options or "") .. " s.lua",
    { ["s.lua"] = start .. body, ["d.csv"] = data, ["f.csv"] = factors }
  )
end

local function json_number(text, field)
  return tonumber(text:match('"' .. field .. '": ([^,}%s]+)'))
end

local two_fuels = header
  .. "XYZ,2020,lignite,production,300,kt,10\nXYZ,2020,lignite,exports,80,kt,50\n"
  .. "XYZ,2020,natural_gas,imports,1000,TJ,4\nXYZ,2020,natural_gas,feedstock,300,TJ,10\n"
local two_years = gas .. "XYZ,2021,natural_gas,imports,1200,TJ,3\n"

t.test("Approach 1 equals Equations 3.1 and 3.2, with one carbon content in total and excluded carbon", function()
  local total, rows, ran = intervals("", { ["d.csv"] = two_fuels })
  local lignite = 220 * 10 * 0.030 * co2 * math.sqrt((50 / 220) ^ 2 + 0.04 ^ 2 + 0.03 ^ 2)
  local natural_gas = 700 * 0.015 * co2 * math.sqrt((50 / 700) ^ 2 + 0.02 ^ 2)
  t.near(half(t.row(rows, { id = "lignite" })), lignite)
  t.near(half(t.row(rows, { id = "gaseous" })), natural_gas)
  t.near(total.upper_kt, 76.5 * co2 + math.sqrt(lignite ^ 2 + natural_gas ^ 2))
  t.near(total.uncertainty_pct, 100 * math.sqrt(lignite ^ 2 + natural_gas ^ 2) / (76.5 * co2))
  t.equal(ran.out:match "[^\n]*", "country,year,level,id,co2_kt,lower_kt,upper_kt,uncertainty_pct")
  t.equal(ran.err, "")
end)

t.test("Finland's fuel rows give the level uncertainty of Table 3.4, and their trend's", function()
  local fuels = { Liquid = "crude_oil", Solid = "lignite", Gas = "natural_gas", Peat = "peat" }
  local data, own, variance = header, factor_header, 0
  for _, row in ipairs(t.csv(t.read(t.shared "ipcc2006/finland-2003-approach1.csv"))) do
    if row.category == "1.A" and row.gas == "CO2" then
      local fuel, spread = fuels[row.detail], row.factor_uncertainty_pct
      for year, amount in pairs { [1990] = row.base_year_gg_co2e, [2003] = row.year_t_gg_co2e } do
        data = data .. ("FIN,%d,%s,imports,%s,TJ,%s\n"):format(year, fuel, 10 * amount, row.activity_uncertainty_pct)
      end
      own = own .. ("%s,carbon_content,100,t CO2/TJ,%s,%s\n"):format(fuel, 100 - spread, 100 + spread)
      -- Columns K and L, but with the base year's own amount for its draw, where the worksheet has sqrt(2).
      local now, base = row.year_t_gg_co2e / 53683, row.base_year_gg_co2e / 53683 * 70419 / 53683
      variance = variance + ((now - base) * spread) ^ 2 + (now ^ 2 + base ^ 2) * row.activity_uncertainty_pct ^ 2
    end
  end
  local files = { ["d.csv"] = data, ["f.csv"] = own }
  local total = intervals("--year 2003", files)
  t.near(total.co2_kt, 70419)
  t.near(total.uncertainty_pct, 1.889, 0.0005 / 1.889)
  local json = t.ok("uncertainty d.csv --factors f.csv --format json", files).out
  t.near(json_number(json, "uncertainty_points"), math.sqrt(variance))
end)

t.test("Approach 2 agrees with Approach 1 on the United States, adjustments included", function()
  local command = "uncertainty scripts/inventories/usa-2007 --format csv --approach "
  local simple, drawn = t.csv(t.ok(command .. 1).out), t.csv(t.ok(command .. 2).out)
  t.equal(#drawn, #simple)
  for i, row in ipairs(simple) do
    t.equal(drawn[i].co2_kt, row.co2_kt)
    t.near(half(drawn[i]), half(row), 0.015)
  end
end)

t.test("the bytes depend on the seed, and not on threads or the order of rows", function()
  local function out(options, data)
    return select(3, intervals("--approach 2 --draws 20000 " .. options, { ["d.csv"] = data or two_fuels })).out
  end
  local reversed = ""
  for line in two_fuels:sub(#header + 1):gmatch ".-\n" do
    reversed = line .. reversed
  end
  local first = out "--threads 1"
  t.equal(out "--threads 2", first)
  t.equal(out("--threads 7 --seed 1", header .. reversed), first)
  assert(out "--seed 2" ~= first and out "--seed 4294967297" ~= first)
end)

t.test("two rows with the same value are drawn apart", function()
  local files = { ["d.csv"] = gas .. "XYZ,2020,natural_gas,production,1000,TJ,4\n" }
  t.near(intervals("--approach 2", files).uncertainty_pct, math.sqrt(16 / 2 + 4), 0.015)
end)

t.test("a script's uncertain quantity widens the interval, and is ranked with its line", function()
  local files = {
    ["d.csv"] = gas,
    ["a.lua"] = adjustment [[
      local share = rc.quantity(0.1, { uncertainty = 48, source = "leak survey" })
      local lost = share * balance:energy("natural_gas", "imports")
      balance:deduct { fuel = "natural_gas", amount = lost, reason = "lost" }]],
  }
  local wanted = math.sqrt(36 ^ 2 + 48 ^ 2 + 18 ^ 2) * 0.015 * co2
  t.near(half(intervals("--adjust ./a.lua", files)), wanted)
  t.near(half(intervals("--adjust ./a.lua --approach 2", files)), wanted, 0.015)
  local text = t.ok("uncertainty d.csv --factors f.csv --adjust ./a.lua", files).out:gsub(" +", " ")
  t.contains(
    text,
    "leak survey 58.7% 48.0% a.lua:3\n natural_gas imports 33.0% 4.0% d.csv:2\n",
    "natural_gas carbon_content 8.3% 2.0% f.csv:4"
  )
end)

t.test("a factor is one draw in both years of the trend, and data rows are two", function()
  local files = { ["d.csv"] = two_years, ["f.csv"] = factor_header .. "natural_gas,carbon_content,15,t C/TJ,12,19\n" }
  local command = "uncertainty d.csv --factors f.csv "
  t.near(json_number(t.ok(command .. "--format json", files).out, "uncertainty_points"), 120 * 0.05)
  t.near(json_number(t.ok(command .. "--format json --approach 2", files).out, "uncertainty_points"), 6, 0.015)
  t.contains(
    t.ok(command, files).out,
    "Trend from 2020 to 2021: +20.0%, with an uncertainty of 6.0 points (+14.0% to +26.0%)"
  )
  t.lacks(t.ok(command .. "--year 2021", files).out, "Trend")
end)

t.test("a row that a script carries to another year is still one input", function()
  local ran = t.ok("uncertainty d.csv --factors f.csv --adjust ./a.lua --format json", {
    ["d.csv"] = gas .. "XYZ,2021,natural_gas,imports,0,TJ,\n",
    ["f.csv"] = factors,
    ["a.lua"] = adjustment [[if balance.year == 2021 then
      local amount = balance:in_year(2020):energy("natural_gas", "imports")
      balance:add { fuel = "natural_gas", flow = "imports", amount = 2 * amount, reason = "carried" } end]],
  })
  t.near(json_number(ran.out, "change_pct"), 100)
  assert(json_number(ran.out, "uncertainty_points") < 1e-9)
end)

t.test("data take the inventory's default, else 5%, on each flow, with one notice", function()
  local files = {
    ["d.csv"] = header .. "XYZ,2020,natural_gas,production,400,TJ,\nXYZ,2020,natural_gas,exports,300,TJ,\n",
    ["f.csv"] = factor_header .. "natural_gas,carbon_content,15,t C/TJ,15,15\n",
    ["inventory.lua"] = 'return require("refcarbon").inventory '
      .. '{ data = "d.csv", factors = { "ipcc2006", "f.csv" }, uncertainty = 10 }',
  }
  local total, _, ran = intervals("", files)
  t.near(total.uncertainty_pct, 25)
  t.contains(ran.err, "the default of 5%", "Section 6.10", "10% for less developed", "each flow")
  t.equal(select(2, ran.err:gsub("notice:", "")), 1)
  ran = t.ok("uncertainty . --format csv", files)
  t.near(t.row(t.csv(ran.out), { level = "total" }).uncertainty_pct, 50)
  t.contains(ran.err, "the inventory's default of 10%")
end)

t.test("a factor with no limits is exact, with a notice", function()
  local total, _, ran =
    intervals("", { ["d.csv"] = gas, ["f.csv"] = factor_header .. "natural_gas,carbon_content,15,t C/TJ,,\n" })
  t.near(total.uncertainty_pct, 4)
  t.contains(ran.err, "taken as exact", "carbon_content of natural_gas (f.csv:2)")
  local set = 'balance:set_factor { fuel = "natural_gas", factor = "fraction_oxidised", value = 0.99, reason = "x" }'
  ran = select(3, intervals("--adjust ./a.lua", { ["d.csv"] = gas, ["a.lua"] = adjustment(set) }))
  t.contains(ran.err, "fraction_oxidised of natural_gas (a.lua:3)")
end)

t.test("a branch on an uncertain value gets a notice, and one on an exact value none", function()
  local err = select(
    3,
    intervals("--adjust ./a.lua --approach 2 --draws 100", {
      ["d.csv"] = gas,
      ["a.lua"] = adjustment [[
        local imports = balance:energy("natural_gas", "imports")
        assert(imports > rc.quantity "5 TJ")
        assert(imports:number "TJ" > 5)
        assert(rc.quantity "6 TJ" > rc.quantity "5 TJ")]],
    })
  ).err
  t.contains(
    err,
    "a.lua:4: the script branches on an uncertain value",
    "central branch",
    "a.lua:5: the script makes a plain"
  )
  t.lacks(err, "a.lua:6")
end)

t.test("an uncertain amount of zero is not dropped in silence", function()
  local add = [[balance:add { fuel = "industrial_wastes", flow = "stock_change", reason = "unknown",
    amount = rc.quantity(0, "kt", { lower = -5, upper = 5 }) }]]
  local ran = select(3, intervals("--adjust ./a.lua", { ["d.csv"] = gas, ["a.lua"] = adjustment(add) }))
  t.contains(ran.err, "a.lua:4: this uncertain value goes into an amount of exactly zero")
end)

t.test("a total of zero has an interval in kt, and no percent or trend", function()
  local data = header .. "XYZ,2020,natural_gas,imports,1000,TJ,3\nXYZ,2020,natural_gas,exports,1000,TJ,4\n"
  for approach, margin in ipairs { 1e-9, 0.015 } do
    local total, _, ran = intervals("--approach " .. approach, { ["d.csv"] = data })
    t.near(half(total), 50 * 0.015 * co2, margin)
    t.equal(total.uncertainty_pct, "")
    t.contains(ran.err, "XYZ, 2020: the total is zero, so its uncertainty is in kt alone")
  end
  local ran = t.ok("uncertainty d.csv", { ["d.csv"] = data .. "XYZ,2021,natural_gas,imports,5,TJ,3\n" })
  t.contains(ran.err, "no trend in percent")
  t.lacks(ran.out, "Trend")
  t.equal(half(intervals("--approach 2", { ["d.csv"] = header .. "XYZ,2020,lignite,imports,0,kt,\n" })), 0)
end)

t.test("absurd options, limits and uncertainties are refused", function()
  for option, way_out in pairs {
    ["--draws 0"] = "from 100 to 1000000000",
    ["--draws 1e15"] = "from 100 to 1000000000",
    ["--draws many"] = "from 100 to 1000000000",
    ["--approach 3"] = "2 for Monte Carlo",
    ["--seed -1"] = "from 0 up",
    ["--threads 0"] = "from 1 to 256",
  } do
    local ran = t.run("uncertainty d.csv " .. option, { ["d.csv"] = gas })
    t.equal(ran.status, 2)
    t.contains(ran.err, option:match "%S+", way_out)
  end
  t.contains(t.ok("uncertainty d.csv --draws 500", { ["d.csv"] = gas }).err, "Approach 1 makes no draws")
  t.refused("uncertainty d.csv", { ["d.csv"] = gas:gsub(",4", ",-4") }, "d.csv:2", "negative")
  t.refused("uncertainty d.csv", { ["d.csv"] = gas:gsub(",4", ",1e300") }, "XYZ, 2020: the interval is not finite")
  local swapped = { ["d.csv"] = gas, ["f.csv"] = factor_header .. "natural_gas,carbon_content,15,t C/TJ,16,14\n" }
  t.refused("uncertainty d.csv --factors f.csv", swapped, "f.csv:2", "swap them")
end)

t.test("Lua gives what the command does, and a histogram", function()
  local ran = script(
    [[local u = results[2]:uncertainty { approach = 2, since = results[1] }
    local inside = 0
    for _, bin in ipairs(u.histogram) do
      local middle = (bin.lower_kt + bin.upper_kt) / 2
      inside = inside + (u.total.lower_kt < middle and middle < u.total.upper_kt and bin.share_pct or 0)
    end
    local lower, first = u.groups.gaseous.lower_kt, u.inputs[1]
    print(("%.17g %.2f %d %d %s:%d"):format(lower, inside, u.draws, u.trend.since, first.file, first.line))]],
    two_years
  )
  local lower, rest = ran.out:match "(%S+) (.*)"
  t.equal(tonumber(lower), intervals("--approach 2 --year 2021", { ["d.csv"] = two_years }).lower_kt)
  t.equal(rest, "95.00 100000 2020 d.csv:3\n")
end)

t.test("Lua's options are checked", function()
  for options, message in pairs {
    ["draws = 0.5"] = 's.lua:3: "draws" cannot be 0.5; give a whole number from 100',
    ["aproach = 2"] = 'did you mean "approach"?',
    ["since = results[2]"] = '"since" must be the result of an earlier year of XYZ',
    ["since = rc.run(inventory)[1]"] = "from the same run",
  } do
    t.contains(script("results[2]:uncertainty { " .. options .. " }", two_years).err, message)
  end
end)

t.test("the time limit waits for a free script's draws, but not for an inventory's", function()
  local ran = script("results[1]:uncertainty { approach = 2, draws = 2e7, threads = 1 }", two_fuels, "--time-limit 0.1")
  t.equal(ran.err, "")
  local long = 'require("refcarbon").run({ data = "d.csv" })[1]:uncertainty { approach = 2, draws = 1e9 }'
  t.refused(
    "run . --time-limit 0.1",
    { ["inventory.lua"] = long, ["d.csv"] = two_fuels },
    "inventory.lua:1",
    "time limit"
  )
end)

t.test("Ctrl-C stops a long run, and leaves no output", function()
  if os.getenv "UNPACKED" then
    t.skip "Windows has no signals; tests/ports/windows_test.lua presses the key on a console"
  end
  local folder = t.folder { ["d.csv"] = header .. "AAA,2020,lignite,imports,0,kt,\n" .. two_fuels:sub(#header + 1) }
  local ran = t.shell(
    [[refcarbon uncertainty d.csv --approach 2 --draws 1e9 --out out 2>err & pid=$!
    for i in $(seq 500); do grep -qs "total is zero" err && break; sleep 0.02; done
    kill -INT $pid; wait $pid]],
    folder
  )
  t.equal(ran.status, 130)
  t.equal(ran.out, "")
  t.contains(t.read(folder .. "/err"), "stopped; nothing was written")
  t.equal(t.shell("ls -A", folder).out, "d.csv\nerr\n")
end)

t.test("compare says whether the gap lies within the interval", function()
  for sectoral, said in pairs { [53] = "+2.0 kt lies within", [57.5] = "-2.5 kt lies outside" } do
    local ran = t.ok("compare d.csv s.csv --factors f.csv --strict", {
      ["d.csv"] = gas,
      ["f.csv"] = factors,
      ["s.csv"] = "country,year,group,co2_kt\nXYZ,2020,gaseous," .. sectoral .. "\n",
    })
    t.contains(ran.out, said, "interval of ±2.5 kt")
  end
end)

t.test("a factor that a script makes in each year is named, and the trend tells that it is two inputs", function()
  local files = {
    ["d.csv"] = gas .. "XYZ,2021,natural_gas,imports,1000,TJ,4\n",
    ["a.lua"] = adjustment [[local q = rc.quantity(15, "t C/TJ", { uncertainty = 10 })
      balance:set_factor { fuel = "natural_gas", factor = "carbon_content", value = q, reason = "lab" }]],
  }
  local ran = t.ok("uncertainty d.csv --adjust a.lua", files)
  t.contains(ran.err, "a.lua:3: this uncertain value is made anew in each year")
  t.contains(ran.out, "natural_gas carbon_content")
  t.lacks(t.ok("uncertainty d.csv --adjust a.lua --year 2021", files).err, "made anew")
end)
