-- Turns the rows of a workbook into sources that count once each.
--
-- The lowest row with a figure is a source. If Industry is 100 and its branches add up to 90, the other 10 are a
-- source on Industry. So every total comes back as the workbook has it.
local findings = require "./findings"

---@class unfccc.Source
---@field category unfccc.Category
---@field line unfccc.Row
---@field kind? unfccc.Fuel
---@field cells table<string, unfccc.Cell>
---@field is_lowest? boolean it is a category's own row, and there is no source below it

---@class unfccc.sources
local sources = {}

sources.gases = { "CO2", "CH4", "N2O", "NOx", "CO", "NMVOC", "SO2" }

local measures = { "energy", "recovered CO2", "recovered CH4", table.unpack(sources.gases) }

local number = findings.number

---Whether a row says no more than that nothing occurs there.
---@param cells table<string, unfccc.Cell>
---@return boolean
local function is_void(cells)
  for _, measure in ipairs(measures) do
    local value = cells[measure] and cells[measure].value
    if type(value) == "number" or value and not measure:find("^recovered") and value:gsub("N[OA]", ""):find("%u") then
      return false
    end
  end
  return true
end

---@param list unfccc.Source[]
---@param measure string
---@param in_total? boolean as in a category's total, which leaves out the CO2 of biomass
---@return number? sum nil if none has a number
---@return boolean has_cells
function sources.sum(list, measure, in_total)
  local sum, has_cells = nil, false
  for _, source in ipairs(list) do
    local value = number(source.cells[measure])
    if in_total and measure == "CO2" and source.kind and source.kind.group == "biomass" then
      value = number(source.cells["recovered CO2"]) and -source.cells["recovered CO2"].value
    else
      has_cells = has_cells or source.cells[measure] ~= nil
    end
    sum = value and (sum or 0) + value or sum
  end
  return sum, has_cells
end

---Workbooks keep 14 decimals, so sums differ in their last digits.
---@param a number
---@param b number
---@return boolean
local function is_same(a, b)
  return math.abs(a - b) <= 1e-12 + 1e-9 * math.abs(a)
end

