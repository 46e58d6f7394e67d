-- Works Table 1.A(b) through by its own formulas, to name the cells that do not follow from its inputs.

local signs = { { "production", 1 }, { "imports", 1 }, { "exports", -1 }, { "bunkers", -1 }, { "stock_change", -1 } }

---Allows for results that were typed to two decimals, and for the last digits of large ones.
---@param reported? number
---@param computed number
---@return boolean
local function differs(reported, computed)
  return math.abs((reported or 0) - computed) > math.max(0.005, 1e-7 * math.abs(computed))
end

---@param row rc.SheetRow
---@param column integer
---@return string
local function cell_name(row, column)
  return string.char(64 + column) .. row.line
end

---@param leaf unfccc.Leaf
---@return table<string, number> results by column
local function work_out(leaf)
  local cells, apparent = leaf.cells, 0
  for _, flow in ipairs(signs) do
    if flow[1] ~= "production" or leaf.kind == "primary" then
      apparent = apparent + flow[2] * (tonumber(cells[flow[1]]) or 0)
    end
  end
  local energy = apparent * (tonumber(cells.heat_content) or not cells.heat_content and leaf.unit == "TJ" and 1 or 0)
  local carbon = energy * (tonumber(cells.carbon_content) or 0) / 1000
  local net = carbon - (tonumber(cells.excluded) or 0)
  local co2 = net * (tonumber(cells.fraction_oxidised) or 0) * 44 / 12
  return { apparent = not leaf.is_given and apparent or nil, energy = energy, carbon = carbon, net = net, co2 = co2 }
end

---@param leaf unfccc.Leaf
---@param computed table<string, number>
---@param at table<string, integer>
---@return string? cells
local function cells_off(leaf, computed, at)
  local off = {}
  for _, column in ipairs { "apparent", "energy", "carbon", "net", "co2" } do
    local is_skipped = leaf.is_implied and column ~= "co2" and not leaf.cells[column]
    if computed[column] and not is_skipped and differs(leaf.cells[column], computed[column]) then
      off[#off + 1] = cell_name(leaf.row, at[column])
    end
  end
  return off[1] and ("%s (%s)"):format(table.concat(off, ", "), leaf.label)
end

---@param book unfccc.Book
---@param lines unfccc.Line[]
---@param at table<string, integer>
return function(book, lines, at)
  local off, sums, total = {}, {}, lines[1]
  for _, line in ipairs(lines) do
    ---@cast line unfccc.Leaf
    if line.cells then
      local computed = work_out(line)
      off[#off + 1] = cells_off(line, computed, at)
      for _, sum in ipairs { line.group, line.group ~= "biomass" and "fossil" or "memo", line.parent } do
        sums[sum] = (sums[sum] or 0) + computed.co2
      end
    end
  end
  for _, line in ipairs(lines) do
    ---@cast line unfccc.Leaf
    local sum, reported = sums[line.role == "total" and line.group or line] or 0, book.number(line.row, at.co2)
    -- Some copies of the layout put peat above this total, and count it in.
    local has_peat = line.group == "other_fossil" and not differs(reported, sum + (sums.peat or 0))
    if not line.cells and differs(reported, sum) and not has_peat then
      off[#off + 1] = ("%s (%s)"):format(cell_name(line.row, at.co2), line.label)
    end
    total = line.group == "fossil" and line or total
  end
  if off[1] then
    book:notice(
      "workbook_arithmetic",
      total.row:place(at.co2),
      ("the workbook's results do not follow from its inputs: it reports %.2f kt CO2, and its formulas give %.2f kt; \z
        check the cells %s"):format(
        total.group == "fossil" and book.number(total.row, at.co2) or 0,
        sums.fossil or 0,
        table.concat(off, "; ")
      )
    )
  end
end
