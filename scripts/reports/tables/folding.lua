-- The lines that Tables 1.A(b) and 1.A(d) share, with our fuels folded into them.
local fuel_rows = require "../lib/fuel_rows"

---@class tables.Line
---@field row integer
---@field label string
---@field column integer where the label stands
---@field role "heading"|"fuel"|"sum"
---@field fuels rc.Line[]
---@field parts? integer[][] the runs of rows that a sum is of
---@field group? string that of a total
---@field subject? string the fuel or group that it stands for, whether or not the year has it
---@field is_secondary? boolean
---@field also? string a heading's second label

local first_row = 10
local sections = { liquid = "Liquid fossil", solid = "Solid fossil", gaseous = "Gaseous fossil" }

---Whether the fuels' factors have a weighted mean near them all. Amounts of opposite sign may give any.
---@param fuels rc.Line[]
---@param above fun(line: rc.Line): number
---@param below string
---@param slack number
---@param most number
---@return boolean
local function has_mean(fuels, above, below, slack, most)
  local low, high, sum, weight = math.huge, -math.huge, 0, 0
  for _, line in ipairs(fuels) do
    sum, weight = sum + above(line), weight + line[below]
    if line[below] ~= 0 then
      low, high = math.min(low, above(line) / line[below]), math.max(high, above(line) / line[below])
    end
  end
  return low > high or (sum / weight >= low * (1 - slack) and sum / weight <= math.min(high * (1 + slack), most))
end

---@param line rc.Line
---@return number
local function carbon(line)
  return line.carbon_kt
end

---@param line rc.Line
---@return number
local function oxidised(line)
  return line.net_carbon_kt * (line.fraction_oxidised or 0)
end

---@param result rc.Result
---@return table<rc.Row, rc.Line[]> by the table's row; a parent has those with no row
local function assign(result)
  local fuels, others = {}, {}
  for _, row in ipairs(fuel_rows.list) do
    fuels[row], others[row.group] = {}, row
  end
  for _, line in ipairs(result.lines) do
    if line.level == "fuel" then
      local row = fuel_rows.by_fuel[line.id]
      local fits = row and row.group == line.group and (row.kind == "primary" or line.kind == "secondary")
      table.insert(fuels[fits and row or others[line.group]], line)
    end
  end
  for _, row in ipairs(fuel_rows.list) do
    local own, other = fuels[row], others[row.group]
    local is_sound = has_mean(own, carbon, "energy_tj", 0.1, math.huge)
      and has_mean(own, oxidised, "net_carbon_kt", 0.01, 1)
    if not is_sound and row ~= other and other.role == "parent" then
      table.move(own, 2, #own, #fuels[other] + 1, fuels[other])
      fuels[row] = { own[1] }
    end
  end
  return fuels
end

---@param lines tables.Line[]
---@param line table
---@return tables.Line
local function add(lines, line)
  line.row, line.fuels = first_row + #lines, line.fuels or {}
  lines[#lines + 1] = line
  return line
end

---@param lines tables.Line[]
---@param row rc.Row
---@param fuels rc.Line[]
---@return integer row the parent's
local function add_parent(lines, row, fuels)
  local parent = add(lines, { label = row.label .. " (please specify)", column = sections[row.group] and 3 or 2 })
  parent.subject = row.fuel
  if #fuels == 0 or #fuels == 1 and fuels[1].id == row.fuel then
    parent.role, parent.fuels = "fuel", fuels
    return parent.row
  end
  parent.role, parent.parts = "sum", { { parent.row + 1, parent.row + #fuels } }
  for _, line in ipairs(fuels) do
    local label = line.name:sub(1, #row.label + 2) == row.label .. ": " and line.name:sub(#row.label + 3) or line.name
    add(lines, { label = label, column = 4, role = "fuel", fuels = { line }, subject = line.id })
  end
  return parent.row
end

---@param result rc.Result
---@return tables.Line[]
return function(result)
  local lines, fuels, totals, before, first = {}, assign(result), {}, {}, 0
  for _, row in ipairs(fuel_rows.list) do
    local section = sections[row.group]
    if row.group ~= before.group then
      first = first_row + #lines
      if section then
        add(
          lines,
          { label = section, column = 2, role = "heading", also = row.group ~= "gaseous" and "Primary fuels" or nil }
        )
      elseif row.group == "biomass" then
        add(lines, { label = "Total", column = 2, role = "sum", parts = totals, group = "fossil" })
        add(lines, { label = "Biomass total", column = 2, role = "sum", parts = { { first + 2 } }, group = "biomass" })
      end
    elseif row.kind == "secondary" and before.kind == "primary" then
      add(lines, { label = "Secondary fuels", column = 3, role = "heading" })
    end
    if row.role == "parent" then
      local parts, label = { { first, add_parent(lines, row, fuels[row]) } }, (section or row.label) .. " totals"
      local total = add(lines, { label = label, column = 2, role = "sum", parts = parts, group = row.group })
      totals[#totals + 1] = { total.row, total.row }
    else
      local column = (section or row.group == "biomass") and 4 or 2
      local line = add(lines, { label = row.label, column = column, role = "fuel", fuels = fuels[row] })
      line.subject, line.is_secondary = row.fuel, row.kind == "secondary"
      if row.group == "peat" then
        line.group, totals[#totals + 1] = "peat", { line.row, line.row }
      elseif row.group == "biomass" then
        lines[first + 2 - first_row].parts[1][2] = line.row
      end
    end
    before = row
  end
  return lines
end
