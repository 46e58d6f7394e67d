-- The rows of Tables 1.B.1, 1.B.2 and 1.C: one for each category, with the activity that stands for it.
local formula = require "../formulas"
local layout = require "./crt_layout"
local rows = require "./table_rows"
local words = require "../../lib/words"

---@class tables.Activity
---@field id string
---@field name string
---@field amount tables.Formula in base units
---@field node rc.Node that of one of its amounts
---@field co2e number

local fugitive = {}

---Places a category and all below it.
---@param category tables.Category
---@param sheet tables.Sheet
---@param columns table<string, integer>
---@param placed tables.Row[] takes the rows, each after its children
---@param indent? integer
---@return tables.Row
function fugitive.place(category, sheet, columns, placed, indent)
  local row = rows.new(category, table.move(category.sources, 1, #category.sources, 1, {}))
  local is_shown = not layout.above[category.code] or category.sources[1]
  indent = indent or 0
  row.has_figures, row.is_total, category.background = category.has_figures, indent == 0, row
  if is_shown then
    rows.place(row, sheet, columns, layout.label(category, true), indent)
  end
  for _, child in ipairs(category.children) do
    if child.totals.CO2e or not (child.is_own or layout.optional[child.code]) then
      row.parts[#row.parts + 1] = fugitive.place(child, sheet, columns, placed, is_shown and indent + 1 or indent)
    end
  end
  placed[#placed + 1] = is_shown and row or nil
  return row
end

---The amounts of one activity add up, but the shipped segments of a category, such as transmission and storage, each
---take the whole throughput. So a segment that repeats another's amount counts once.
---@param cells tables.Graph
---@param sources tables.Source[]
---@return tables.Formula
local function throughput(cells, sources)
  local segments, sum = {}, nil
  for _, source in ipairs(sources) do
    local first = source.first
    local name = (first.technology or ""):match("^[^/]*")
    local segment = segments[name] or {}
    if not segments[name] then
      segments[name], segments[#segments + 1] = segment, segment
    end
    segment.amount = cells:add(segment.amount, cells:of(first.amount), first.activity_unit)
    segment.is_shipped = segment.is_shipped or ((source.gases.CO2e or {}).factor_kind or ""):find("D")
  end
  for i, segment in ipairs(segments) do
    local repeats = false
    for j = 1, i - 1 do
      local other = segments[j]
      repeats = repeats
        or (segment.is_shipped or other.is_shipped)
          and math.abs(other.amount.value - segment.amount.value) <= 1e-9 * math.abs(other.amount.value)
    end
    sum = repeats and sum or cells:add(sum, segment.amount, sources[1].first.activity_unit)
  end
  return sum
end

---Of the activities on a category, the one that emits most.
---@param cells tables.Graph
---@param category tables.Category
---@param base_unit? string that it must have
---@return tables.Activity?
---@return string? keys those of the amounts that are no number
function fugitive.activity(cells, category, base_unit)
  local kinds, best, keys = {}, nil, {}
  for _, source in ipairs(category.sources) do
    local first = source.first
    local node = first.amount and cells:describe(first.amount)
    if node and first.activity and (base_unit or node.base_unit) == node.base_unit then
      local id = first.id .. " " .. node.base_unit
      local kind = kinds[id]
        or { id = first.id, name = words.spelt((first.id:gsub("^reported_", ""))), node = node, co2e = 0 }
      kinds[id], kind[#kind + 1] = kind, source
      kind.co2e = kind.co2e + (source.gases.CO2e and source.gases.CO2e.emissions_kt or 0)
      best = (not best or kind.co2e > best.co2e) and kind or best
    elseif node and node.blank then
      keys[#keys + 1] = node.keys
    end
  end
  if best then
    best.amount = throughput(cells, best)
  end
  return best, formula.keys(keys)
end

---Writes a row's amount of activity, or else its keys.
---@param self tables.Sector
---@param row tables.Row
---@param column integer
---@param amount? tables.Formula
---@param keys? string
---@return number|string|nil shown
function fugitive.put_amount(self, row, column, amount, keys)
  keys = keys or rows.stated(self, row)
  local shown = amount or keys
  if shown then
    local is_large = amount and type(amount.value) == "number" and amount.value >= 100
    row.sheet:put(row.row, column, shown, rows.style(row, not is_large and "activity" or nil))
  end
  return amount and amount.value or keys
end

return fugitive
