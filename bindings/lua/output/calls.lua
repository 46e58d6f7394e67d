-- The calls by which a ledger's formula reads a balance: how each is written, and what it gives in a replay.
local core = require "core"
local lists = require "lua.sandbox.lists"

---@class private.Term the call by which a script got a figure; its arguments are its items
---@field method string
---@field year private.Year
---@field after integer how many changes the scripts had made

local calls = {}

---A row of a replay has this detail if it has none, so that it is never taken for the sum of others.
calls.no_detail = "no detail"

local most_arguments = 5

---The engine's methods that take a fuel first, by their names in a formula.
local of_fuels = {
  amount = "amount",
  energy = "energy",
  factor = "factor",
  apparent_consumption = "apparent",
  non_energy_use = "non_energy",
}
local names = { entry = "entry", to_energy = "to_energy" }
for name, method in pairs(of_fuels) do
  names[method] = name
end

---@param raw table a balance
---@param name string of a flow or a category
---@return string? code
local function code_of(raw, name)
  return raw:is_fugitive(name) ~= nil and raw:category(name).code or nil
end

---@param raw table
---@param name string
---@param is_of_factor boolean
---@return string the flow's id, or the code of a category that is not the whole of a flow
local function place_of(raw, name, is_of_factor)
  local id, code = raw:flow(name).id, code_of(raw, name)
  if is_of_factor and name == code and raw:flow(name).role == "bunker" then
    return name -- by its flow's id it is of the Reference Approach, which a row with a category never reaches
  end
  return code and (code ~= code_of(raw, id) or not raw:category(code).flow) and code or id
end

---@param term private.Term
---@return string? id of the fuel that it is about
function calls.fuel_of(term)
  return names[term.method] and term.year.raw:fuel(term[1]).id
end

---@param term private.Term
---@param serial integer that of the entry which it went into
---@param formula_of fun(q: rc.Quantity): string for an argument that is an amount
---@return string
function calls.text(term, serial, formula_of)
  local arguments, texts = table.move(term, 1, most_arguments, 1, {}), {}
  if names[term.method] then
    local at = term.method == "factor" and 3 or 2
    arguments[1], arguments[at] = calls.fuel_of(term), term[at] and place_of(term.year.raw, term[at], at == 3)
  end
  for i = 1, most_arguments do
    for n = #texts + 1, arguments[i] and i or 0 do
      texts[n] = core.is_quantity(arguments[n]) and formula_of(arguments[n]) or ("%q"):format(arguments[n])
    end
  end
  local when = term.year.reader and ("in_year(%d)."):format(term.year.year)
    or term.after < serial - 1 and ("after(%d)."):format(term.after)
  return ("%s%s(%s)"):format(when or "", names[term.method] or term.method, table.concat(texts, ", "))
end

---@param ... string?
---@return string
local function key_of(...)
  local parts = table.pack(...)
  for i = 1, parts.n do
    parts[i] = parts[i] or ""
  end
  return table.concat(parts, "\0")
end

---Finds a data row. A ledger of 0.2.0 names no category, so the row may be anywhere in the flow.
---@param raw table
---@return fun(fuel: string, place: string, detail: string?, technology: string?): rc.Quantity?
local function entry_reader(raw)
  local by_place = {}
  ---@param fuel string
  ---@param place string
  ---@param detail? string
  ---@param technology? string
  ---@return rc.Quantity?
  return function(fuel, place, detail, technology)
    local rows = by_place[key_of(fuel, place)] or {}
    if not next(rows) then
      local code = code_of(raw, place)
      for _, entry in ipairs(raw:entries(fuel, place)) do
        local key = key_of(entry.detail or calls.no_detail, entry.technology)
        if entry.step == 0 and (entry.category == code or not rows[key] and entry.detail ~= calls.no_detail) then
          rows[key] = entry.amount
        end
      end
      by_place[key_of(fuel, place)] = rows
    end
    return rows[key_of(detail or calls.no_detail, technology)]
  end
end

---Finds a row of a table of activities or of measured gases.
---@param raw table
---@param kind string
---@return fun(category: string, what: string, detail: string?, narrower: string?, number: integer?): rc.Quantity?
local function record_reader(raw, kind)
  local amounts
  ---@param category string
  ---@param what string the activity or the gas
  ---@param detail? string
  ---@param narrower? string an activity's technology, or a gas's fuel or activity
  ---@param number? integer among rows that are alike
  ---@return rc.Quantity?
  return function(category, what, detail, narrower, number)
    if not amounts then
      amounts = {}
      for _, row in ipairs(raw:records()) do
        if row.step == 0 and row.kind == kind then
          local own = row.gas and (row.fuel or row.activity) or row.technology
          local key = key_of(row.category, row.gas or row.activity, row.detail, own)
          table.insert(lists.table_at(amounts, key), row.amount)
        end
      end
    end
    return (amounts[key_of(category, what, detail, narrower)] or {})[number or 1]
  end
end

---@param raw table a balance
---@return table the functions by which a formula reads it
function calls.readers(raw)
  local functions = { entry = entry_reader(raw) }
  for name, method in pairs(of_fuels) do
    ---@param ... string
    ---@return rc.Quantity
    functions[name] = function(...)
      return assert(raw[method](raw, ...))
    end
  end
  ---@param fuel string
  ---@param flow string
  ---@param amount rc.Quantity|number
  ---@return rc.Quantity
  function functions.to_energy(fuel, flow, amount)
    return assert(raw:to_energy(fuel, core.is_quantity(amount) and amount or core.input(nil, { value = amount }), flow))
  end
  for _, kind in ipairs { "activity", "measured", "recovered" } do
    functions[kind] = record_reader(raw, kind)
  end
  ---@param category string
  ---@param activity string
  ---@param factor string
  ---@param technology? string
  ---@return rc.Quantity?
  function functions.activity_factor(category, activity, factor, technology)
    return raw:activity_factor { category = category, activity = activity, factor = factor, technology = technology }
  end
  return functions
end

return calls
