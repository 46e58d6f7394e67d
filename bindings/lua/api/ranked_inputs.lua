-- The inputs behind an interval, each under the name that the user knows it by.
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local ranked_inputs = {}

local as_input = strict.record("an input", {
  "name",
  "kind",
  "fuel",
  "flow",
  "category",
  "activity",
  "factor",
  "value",
  "uncertainty_pct",
  "share_pct",
  "place",
  "file",
  "sheet",
  "line",
})

---@param part number
---@param whole number
---@return number?
function ranked_inputs.percent(part, whole)
  local share = 100 * part / math.abs(whole)
  return math.abs(share) < math.huge and share or nil
end

---What the user gave for an entry, an activity or a measured row. A script's lies under a label.
---@param row table
---@return rc.Quantity
function ranked_inputs.given(row)
  return row.step == 0 and row.amount or row.amount:describe().left
end

---@param name string
---@param detail? string|false
---@return string
local function with_detail(name, detail)
  return detail and ("%s (%s)"):format(name, detail) or name
end

---@param names table<rc.Quantity, table>
---@param row table
---@param own table
local function name_amount(names, row, own)
  local amount = ranked_inputs.given(row)
  names[amount] = row.step > 0 and names[amount] or own
end

---@param names table<rc.Quantity, table>
---@param row table
---@param own table
local function name_factor(names, row, own)
  local value = row.value:describe().left or row.value
  local other = names[value]
  if other and other.name ~= own.name then
    local is_one_fuel = own.fuel and other.fuel == own.fuel
    own =
      { name = is_one_fuel and own.fuel .. " " .. row.factor or row.factor .. " of several fuels", factor = row.factor }
    own.fuel = is_one_fuel and row.fuel or nil
  end
  names[value] = own
end

---@param year private.Year
---@return table<rc.Quantity, table>
local function fuel_names(year)
  local names = {}
  for _, entry in ipairs(year.raw:entries()) do
    local detail = entry.step == 0 and entry.detail or entry.flow == "adjustment" and entry.reason
    local name = with_detail(("%s %s"):format(entry.fuel, entry.flow), detail)
    name_amount(names, entry, { name = name, fuel = entry.fuel, flow = entry.flow, category = entry.category })
  end
  for _, row in ipairs(year.raw:factors()) do
    local name = with_detail(("%s %s"):format(row.fuel, row.factor), row.technology or row.flow or row.category)
    name_factor(names, row, { name = name, fuel = row.fuel, flow = row.flow, factor = row.factor })
  end
  return names
end

---@param year private.Year
---@return table<rc.Quantity, table>
local function all_names(year)
  local names = fuel_names(year)
  for _, row in ipairs(year.raw:records()) do
    local what = row.gas and ("%s %s"):format(row.kind == "recovered" and row.kind or "measured", row.gas)
      or row.activity
    local name = with_detail(("%s %s"):format(row.category, what), row.detail or row.technology or row.fuel)
    name_amount(names, row, { name = name, fuel = row.fuel, category = row.category, activity = row.activity })
  end
  for _, row in ipairs(year.raw:activity_factors_used()) do
    local subject = row.category and row.category .. " " .. row.activity or row.activity
    local name = with_detail(("%s %s"):format(subject, row.factor), row.technology)
    local own = { name = name, category = row.category, activity = row.activity, factor = row.factor }
    names[row.value:describe().left or row.value] = own
  end
  return names
end

---@param year private.Year
---@param shares table[]
---@return rc.RankedInput[]
function ranked_inputs.list(year, shares)
  local names, inputs = all_names(year), {}
  for number, other in lists.pairs(year.history.others or {}) do
    for amount, own in pairs(all_names(other)) do
      names[amount] = names[amount] or lists.merge(own, { name = ("%s in %d"):format(own.name, number) })
    end
  end
  for _, share in ipairs(shares) do
    if share.share > 0 then
      local node = share.value:describe()
      local unnamed = { name = node.source or share.reason or "a value of " .. share.value }
      inputs[#inputs + 1] = as_input(lists.merge(names[share.value] or unnamed, {
        kind = node.kind,
        value = share.value,
        uncertainty_pct = ranked_inputs.percent(share.half_width, node.base_value),
        share_pct = 100 * share.share,
        place = node.place,
        file = node.file,
        sheet = node.sheet,
        line = node.line,
      }))
    end
  end
  return inputs
end

return ranked_inputs
