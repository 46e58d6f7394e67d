-- Holds Table 1.A(b) against Tables 1.A(c) and 1.A(d), and Table 1.A(c) against its own columns.
local findings = require "./findings"
local labels = require "./labels"

---@class unfccc.agreement
local agreement = {}

local co2_per_carbon = 44 / 12

---@param book unfccc.Book
---@param leaf? unfccc.Leaf the fuel's row of Table 1.A(b)
---@param line? unfccc.Line and of Table 1.A(d)
---@param column integer that of the carbon excluded there
local function compare_excluded(book, leaf, line, column)
  local here, there = leaf and leaf.cells.excluded, line and book.number(line.row, column)
  local is_confidential = tostring(here):find("C") or line and line.row[column]:find("C")
  if not is_confidential and findings.differs(tonumber(here) or 0, { there }) then
    local a, b = findings.pair(here, there or line and line.row[column]:match("%S.*"), "kt C")
    local fuel = leaf or line --[[@as unfccc.Line]]
    local other = line and findings.address(line.row, column) or "Table 1.A(d)"
    book:find("tables_disagree", {
      fuel = fuel.fuel,
      place = leaf and leaf.row:place(leaf.at.excluded) or fuel.row:place(column),
      co2_kt = ((tonumber(here) or 0) - (there or 0)) * co2_per_carbon,
      text = ("%s: Table 1.A(b) has %s as carbon excluded, and %s has %s."):format(fuel.label, a, other, b),
    }, "Exclude the same carbon in both. The Reference Approach takes that of Table 1.A(b).")
  end
end

