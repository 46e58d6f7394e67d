-- The five flow columns of one row of Table 1.A(b), in one unit, and their conversion factor.
local formula = require "./formulas"
local words = require "../lib/words"

---One flow of one fuel.
---@class tables.Part
---@field fuel rc.Line
---@field flow rc.Flow
---@field entries rc.Entry[]
---@field energy rc.Quantity
---@field column integer from 1 to 5
---@field sign integer within that column

local ipairs = ipairs -- a global is slow to reach
local names = { "production", "imports", "exports", "international bunkers", "stock change" }
local signs = { 1, 1, -1, -1, -1 }
local columns = { production = 1, imports = 2, exports = 3, stock_change = 5 }

---A flow that the table has no column for goes under imports if it adds, and exports if it takes away.
---@param cells tables.Graph
---@param fuels rc.Line[]
---@return tables.Part[]
local function parts_of(cells, fuels)
  local parts, balance = {}, cells.result.balance
  for _, fuel in ipairs(fuels) do
    for _, account in ipairs(cells.accounts.by_fuel[fuel.id]) do
      local flow = account.flow
      if flow.sign ~= 0 and (flow.id ~= "production" or fuel.kind == "primary") then
        local energy = balance:energy(fuel.id, flow.id)
        local adds = flow.sign * cells:describe(energy).value > 0
        local column = columns[flow.id] or flow.role == "bunker" and 4 or adds and 2 or 3
        parts[#parts + 1] = {
          fuel = fuel,
          flow = flow,
          entries = account.entries,
          energy = energy,
          column = column,
          sign = flow.sign * signs[column],
        }
      end
    end
  end
  return parts
end

---The amounts' own unit, if they share it and a basis, and their heat contents have a weighted mean among them.
---@param parts tables.Part[]
---@param cells tables.Graph
---@return string? unit
---@return number? heat_content one of them; nil if every amount is zero
local function own_unit(parts, cells)
  local usual_basis, basis = cells.result.basis, nil
  local unit, low, high, amount, energy = nil, math.huge, -math.huge, 0, 0
  for _, part in ipairs(parts) do
    local given, converted = 0, cells:describe(part.energy).value
    for _, entry in ipairs(part.entries) do
      local node = cells:describe(entry.amount)
      if node.value ~= 0 then
        if unit and (node.unit ~= unit or (node.basis or usual_basis) ~= basis) then
          return nil
        end
        unit, basis, given = node.unit, node.basis or usual_basis, given + node.value
      end
    end
    if given ~= 0 then
      low, high = math.min(low, converted / given), math.max(high, converted / given)
    end
    amount, energy = amount + part.flow.sign * given, energy + part.flow.sign * converted
  end
  if not unit then
    return parts[1] and cells:describe(parts[1].entries[1].amount).unit
  end
  local is_among = formula.is_zero(amount) and formula.is_zero(energy)
    or not formula.is_zero(amount) and energy / amount >= low * 0.9 and energy / amount <= high * 1.1
  if is_among and low <= high and not (unit == "TJ" and low == 1 and high == 1) then
    return unit, low
  end
end

---@param part tables.Part
---@param label string
---@param cells tables.Graph
---@return string?
local function note_on(part, label, cells)
  local reasons, seen, node = {}, {}, cells:describe(part.energy)
  local has_column = columns[part.flow.id] or part.flow.role == "bunker"
  for _, entry in ipairs(part.entries) do
    local reason = entry.reason or not has_column and (entry.detail or "given in the data")
    if reason and not seen[reason] then
      seen[reason], reasons[#reasons + 1] = true, reason
    end
  end
  return reasons[1]
    and ("%s, %s: holds %s TJ of %s, from the flow %s (%s%s)."):format(
      label,
      names[part.column],
      words.number(part.sign * node.value),
      part.fuel.name,
      part.flow.id,
      table.concat(reasons, "; ", 1, math.min(#reasons, 5)),
      #reasons > 5 and "; and more, on the sheet Adjustments" or ""
    )
end

---@param parts tables.Part[]
---@param column integer
---@param cells tables.Graph
---@param unit? string the amounts' own; else they are taken as energy
---@return tables.Formula? sum
---@return string? keys those that a number hides
local function column_of(parts, column, cells, unit)
  local sum, keys, is_blank = nil, {}, true
  for _, part in ipairs(parts) do
    if part.column == column then
      local node = cells:describe(part.energy)
      keys[#keys + 1], is_blank = node.keys, is_blank and node.blank
      for _, entry in ipairs(unit and part.entries or {}) do
        sum = cells:add(sum, cells.givens[entry.amount], unit --[[@as string]], part.sign)
      end
      sum = unit and sum or cells:add(sum, cells:of(part.energy), "TJ", part.sign)
    end
  end
  if sum and is_blank then
    return formula.keyed(sum, formula.keys(keys))
  end
  return sum, formula.keys(keys)
end

---@param line tables.Line
---@param cells tables.Graph
---@param notes string[] for the documentation box
---@return string unit
---@return table<integer, tables.Formula> amounts by column, from 1 to 5
---@return tables.Formula|number|string conversion_factor
return function(line, cells, notes)
  local parts, amounts, apparent, energy = parts_of(cells, line.fuels), {}, nil, nil
  local unit, heat_content = own_unit(parts, cells)
  for column, sign in ipairs(signs) do
    local sum, hidden = column_of(parts, column, cells, unit)
    amounts[column], apparent = sum, sum and heat_content and cells:add(apparent, sum, unit or "", sign) or apparent
    if hidden and (hidden:find("NE") or hidden:find("C")) then
      notes[#notes + 1] = ("%s, %s: a part is %s, and counts as zero."):format(line.label, names[column], hidden)
    end
  end
  for _, part in ipairs(parts) do
    notes[#notes + 1] = note_on(part, line.label, cells)
  end
  if not heat_content then
    return unit or "TJ", amounts, (unit or "TJ") == "TJ" and 1 or "NA"
  end
  for _, fuel in ipairs(line.fuels) do
    energy = cells:add(energy, cells:of(fuel.energy), "TJ")
  end
  ---@cast unit string
  apparent = cells:step(line.label, "Apparent consumption, as given", apparent --[[@as tables.Formula]], unit)
  return unit, amounts, formula.ratio(energy, apparent, heat_content)
end
