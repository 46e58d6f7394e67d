-- Works Table 1.A(b) through by its own formulas, to name the cells that do not follow from its inputs.
local findings = require "./findings"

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

---A row whose results do not follow: all such cells, and the figures of the one that matters most.
---@class unfccc.Slip
---@field line unfccc.Line
---@field cells string[]
---@field column string
---@field computed number
---@field co2_kt number

local units = { apparent = "in its unit", energy = "TJ", carbon = "kt C", net = "kt C", co2 = "kt CO2" }
local most_shown = 6

---@param leaf unfccc.Leaf
---@param computed table<string, number>
---@param at table<string, integer>
---@return unfccc.Slip?
local function slip_of(leaf, computed, at)
  local slip = { line = leaf, cells = {} }
  for _, column in ipairs { "apparent", "energy", "carbon", "net", "co2" } do
    local is_skipped = leaf.is_implied and column ~= "co2" and not leaf.cells[column]
    local value = computed[column]
    if value and not is_skipped and differs(leaf.cells[column], value) then
      local gap = (leaf.cells[column] or 0) - value
      local per_unit = units[column]:find("^kt") and (column == "co2" and 1 or 44 / 12)
        or value ~= 0 and computed.carbon / value * 44 / 12
        or 0
      slip.cells[#slip.cells + 1] = cell_name(leaf.row, at[column])
      slip.column, slip.computed, slip.co2_kt = column, value, gap * per_unit
    end
  end
  return slip.cells[1] and slip
end

---@param book unfccc.Book
---@param slip unfccc.Slip
---@return string
local function side_by_side(book, slip)
  local row, column = slip.line.row, book.at[slip.column]
  local reported, computed =
    findings.pair(book.number(row, column) or row[column]:match("%S.*"), slip.computed, units[slip.column])
  return ("%s (%s) has %s, and its inputs give %s"):format(slip.line.label, cell_name(row, column), reported, computed)
end

---One wrong row shows in each total above it, so the table has one finding: on its total, or else its largest slip.
---@param book unfccc.Book
---@param slips unfccc.Slip[]
local function find(book, slips)
  local lead, rows, texts = nil, {}, {}
  for _, slip in ipairs(slips) do
    if slip.line.group == "fossil" then
      lead = slip
    else
      rows[#rows + 1] = slip
    end
  end
  ---@param a unfccc.Slip
  ---@param b unfccc.Slip
  ---@return boolean
  table.sort(rows, function(a, b)
    local larger = math.abs(a.co2_kt) - math.abs(b.co2_kt)
    return larger > 0 or larger == 0 and a.line.row.line < b.line.row.line
  end)
  table.insert(rows, 1, lead or table.remove(rows, 1))
  for i = 1, math.min(#rows, most_shown) do
    texts[i] = side_by_side(book, rows[i]) .. "."
  end
  texts[#texts + 1] = rows[most_shown + 1] and ("%d more of its rows differ, by less."):format(#rows - most_shown)
  book:find("not_from_inputs", {
    place = rows[1].line.row:place(book.at[rows[1].column]),
    co2_kt = rows[1].co2_kt,
    text = "Table 1.A(b) does not follow from its inputs. " .. table.concat(texts, " "),
  }, "Work its result cells out again. The command run gives the figures that follow.")
end

---@param book unfccc.Book
---@param lines unfccc.Line[]
---@param at table<string, integer>
---@return boolean follows
return function(book, lines, at)
  local slips, off, sums, total = {}, {}, {}, lines[1]
  for _, line in ipairs(lines) do
    ---@cast line unfccc.Leaf
    if line.cells then
      local computed = work_out(line)
      slips[#slips + 1] = slip_of(line, computed, at)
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
      local cells = { cell_name(line.row, at.co2) }
      slips[#slips + 1] = { line = line, cells = cells, column = "co2", computed = sum, co2_kt = (reported or 0) - sum }
    end
    total = line.group == "fossil" and line or total
  end
  for i, slip in ipairs(slips) do
    off[i] = ("%s (%s)"):format(table.concat(slip.cells, ", "), slip.line.label)
  end
  if off[1] then
    find(book, slips)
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
  return not off[1]
end
