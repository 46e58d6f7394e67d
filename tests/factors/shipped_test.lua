-- The warming potentials, and what holds for every shipped set.
local t = require "tests.support"
local sets = require "tests.factors.sets"

-- A test file beside this one has each.
local compared = { "ipcc1996", "ipcc2006", "ipcc2006-developing", "ipcc2019", "us-epa-1996", "us-epa-2007" }

t.test("no set is shipped without being compared with its source", function()
  local folders = t.shell("ls -d */ | tr -d / | LC_ALL=C sort", t.root .. "/factors").out
  t.equal(folders, table.concat(compared, "\n") .. "\n")
end)

t.test("every factor lies within its limits, and has both or neither", function()
  for _, set in ipairs(compared) do
    for _, row in ipairs(sets.factors(set)) do
      local lower, upper = tonumber(row.lower), tonumber(row.upper)
      local is_sound = not lower and not upper or lower and upper and lower <= row.value and row.value <= upper
      assert(is_sound, ("%s: %s %s %s"):format(set, row.fuel, row.factor, row.flow))
    end
  end
end)

t.test("the warming potentials are those of the source, and no others", function()
  local wanted = {}
  for _, row in ipairs(sets.reference "gwp.csv") do
    if row.variant == "" then
      table.insert(wanted, { assessment = row.assessment, gas = row.gas, value = row.gwp_100 })
    end
    if row.assessment == "AR6" and row.variant ~= "non_fossil" then
      local gas = row.variant == "fossil" and "fugitive CH4" or row.gas
      table.insert(wanted, { assessment = "AR6-fossil", gas = gas, value = row.gwp_100 })
    end
  end
  sets.same_rows(t.csv(t.read "factors/gwp.csv"), wanted)
end)
