-- What the comparisons of a workbook's cells share: when two figures differ, and how a finding words and sizes that.
local labels = require "./labels"
local potentials = require("refcarbon.reports.lib.potentials").by_gas

---@class unfccc.findings
local findings = {}

local most_named = 6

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

---Such as "Solid fuels in 1.A.2.f".
---@param category unfccc.Category
---@param line unfccc.Row
---@return string
function findings.subject(category, line)
  local name = category.is_named_only and ('"%s" of %s'):format(category.title, category.parent.code) or category.code
  return line.kind and labels.plain(line.label) .. " in " .. name or name
end

---What an amount of a row's measure comes to in kt CO2 equivalent. Energy counts by the row's own CO2, and
---coal by its methane.
---@param line unfccc.Row
---@param measure string
---@param amount number
---@return number?
function findings.size(line, measure, amount)
  local energy, co2 = findings.number(line.cells.energy), findings.number(line.cells.CO2)
  if measure == "energy" then
    return energy and co2 and energy ~= 0 and amount * co2 / energy or nil
  elseif measure == "amount" then
    local mined, methane = findings.number(line.cells.amount), findings.number(line.cells.CH4)
    return mined and methane and mined ~= 0 and amount * methane / mined * potentials.CH4 or nil
  end
  local potential = potentials[measure:match("%S+$")]
  return potential and amount * potential
end

---Of the findings on one row or category, which mostly have one cause, the largest stands for all and names the others.
---@param list rc.Finding[]
---@return rc.Finding?
function findings.largest(list)
  local found, cells = nil, {}
  for _, finding in ipairs(list) do
    found = (not found or math.abs(finding.co2_kt or 0) > math.abs(found.co2_kt or 0)) and finding or found
  end
  for _, finding in ipairs(list) do
    local sheet, cell = finding.place:match("([^:]*!)(%w+)$")
    if finding.place ~= found.place and not cells[finding.place] then
      cells[finding.place], cells[#cells + 1] = true, found.place:find(sheet, 1, true) and cell or sheet .. cell
    end
  end
  if cells[1] then
    local more = cells[most_named + 1] and (" and %d more"):format(#cells - most_named) or ""
    local named = table.concat(cells, ", ", 1, math.min(#cells, most_named))
    found.text = found.text:gsub("%.$", "") .. (" (so too, by less, %s%s)."):format(named, more)
  end
  return found
end

---A slip that was carried up into the totals shows in each of them. The lowest row stands for all.
---@param list rc.Finding[] parents before their children
---@return rc.Finding[]
function findings.lowest(list)
  local kept = {}
  for i, finding in ipairs(list) do
    local size, is_repeated = finding.co2_kt or 0, false
    for later = i + 1, finding.co2_kt and #list or 0 do
      local other = list[later]
      local is_below = finding.category == "1" or (other.category .. "."):find(finding.category .. ".", 1, true) == 1
      local is_alike = other.gas == finding.gas and math.abs((other.co2_kt or 0) - size) <= 1e-6 * math.abs(size)
      is_repeated = is_repeated or is_below and is_alike
    end
    kept[#kept + 1] = not is_repeated and finding or nil
  end
  return kept
end

return findings
