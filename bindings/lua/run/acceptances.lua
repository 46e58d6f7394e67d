-- The findings and notices that an inventory accepts, each with a reason.
local acceptances = {}

---@class private.Acceptable a finding or a notice
---@field id string
---@field fuel? string
---@field group? string
---@field category? string
---@field gas? string
---@field country? string
---@field year? integer

---@alias private.FuelOf fun(name: string): string?, string? gives a fuel's id and group

---@param code string
---@param outer string
---@return boolean
local function lies_in(code, outer)
  local start = outer:lower():gsub("%.?$", ".", 1)
  return (code:lower() .. "."):sub(1, #start) == start
end

---@param acceptance private.Acceptance
---@param item private.Acceptable
---@param fuel_of private.FuelOf
---@return boolean
local function covers(acceptance, item, fuel_of)
  if acceptance.id ~= item.id then
    return false
  end
  local fuel, group = fuel_of(item.fuel or "")
  return (not acceptance.fuel or (fuel_of(acceptance.fuel) or acceptance.fuel) == (fuel or item.fuel))
    and (not acceptance.group or acceptance.group:lower() == (item.group or group or item.fuel))
    and (not acceptance.category or lies_in(item.category or "", acceptance.category))
    and (not acceptance.gas or acceptance.gas:upper() == (item.gas or ""):upper())
    and (not acceptance.countries or acceptance.countries[item.country] == true)
    and (not acceptance.years or acceptance.years[item.year] == true)
end

---@param list private.Acceptance[]
---@param item private.Acceptable
---@param fuel_of private.FuelOf
---@param used table<integer, true> takes the numbers of those that cover it
---@return string? reason
function acceptances.reason(list, item, fuel_of, used)
  local reason
  for i, acceptance in ipairs(list) do
    if covers(acceptance, item, fuel_of) then
      reason, used[i] = reason or acceptance.reason, true
    end
  end
  return reason
end

---A notice with several subjects is accepted if each of them is.
---@param list private.Acceptance[]
---@param notice private.Message
---@param dataset? table knows the fuels' names
---@param used table<integer, true>
---@return string? reason
function acceptances.for_notice(list, notice, dataset, used)
  if not list[1] then
    return nil
  end
  ---@param name string
  ---@return string?, string?
  local function fuel_of(name)
    if dataset then
      return dataset:fuel(name)
    end
  end
  local reason, is_whole = nil, true
  for subject in ((notice.subject or "") .. ", "):gmatch("(.-), ") do
    local item = { id = notice.kind, fuel = subject, country = notice.country, year = notice.year }
    local own = acceptances.reason(list, item, fuel_of, used)
    reason, is_whole = reason or own, is_whole and own ~= nil
  end
  return is_whole and reason or nil
end

return acceptances
