-- Finds the figure of a category that `explain` is asked for, among the rows of `emissions`.
local core = require "core"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

---@class private.FigureRequest the options of `explain`
---@field category? string
---@field gas? string
---@field gwp? string
---@field fuel? string a fuel or a group, in the category and below it
---@field group? string the same, but never a fuel
---@field source? string the id of a source on the category itself
---@field technology? string
---@field column? "activity" in place of the emissions

---@param rows rc.EmissionRow[]
---@param wanted table the fields that a row must have
---@return rc.EmissionRow[]
local function having(rows, wanted)
  local found = {}
  for _, row in ipairs(rows) do
    local fits = true
    for field, value in pairs(wanted) do
      fits = fits and row[field] == value
    end
    if fits then
      found[#found + 1] = row
    end
  end
  return found
end

---@param rows rc.EmissionRow[]
---@param field string
---@return string[] the values that they have, sorted
local function values_of(rows, field)
  local values = {}
  for _, row in ipairs(rows) do
    if row[field] then
      values[row[field]] = true
    end
  end
  return lists.keys(values)
end

---The rows with a name in one field. A name that none has is an error, which lists those that there are.
---@param rows rc.EmissionRow[]
---@param field string
---@param name string
---@param what string for the message, such as "X, 2020 has in 1.A no source"
---@return rc.EmissionRow[]
local function named(rows, field, name, what)
  local names = values_of(rows, field)
  local match = strict.match(field, name, names)
  if not match then
    error(('%s "%s"; it has %s'):format(what, name, names[1] and table.concat(names, ", ") or "none"), 0)
  end
  return having(rows, { [field] = match })
end

---@param result rc.Result
---@param rows rc.EmissionRow[] those of one gas, in the category and below it
---@param code string
---@param request private.FigureRequest
---@return rc.EmissionRow[] those whose sum is asked for
local function chosen(result, rows, code, request)
  local lacks = ("%s, %d has in %s no "):format(result.country, result.year, code)
  local sources = having(rows, { level = "source", category = request.source and code })
  local is_fuel, fuel = pcall(result.balance.fuel, result.balance, request.fuel or request.source or "")
  local group = request.group
    or request.fuel and not is_fuel and (strict.match("fuel", request.fuel, core.groups) or error(fuel, 0))
  if group and not request.technology then
    return named(having(rows, { level = "group", category = code }), "id", group, lacks .. "fuel group")
  elseif group or request.fuel then
    sources = named(sources, group and "group" or "fuel", group or fuel.id, lacks .. "fuel")
  elseif request.source then
    sources = named(sources, "id", is_fuel and fuel.id or tostring(request.source), lacks .. "source")
  elseif not request.technology then
    return having(rows, { level = "total", category = code })
  end
  if request.technology then
    return named(sources, "technology", request.technology, lacks .. "such source with the technology")
  end
  for _, row in ipairs(request.source and sources or {}) do
    if not row.technology then
      return { row }
    end
  end
  return sources
end

---@param result rc.Result
---@param request private.FigureRequest
---@return rc.Quantity
return function(result, request)
  local code, gas = result.balance:category(request.category or "1").code, request.gas or "CO2e"
  local rows = having(result:emissions { gwp = request.gwp, category = code } or {}, { gas = gas })
  local found = rows[1] and chosen(result, rows, code, request) or {}
  if not found[1] then
    local text = "%s, %d has no %s in %s; see `refcarbon emissions` for what it has"
    error(text:format(result.country, result.year, gas, code), 0)
  end
  local sum
  for _, row in ipairs(found) do
    local figure = row[request.column and "amount" or "emissions"]
    if not figure then
      local text = "%s, %d has no activity for %s in %s; see `refcarbon emissions` for the rows that have one"
      error(text:format(result.country, result.year, row.id, row.category), 0)
    end
    sum = sum and sum + figure or figure
  end
  return sum
end