---@param cell unfccc.Cell
---@param below unfccc.Source[]
---@return boolean
local function is_rounded_energy(cell, below)
  local parts = {}
  for _, source in ipairs(below) do
    parts[#parts + 1] = number(source.cells.energy)
  end
  return not findings.differs(number(cell) or 0, parts)
end

---What a row holds beyond the sources below it. Its key counts only where they say nothing.
---@param cells table<string, unfccc.Cell>
---@param below unfccc.Source[]
---@param in_total? boolean
---@return table<string, unfccc.Cell>
local function beyond(cells, below, in_total)
  local rest = {}
  for _, measure in ipairs(measures) do
    local cell = cells[measure]
    if cell then
      local value, sum, has_cells = number(cell), sources.sum(below, measure, in_total)
      if not sum and (value or not has_cells and not measure:find("^recovered")) then
        rest[measure] = cell
      elseif value and sum and not (is_same(value, sum) or measure == "energy" and is_rounded_energy(cell, below)) then
        rest[measure] = { value = value - sum, row = cell.row, column = cell.column, is_rest = true }
      end
    end
  end
  return rest
end

---The row of a category that holds a fuel: the one of its name, or else the one that takes its group.
---@param category unfccc.Category
---@param kind unfccc.Fuel
---@return unfccc.Row?
function sources.row_for(category, kind)
  local found
  for _, row in ipairs(category.fuels) do
    if row.kind.fuel == kind.fuel then
      return row
    end
    found = row.kind.takes and row.kind.group == kind.group and row or found
  end
  return found
end

---@param category unfccc.Category
---@param below unfccc.Source[]
---@param void unfccc.Source[] takes the rows that are only NO or NA
---@return unfccc.Source[]
local function fuel_sources(category, below, void)
  local held, found = {}, {}
  for _, source in ipairs(below) do
    local row = source.kind and sources.row_for(category, source.kind)
    if row then
      held[row] = held[row] or {}
      table.insert(held[row], source)
    end
  end
  ---@param row unfccc.Row
  ---@param parts unfccc.Source[]
  ---@return unfccc.Source?
  local function add(row, parts)
    local source = { category = category, line = row, kind = row.kind, cells = beyond(row.cells, parts) }
    local is_source = not is_void(source.cells)
    table.insert(is_source and found or parts[1] and {} or void, source)
    return is_source and source or nil
  end
  for _, row in ipairs(category.fuels) do
    local parts = held[row] or {}
    for _, own in ipairs(not held[row] and row.own or {}) do
      parts[#parts + 1] = not is_void(own.cells) and add(own, {}) or nil
    end
    add(row, parts)
  end
  return found
end

---A category may have a total and no fuels, while its parent has the fuels, as is usual for 1.A.2.g and 1.A.5.b. If
---the figures agree, they are that category's fuels. With several such categories, that needs a single fuel.
---@param found unfccc.Source[] the parent's
---@param below unfccc.Source[]
local function move_fuels_down(found, below)
  local totals, fuels = {}, {}
  for _, source in ipairs(below) do
    local has_figures = number(source.cells.energy) or number(source.cells.CO2)
    totals[#totals + 1] = has_figures and not (source.kind or source.category.fuels[1]) and source or nil
  end
  for _, source in ipairs(found) do
    fuels[#fuels + 1] = (number(source.cells.energy) or number(source.cells.CO2)) and source or nil
  end
  local wanted, given = sources.sum(totals, "CO2") or 0, sources.sum(fuels, "CO2", true) or 0
  local differs = math.abs(wanted - given) > 1e-6 * math.abs(wanted)
  for _, measure in ipairs { "energy", "CH4" } do -- the parent may hold what is confidential elsewhere too
    local total = sources.sum(totals, measure)
    differs = differs or total ~= nil and findings.differs(total, { (sources.sum(fuels, measure)) }) ~= nil
  end
  if differs or not (totals[1] and fuels[1]) then
    return
  elseif #totals == 1 then
    for _, source in ipairs(fuels) do
      source.category = totals[1].category
    end
    totals[1].cells = beyond(totals[1].cells, fuels, true)
  elseif #fuels == 1 and given ~= 0 then
    for _, total in ipairs(totals) do
      local source = { category = total.category, line = total.line, kind = fuels[1].kind, cells = {} }
      for _, measure in ipairs { "energy", "CO2", "CH4", "N2O", "recovered CO2" } do
        source.cells[measure], total.cells[measure] = total.cells[measure], nil
      end
      fuels[1].cells, found[#found + 1] = beyond(fuels[1].cells, { source }), source
    end
  end
end

---A category's own figures: those of Table 1, and the others from its background table.
---@param category unfccc.Category
---@return table<string, unfccc.Cell>
local function totals_of(category)
  local cells = {}
  for _, measure in ipairs(measures) do
    local background = category.line and category.line.cells[measure]
    local summary = category.summary and category.summary.cells[measure]
    local here, there = number(summary), number(background)
    local differs = here and not (there and is_same(here, there))
    cells[measure] = differs and summary or background or summary
  end
  return cells
end

---@param category unfccc.Category
---@param void unfccc.Source[] takes the rows of fuel that are only NO or NA
---@return unfccc.Source[] sources those in and below the category, but for the memo items
local function sources_of(category, void)
  local list = {}
  for _, child in ipairs(category.children) do
    local below = child.code ~= "1.D" and sources_of(child, void) or {}
    table.move(below, 1, #below, #list + 1, list)
  end
  local found = fuel_sources(category, list, void)
  move_fuels_down(found, list)
  table.move(found, 1, #found, #list + 1, list)
  local line = category.line or category.summary
  local cells = line and beyond(totals_of(category), list, true) or {}
  if next(cells) or line and not list[1] and number(line.cells.amount) then
    table.insert(list, { category = category, line = line, cells = cells, is_lowest = not list[1] })
  end
  return list
end

---The CO2 of biomass and the CO2 captured, by the code of their memo item.
---@param list unfccc.Source[] those of 1.A, 1.B and 1.C
---@return table<string, unfccc.Cell[]>
function sources.memo_parts(list)
  local biomass, captured = {}, {}
  for _, source in ipairs(list) do
    if not source.category.code:find("^1%.D") then
      biomass[#biomass + 1] = source.kind and source.kind.group == "biomass" and source.cells.CO2 or nil
      captured[#captured + 1] = source.cells["recovered CO2"]
    end
  end
  return { ["1.D.3"] = biomass, ["1.D.4"] = captured }
end

---These two items are worked out from their parts. Where Table 1 has another figure, that takes the place of the sum.
---@param category unfccc.Category
---@param parts unfccc.Cell[]
---@param void unfccc.Source[]
---@return unfccc.Source[]
local function memo_sources(category, parts, void)
  local list, sum = sources_of(category, void), nil
  for _, part in ipairs(parts) do
    sum = number(part) and (sum or 0) + number(part) or sum
  end
  local cell = category.summary and category.summary.cells.CO2
  local reported, has_own = number(cell), list[1] and list[#list].category == category
  local differs = sum and reported and not is_same(reported, sum)
  if sum and has_own and not differs then
    table.remove(list)
  elseif cell and differs and not has_own then -- its children hold all of it
    local rest = { value = 0, row = cell.row, column = cell.column, is_rest = true }
    table.insert(list, { category = category, line = category.summary, cells = { CO2 = rest } })
  end
  return list
end

---@param tree unfccc.Tree
---@param void unfccc.Source[] takes the rows of fuel that are only NO or NA
---@return unfccc.Source[]
function sources.all(tree, void)
  local list = sources_of(tree:get("1"), void)
  local parts = sources.memo_parts(list)
  for _, memo in ipairs(tree:get("1.D").children) do
    local found = parts[memo.code] and memo_sources(memo, parts[memo.code], void) or sources_of(memo, void)
    table.move(found, 1, #found, #list + 1, list)
  end
  return list
end

return sources
