-- How far rounded figures may be from adding up.

---@param figures number[]
---@return number
local function last_decimal(figures)
  local step = 1
  for _, figure in ipairs(figures) do
    while step > 1e-9 and math.abs(figure / step - math.floor(figure / step + 0.5)) > 1e-4 do
      step = step / 10
    end
  end
  return step
end

---@param figures number[] a total and its parts
---@param step? number what they are rounded to; without it, the last decimal that any of them uses
---@return number
return function(figures, step)
  local size = 0
  for _, figure in ipairs(figures) do
    size = math.max(size, math.abs(figure))
  end
  return math.max((step or last_decimal(figures)) * #figures / 2, size * 1e-6)
end
