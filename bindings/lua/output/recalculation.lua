-- Splits the change between two runs into data, factors and adjustments, by replaying their ledgers.
-- From the old run, the data is replaced first, then the factors, then the adjustments.
local lists = require "lua.sandbox.lists"
local replay = require "lua.output.replay"

---@class private.Side one country and year in one run
---@field records private.Records
---@field lines table the result's rows, in order and by "level id"

local recalculation = {}

local none = {}

---@param ledger_rows table[]
---@param lines table[] the result's rows
---@return private.Side
function recalculation.side(ledger_rows, lines)
  local side = { records = {}, lines = {} }
  for _, row in ipairs(ledger_rows) do
    local records = row.of_year and lists.table_at(side.records, row.of_year) or side.records
    table.insert(lists.table_at(records, row.record), row)
  end
  for i, line in ipairs(lines) do
    side.lines[i], side.lines[line.level .. " " .. line.id] = line, line
  end
  return side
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

---@param context private.Context
---@param old? private.Side
---@param new? private.Side
---@return table[]? rows nil if the two runs cannot be mixed
function recalculation.rows(context, old, new)
  local before, after, rows = old and old.lines or none, new and new.lines or none, {}
  local after_data, after_factors
  if old and new then
    local first, last = old.records, new.records
    after_data = replay { context = context, data = last, under = last, over = first, adjustments = first }
    after_factors = replay { context = context, data = last, under = first, over = last, adjustments = first }
    if not (after_data and after_factors) then
      return nil
    end
  end
  for _, line in ipairs(lists.join(after, before)) do
    local key = line.level .. " " .. line.id
    if line == (after[key] or before[key]) then
      local first, last = (before[key] or none).co2_kt or 0.0, (after[key] or none).co2_kt or 0.0
      rows[#rows + 1] = {
        rank = levels[line.level],
        level = line.level,
        id = line.id,
        old_co2_kt = first,
        new_co2_kt = last,
        change_kt = last - first,
      }
      local middle = after_data and { after_data[key] or 0.0, (after_factors or none)[key] or 0.0 } or { last, last }
      set_parts(rows[#rows], { first, middle[1], middle[2], last })
    end
  end
  return lists.sort(rows, lists.by("rank"))
end

return recalculation
