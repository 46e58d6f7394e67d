-- `verify` finds the same figures in the output folders that the release wrote.
local t = require "tests.support"
local workspace = require "tests.release.workspace"

local folder = workspace.new() .. "/stored"

-- Only shipped files may differ and, while the version is the folder's, the bytes of a new run.
local function verify(name, is_later)
  local ran = t.run("verify " .. name, folder)
  local differences = 0
  for line in ran.out:gmatch "[^\n]+" do
    if line:find "^shipped file " or not is_later and line:find "^output .* run again$" then
      differences = differences + 1
    else
      assert(line:find "^The folder is from" or line:find "^Verified" or line == "No figure changed.", ran.out)
    end
  end
  t.equal(ran.status, differences > 0 and 3 or 0)
  t.contains(ran.out, (is_later or differences > 0) and "No figure changed." or "Verified")
end

for _, name in ipairs { "exampland", "revised", "usa-2007", "two-countries" } do
  t.test("no figure changed in " .. name, function()
    verify(name .. "-out", not t.ok("--version").out:find " 0%.1%.0\n")
  end)
end

t.test("nor in a folder from another version", function()
  t.shell([[cp -R exampland-out earlier-out && sed -i 's/"0.1.0"/"0.0.1"/' earlier-out/manifest.json]], folder)
  verify("earlier-out", true)
end)

t.test("a changed input is named, with the figures that it moves", function()
  local ran = t.shell("sed -i s/5200/5300/ exampland/supply.csv && refcarbon verify exampland-out", folder)
  t.equal(ran.status, 3)
  t.contains(ran.out, "supply.csv", "Exampland 2019 fuel lignite")
  t.lacks(ran.out, "No figure changed")
end)
