-- The option burnt_in: an adjustment corrects supply, and with it the flow in which the same fuel is burnt.
local rc = require "refcarbon"

---@param balance rc.Balance
---@param fuel string
---@return string? flow the one with the largest entry of it burnt
local function largest_use(balance, fuel)
  local flow, most = nil, 0
  for _, entry in ipairs(balance:entries { fuel = fuel }) do
    local value = math.abs(entry.amount:describe().base_value)
    if value > most and balance:flow(entry.flow).role == "burnt" then
      flow, most = entry.flow, value
    end
  end
  return flow
end

---@param balance rc.Balance
---@param fuel string
---@param name? string|boolean
---@return string|false
local function checked(balance, fuel, name)
  local use = name == nil and largest_use(balance, fuel)
  if use then
    local text = 'the supply of %s is corrected and its use is not, so the two approaches move apart; \z
      name the flow to correct too, as in burnt_in = "%s", or give burnt_in = false'
    rc.notice(text:format(fuel, use))
  end
  if not name or rc.key(tostring(name)) == "false" then
    return false
  elseif name == true or balance:flow(name).role ~= "burnt" then
    local text = 'burnt_in cannot be "%s"; name a flow of fuel burnt, such as "road" or "1.A.2.c", or give false'
    error(text:format(name))
  end
  for _, gas in ipairs(balance:measured { category = name }) do
    if gas.fuel == fuel and gas.adjustment and not gas.filled and gas.kind ~= "recovered" then
      local text = "%s has already worked out emissions from the %s of %s, and they miss this correction; list it later"
      rc.notice(text:format(gas.adjustment, fuel, name))
      break
    end
  end
  return name
end

---Gives a function that finds the flow or category to correct too, if any. A row's column burnt_in comes before the
---option. A table may have thousands of rows, so the balance is looked at once for each fuel and flow.
---@param balance rc.Balance
---@param options table
---@return fun(fuel: string|rc.Fuel, row: table): string?
return function(balance, options)
  local known = {}
  ---@param fuel string|rc.Fuel
  ---@param row table
  ---@return string?
  return function(fuel, row)
    local id, name = balance:fuel(fuel).id, row.burnt_in or options.burnt_in
    local key = ("%s %s"):format(id, name)
    if known[key] == nil then
      known[key] = checked(balance, id, name)
    end
    return known[key] or nil
  end
end
