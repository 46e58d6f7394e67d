-- The notation keys that differ between two runs where neither has a figure, each once for its gases and years.
local lists = require "lua.sandbox.lists"
local recurring = require "lua.run.recurring"

---@param list table<string|integer, table> by key, and in the order in which they come
---@param key string
---@param first table the entry, if there is none yet
---@return table entry
local function entry_at(list, key, first)
  if not list[key] then
    list[key], list[#list + 1] = first, first
  end
  return list[key]
end

---@param years recalculation.Year[]
---@return recalculation.Key[]
return function(years)
  local by_gas, joined = {}, {}
  for _, year in ipairs(years) do
    for _, row in ipairs(not year.only and year.categories or {}) do
      if row.has_other_key then
        local subject = ("%s\n%s\n%s"):format(row.name, row.old_notation, row.new_notation)
        local first = { subject = subject, row = row, order = row.order, years = {} }
        table.insert(entry_at(by_gas, subject .. "\n" .. row.gas, first).years, year.year)
      end
    end
  end
  for _, each in ipairs(lists.sort(lists.join(by_gas), lists.by("order"))) do
    local row, spans = each.row, recurring.spans(each.years)
    local first = { name = row.name, years = spans, old = row.old_notation, new = row.new_notation }
    local key = entry_at(joined, each.subject .. "\n" .. spans, first)
    key.gases = key.gases and key.gases .. ", " .. row.gas or row.gas
  end
  return lists.join(joined)
end
