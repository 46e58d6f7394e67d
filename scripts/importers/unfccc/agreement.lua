-- Holds Table 1.A(b) against Tables 1.A(c), 1.A(d) and 1.D, and Table 1.A(c) against its own columns.
local findings = require "./findings"
local labels = require "./labels"

local agreement = {}

local co2_per_carbon = 44 / 12

---Tables 1.A(b) and 1.D may take their tonnes to energy by different calorific values, and leave a minor fuel in
---another's row. So a difference must pass both shares: of the fuel's bunkers, and of all.
local share_of_fuel, share_of_all = 0.02, 0.005

---Table 1.A(b) has aviation gasoline in its row of gasoline. Other fuels of Table 1.D have no one row there.
local in_supply = {
  jet_kerosene = "jet_kerosene",
  aviation_gasoline = "motor_gasoline",
  motor_gasoline = "motor_gasoline",
  gas_diesel_oil = "gas_diesel_oil",
  residual_fuel_oil = "residual_fuel_oil",
  gaseous_fuels = "natural_gas",
}

---@param book unfccc.Book
---@param leaf? unfccc.Leaf the fuel's row of Table 1.A(b)
---@param line? unfccc.Line and of Table 1.A(d)
---@param column integer that of the carbon excluded there
function agreement.excluded_carbon(book, leaf, line, column)
  local here, there = leaf and leaf.cells.excluded, line and book.number(line.row, column)
  if findings.differs(tonumber(here) or 0, { there }) then
    local a, b = findings.pair(here, there, "kt C")
    local fuel = leaf or line --[[@as unfccc.Line]]
    book:find("tables_disagree", {
      fuel = fuel.fuel,
      place = leaf and leaf.row:place(leaf.at.excluded) or fuel.row:place(column),
      co2_kt = ((tonumber(here) or 0) - (there or 0)) * co2_per_carbon,
      text = ("%s: Table 1.A(b) excludes %s, and %s excludes %s."):format(
        fuel.label,
        a,
        line and findings.address(line.row, column) or "Table 1.A(d)",
        b
      ),
    }, "Exclude the same carbon in both. The Reference Approach takes that of Table 1.A(b).")
  end
end

