-- Runs one country and year again from pieces of two ledgers. An adjustment that drew on the balance
-- follows the data and factors by its formula.
local calls = require "lua.output.calls"
local core = require "core"
local ledger_library = require "lua.output.ledger_library"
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
local figure = ledger_library.figure

---@param records private.Records
---@param are_scripts boolean
---@return table[] its activities and measured gases: those of scripts, or those of tables
local function source_rows(records, are_scripts)
  local rows = {}
  for _, row in ipairs(lists.join(records.activity, records.measured, records.recovered)) do
    if (row.serial ~= nil) == are_scripts then
      table.insert(rows, lists.merge(row, { kind = row.record, is_imported = not are_scripts }))
    end
  end
  return rows
end

---@param dataset table
---@param row table an entry
---@return string its category, where that is only a part of its flow; or else the flow
local function place_of(dataset, row)
  return row.category ~= dataset:category(row.flow) and row.category or row.flow
end

---@class private.Replayed a balance, and how far the scripts' changes have been made in it
---@field raw table
---@field dataset table
---@field step? integer

---A balance with the data.
---@param replay private.Replay
---@return private.Replayed
local function open(replay)
  if not replay.dataset then
    local origin = core.origin("ledger")
    local dataset = core.dataset(ledger_library.new(replay.context, replay.under, replay.over), tostring)
    for _, row in ipairs(replay.data.data or none) do
      local value, place = figure(row).value, place_of(dataset, row)
      local detail, technology = row.detail or row.category and calls.no_detail, row.technology
      dataset:add("", 0, row.fuel, place, value, row.base_unit, row.basis, origin, detail, nil, nil, nil, technology)
    end
    replay.dataset = dataset
    replay.dataset:finish()
  end
  local raw = replay.dataset:country(""):balance(0, replay.data.basis[1].basis)
  for _, row in ipairs(lists.join(replay.adjustments.flow, replay.data.flow)) do
    raw:define_flow(row.flow, math.tointeger(row.base_value))
  end
  for _, row in ipairs(source_rows(replay.data, false)) do
    raw:enter_record(row, core.input(nil, figure(row)))
  end
  raw:messages()
  return { raw = raw, dataset = replay.dataset }
end

---@param balance private.Replayed
---@param change table
local function apply(balance, change)
  if change.layer ~= balance.step then
    balance.raw:begin_step()
    balance.step = change.layer
  end
  if change.factor then
    balance.raw:set_factor(lists.merge(ledger_library.labels(change), { reason = "" }), change.amount)
  elseif change.kind then
    balance.raw:add_record(change, change.amount)
  else
    balance.raw:add(change.fuel, place_of(balance.dataset, change), change.amount, "", nil, change.technology)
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

---@param replay private.Replay
---@param raw table the balance as it is when a formula is worked out
---@param changes table[] those made so far
---@return table the functions that a formula may call
local function formula_functions(replay, raw, changes)
  local functions, earlier, others = lists.merge(calls.readers(raw), { min = core.min, max = core.max }), {}, {}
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
    earlier[serial] = earlier[serial] or calls.readers(after(replay, changes, serial))
    return earlier[serial]
  end
  ---@param year integer
  ---@return table
  function functions.in_year(year)
    local other = { data = replay.data[year], under = replay.under[year] or none, over = replay.over[year] or none }
    other.context, other.adjustments = replay.context, none
    others[year] = others[year] or calls.readers(open(other).raw)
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
  local made, changes = replay.adjustments, {}
  local rows = lists.join(made.adjustment, made.set_factor, source_rows(made, true))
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
