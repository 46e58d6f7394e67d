-- What the comparisons of a workbook's cells share: when two figures differ, and how a finding words and sizes that.
local rc = require "refcarbon"

local findings = {}

local potentials = { CO2 = 1 }
for _, row in ipairs(rc.read("../../../factors/gwp.csv")) do
  potentials[row.gas] = row.assessment == "AR5" and row.value or potentials[row.gas]
end

findings.potentials = potentials

---@param cell? unfccc.Cell
---@return number?
function findings.number(cell)
  return cell and type(cell.value) == "number" and cell.value --[[@as number]] or nil
end

---How far a figure may be from the one that it was rounded from. It is taken to have at least two decimals.
---@param value number
---@return number
function findings.rounding(value)
  local decimals = ("%.12f"):format(value):match("%.(%d-)0*$")
  return 0.5 * 10 ^ -math.max(#decimals, 2)
end

---Whether a figure differs from the sum of others by more than their rounding.
---@param reported number
---@param parts number[]
---@return number? sum if it does
function findings.differs(reported, parts)
  local sum, slack = 0, findings.rounding(reported) + 1e-6 * math.abs(reported) + 1e-9
  for _, part in ipairs(parts) do
    sum, slack = sum + part, slack + (part ~= 0 and findings.rounding(part) or 0)
  end
  return math.abs(reported - sum) > slack and sum or nil
end

---@param row rc.SheetRow
---@param column integer
---@return string address such as "Table1.A(b)!T34"
function findings.address(row, column)
  return (row:place(column):match("[^:]*$"))
end

---Two figures with as many decimals as it takes to tell them apart. Keys stand as they are.
---@param a number|string|nil
---@param b number|string|nil
---@param unit string
---@return string, string
function findings.pair(a, b, unit)
  local gap = math.abs((tonumber(a) or 0) - (tonumber(b) or 0))
  local decimals = gap > 0 and math.min(math.max(2, 1 - math.floor(math.log(gap, 10))), 12) or 2
  ---@param value number|string|nil
  ---@return string
  local function shown(value)
    if type(value) ~= "number" then
      return value or "nothing"
    end
    local sign, whole, rest = ("%." .. decimals .. "f"):format(value):match("^(-?)(%d*)(.*)$")
    return ("%s%s%s %s"):format(sign, (whole:reverse():gsub("%d%d%d", "%0,"):gsub(",$", ""):reverse()), rest, unit)
  end
  return shown(a), shown(b)
end

---What an amount of a row's measure comes to in kt CO2 equivalent. Energy counts by the row's own CO2.
---@param line unfccc.Row
---@param measure string
---@param amount number
---@return number?
function findings.size(line, measure, amount)
  local energy, co2 = findings.number(line.cells.energy), findings.number(line.cells.CO2)
  if measure == "energy" then
    return energy and co2 and energy ~= 0 and amount * co2 / energy or nil
  end
  local potential = potentials[measure:match("%S+$")]
  return potential and amount * potential
end

---Of the findings on one row or category, which mostly have one cause, the largest stands for all.
---@param list rc.Finding[]
---@return rc.Finding?
function findings.largest(list)
  local found
  for _, finding in ipairs(list) do
    found = (not found or math.abs(finding.co2_kt or 0) > math.abs(found.co2_kt or 0)) and finding or found
  end
  if list[2] then
    found.text = found.text:gsub("%.$", (" (the largest of %d such differences)."):format(#list))
  end
  return found
end

return findings