---@param book unfccc.Book
---@param found unfccc.Table Table 1.A(d)
---@param lines unfccc.Line[] its rows that count
function agreement.excluded_carbon(book, found, lines)
  local unlisted, differing, column = {}, {}, found.left + 5
  for _, leaf in ipairs(book.leaves) do
    unlisted[leaf.fuel] = leaf
  end
  for _, line in ipairs(lines) do
    local leaf = unlisted[line.fuel]
    compare_excluded(book, leaf, line, column)
    unlisted[line.fuel] = nil
    local here, there = book.number(line.row, column) or 0, tonumber(leaf and leaf.cells.excluded) or 0
    if math.abs(here - there) > 0.005 then
      differing[#differing + 1] = ("%s %.2f against %.2f"):format(line.label, here, there)
    end
  end
  for _, leaf in ipairs(book.leaves) do
    if unlisted[leaf.fuel] and leaf.group ~= "biomass" and leaf.group ~= "peat" then -- 1.A(d) has no such rows
      compare_excluded(book, leaf, nil, column)
    end
  end
  if differing[1] then
    local text = "Table 1.A(d) excludes other amounts of carbon than Table 1.A(b), whose figures are used (kt C): %s"
    book:notice("excluded_carbon_differs", found.header:place(column), text:format(table.concat(differing, "; ")))
  end
end

---Table 1.A(c) copies the totals of Table 1.A(b). Its other fossil fuels take in the waste.
---@param book unfccc.Book
---@param group string
---@param column string "energy" or "co2"
---@return number[] parts
---@return string addresses
local function supply_totals(book, group, column)
  local parts, addresses = {}, {}
  for _, line in ipairs(book.supply) do
    local is_part = line.role == "total" and line.group ~= "other_fossil"
      or line.role ~= "total" and not line.parent and (group == "other_fossil" or group == "peat")
    if is_part and line.group == group and (column == "co2" or line.row[book.at[column]] ~= "") then
      parts[#parts + 1] = book.number(line.row, book.at[column]) or 0
      addresses[#addresses + 1] = findings.address(line.row, book.at[column])
    end
  end
  return parts, table.concat(addresses, " and ")
end

---A row of Table 1.A(c).
---@class unfccc.Compared
---@field group string
---@field row rc.SheetRow
---@field left integer

---@param book unfccc.Book
---@param line unfccc.Compared
---@return number? co2 the kt of the Reference Approach for each of its PJ
local function co2_per_pj(book, line)
  local energy, co2 = book.number(line.row, line.left + 1), book.number(line.row, line.left + 3)
  return energy and co2 and energy ~= 0 and co2 / energy or nil
end

---@param book unfccc.Book
---@param line unfccc.Compared
---@param list rc.Finding[]
local function copied(book, line, list)
  for _, name in ipairs { "co2", "energy" } do
    local is_co2 = name == "co2"
    local at, parts, addresses = line.left + (is_co2 and 3 or 1), supply_totals(book, line.group, name)
    for i, part in ipairs(parts) do
      parts[i] = is_co2 and part or part / 1000
    end
    local reported = book.number(line.row, at)
    local sum = parts[1] and findings.differs(reported or 0, parts)
    if sum and (reported or is_co2) then
      local a, b = findings.pair(reported, sum, is_co2 and "kt CO2" or "PJ")
      local per_unit = is_co2 and 1 or co2_per_pj(book, line)
      local text = "%s: Table 1.A(c) gives the Reference Approach %s, and %s gives %s."
      list[#list + 1] = {
        group = line.group,
        place = line.row:place(at),
        co2_kt = per_unit and ((reported or 0) - sum) * per_unit,
        text = text:format(labels.plain(line.row[line.left]), a, addresses, b),
      }
    end
  end
end

---@param book unfccc.Book
---@param line unfccc.Compared
---@param list rc.Finding[]
local function less_non_energy(book, line, list)
  local whole, reported = book.number(line.row, line.left + 1), book.number(line.row, line.left + 2)
  if not (whole and reported and book.non_energy) then
    return
  end
  local parts = { whole }
  for i, energy in ipairs(book.non_energy[line.group] or {}) do
    parts[i + 1] = -energy / 1000
  end
  local rest, per_pj = findings.differs(reported, parts), co2_per_pj(book, line)
  if rest then
    local a, b = findings.pair(reported, rest, "PJ")
    local text = "%s: Table 1.A(c) gives %s without non-energy use, and its consumption less Table 1.A(d) gives %s."
    list[#list + 1] = {
      group = line.group,
      place = line.row:place(line.left + 2),
      co2_kt = per_pj and (reported - rest) * per_pj,
      text = text:format(labels.plain(line.row[line.left]), a, b),
    }
  end
end

---@param book unfccc.Book
---@param line unfccc.Compared
---@param list rc.Finding[]
local function difference(book, line, list)
  local row, left = line.row, line.left
  local co2 = book.number(row, left + 5)
  for _, columns in ipairs { { 3, 5, 7 }, { 2, 4, 6 } } do
    local reference, sectoral = book.number(row, left + columns[1]), book.number(row, left + columns[2])
    local reported = book.number(row, left + columns[3])
    if reference and sectoral and sectoral ~= 0 and reported then
      local follows = 100 * (reference - sectoral) / sectoral
      local slack = 100 * (findings.rounding(reference) + findings.rounding(sectoral)) / math.abs(sectoral)
      local a, b = findings.pair(reported, follows, "per cent")
      if math.abs(reported - follows) > 0.005 + slack then
        list[#list + 1] = {
          group = line.group,
          place = row:place(left + columns[3]),
          co2_kt = co2 and (reported - follows) / 100 * co2,
          text = ("%s: the difference is given as %s, and its row gives %s."):format(labels.plain(row[left]), a, b),
        }
      end
    end
  end
end

---Each way of going wrong has one finding in the table. Its total counts only if no group is wrong in that way.
---@param book unfccc.Book
---@param lines unfccc.Compared[] the groups, and then the total
function agreement.comparison(book, lines)
  for _, way in ipairs {
    { look = copied, id = "tables_disagree", advice = "Copy the totals of Table 1.A(b) again." },
    { look = less_non_energy, id = "tables_disagree", advice = "Take off the energy that Table 1.A(d) lists." },
    { look = difference, id = "not_from_inputs", advice = "Work the difference out again." },
  } do
    local list = {}
    for _, line in ipairs(lines) do
      if line.group ~= "fossil" or not list[1] then
        way.look(book, line, list)
      end
    end
    book:find(way.id, findings.largest(list), way.advice)
  end
end

return agreement
