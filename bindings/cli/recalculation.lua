-- Splits the change between two runs into data, factors and adjustments, by replaying their ledgers.
--
-- From the old run, the data is replaced first, then the factors, then the adjustments. An old
-- adjustment that drew on the balance follows the new data and factors by its formula.
local core = require "core"
local lists = require "lua.lists"
local quantity = require "lua.quantity"
local sandbox = require "lua.sandbox"

---@alias private.Records table<string, table[]> one country and year's ledger rows, by kind of record

---@class private.Side one country's years in one run
---@field records table<integer, private.Records>
---@field co2 table<integer, table<string, table>> the result's rows by year, then by "level id"

local recalculation = {}

local none = {}

---@param row table
---@return table fields for core.input
local function figure(row)
  local is_key = type(row.value) == "string"
  return { value = is_key and row.value or row.base_value, unit = row.base_unit, basis = row.basis, place = row.origin }
end

---@param library table
---@param records private.Records
---@param side string
local function add_factors(library, records, side)
  local layers = {}
  for _, row in ipairs(lists.extend(lists.extend({}, records.factor), records.factor_not_used)) do
    table.insert(lists.branch(layers, row.layer), row)
  end
  for layer, rows in lists.pairs(layers) do
    library:begin_set(side .. layer)
    local seen = {}
    for _, row in ipairs(rows) do
      local key = ("%s %s %s %s"):format(row.fuel, row.factor, row.flow, row.base_unit)
      seen[key] = seen[key]
        or library:add_factor(lists.merge(figure(row), { fuel = row.fuel, factor = row.factor, flow = row.flow }), true)
        or true
    end
  end
end

---A library with one side's fuels and factors over the other's.
---@param under private.Records
---@param over private.Records
---@return table
local function library_of(under, over)
  local library = core.library()
  for i, records in ipairs { under, over } do
    library:begin_set("fuels " .. i)
    for _, row in ipairs(records.fuel or none) do
      local kind, group = row.detail:match("^(%S+) (%S+)$")
      library:add_fuel { fuel = row.fuel, group = group, kind = kind, place = row.origin }
    end
    add_factors(library, records, tostring(i))
  end
  return library
end

---The functions that a ledger's formulas call.
---@param raw table a balance
---@param in_year? fun(year: integer): table
---@return table
local function formula_functions(raw, in_year)
  local functions = { min = core.min, max = core.max, in_year = in_year }
  local methods = { amount = "amount", energy = "energy", factor = "factor", apparent_consumption = "apparent" }
  for name, method in pairs(methods) do
    ---@param ... string
    ---@return rc.Quantity
    functions[name] = function(...)
      return assert(raw[method](raw, ...))
    end
  end
  ---@param value number
  ---@param unit string
  ---@param basis? string
  ---@return rc.Quantity
  function functions.quantity(value, unit, basis)
    return quantity.new(value, unit, { basis = basis })
  end
  return functions
end

---@class private.Replay
---@field data private.Side whose data rows are entered
---@field factors private.Side[] under, then over
---@field adjustments private.Records
---@field flows table[] that scripts defined
---@field baseline? table<table, rc.Quantity> what each formula gave for the old run itself

---A year's balance, before any adjustment.
---@param replay private.Replay
---@param year integer
---@return table raw
local function open(replay, year)
  local records = assert(replay.data.records[year])
  local library = library_of(replay.factors[1].records[year] or none, replay.factors[2].records[year] or none)
  local dataset = core.dataset(library, tostring)
  for _, row in ipairs(records.data or none) do
    local fields = figure(row)
    dataset:add("", year, row.fuel, row.flow, fields.value, fields.unit, row.basis, row.origin, row.detail)
  end
  local raw = dataset:balance("", year, records.basis[1].basis, core.country())
  for _, row in ipairs(replay.flows) do
    raw:define_flow(row.flow, math.tointeger(row.base_value))
  end
  raw:messages()
  return raw
end

