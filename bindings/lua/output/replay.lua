-- Runs one country and year again from pieces of two ledgers. An adjustment that drew on the balance
-- follows the data and factors by its formula.
local core = require "core"
local lists = require "lua.sandbox.lists"
local quantity = require "lua.api.quantity"
local scripts = require "lua.sandbox.scripts"

---One country and year's ledger rows by kind of record, and by year those of the years that it read.
---@alias private.Records table<string|integer, table>

---@class private.Replay
---@field context private.Context
---@field data private.Records whose data rows are entered
---@field over private.Records whose fuels and factors count
---@field under private.Records whose fuels and factors fill in
---@field adjustments private.Records
---@field dataset? table

local none = {}

---@param row table
---@return table fields for core.input
local function figure(row)
  local is_key = type(row.value) == "string"
  return { value = is_key and row.value or row.base_value, unit = row.base_unit, basis = row.basis }
end

---Whether a row changes a figure just by being there. Such a row never fills in for the other run.
---@param row table
---@return boolean
local function is_optional(row)
  return row.base_unit == "TJ/TJ" or row.factor == "fraction_excluded" and (row.flow or ""):find("bunkers") ~= nil
end

---@param library table
---@param records private.Records
---@param covered table<string, true> the fuels that the run above this one has
local function add_factors(library, records, covered)
  local layers = {}
  local candidates = lists.join(records.factor, records.factor_not_used)
  -- A fuel that a script brings has its factors from that script, and they are the last resort.
  for _, row in ipairs(lists.extend(candidates, covered ~= none and records.set_factor or nil)) do
    if not (covered[row.fuel] and is_optional(row)) then
      local key = ("%s %s %s %s"):format(row.fuel, row.factor, row.flow, row.base_unit)
      lists.table_at(layers, row.serial and -1 or row.layer)[key] = row
    end
  end
  for _, rows in lists.pairs(layers) do
    library:begin_set("ledger")
    for _, row in lists.pairs(rows) do
      local fields = lists.merge(figure(row), { fuel = row.fuel, factor = row.factor, flow = row.flow })
      library:add_factor(fields, nil, { is_edition = true })
    end
  end
end

---A library with one side's fuels and factors over the other's.
---@param under private.Records
---@param over private.Records
---@return table
local function library_of(under, over)
  local library, covered = core.library(), {}
  for _, row in ipairs(over.fuel or none) do
    covered[row.fuel] = true
  end
  for i, records in ipairs { under, over } do
    library:begin_set("fuels " .. i)
    for _, row in ipairs(records.fuel or none) do
      local kind, group = row.detail:match("^(%S+) (%S+)$")
      library:add_fuel { fuel = row.fuel, group = group, kind = kind }
    end
    add_factors(library, records, i == 1 and covered or none)
  end
  return library
end

---@class private.Replayed a balance, and how far the scripts' changes have been made in it
---@field raw table
---@field step? integer

---A balance with the data.
---@param replay private.Replay
---@return private.Replayed
local function open(replay)
  if not replay.dataset then
    local origin = core.origin("ledger")
    replay.dataset = core.dataset(library_of(replay.under, replay.over), tostring)
    for _, row in ipairs(replay.data.data or none) do
      local fields = figure(row)
      replay.dataset:add("", 0, row.fuel, row.flow, fields.value, fields.unit, row.basis, origin, row.detail)
    end
    replay.dataset:finish()
  end
  local raw = replay.dataset:country(""):balance(0, replay.data.basis[1].basis)
  for _, row in ipairs(lists.join(replay.adjustments.flow, replay.data.flow)) do
    raw:define_flow(row.flow, math.tointeger(row.base_value))
  end
  raw:messages()
  return { raw = raw }
end

---@param balance private.Replayed
---@param change table
local function apply(balance, change)
  if change.layer ~= balance.step then
    balance.raw:begin_step()
    balance.step = change.layer
  end
  if change.factor then
    local row = { fuel = change.fuel, factor = change.factor, flow = change.flow, reason = "" }
    balance.raw:set_factor(row, change.amount)
  else
    balance.raw:add(change.fuel, change.flow, change.amount, "")
  end
end

---A balance with the first changes that scripts made.
---@param replay private.Replay
---@param changes table[]
---@param through number the serial number of the last
---@return table raw
local function after(replay, changes, through)
  local balance = open(replay)
  for _, change in ipairs(changes) do
    if change.serial <= through then
      apply(balance, change)
    end
  end
  return balance.raw
end

local methods = {
  amount = "amount",
  energy = "energy",
  factor = "factor",
  apparent_consumption = "apparent",
  non_energy_use = "non_energy",
}

---@param raw table a balance
---@return table the functions by which a formula reads it
local function readers(raw)
  local functions, data_rows = {}, {}
  for name, method in pairs(methods) do
    ---@param ... string
    ---@return rc.Quantity
    functions[name] = function(...)
      return assert(raw[method](raw, ...))
    end
  end
  ---@param fuel string
  ---@param flow string
  ---@param detail? string
  ---@return rc.Quantity?
  function functions.entry(fuel, flow, detail)
    local key = fuel .. " " .. flow
    if not data_rows[key] then
      data_rows[key] = {}
      for _, entry in ipairs(raw:entries(fuel, flow)) do
        if entry.step == 0 then
          data_rows[key][entry.detail or false] = entry.amount
        end
      end
    end
    return data_rows[key][detail or false]
  end
  return functions
end

---@param replay private.Replay
---@param raw table the balance as it is when a formula is worked out
---@param changes table[] those made so far
---@return table the functions that a formula may call
local function formula_functions(replay, raw, changes)
  local functions, earlier, others = lists.merge(readers(raw), { min = core.min, max = core.max }), {}, {}
  ---@param value number
  ---@param unit string
  ---@param basis? string
  ---@return rc.Quantity
  function functions.quantity(value, unit, basis)
    return quantity.new(replay.context, value, unit, { basis = basis })
  end
  ---@param serial integer
  ---@return table
  function functions.after(serial)
    earlier[serial] = earlier[serial] or readers(after(replay, changes, serial))
    return earlier[serial]
  end
  ---@param year integer
  ---@return table
  function functions.in_year(year)
    local other = { data = replay.data[year], under = replay.under[year] or none, over = replay.over[year] or none }
    other.adjustments = none
    others[year] = others[year] or readers(open(other).raw)
    return others[year]
  end
  return functions
end

---@param context private.Context
---@param functions table
---@param row table
---@return rc.Quantity?
local function evaluate(context, functions, row)
  local is_done, value =
    pcall(scripts.call, context, load("return " .. row.formula, "=formula", "t", functions) or error)
  if is_done and core.is_quantity(value) then
    return value
  end
  local text = "this amount cannot be worked out for the new data, so any change in it counts under adjustments"
  context.tell { kind = "not_replayed", place = row.origin, text = text }
end

---@param replay private.Replay
---@return table? raw the sealed balance; nil if the pieces do not fit together
return function(replay)
  local rows, changes = lists.join(replay.adjustments.adjustment, replay.adjustments.set_factor), {}
  local so_far = rows[1] and open(replay)
  local functions = so_far and formula_functions(replay, so_far.raw, changes)
  for i, row in ipairs(lists.sort(rows, lists.by("serial"))) do
    local amount = row.formula and evaluate(replay.context, functions, row)
    changes[i] = lists.merge(row, { amount = amount or core.input(nil, figure(row)) })
    apply(so_far, changes[i])
    so_far.raw:messages()
  end
  local raw = after(replay, changes, math.huge)
  return raw:seal() and raw or nil
end
