-- Splits the change between two runs into data, factors and adjustments, by replaying their ledgers.
-- From the old run, the data is replaced first, then the factors, then the adjustments.
local core = require "core"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local replay = require "lua.output.replay"

---@class private.Side one country and year in one run
---@field records private.Records
---@field lines table[] the rows of the Reference Approach
---@field totals? table[] the total rows of `emissions`, if it has them
---@field lacks? string why it has none
---@field incomplete? boolean the fossil total is
---@field partial? boolean the source has only a part of the year

local recalculation = {}

local none = {}
local parts = { "data_kt", "factors_kt", "adjustments_kt" }
local levels = { fuel = 1, group = 2, total = 3, memo = 4 }

---@param ledger_rows table[]
---@return private.Records
function recalculation.records(ledger_rows)
  local all = {}
  for _, row in ipairs(ledger_rows) do
    local records = row.of_year and lists.table_at(all, row.of_year) or all
    table.insert(lists.table_at(records, row.record), row)
  end
  return all
end

---Makes the parts sum to the whole, and a part that is only the noise of rounding exactly zero.
---@param row recalculation.Change
---@param figures number[] the old, the two between, and the new
local function set_parts(row, figures)
  local largest, rest = nil, row.change_kt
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
  row.is_changed = row.is_changed or largest ~= nil
end

---Fills in the change of a row that has both runs' figures.
---@param row recalculation.Change
---@param key string the row's, in `between`
---@param between? table<string, number>[] the figures with the new data, and with the new factors too; an empty list
---if all of the change is data; nil if it is not to be split
local function set_change(row, key, between)
  local old, new = row.old_kt or 0.0, row.new_kt or 0.0
  row.change_kt = new - old
  row.change_pct = old ~= 0 and 100 * row.change_kt / math.abs(old) or nil
  row.is_changed = math.abs(row.change_kt) > 1e-11 * math.max(math.abs(old), math.abs(new))
    or (row.old_kt == nil) ~= (row.new_kt == nil)
  if between and between[1] then
    set_parts(row, { old, between[1][key] or 0.0, between[2][key] or 0.0, new })
  elseif between then
    set_parts(row, { old, new, new, new })
  end
end

---@param old? private.Side
---@param new? private.Side
---@param field "incomplete"|"partial"
---@return string? "old", "new" or "both"
local function which_are(old, new, field)
  local before, after = (old or none)[field], (new or none)[field]
  return before and after and "both" or before and "old" or after and "new" or nil
end

---The balances between two runs: with the new data, and with the new factors too.
---@param context private.Context
---@param old? private.Side
---@param new? private.Side
---@return table[]? balances an empty list if one run lacks the year; nil if the two cannot be mixed
function recalculation.between(context, old, new)
  if not (old and new) then
    return {}
  end
  local first, last = old.records, new.records
  local after_data = replay { context = context, data = last, under = last, over = first, adjustments = first }
  local after_factors = replay { context = context, data = last, under = first, over = last, adjustments = first }
  return after_data and after_factors and { after_data, after_factors }
end

---@param lines table[]
---@return table<string, number> by "level id"
local function co2_of(lines)
  local co2 = {}
  for _, line in ipairs(lines) do
    co2[line.level .. " " .. line.id] = line.co2_kt
  end
  return co2
end

---@param line table
---@return string
local function name_of(line)
  return line.level == "fuel" and line.id or line.level == "memo" and "Memo: " .. line.id or format.groups[line.id]
end