---@param replay private.Replay
---@param year integer
---@return table<string, number>? co2 by "level id"; nil if the pieces do not fit together
---@return table<table, rc.Quantity> evaluated what each formula gave
local function replay_year(replay, year)
  local raw = open(replay, year)
  ---@param other integer
  ---@return table
  local functions = formula_functions(raw, function(other)
    return formula_functions(open(replay, other))
  end)
  local by_step, evaluated = {}, {}
  for _, row in ipairs(lists.extend(lists.extend({}, replay.adjustments.adjustment), replay.adjustments.set_factor)) do
    table.insert(lists.branch(by_step, row.layer), row)
  end
  for _, rows in lists.pairs(by_step) do
    raw:begin_step()
    for _, row in ipairs(rows) do
      local chunk = row.formula and load("return " .. row.formula, "=formula", "t", lists.merge(functions))
      local ok, value = pcall(sandbox.call, chunk or error)
      evaluated[row] = ok and core.is_quantity(value) and value or nil
    end
    raw:messages()
    for _, row in ipairs(rows) do
      local amount, before = assert(core.input(figure(row))), (replay.baseline or none)[row]
      ---@return rc.Quantity
      local ok, followed = pcall(function()
        return amount + (evaluated[row] - before)
      end)
      amount = ok and followed or amount
      if row.factor then
        raw:set_factor(row.fuel, row.factor, amount, "", row.flow)
      else
        raw:add(row.fuel, row.flow, amount, "")
      end
    end
  end
  local co2 = raw:seal() and {}
  for _, line in ipairs(co2 and raw:lines() or none) do
    co2[line.level .. " " .. line.id] = line.co2_kt
  end
  return co2 or nil, evaluated
end

---The figures after the data is replaced, and after the factors are.
---@param old private.Side
---@param new private.Side
---@param year integer
---@return table<string, number>? after_data
---@return table<string, number>? after_factors
local function between(old, new, year)
  local before, after = old.records[year], new.records[year]
  local flows = lists.extend(lists.extend({}, before.flow), after.flow)
  local replay = { data = old, factors = { new, old }, adjustments = before, flows = flows }
  replay.baseline = select(2, replay_year(replay, year))
  replay.data = new
  local after_data = replay_year(replay, year)
  replay.factors = { old, new }
  return after_data, (replay_year(replay, year))
end

---Makes the parts sum to the whole, and a part that is only the noise of rounding exactly zero.
---@param row table
---@param figures number[] the old, the two between, and the new
local function set_parts(row, figures)
  local parts, largest, rest = { "data_kt", "factors_kt", "adjustments_kt" }, nil, row.change_kt
  local noise = 1e-11 * math.max(math.abs(figures[1]), math.abs(figures[4]))
  for i, part in ipairs(parts) do
    local change = figures[i + 1] - figures[i]
    row[part] = math.abs(change) > noise and change or 0.0
    largest = math.abs(row[part]) > math.abs(row[largest] or -0.0) and part or largest
  end
  for _, part in ipairs(parts) do
    rest = part ~= largest and rest - row[part] or rest
  end
  row[largest or "data_kt"] = rest
end

local levels = { fuel = 1, group = 2, total = 3, memo = 4 }

---@param a table
---@param b table
---@return boolean
local function by_level(a, b)
  return levels[a.level] < levels[b.level]
end

---@param old private.Side
---@param new private.Side
---@param year integer
---@return table[]? rows nil if the two runs cannot be mixed
function recalculation.rows(old, new, year)
  local before, after, rows = old.co2[year] or none, new.co2[year] or none, {}
  local after_data, after_factors
  if old.co2[year] and new.co2[year] then
    after_data, after_factors = between(old, new, year)
    if not (after_data and after_factors) then
      return nil
    end
  end
  for _, line in ipairs(lists.extend(lists.extend({}, after), before)) do
    local key = line.level .. " " .. line.id
    if line == (after[key] or before[key]) then
      local first, last = (before[key] or none).co2_kt or 0.0, (after[key] or none).co2_kt or 0.0
      rows[#rows + 1] =
        { level = line.level, id = line.id, old_co2_kt = first, new_co2_kt = last, change_kt = last - first }
      local middle = after_data and { after_data[key] or 0.0, (after_factors or none)[key] or 0.0 } or { last, last }
      set_parts(rows[#rows], { first, middle[1], middle[2], last })
    end
  end
  return lists.sort(rows, by_level)
end

return recalculation
