-- Moves fuel for international transport out of the total and into the memo.
--
--   { "bunkers", data = "bunkers.csv" }
--
-- The table has fuel, value and unit, and may have country, year and flow: marine_bunkers,
-- aviation_bunkers, or bunkers where the two are not told apart.
-- burnt_in names the flow that has this fuel as domestic use, to take it out there too.
local rc = require "refcarbon"
local burnt_in = require "refcarbon.adjustments.lib.burnt_in"

---@param fuel string
---@param flow string
---@param amount rc.Quantity
---@return string
local function key_of(fuel, flow, amount)
  return ("%s %s %s"):format(fuel, flow, amount)
end

---@param balance rc.Balance
---@return table<string, string> the place of each of the data's own bunkers, by fuel, flow and amount
local function bunkers_in_data(balance)
  local places = {}
  for _, flow in ipairs { "marine_bunkers", "aviation_bunkers", "bunkers" } do
    for _, entry in ipairs(balance:entries { flow = flow }) do
      local key = key_of(entry.fuel, flow, entry.amount)
      if not entry.adjustment then
        places[key] = places[key] or entry.place
      end
    end
  end
  return places
end

---@param balance rc.Balance
---@param options {data: string, burnt_in: string|false?}
return function(balance, options)
  rc.options(options, { data = "string", burnt_in = "string|boolean?" })
  local in_data = bunkers_in_data(balance)
  local use_of = burnt_in(balance, options)
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "value" }, function(row)
    local flow = balance:flow(row.flow or "bunkers")
    if flow.role ~= "bunker" then
      error(('"%s" is no bunker flow; write marine_bunkers, aviation_bunkers or bunkers'):format(row.flow))
    end
    local place = in_data[key_of(balance:fuel(row.fuel).id, flow.id, row.amount)]
    if place and (tonumber(row.value) or 0) > 0 then
      rc.notice(("%s is also in the data, at %s, and is deducted twice; keep one"):format(row.place, place))
    end
    local reason = row.reason or "sold for international transport"
    local use = use_of(row.fuel, row)
    balance:add { fuel = row.fuel, flow = flow, amount = row.amount, reason = reason }
    if use then
      balance:deduct { fuel = row.fuel, flow = use, amount = row.amount, reason = reason }
    end
  end)
end
