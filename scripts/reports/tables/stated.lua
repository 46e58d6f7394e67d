-- The notation key that the inventory states for a cell with no data. The tables make up none of their own.
local fuel_rows = require "../lib/fuel_rows"

---With no category, it is for a fuel's supply; with nothing at all, for whatever has no data. `only` leaves out the
---key for whatever has no data, and if it is "gas" also the statements that name no gas.
---@alias tables.Stated fun(category: string?, fuel: string?, gas: string?, only: "statements"|"gas"|nil): string?

---@param result rc.Result
---@param statements rc.Statement[]
---@return table<string, string> by code: the nearest category at or above it that has a statement
local function nearest_stated(result, statements)
  local nearest = { ["1"] = "1" }
  for _, statement in ipairs(statements) do
    nearest[statement.category or "1"] = statement.category or "1"
  end
  for _, category in ipairs(result.balance:categories()) do
    nearest[category.code] = nearest[category.code] or nearest[category.parent] or category.code
  end
  return nearest
end

---@param result rc.Result
---@return tables.Stated stated
---@return boolean has_any
return function(result)
  local statements, no_data, found = result:statements(), result.no_data or nil, {}
  local nearest, is_named = statements[1] and nearest_stated(result, statements), {}
  for _, statement in ipairs(statements) do
    is_named[statement.fuel or ""] = true
  end
  ---@param category? string
  ---@param fuel? string
  ---@param gas? string
  ---@param only? "statements"|"gas"
  ---@return string?
  local function stated(category, fuel, gas, only)
    local statement
    if nearest and (category or fuel) then -- thousands of cells ask a few questions
      local row = fuel and not is_named[fuel] and fuel_rows.by_fuel[fuel] -- the run's factor sets may lack that fuel
      fuel = row and row.group or fuel
      local id = (nearest[category] or "") .. " " .. (fuel or "") .. " " .. (gas or "")
      found[id] = found[id] or result:notation { category = nearest[category], fuel = fuel, gas = gas } or {}
      statement = found[id]
    end
    if only == "gas" then
      return statement and statement.gas and statement.key
    end
    return statement and statement.key or not only and no_data or nil
  end
  return stated, nearest ~= nil or no_data ~= nil
end
