-- What a stranger's inventory cannot do.
local t = require "tests.support"

local data = "country,year,fuel,flow,value,unit\nX,2019,crude,imports,300,TJ\nX,2020,crude,imports,300,TJ\n"

local function inventory(line, fields)
  return t.folder {
    ["secret.csv"] = "name,value\nword,42\n",
    ["secret.lua"] = "return function() end",
    ["inv/s.csv"] = data,
    ["inv/rule.lua"] = 'local rc = require "refcarbon"\nreturn function(b, options)\n' .. line .. "\nend\n",
    ["inv/inventory.lua"] = ('return require("refcarbon").inventory { data = "s.csv", %s }'):format(
      fields or 'adjust = { "./rule.lua", list = {} }'
    ),
  }
end

for line, message in pairs {
  ['io.open("x", "w")'] = 'a script cannot use "io"',
  ['os.execute "true"'] = 'a script cannot use "os"',
  ['local _ = _G.os.getenv "HOME"'] = 'a script cannot use "os"',
  ['load "return os.time()"()'] = 'a script cannot use "os"',
  ['require "os"'] = 'a script can require "refcarbon" and Lua files of its own',
  ['require "core"'] = 'cannot find "core.lua"',
  ["debug.sethook()"] = 'a script cannot use "debug"',
  ['package.loadlib("x", "y")'] = 'a script cannot use "package"',
  ['dofile "x"'] = 'a script cannot use "dofile"',
  ["string.dump(print)"] = 'string has no "dump"',
  ['local _ = (""):dump()'] = "attempt to call",
  ['assert(load("\\27Lua", "x", "b"))'] = "attempt to load a binary chunk",
  ["rc.quantity = nil"] = "rc cannot be changed",
  ['rawset(rc, "run", 1)'] = "this table cannot be changed",
  ["string.format = nil"] = "string cannot be changed",
  ["setmetatable(math, nil)"] = "protected metatable",
  ['getmetatable("").__index = nil'] = "attempt to index a boolean",
  ['getmetatable(rc.quantity "1 kt").__add = nil'] = "attempt to index a string",
  ["setmetatable({}, { __gc = function() while true do end end })"] = "a script cannot set __gc",
  ['local _ = ("%p"):format {}'] = "%p gives an address",
  ["for _ in pairs { [{}] = 1, [{}] = 2 } do end"] = "has no fixed order",
  ['rc.read "../secret.csv"'] = 'may not read "../secret.csv"',
  ['rc.read "../absent.csv"'] = 'may not read "../absent.csv"',
  ['rc.read "link.csv"'] = 'may not read "link.csv"',
  ['rc.read "up/secret.csv"'] = 'may not read "up/secret.csv"',
  ['rc.read "pipe"'] = "is not a plain file",
  ['rc.read "-"'] = "may not read",
  ['require "../secret"'] = "may not read",
  ['rc.run { data = "../secret.csv" }'] = "may not read",
} do
  t.test("refused: " .. line, function()
    local folder = inventory(line)
    t.shell("ln -s ../secret.csv inv/link.csv; ln -s .. inv/up; mkfifo inv/pipe", folder)
    t.refused("run inv", folder, "rule.lua:3: ", message)
  end)
end

t.test("an inventory cannot name files outside either, unless --allow-read adds them", function()
  for _, fields in ipairs { 'factors = "../secret.csv"', 'adjust = "../secret.lua"', 'sectoral = "../secret.csv"' } do
    t.refused("run inv", inventory("", fields), "may not read")
  end
  local folder = inventory 'assert(rc.read("../secret.csv")[1].value == 42)'
  t.ok("run inv --allow-read secret.csv --out out", folder)
  t.contains(t.run("verify out", folder).out, "may not be read without --allow-read")
  t.ok("verify out --allow-read .", folder)
  t.refused("run inv", inventory("", "time_limit = 99"), 'no field "time_limit"')
end)

t.test("a file of compiled Lua is never run", function()
  local folder = inventory ""
  t.write(folder .. "/inv/rule.lua", string.dump(load "return function() end"))
  t.refused("run inv", folder, "rule.lua: this is compiled Lua")
end)

