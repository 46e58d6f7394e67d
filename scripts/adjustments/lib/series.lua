-- Fuels, activities and measured figures as series over the years, for fill_gaps and fiscal_years.
local rc = require "refcarbon"

---@class series.Kind
---@field name "fuel"|"activity"|"measured"
---@field key string[] the fields that tell its series apart
---@field part string[] those that tell the rows of one series apart
---@field read fun(balance: rc.Balance, options: table): table[]
---@field add string the call that adds a row

---@class series.Term rows, and what they are multiplied by
---@field rows table[]
---@field weight rc.Quantity|number

local series = {}

local most_named = 8

---@type series.Kind
local fuels = {
  name = "fuel",
  key = { "fuel", "flow" },
  part = { "category", "technology" },
  add = "add",
  read = function(balance, options)
    return balance:entries { fuel = options.fuel, flow = options.category or options.flow }
  end,
}

---@type series.Kind
local activities = {
  name = "activity",
  key = { "activity", "category" },
  part = { "technology" },
  add = "add_activity",
  read = function(balance, options)
    return balance:activities { activity = options.activity, category = options.category or options.flow }
  end,
}

---@type series.Kind
local measured = {
  name = "measured",
  key = { "gas", "fuel", "activity", "category", "kind" },
  part = { "method" },
  add = "emit",
  read = function(balance, options)
    return balance:measured { gas = options.gas, category = options.category or options.flow }
  end,
}

---Checks a script's options: its own, and those that choose series.
---@param options table
---@param shape table<string, string>
function series.check_options(options, shape)
  for _, name in ipairs { "fuel", "flow", "category", "activity", "gas", "technology", "detail" } do
    shape[name] = "string?"
  end
  rc.options(options, shape)
  if options.flow and options.category then
    error("give a flow or a category, not both")
  end
end

---The kinds of row that the options choose.
---@param options table
---@return series.Kind[]
function series.kinds(options)
  local named = options.gas and measured or options.activity and activities or (options.fuel or options.flow) and fuels
  return named and { named } or { fuels, activities, measured }
end

---The rows of one year that the options choose.
---@param kind series.Kind
---@param balance rc.Balance
---@param options table
---@return table[]
function series.rows(kind, balance, options)
  local wanted, rows = { technology = options.technology, detail = options.detail }, {}
  if kind == measured then
    wanted.fuel, wanted.activity = options.fuel and balance:fuel(options.fuel).id, options.activity
  end
  for _, row in ipairs(kind.read(balance, options)) do
    local fits = true
    for field, name in pairs(wanted) do
      fits = fits and rc.key(row[field] or "") == rc.key(name)
    end
    if fits then
      table.insert(rows, row)
    end
  end
  return rows
end

---Whether any of the rows is a number, or a key that means zero.
---@param rows? table[]
---@return boolean
function series.has_figure(rows)
  for _, row in ipairs(rows or {}) do
    local node = row.amount:describe()
    local keys = node.blank and node.keys or ""
    if not (keys:find("NE") or keys:find("C")) then
      return true
    end
  end
  return false
end

---Whether any of the rows is a number other than zero.
---@param rows? table[]
---@return boolean
function series.has_amount(rows)
  for _, row in ipairs(rows or {}) do
    if row.amount:describe().value ~= 0 then
      return true
    end
  end
  return false
end

---@param names string[]
---@return string text the first few, and how many more there are
function series.some(names)
  local more = #names > most_named and (" and %d more"):format(#names - most_named) or ""
  return table.concat(names, ", ", 1, math.min(#names, most_named)) .. more
end

---The text of a notice, with the country and year.
---@param balance rc.Balance
---@param text string a format
---@param ... any
---@return string
function series.about(balance, text, ...)
  return ("%s, %d: %s"):format(balance.country, balance.year, text:format(...))
end

---The first adjustment that has added to the balance, but for filling gaps.
---@param balance rc.Balance
---@param except? string one that does not count
---@return string?
function series.earlier_adjustment(balance, except)
  for _, kind in ipairs(series.kinds {}) do
    for _, row in ipairs(kind.read(balance, {})) do
      if row.adjustment and not row.filled and row.adjustment ~= except then
        return row.adjustment
      end
    end
  end
end

---The rows that are data, or stand in for it.
---@param rows table[]
---@param as_given? boolean without those that fill a gap
---@return table[]
function series.data(rows, as_given)
  local data = {}
  for _, row in ipairs(rows) do
    if row.step == 0 or row.filled and not as_given then
      table.insert(data, row)
    end
  end
  return data
end

---Some fields of a row in words, such as "lignite production".
---@param row table
---@param ... string[]
---@return string
function series.name(row, ...)
  local words = {}
  for _, fields in ipairs { ... } do
    for _, field in ipairs(fields) do
      words[#words + 1] = row[field]
    end
  end
  return table.concat(words, " ")
end

---@param rows table[]
---@param ... string[] fields
---@return table<string, table[]> rows by those fields
function series.group(rows, ...)
  local groups = {}
  for _, row in ipairs(rows) do
    local name = series.name(row, ...)
    groups[name] = groups[name] or {}
    table.insert(groups[name], row)
  end
  return groups
end

---Adds a weighted sum of rows to the balance. Each category, technology and kind of unit stays apart.
---@param kind series.Kind
---@param balance rc.Balance
---@param terms series.Term[]
---@param why {reason: string, filled: string?}
function series.add(kind, balance, terms, why)
  local sums = {}
  for _, term in ipairs(terms) do
    for _, row in ipairs(term.rows) do
      local node, amount = row.amount:describe(), row.amount * term.weight
      local name = ("%s %s %s"):format(series.name(row, kind.key, kind.part), node.base_unit, node.basis)
      sums[name] = { row = row, amount = sums[name] and sums[name].amount + amount or amount }
    end
  end
  for _, sum in pairs(sums) do
    local new = { amount = sum.amount, reason = why.reason, filled = why.filled }
    for _, fields in ipairs { kind.key, kind.part } do
      for _, field in ipairs(fields) do
        new[field] = sum.row[field]
      end
    end
    balance[kind.add](balance, new)
  end
end

return series