---@param old? private.Side
---@param new? private.Side
---@param balances table[] those between them
---@return recalculation.Changes
function recalculation.reference(old, new, balances)
  local before, after = (old or none).lines or none, (new or none).lines or none
  local first, last, between, rows, seen = co2_of(before), co2_of(after), {}, {}, {}
  for i, raw in ipairs(balances) do
    between[i] = co2_of(raw:lines())
  end
  for _, line in ipairs(lists.join(after, before)) do
    local key = line.level .. " " .. line.id
    if not seen[key] then
      local row = { rank = levels[line.level], level = line.level, id = line.id, name = name_of(line), gas = "CO2" }
      row.old_kt, row.new_kt = first[key] or 0.0, last[key] or 0.0
      row.old_co2_kt, row.new_co2_kt = row.old_kt, row.new_kt
      row.incomplete = which_are(old, new, "incomplete")
      row.is_origin = line.level == "fuel" or line.id == "bunkers"
      set_change(row, key, between)
      rows[#rows + 1], seen[key] = row, row
    end
  end
  rows.total = seen["total fossil"]
  return lists.sort(rows, lists.by("rank"))
end

local gases = lists.join(core.gases, { "CO2e" })

---The memo items have no sum that means anything, and are no part of the category 1.
local memo_items = "1.D"

---@param totals table[]
---@return table<string, table> by "category gas"
local function by_key(totals)
  local rows = {}
  for _, row in ipairs(totals) do
    rows[row.category .. " " .. row.gas] = row
  end
  return rows
end

---@param balances table[]
---@param potentials table<string, rc.Quantity>
---@return table<string, number>[]? each one's kt by "category gas"; nil if its sources cannot be summed
local function emissions_of(balances, potentials)
  local between = {}
  for i, raw in ipairs(balances) do
    local totals = raw:emissions(potentials, nil, nil, "total")
    if not totals then
      return nil
    end
    between[i] = {}
    for key, row in pairs(by_key(totals)) do
      between[i][key] = row.emissions_kt
    end
  end
  return between
end

---Marks the rows whose change is more than that of the categories below them.
---@param rows recalculation.Change[]
---@param tree private.CategoryTree
local function mark_origins(rows, tree)
  local below = {}
  for _, row in ipairs(rows) do
    local key = ("%s %s"):format(tree.by_code[row.category].parent, row.gas)
    below[key] = row.is_changed and (below[key] or 0) + row.change_kt or below[key]
  end
  for _, row in ipairs(rows) do
    local sum, size = below[row.category .. " " .. row.gas], math.abs(row.old_kt or 0) + math.abs(row.new_kt or 0)
    row.is_origin = row.gas ~= "CO2e" and (not sum or math.abs(row.change_kt - sum) > 1e-9 * size)
  end
end

---Marks the rows that have no figure in either run and another key, unless their parent's says the same.
---@param rows recalculation.Change[] each after its parent's
---@param tree private.CategoryTree
local function mark_keys(rows, tree)
  local keys = {}
  for _, row in ipairs(rows) do
    if not (row.old_kt or row.new_kt) and row.old_notation ~= row.new_notation and row.gas ~= "CO2e" then
      local both = ("%s %s"):format(row.old_notation, row.new_notation)
      keys[row.category .. " " .. row.gas] = both
      row.has_other_key = both ~= keys[("%s %s"):format(tree.by_code[row.category].parent, row.gas)]
    end
  end
end

---@param old? private.Side
---@param new? private.Side
---@param tree private.CategoryTree
---@param potentials table<string, rc.Quantity>
---@param balances? table[] those between the runs, if the change is to be split
---@return recalculation.Changes
---@return boolean is_split
function recalculation.categories(old, new, tree, potentials, balances)
  local before, after, rows = by_key((old or none).totals or none), by_key((new or none).totals or none), {}
  local between, incomplete = balances and emissions_of(balances, potentials), which_are(old, new, "partial")
  for position, category in ipairs(tree:in_order()) do
    local code = category.code
    for i, gas in ipairs(code ~= memo_items and gases or none) do
      local key = code .. " " .. gas
      local first, last = before[key] or none, after[key] or none
      if first ~= last then
        local row = { category = code, name = code .. " " .. category.title, gas = gas, incomplete = incomplete }
        row.order = position * #gases + i
        row.old_kt, row.old_notation = first.emissions_kt, first.notation
        row.new_kt, row.new_notation = last.emissions_kt, last.notation
        row.gwp = gas:find("^CO2") and 1 or core.value(potentials[gas])
        set_change(row, key, between)
        table.insert(rows, row)
        rows.total = key == "1 CO2e" and row or rows.total
      end
    end
  end
  mark_origins(rows, tree)
  mark_keys(rows, tree)
  return rows, between ~= nil
end

return recalculation
