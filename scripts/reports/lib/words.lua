-- Figures and names as a reader sees them.
local words = {}

words.groups = {
  { id = "liquid", name = "Liquid fuels" },
  { id = "solid", name = "Solid fuels" },
  { id = "gaseous", name = "Gaseous fuels" },
  { id = "other_fossil", name = "Other fossil fuels" },
  { id = "peat", name = "Peat" },
}

local names = { fossil = "Fossil total", biomass = "Biomass", bunkers = "International bunkers" }
for _, group in ipairs(words.groups) do
  names[group.id] = group.name
end

---@param id string of a group, a total or a memo item
---@return string
function words.group(id)
  return names[id]
end

local formulas = { CO2 = "CO₂", CH4 = "CH₄", N2O = "N₂O", CO2e = "CO₂e", NOx = "NOₓ", SO2 = "SO₂" }

---@param gas string such as "CH4"
---@return string with its subscripts
function words.gas(gas)
  return formulas[gas] or gas
end

---@param id string such as "stock_change"
---@return string such as "Stock change"
function words.spelt(id)
  return (id:gsub("_", " "):gsub("^%l", string.upper))
end

---With commas between the thousands.
---@param value number
---@param decimals? integer 1 if not given
---@param signed? boolean
---@return string
function words.number(value, decimals, signed)
  local whole, rest = ("%." .. (decimals or 1) .. "f"):format(math.abs(value)):match("^(%d*)(.*)$")
  local sign = not (whole .. rest):find("[1-9]") and "" or value < 0 and "-" or signed and "+" or ""
  return sign .. whole:reverse():gsub("%d%d%d", "%0,"):gsub(",$", ""):reverse() .. rest
end

---@param value number
---@param signed? boolean
---@return string
function words.kt(value, signed)
  return words.number(value, math.abs(value) < 1000 and 1 or 0, signed) .. "\u{A0}kt"
end

---@param value number
---@return string
function words.percent(value)
  return words.number(value, 1, true) .. "%"
end

---@param from number not zero
---@param to number
---@return string in percent of the size of the first
function words.change(from, to)
  return words.percent(100 * (to - from) / math.abs(from))
end

---@param notice {place: string?, text: string}
---@return string
function words.sentence(notice)
  return (notice.place and notice.place .. ": " .. notice.text or notice.text:gsub("^%l", string.upper)) .. "."
end

---@param items {year: integer}[]
---@return string
function words.period(items)
  return items[1].year .. (#items > 1 and "–" .. items[#items].year or "")
end

---@param numbers integer[] in order
---@return string such as "1990–1995, 2001"
function words.years(numbers)
  local runs, first = {}, numbers[1]
  for i, year in ipairs(numbers) do
    if numbers[i + 1] ~= year + 1 and numbers[i + 1] ~= year then
      runs[#runs + 1], first = first .. (year > first and "–" .. year or ""), numbers[i + 1]
    end
  end
  return table.concat(runs, ", ")
end

return words
