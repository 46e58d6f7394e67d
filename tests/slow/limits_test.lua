-- The limits on scripts as they are by default, and work that lasts long enough to show its progress.
local t = require "tests.support"

local data = "country,year,fuel,flow,value,unit\nX,2019,crude,imports,300,TJ\n"

for line, message in pairs {
  ['local _ = ("a"):rep(300):find(("a*"):rep(30) .. "b")'] = "rule.lua:2: the script ran past the time limit of 10 s",
  ['local all, x = {}, ("x"):rep(9999); while true do pcall(function() all[#all + 1] = x .. #all end) end'] = "rule.lua:2: the script needs more than the memory limit of 1024 MB",
} do
  t.test("stopped within 20 seconds and 2 GB: " .. line, function()
    local folder = t.folder { ["s.csv"] = data, ["rule.lua"] = "return function()\n" .. line .. "\nend" }
    local ran = t.shell("ulimit -v 2000000; timeout 20 refcarbon run s.csv --adjust rule.lua", folder)
    t.equal(ran.status, 1)
    t.contains(ran.err, message)
  end)
end

t.test("progress shows on a terminal, and nowhere else", function()
  local folder = t.folder { ["s.csv"] = data }
  local slowly = "(sleep 1.5; cat s.csv) | refcarbon run - > /dev/null"
  t.contains(t.shell(("script -qec '%s' /dev/null"):format(slowly), folder).out, "computing: 100%")
  t.equal(t.shell(slowly, folder).err, "")
end)

t.test("a workbook that unpacks to gigabytes is refused", function()
  local folder = t.folder()
  t.shell("mkdir _rels; head -c 300000000 /dev/zero > _rels/.rels; zip -q bomb.xlsx _rels/.rels; rm -r _rels", folder)
  t.refused("run bomb.xlsx", folder, "unpacks to more than the limit")
end)
