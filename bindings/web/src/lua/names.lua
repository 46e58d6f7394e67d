-- names.lua INVENTORY: its fuels and flows in JSON, for the editor to complete.
local rc = require "refcarbon"

local balance, names = rc.run(arg[1])[1].balance, {}
for kind, list in pairs { fuel = balance:fuels(), flow = balance:flows() } do
  for _, each in ipairs(list) do
    names[#names + 1] = ('{"kind":"%s","id":"%s"}'):format(kind, each.id)
  end
end
print(('{"results":[%s]}'):format(table.concat(names, ",")))
