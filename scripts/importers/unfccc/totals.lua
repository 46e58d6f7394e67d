-- Holds each total of the sector's tables against its parts, and Table 1 against its background tables.
local Tree = require "./tree"
local findings = require "./findings"
local labels = require "./labels"
local sources = require "./sources"

local measures = { "energy", "recovered CO2", "recovered CH4", table.unpack(sources.gases) }
local names = { energy = "consumption", ["recovered CO2"] = "CO2 captured", ["recovered CH4"] = "CH4 recovered" }

---A total and what should add up to it.
---@class unfccc.Sum
---@field line unfccc.Row
---@field parts unfccc.Row[]
---@field what string the parts, in words

---@param part unfccc.Row
---@param sum unfccc.Sum
---@param measure string
---@return number|string|nil
local function value_in(part, sum, measure)
  local is_memo = measure == "CO2" and not sum.line.kind and part.kind and part.kind.group == "biomass"
  local cell = part.cells[is_memo and "recovered CO2" or measure]
  return is_memo and -(findings.number(cell) or 0) or cell and cell.value
end

---A total may hold more than its parts where one of them is confidential, or none is given.
---@param sum unfccc.Sum
---@param measure string
---@return number? parts their sum, if the total differs from it
local function mismatch(sum, measure)
  local cell, parts, is_confidential, has_figure = sum.line.cells[measure], {}, false, false
  for _, part in ipairs(sum.parts) do
    local value = value_in(part, sum, measure)
    parts[#parts + 1], has_figure = tonumber(value), has_figure or type(value) == "number" and value ~= 0
    is_confidential = is_confidential or type(value) == "string" and value:find("C") ~= nil
  end
  local reported = findings.number(cell)
  if not (has_figure and sum.line.at[measure]) or not reported and (not cell or cell.value:find("C")) then
    return nil
  end
  local total = findings.differs(reported or 0, parts)
  return total and not (is_confidential and (reported or 0) > total) and total or nil
end

---@param category unfccc.Category
---@param sum unfccc.Sum
---@param list rc.Finding[]
local function compare(category, sum, list)
  for _, measure in ipairs(measures) do
    local total, cell = mismatch(sum, measure), sum.line.cells[measure]
    if total then
      local reported, computed = findings.pair(cell.value, total, measure == "energy" and "TJ" or "kt")
      local subject = sum.line.kind and labels.plain(sum.line.label) .. " in " .. category.code or category.code
      list[#list + 1] = {
        category = category.code,
        gas = not names[measure] and measure or nil,
        place = cell.row:place(cell.column),
        co2_kt = findings.size(sum.line, measure, (findings.number(cell) or 0) - total),
        text = ("%s: the %s is given as %s, and %s %s."):format(
          subject,
          names[measure] or measure,
          reported,
          sum.what,
          computed
        ),
      }
    end
  end
end

---The rows of fuel of a category's children, by the category's own row that holds them.
---@param category unfccc.Category
---@param outer unfccc.Category the one whose rows they are held against
---@param held table<unfccc.Row, unfccc.Row[]>
---@return boolean is_whole false if a child has figures and no fuels
local function gather_fuels(category, outer, held)
  local is_whole = true
  for _, child in ipairs(category.children) do
    for _, row in ipairs(child.fuels) do
      local holder = sources.row_for(outer, row.kind)
      held[holder or held] = held[holder or held] or {}
      table.insert(held[holder or held], row)
    end
    if not child.fuels[1] and child.line then
      local has_rows = false
      for _, below in ipairs(Tree.below(child)) do
        has_rows = has_rows or below.fuels[1] ~= nil
      end
      local is_told = has_rows and gather_fuels(child, outer, held)
      is_whole = is_whole and (is_told or not has_rows and not findings.number(child.line.cells.CO2))
    end
  end
  return is_whole
end

---@param category unfccc.Category
---@return unfccc.Sum[]
local function sums_of(category)
  local sums, lines, summaries, held = {}, {}, {}, {}
  for _, child in ipairs(category.children) do
    lines[#lines + 1], summaries[#summaries + 1] = child.line, child.code ~= "1.D" and child.summary or nil
  end
  local parts = "its subcategories add up to"
  sums[#sums + 1] = category.summary and { line = category.summary, parts = summaries, what = parts }
  if category.line then
    sums[#sums + 1] = { line = category.line, parts = lines, what = parts }
    sums[#sums + 1] = { line = category.line, parts = category.fuels, what = "its fuels add up to" }
  end
  local is_whole = category.fuels[1] and gather_fuels(category, category, held)
  for _, row in ipairs(category.fuels) do
    sums[#sums + 1] = is_whole and held[row] and { line = row, parts = held[row], what = parts } or nil
    sums[#sums + 1] = row.own and { line = row, parts = row.own, what = "the rows below it add up to" }
  end
  return sums
end

---@param category unfccc.Category
---@return rc.Finding[]
local function against_background(category)
  local list = {}
  for _, gas in ipairs(category.line and category.summary and sources.gases or {}) do
    local here, there = category.summary.cells[gas] or {}, category.line.cells[gas]
    if there and findings.differs(tonumber(here.value) or 0, { findings.number(there) }) then
      local a, b = findings.pair(here.value, there.value, "kt")
      list[#list + 1] = {
        category = category.code,
        gas = gas,
        place = category.summary.row:place(category.summary.at[gas]),
        co2_kt = findings.size(category.line, gas, (tonumber(here.value) or 0) - (findings.number(there) or 0)),
        text = ("%s: Table 1 gives %s of %s, and %s gives %s."):format(
          category.code,
          a,
          gas,
          findings.address(there.row, there.column),
          b
        ),
      }
    end
  end
  return list
end

---@param book unfccc.Book
---@param tree unfccc.Tree
return function(book, tree)
  for _, category in ipairs(Tree.below(tree:get("1"))) do
    local list = {}
    for _, sum in ipairs(sums_of(category)) do
      compare(category, sum, list)
    end
    local of_sums, of_tables = findings.largest(list), findings.largest(against_background(category))
    book:find("sum_differs", of_sums, "Correct the total, or the row that it leaves out or counts twice.")
    book:find("tables_disagree", of_tables, "Correct one of the two.")
    local doubt = of_tables or of_sums and (of_sums.co2_kt or 0) < 0 and of_sums
    if doubt then
      local text = doubt.text:gsub("%.$", "") .. "; the first is kept, and the difference is a source on its row"
      book:sector_notice("total_kept", doubt.place, text)
    end
  end
end
