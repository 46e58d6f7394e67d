-- A sound table with one thing added or altered gives the right total, or tells of that thing.
local t = require "tests.support"

local seed, rounds = 20260101, 140

-- Tables 1.2 and 1.3 of the 2006 Guidelines: TJ/kt and t C/TJ; and net energy per gross.
local fuels = {
  { "Lignite", 11.9, 27.6, 0.95 },
  { "Crude Oil", 42.3, 20.0, 0.95 },
  { "Natural Gas", 48.0, 15.3, 0.9 },
  { "Anthracite", 26.7, 26.8, 0.95 },
}

local function pick(list)
  return list[math.random(#list)]
end

local function co2(fuel, value, unit, is_gross)
  local tj = unit == "kt" and value * fuel[2] or value * (unit == "PJ" and 1000 or 1) * (is_gross and fuel[4] or 1)
  return tj * fuel[3] / 1000 * 44 / 12
end

-- A case has `rows`, the first of which is the header; `above` and `below`; `options`; and what a person makes of it.
local function sound()
  local case = { above = "", below = "", options = "", unit = pick { "kt", "TJ", "PJ" }, amounts = {} }
  local is_wide = math.random(2) == 1
  case.rows = { is_wide and { "fuel", "unit", "imports" } or { "fuel", "unit", "flow", "value" } }
  for i = 1, math.random(1, 3) do
    case.amounts[i] = math.random(10, 900)
    case.rows[i + 1] = { fuels[i][1], case.unit, not is_wide and "imports" or case.amounts[i] }
    case.rows[i + 1][4] = not is_wide and case.amounts[i] or nil
  end
  return case
end

local function total_of(case)
  local sum = case.more or 0
  for i, amount in ipairs(case.amounts) do
    sum = sum + co2(fuels[i], amount * (case.scale or 1), case.unit, case.is_gross)
  end
  return sum
end

local function add_column(case, heading, cell, at)
  at = at or math.random(#case.rows[1] + 1)
  for i, row in ipairs(case.rows) do
    table.insert(row, at, i == 1 and heading or cell or i - 1)
  end
end

-- Each gives the text that a message must have, if the change may be told. With `must_tell`, no total is right.
local changes = {
  function(case)
    local column = pick { { "UNIT_MULT", 3 }, { "scenario", "high" }, { "period", "Q1" }, { "share", "40%" } }
    add_column(case, column[1], column[2])
    case.must_tell = true
    return column[1]
  end,
  function(case)
    add_column(case, pick { "Notes", "comment", "Source", "Remarques" }, pick { "checked", 12 })
  end,
  function(case)
    add_column(case, pick { "", "Unnamed: 0", "No.", "X" }, nil, 1)
  end,
  function(case)
    add_column(case, pick { "basis", "Basis", "bassis", "basis of energy" }, "gross")
    case.is_gross = true
    return "bas"
  end,
  function(case)
    case.above, case.is_gross = pick { "Supply (GCV)\n", "Gross calorific values\n", "Basis,gross\n" }, true
  end,
  function(case)
    case.below, case.is_gross = "Note: on a gross basis\n", true
    return "gross"
  end,
  function(case)
    case.above, case.scale = pick { "In thousands\n", "Supply (x 1000)\n", "Supply ('000)\n" }, 1000
    return "scale"
  end,
  function(case)
    case.above, case.must_tell = pick { "Supply in 2018\n", "Uganda\n" }, true
    return "the title gives"
  end,
  function(case)
    local unit, amount = pick { "kt", "TJ", "PJ" }, math.random(10, 900)
    local block = pick { "\nfuel,imports (%s)\n%s,%d\n", "fuel,production\nunit,%s\n%s,%d\n" }
    case.below, case.more = block:format(unit, fuels[4][1], amount), co2(fuels[4], amount, unit)
  end,
  function(case)
    local at = math.random(#case.rows[1])
    case.rows[1][at] = case.rows[1][at]:gsub(".$", "q")
    return "[Nn]o "
  end,
  function(case)
    case.options, case.must_tell = pick { "--option scale=2", "--option unti=PJ" }, true
    return "nothing reads the option"
  end,
}

t.test("one change to a sound table is read rightly or told", function()
  math.randomseed(seed)
  local folder = t.folder {}
  for round = 1, rounds do
    local case, lines = sound(), {}
    local told = changes[round % #changes + 1](case)
    for i, row in ipairs(case.rows) do
      lines[i] = table.concat(row, ",") .. "\n"
    end
    local text = case.above .. table.concat(lines) .. case.below
    t.write(folder .. "/d.csv", text)
    local ran = t.run("run d.csv --country KEN --year 2019 --format csv " .. case.options, folder)
    local total = ran.status == 0 and t.row(t.csv(ran.out), { level = "total" }).co2_kt
    local is_right = total and not case.must_tell and math.abs(total / total_of(case) - 1) < 1e-9
    local is_told = told and (ran.err:find(told) or ran.status == 1 and ran.err:find "d.csv:%d")
    assert(
      is_right and (told or ran.err == "") or is_told,
      ("%s%s\ngave %s\n%s"):format(text, case.options, total, ran.err)
    )
  end
end)
