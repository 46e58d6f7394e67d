-- The sum of one measure over rows of any sheets, as a formula with its value.
local Sheet = require "../sheet"
local formula = require "../formulas"

---A row's figures. A measure is a gas, or one of these:
---  "energy": the fuel burnt, in TJ
---  "any CO2": with that of biomass, which "CO2" leaves out
---  "recovered CO2", "recovered CH4": negative, and already taken off the gas
---@class tables.Figures
---@field sheet? tables.Sheet
---@field row? integer
---@field columns table<string, integer> by measure; one with no column is looked for in the parts
---@field values table<string, number|string|nil> by measure: a number, or the notation keys in the data
---@field parts? tables.Figures[] what it is the sum of; a source has none
---@field has_figures? boolean
---@field has_data? boolean a source is in or below it
---@field shown? table<string, number|string> a table's row has what its cells show

---@class tables.Sum
---@field from tables.Sheet where the formula will stand
---@field value? number
---@field keys? string
---@field sheet? tables.Sheet the last range so far, which the next cell may lengthen
---@field column integer
---@field first integer
---@field last integer
---@field [integer] string the ranges before it

local type, letters = type, Sheet.letters
local most_ranges = 100 -- a function takes 255 arguments, and a formula 8,192 characters

---@param sum tables.Sum
local function end_range(sum)
  local letter = letters(sum.column)
  sum[#sum + 1] = (sum.sheet == sum.from and "" or sum.sheet.prefix)
    .. letter
    .. sum.first
    .. (sum.last > sum.first and ":" .. letter .. sum.last or "")
end

---@param sum tables.Sum
---@param parts tables.Figures[]
---@param measure string
local function gather(sum, parts, measure)
  for i = 1, #parts do
    local part = parts[i]
    local column, value = part.columns[measure], part.values[measure]
    if type(value) == "number" and column then
      sum.value = (sum.value or 0.0) + value
    elseif type(value) == "string" and value ~= sum.keys and column then
      sum.keys = sum.keys and formula.keys { sum.keys, value } or value
    end
    if not column then
      gather(sum, part.parts or {}, measure)
    elseif part.parts or type(value) == "number" then
      if part.sheet == sum.sheet and column == sum.column and part.row == sum.last + 1 then
        sum.last = part.row
      else
        if sum.sheet then
          end_range(sum)
        end
        sum.sheet, sum.column, sum.first, sum.last = part.sheet, column, part.row, part.row
      end
    end
  end
end

---Adds up very many ranges on the sheet Calculation, some at a time.
---@param cells tables.Graph
---@param parts tables.Figures[]
---@param measure string
---@return string text
local function in_steps(cells, parts, measure)
  local flat, total = {}, nil
  ---@param list tables.Figures[]
  local function flatten(list)
    for _, part in ipairs(list) do
      if not part.columns[measure] then
        flatten(part.parts or {})
      elseif type(part.values[measure]) == "number" then
        flat[#flat + 1] = part
      end
    end
  end
  flatten(parts)
  for first = 1, #flat, most_ranges do
    local sum = { from = cells.calculation }
    gather(sum, table.move(flat, first, math.min(first + most_ranges - 1, #flat), 1, {}), measure)
    end_range(sum)
    local some = formula.new("SUM(" .. table.concat(sum, ",") .. ")", sum.value)
    total =
      cells:step(nil, "Sum so far", total and formula.plus(total, some) or some, measure == "energy" and "TJ" or "kt")
  end
  return total.text
end

---@param cells tables.Graph
---@param from tables.Sheet
---@param parts tables.Figures[]
---@param measure string
---@return number|string|nil value notation keys if the parts hold no number
---@return string? text the formula of a number
return function(cells, from, parts, measure)
  local sum = { from = from, sheet = false, column = 0, first = 0, last = 0 }
  gather(sum, parts, measure)
  if not sum.value then
    return sum.keys
  end
  end_range(sum)
  if #sum > most_ranges then
    return sum.value, in_steps(cells, parts, measure)
  end
  return sum.value, (sum[2] or sum.last > sum.first) and "SUM(" .. table.concat(sum, ",") .. ")" or sum[1]
end
