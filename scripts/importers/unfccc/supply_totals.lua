-- Holds the totals of Tables 1.A(b) and 1.A(d) against their rows, and a row of 1.A(d) against its own carbon.
local findings = require "./findings"

---@class unfccc.supply_totals
local supply_totals = {}

---@class unfccc.Column
---@field at integer
---@field name string
---@field unit string
---@field co2_per_unit number

---The forms differ on whether waste and peat count in the total of other fossil fuels, so that one has no sure parts.
---@param total unfccc.Line
---@param leaf unfccc.Line
---@return boolean
local function is_part(total, leaf)
  if total.role ~= "total" then
    return leaf.parent == total
  elseif total.group == "fossil" then
    return leaf.group ~= "biomass"
  end
  return total.group ~= "other_fossil" and leaf.group == total.group
end

---@param book unfccc.Book
---@param total unfccc.Line
---@param leaves unfccc.Line[]
---@param column unfccc.Column
---@return rc.Finding?
local function judge(book, total, leaves, column)
  local reported, parts = book.number(total.row, column.at), {}
  for _, leaf in ipairs(reported and leaves or {}) do
    if is_part(total, leaf) then
      if leaf.row[column.at]:find("C") then
        return nil
      end
      parts[#parts + 1] = book.number(leaf.row, column.at) or 0
    end
  end
  local sum = reported and parts[1] and findings.differs(reported, parts)
  if sum then
    local a, b = findings.pair(reported, sum, column.unit)
    return {
      place = total.row:place(column.at),
      co2_kt = (reported - sum) * column.co2_per_unit,
      text = ("%s: the %s is given as %s, and the rows add up to %s."):format(total.label, column.name, a, b),
    }
  end
end

---@param book unfccc.Book
---@param lines unfccc.Line[]
---@param leaves unfccc.Line[] those of them that count
---@param columns unfccc.Column[]
function supply_totals.sums(book, lines, leaves, columns)
  local list = {}
  for _, line in ipairs(lines) do
    for _, column in ipairs((line.role == "total" or line.role == "parent") and columns or {}) do
      list[#list + 1] = judge(book, line, leaves, column)
    end
  end
  book:find("sum_differs", findings.largest(list), "Correct the total, or the row that it leaves out or counts twice.")
end

---The CRT implies the factor from the carbon excluded. The CRF, and copies of it, do so from the CO2 that is reported.
---@param book unfccc.Book
---@param line unfccc.Line
---@param column integer that of its carbon excluded
local function implied_factor(book, line, column)
  local row = line.row
  local energy, factor, carbon = book.number(row, column - 2), book.number(row, column - 1), book.number(row, column)
  if not (energy and factor and carbon) or energy == 0 then
    return
  end
  local slack = (findings.rounding(factor) * math.abs(energy) + findings.rounding(energy) * math.abs(factor)) / 1000
  for _, at in ipairs { column, column + 2, column + 3 } do
    local given = (book.number(row, at) or math.huge) * (at == column and 1 or 12 / 44)
    if math.abs(factor * energy / 1000 - given) <= slack + 0.005 + 1e-6 * math.abs(carbon) then
      return
    end
  end
  local a, b = findings.pair(factor, carbon / energy * 1000, "t C/TJ")
  book:find("not_from_inputs", {
    fuel = line.fuel,
    place = row:place(column - 1),
    co2_kt = (factor * energy / 1000 - carbon) * 44 / 12,
    text = ("%s: the carbon factor is given as %s, and its carbon over its energy gives %s."):format(line.label, a, b),
  }, "One of these cells was changed without the others. Find which is right.")
end

---@param book unfccc.Book
---@param line unfccc.Line a row of Table 1.A(d)
---@param column integer that of its carbon excluded, which its CO2 follows
function supply_totals.non_energy_row(book, line, column)
  local carbon, co2 = book.number(line.row, column), book.number(line.row, column + 1)
  local slack = carbon and co2 and findings.rounding(co2) + findings.rounding(carbon) * 44 / 12 + 1e-6 * math.abs(co2)
  if slack and math.abs(co2 - carbon * 44 / 12) > slack then
    local a, b = findings.pair(co2, carbon * 44 / 12, "kt")
    book:find("not_from_inputs", {
      fuel = line.fuel,
      place = line.row:place(column + 1),
      co2_kt = co2 - carbon * 44 / 12,
      text = ("%s: the CO2 excluded is given as %s, and its carbon gives %s."):format(line.label, a, b),
    }, "Multiply the carbon by 44/12.")
  else
    implied_factor(book, line, column)
  end
end

return supply_totals