---The rows of Table 1.D by the fuel of Table 1.A(b) that they belong to.
---@param tree unfccc.Tree
---@return table<string, {energy: number, co2: number, is_confidential: boolean?, [integer]: string}>
local function bunkers_burnt(tree)
  local found = {}
  for _, code in ipairs { "1.D.1", "1.D.1.a", "1.D.1.b" } do
    local is_counted = code ~= "1.D.1" or not (tree:get("1.D.1.a").fuels[1] or tree:get("1.D.1.b").fuels[1])
    for _, row in ipairs(is_counted and tree:get(code).fuels or {}) do
      local fuel, cell = in_supply[row.kind.fuel], row.cells.energy
      if fuel and cell then
        local sum = found[fuel] or { energy = 0, co2 = 0 }
        found[fuel], sum[#sum + 1] = sum, findings.address(cell.row, cell.column)
        sum.energy = sum.energy + (findings.number(cell) or 0)
        sum.co2 = sum.co2 + (findings.number(row.cells.CO2) or 0)
        sum.is_confidential = sum.is_confidential or tostring(cell.value):find("C") ~= nil
      end
    end
  end
  return found
end

---@param book unfccc.Book
---@param tree unfccc.Tree
function agreement.bunkers(book, tree)
  local burnt, all = bunkers_burnt(tree), 0
  for _, leaf in ipairs(book.leaves) do
    all = all + (burnt[leaf.fuel] and burnt[leaf.fuel].energy or 0)
  end
  for _, leaf in ipairs(book.leaves) do
    local there, cells = burnt[leaf.fuel], leaf.cells
    local here = (tonumber(cells.bunkers) or 0) * (tonumber(cells.heat_content) or leaf.unit == "TJ" and 1 or 0)
    local is_known = there and not there.is_confidential and not tostring(cells.bunkers):find("C")
    local limit = is_known and math.max(share_of_fuel * math.max(here, there.energy), share_of_all * all)
    if limit and math.abs(here - there.energy) > limit then
      local factor = there.energy > 0 and there.co2 / there.energy
        or (tonumber(cells.carbon_content) or 0) * co2_per_carbon / 1000
      local a, b = findings.pair(here ~= 0 and here or cells.bunkers, there.energy, "TJ")
      book:find("tables_disagree", {
        fuel = leaf.fuel,
        category = "1.D.1",
        place = leaf.row:place(leaf.at.bunkers),
        co2_kt = (here - there.energy) * factor,
        text = ("%s: the bunkers of Table 1.A(b) are %s, and those of %s are %s."):format(
          leaf.label,
          a,
          table.concat(there, " and "),
          b
        ),
      }, "Use one figure for the bunkers in both tables, or explain the difference.")
    end
  end
end

---Table 1.A(c) copies the totals of Table 1.A(b). Its other fossil fuels take in the waste.
---@param book unfccc.Book
---@param group string
---@param column "energy"|"co2"
---@return number[] parts
---@return string addresses
local function supply_totals(book, group, column)
  local parts, addresses = {}, {}
  for _, line in ipairs(book.supply) do
    local is_part = line.role == "total" and line.group ~= "other_fossil"
      or line.role ~= "total" and not line.parent and (group == "other_fossil" or group == "peat")
    if is_part and line.group == group then
      parts[#parts + 1] = book.number(line.row, book.at[column]) or 0
      addresses[#addresses + 1] = findings.address(line.row, book.at[column])
    end
  end
  return parts, table.concat(addresses, " and ")
end

---@param book unfccc.Book
---@param group string
---@param row rc.SheetRow
---@param left integer
---@return rc.Finding?
local function copied(book, group, row, left)
  local list, energy, co2 = {}, book.number(row, left + 1), book.number(row, left + 3)
  for _, column in ipairs { { "co2", left + 3, 1, "kt CO2" }, { "energy", left + 1, 1000, "PJ" } } do
    local name, at, scale, unit = table.unpack(column)
    local parts, addresses = supply_totals(book, group, name)
    for i, part in ipairs(parts) do
      parts[i] = part / scale
    end
    local reported = book.number(row, at)
    local sum = parts[1] and findings.differs(reported or 0, parts)
    if sum and (reported or name == "co2") then
      local a, b = findings.pair(reported, sum, unit)
      local per_unit = name == "co2" and 1 or co2 and energy ~= 0 and co2 / energy
      list[#list + 1] = {
        group = group,
        place = row:place(at),
        co2_kt = per_unit and ((reported or 0) - sum) * per_unit or nil,
        text = ("%s: Table 1.A(c) gives the Reference Approach %s, and %s %s."):format(
          labels.plain(row[left]),
          a,
          addresses,
          b
        ),
      }
    end
  end
  return findings.largest(list)
end

---@param book unfccc.Book
---@param group string
---@param row rc.SheetRow
---@param left integer
---@return rc.Finding?
local function difference(book, group, row, left)
  local list, co2 = {}, book.number(row, left + 5)
  for _, columns in ipairs { { 3, 5, 7 }, { 2, 4, 6 } } do
    local reference, sectoral = book.number(row, left + columns[1]), book.number(row, left + columns[2])
    local reported = book.number(row, left + columns[3])
    local follows = reference and sectoral and sectoral ~= 0 and 100 * (reference - sectoral) / sectoral
    local slack = follows and 100 * (findings.rounding(reference) + findings.rounding(sectoral)) / math.abs(sectoral)
    if follows and reported and math.abs(reported - follows) > 0.005 + slack then
      local a, b = findings.pair(reported, follows, "per cent")
      list[#list + 1] = {
        group = group,
        place = row:place(left + columns[3]),
        co2_kt = co2 and (reported - follows) / 100 * co2,
        text = ("%s: the difference is given as %s, and its row gives %s."):format(labels.plain(row[left]), a, b),
      }
    end
  end
  return findings.largest(list)
end

---@param book unfccc.Book
---@param group string
---@param row rc.SheetRow a group's in Table 1.A(c)
---@param left integer
function agreement.comparison(book, group, row, left)
  book:find("tables_disagree", copied(book, group, row, left), "Copy the totals of Table 1.A(b) again.")
  book:find("not_from_inputs", difference(book, group, row, left), "Work the difference out again.")
end

return agreement
