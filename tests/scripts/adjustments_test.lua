local t = require "tests.support"

for _, name in ipairs { "feedstocks", "synthetic_gas", "ethanol", "bunkers", "territories" } do
  t.test("the cases of " .. name, function()
    local ran = t.run(("test tests/scripts/adjustments/%s.test.lua"):format(name))
    assert(ran.status == 0 and ran.out:find "%f[%d][1-9]%d* passed, 0 failed", ran.out .. ran.err)
  end)
end
