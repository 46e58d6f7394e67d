-- Holds the bunkers of Table 1.A(b) against those of Table 1.D.
local findings = require "./findings"

---The two tables may take their tonnes to energy by different calorific values, and leave a minor fuel in another's
---row. So a difference must pass both shares: of the fuel's bunkers, and of all.
local share_of_fuel, share_of_all = 0.02, 0.005

---The fuels that both tables have a row for. Table 1.A(b) has aviation gasoline in its row of gasoline.
local named = {
  jet_kerosene = "jet_kerosene",
  aviation_gasoline = "motor_gasoline",
  motor_gasoline = "motor_gasoline",
  gas_diesel_oil = "gas_diesel_oil",
  residual_fuel_oil = "residual_fuel_oil",
}

---All other liquid fuels are compared as one, and so is gas.
local names = {
  { "jet_kerosene", "Jet kerosene" },
  { "motor_gasoline", "Gasoline" },
  { "gas_diesel_oil", "Gas/diesel oil" },
  { "residual_fuel_oil", "Residual fuel oil" },
  { "liquid", "Other liquid fuels" },
  { "gaseous", "Gaseous fuels" },
}

---What one table has of a fuel.
---@class unfccc.Bunkers
---@field energy number
---@field co2 number
---@field keys? string
---@field is_confidential? boolean
---@field largest? {energy: number, place: string, fuel: string}
---@field [integer] string the addresses of its figures

---@param sums table<string, unfccc.Bunkers>
---@param kind {fuel: string?, group: string}
---@param cell unfccc.Cell|{value: nil, row: rc.SheetRow, column: integer}
---@param energy number
---@param co2 number
local function add(sums, kind, cell, energy, co2)
  local key = named[kind.fuel] or kind.group
  local sum = sums[key] or { energy = 0, co2 = 0 }
  sums[key], sum.energy, sum.co2 = sum, sum.energy + energy, sum.co2 + co2
  sum[#sum + 1] = energy ~= 0 and findings.address(cell.row, cell.column) or nil
  if type(cell.value) == "string" then
    sum.keys, sum.is_confidential = sum.keys or tostring(cell.value), sum.is_confidential or cell.value:find("C") ~= nil
  end
  if not sum.largest or math.abs(energy) > math.abs(sum.largest.energy) then
    sum.largest = { energy = energy, place = cell.row:place(cell.column), fuel = kind.fuel }
  end
end

---@param book unfccc.Book
---@return table<string, unfccc.Bunkers>
local function supplied(book)
  local sums = {}
  for _, leaf in ipairs(book.leaves) do
    local cells = leaf.cells
    local energy = (tonumber(cells.bunkers) or 0) * (tonumber(cells.heat_content) or leaf.unit == "TJ" and 1 or 0)
    local co2 = energy * (tonumber(cells.carbon_content) or 0) * 44 / 12 / 1000
    add(sums, leaf, { value = cells.bunkers, row = leaf.row, column = leaf.at.bunkers }, energy, co2)
  end
  return sums
end

---@param tree unfccc.Tree
---@return table<string, unfccc.Bunkers>? sums nil unless all the bunkers are given by fuel
local function burnt(tree)
  local sums, aviation, navigation = {}, tree:get("1.D.1.a"), tree:get("1.D.1.b")
  local is_divided = aviation.fuels[1] or navigation.fuels[1]
  for _, category in ipairs(is_divided and { aviation, navigation } or { tree:get("1.D.1") }) do
    if not category.fuels[1] and category.line and findings.number(category.line.cells.CO2) then
      return nil
    end
    for _, row in ipairs(category.fuels) do
      local energy = row.cells.energy
      if row.kind.fuel == "liquid_fuels" then
        return nil
      elseif energy then
        add(sums, row.kind, energy, findings.number(energy) or 0, findings.number(row.cells.CO2) or 0)
      end
    end
  end
  return next(sums) and sums or nil
end

---@param name string
---@param here unfccc.Bunkers in Table 1.A(b)
---@param there unfccc.Bunkers in Table 1.D
---@return rc.Finding
local function finding(name, here, there)
  local valued = there.co2 ~= 0 and there.energy ~= 0 and there or here
  local a, b = findings.pair(here[1] and here.energy or here.keys, there[1] and there.energy or there.keys, "TJ")
  return {
    fuel = here.largest and here.largest.fuel,
    category = "1.D.1",
    place = (here.largest or there.largest).place,
    co2_kt = valued.energy ~= 0 and (here.energy - there.energy) * valued.co2 / valued.energy or nil,
    text = ("%s: Table 1.A(b) has %s as bunkers, and %s has %s."):format(
      name,
      a,
      there[1] and table.concat(there, " with ") or "Table 1.D",
      b
    ),
  }
end

---@param book unfccc.Book
---@param tree unfccc.Tree
return function(book, tree)
  local in_supply, in_memo, all, nothing = supplied(book), burnt(tree), 0, { energy = 0, co2 = 0 }
  if not (in_memo and book.has_flows) then
    return
  end
  for _, name in ipairs(names) do
    all = all + math.max((in_memo[name[1]] or nothing).energy, (in_supply[name[1]] or nothing).energy)
  end
  for _, name in ipairs(names) do
    local here, there = in_supply[name[1]] or nothing, in_memo[name[1]] or nothing
    local limit = math.max(share_of_fuel * math.max(here.energy, there.energy), share_of_all * all)
    if math.abs(here.energy - there.energy) > limit and not (here.is_confidential or there.is_confidential) then
      local advice = "Use one figure for the bunkers in both tables, or explain the difference."
      book:find("tables_disagree", finding(name[2], here, there), advice)
    end
  end
end