t.test("nothing that a script keeps reaches another year", function()
  local keeps = [[local kept = 0
    local function rule(b, options)
      kept, seen = kept + 1, (rawget(_G, "seen") or 0) + 1
      local rows = require("refcarbon").read "s.csv"
      table.insert(options.list, 1); table.remove(rows)
      assert(kept == 1 and seen == 1 and #options.list == 1 and #rows == 1 and b:fuel("lpg").name ~= "x")
      b:fuel("lpg").name = "x"
    end ]]
  local folder = inventory ""
  t.write(folder .. "/inv/rule.lua", keeps .. "return rule")
  t.ok("run inv", folder)
  t.write(
    folder .. "/inv/inventory.lua",
    keeps .. 'return require("refcarbon").inventory { data = "s.csv", adjust = { rule, list = {} } }'
  )
  t.ok("run inv", folder)
end)

for line, limit in pairs {
  ["while true do end"] = "time",
  ["while true do pcall(function() while true do end end) end"] = "time",
  ["while true do coroutine.resume(coroutine.create(function() while true do end end)) end"] = "time",
  ["coroutine.wrap(function() while true do xpcall(error, function() while true do end end) end end)()"] = "time",
  ["local x <close> = setmetatable({}, { __close = function() while true do end end })"] = "time",
  ['local _ = ("a"):rep(300):find(("a*"):rep(30) .. "b")'] = "time",
  ['while true do rc.run { data = "s.csv" } end'] = "time",
  ["local all = {}; while true do all[#all + 1] = {} end"] = "memory",
  ['while true do pcall(string.rep, "x", 1 << 30) end'] = "memory",
  ['local text = "x"; while true do text = text .. text end'] = "memory",
  ['local q = rc.quantity "1 kt"; while true do b:deduct { fuel = "lpg", amount = q, reason = ("x"):rep(9999) } end'] = "memory",
} do
  t.test("stopped: " .. line, function()
    local limits = limit == "time" and "--time-limit 0.2" or "--memory-limit 20"
    local ran =
      t.refused("run inv " .. limits, inventory(line), ("the %s limit"):format(limit), ("--%s-limit"):format(limit))
    assert(ran.err:find "^rule%.lua:3: [^\n]*\n$", ran.err)
  end)
end

t.test("time counts for each call, so many years and a sweep outlast the limit", function()
  local folder = inventory("for _ = 1, 1e6 do end", 'country = "X", years = "1900-2020", adjust = { "./rule.lua" }')
  t.contains(t.run("run inv --time-limit 0.3 --format csv", folder).out, "X,2020,total")
  t.write(
    folder .. "/sweep.lua",
    'for _ = 1, 50 do require("refcarbon").run { data = "inv/s.csv", adjust = "inv/rule.lua" } end'
  )
  t.ok("script --time-limit 0.3 sweep.lua", folder)
end)

t.test("no metamethod of a script's table runs outside the limits", function()
  local trap = "setmetatable({}, { __index = function() while true do end end, __metatable = false })"
  local folder = inventory("", 'importer = "./trap.lua"')
  t.write(folder .. "/inv/trap.lua", "return " .. trap)
  t.write(folder .. "/a.test.lua", "return { " .. trap .. " }")
  t.contains(t.shell("timeout 20 refcarbon run inv", folder).err, "an importer must return a table")
  t.contains(t.shell("timeout 20 refcarbon test a.test.lua", folder).out, 'needs the field "name"')
end)

t.test("options, checks and reports keep nothing for another country either", function()
  local folder = inventory ""
  t.write(folder .. "/inv/s.csv", data .. "Y,2020,crude,imports,300,TJ\n")
  t.write(
    folder .. "/inv/rule.lua",
    [[return function(b, options)
    local key = next(options.keyed)
    key.count = key.count + 1
    assert(key.count == 1 and select(2, coroutine.resume(options.thread)) == 1)
  end]]
  )
  t.write(
    folder .. "/inv/inventory.lua",
    [[local function once() local n = 0; return function() n = n + 1; assert(n == 1) return {} end end
    return require("refcarbon").inventory { data = "s.csv", checks = once(), reports = once(),
      adjust = { { "./rule.lua", keyed = { [{ count = 0 }] = true }, thread = coroutine.create(function() coroutine.yield(1) end) } } }]]
  )
  t.ok("run inv --out out", folder)
end)

t.test("beside bare files, a script may read only what the command line names", function()
  local files = {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nX,2019,crude,imports,300,TJ\n",
    ["t.csv"] = "a,b\n1,2\n",
    ["a.lua"] = 'return function() require("refcarbon").read "t.csv" end',
  }
  t.refused("run s.csv --adjust a.lua", files, "which the command line does not name; allow it with --allow-read")
  t.ok("run s.csv --adjust a.lua --allow-read t.csv", files)
end)
