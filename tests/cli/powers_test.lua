-- Powers and logarithms have the same last digit on every system: the correctly rounded one.
local t = require "tests.support"

local function check(cases)
  local lines = {}
  for i, case in ipairs(cases) do
    lines[i] = ("print(('%%a'):format(%s):gsub('-nan', 'nan'), nil)"):format(case[1])
  end
  local printed = t.ok("script a.lua", { ["a.lua"] = "local inf, nan = math.huge, 0 / 0\n" .. table.concat(lines, "\n") }).out:gmatch "(%S+)\tnil"
  for _, case in ipairs(cases) do
    t.equal(case[1] .. " = " .. printed(), case[1] .. " = " .. ("%a"):format(case[2]):gsub("-nan", "nan"))
  end
end

-- From Python's decimal module, at 50 digits. The GNU C library misses the first five by one step.
t.test("they are correctly rounded", function()
  check {
    { "(1 + 1032 / 1000) ^ 30", 1728666072.1649745 },
    { "10 ^ 23", 1e23 },
    { "math.log(0.691)", -0.36961545521446726 },
    { "math.log(1.366)", 0.3118867611485984 },
    { "math.log(0.054, 10)", -1.2676062401770316 },
    { "1.02 ^ 17", 1.4002414191924248 },
    { "1.02 ^ -9", 0.8367552658726582 },
    { "2 ^ 0.5", 1.4142135623730951 },
    { "math.log(0.3, 2)", -1.7369655941662063 },
    { "math.exp(1)", 2.718281828459045 },
    { "math.log(1000, 10)", 3 },
    { "math.log(2 ^ -1074, 2)", -1074 },
    { "10 ^ 308", 1e308 },
  }
end)

t.test("zeros, infinities and negative numbers give what a stock Lua gives", function()
  local cases, edges = {}, { "0.0", "-0.0", "1", "-1", "4", "-4", "3", "-3", "0.5", "-0.5", "1e300", "inf", "-inf", "nan" }
  local function add(code)
    cases[#cases + 1] = { code, load("local inf, nan = math.huge, 0 / 0; return " .. code)() }
  end
  for _, x in ipairs { "0.0", "-0.0", "1", "-1", "4", "-4", "0.25", "inf", "-inf", "nan" } do
    for _, y in ipairs(edges) do
      add(("(%s) ^ (%s)"):format(x, y))
    end
  end
  for _, x in ipairs { "0", "-1e300", "inf", "-inf", "nan" } do
    add("math.exp(" .. x .. ")")
    add("math.log(" .. x .. ")")
  end
  check(cases)
end)
