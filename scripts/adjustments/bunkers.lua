-- Moves fuel for international transport out of the total and into the memo.
--
--   { "bunkers", data = "bunkers.csv" }
--
-- The table has fuel, value and unit, and may have country, year and flow: marine_bunkers,
-- aviation_bunkers, or bunkers where the two are not told apart.
local rc = require "refcarbon"

---@param balance rc.Balance
---@param options {data: string}
return function(balance, options)
  rc.options(options, { data = "string" })
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "value" }, function(row)
    local flow = balance:flow(row.flow or "bunkers")
    if flow.role ~= "bunker" then
      error(('"%s" is no bunker flow; write marine_bunkers, aviation_bunkers or bunkers'):format(row.flow))
    end
    for _, entry in ipairs(balance:entries { fuel = row.fuel, flow = flow }) do
      if not entry.adjustment and (tonumber(row.value) or 0) > 0 and tostring(entry.amount) == tostring(row.amount) then
        rc.notice(("%s is also in the data, at %s, and is deducted twice; keep one"):format(row.place, entry.place))
      end
    end
    balance:add {
      fuel = row.fuel,
      flow = flow,
      amount = row.amount,
      reason = row.reason or "sold for international transport",
    }
  end)
end
