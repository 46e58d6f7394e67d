-- What the tests of the statistical importers share.
local t = require "tests.support"

local statistics = {}

-- kt CO2 of so many TJ at so many t C/TJ: Equation 6.1 with full oxidation.
function statistics.co2(tj, carbon)
  return tj * carbon * 44 / 12 / 1000
end

-- What `import` reads, summed by "fuel flow", and the run itself.
function statistics.flows(arguments, where)
  local ran, sums = t.ok("import " .. arguments, where), {}
  for _, row in ipairs(t.csv(ran.out)) do
    local key = row.fuel .. " " .. row.flow
    sums[key] = tonumber(row.value) and (tonumber(sums[key]) or 0) + row.value or row.value
  end
  return sums, ran
end

-- These flows and no others.
function statistics.same(got, wanted)
  for key, value in pairs(wanted) do
    assert(
      got[key] == value or math.abs((tonumber(got[key]) or math.huge) - value) < 1e-9,
      key .. ": " .. tostring(got[key])
    )
  end
  for key, value in pairs(got) do
    assert(wanted[key], ("%s: %s is not wanted"):format(key, value))
  end
end

-- Running what `import --out` writes gives the same bytes as running the source.
function statistics.round_trip(arguments, where)
  local folder = type(where) == "table" and t.folder(where) or where or t.folder()
  t.ok("import --out tidy " .. arguments, folder)
  for _, command in ipairs { "run", "reconcile" } do
    t.equal(
      t.ok(command .. " --format csv tidy", folder).out,
      t.ok(command .. " --format csv " .. arguments, folder).out
    )
  end
end

return statistics
