-- Holds each total of the sector's tables against its parts, and Table 1 against its background tables.
local Tree = require "./tree"
local findings = require "./findings"
local sources = require "./sources" --[[@as unfccc.sources]]

local measures = { "energy", "recovered CO2", "recovered CH4", table.unpack(sources.gases) }
local names = {
  energy = "consumption",
  amount = "coal mined",
  ["recovered CO2"] = "CO2 captured",
  ["recovered CH4"] = "CH4 recovered",
}
local units = { energy = "TJ", amount = "Mt" }

---The one activity of 1.B that is a sum.
local coal_mining = "1.B.1.a"

---A total and what should add up to it.
---@class unfccc.Sum
---@field line unfccc.Row
---@field parts unfccc.Row[]
---@field what string the parts, in words
---@field is_open? boolean a part has figures in one table, and no row in this one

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
  local cell, parts, is_confidential, has_figure = sum.line.cells[measure], {}, sum.is_open, false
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
  for _, measure in ipairs(category.code == coal_mining and { "amount", table.unpack(measures) } or measures) do
    local total, cell = mismatch(sum, measure), sum.line.cells[measure]
    if total then
      local reported, computed = findings.pair(cell.value, total, units[measure] or "kt")
      list[#list + 1] = {
        category = category.code,
        gas = not names[measure] and measure or nil,
        place = cell.row:place(cell.column),
        co2_kt = findings.size(sum.line, measure, (findings.number(cell) or 0) - total),
        text = ("%s: the %s is given as %s, and %s %s."):format(
          findings.subject(category, sum.line),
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
    elseif not child.line and child.summary then
      is_whole = false
    end
  end
  return is_whole
end

---@param category unfccc.Category
---@return unfccc.Sum[]
local function sums_of(category)
  local sums, lines, summaries, held, lacks_line, lacks_summary = {}, {}, {}, {}, false, false
  for _, child in ipairs(category.children) do
    if child.code ~= "1.D" then
      lines[#lines + 1], summaries[#summaries + 1] = child.line, child.summary
      lacks_line = lacks_line or child.summary ~= nil and not child.line
      lacks_summary = lacks_summary or not child.summary and (child.line ~= nil or category.code == "1")
    end
  end
  local parts = "its subcategories add up to"
  sums[#sums + 1] = category.summary
    and { line = category.summary, parts = summaries, what = parts, is_open = lacks_summary }
  if category.line then
    sums[#sums + 1] = { line = category.line, parts = lines, what = parts, is_open = lacks_line }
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

---Table 1 may hold more than the background tables show: what is confidential there, and the CO2 from making charcoal.
---@param tree unfccc.Tree
---@param code string that of the CO2 of biomass, or of the CO2 captured
---@param cells unfccc.Cell[] its parts
---@return rc.Finding?
local function against_memo_parts(tree, code, cells)
  local summary, parts = tree:get(code).summary, {}
  local is_open = code == "1.D.3" and findings.number(Tree.activity(tree:get("1.B.1.b.i"))) ~= nil
  for _, cell in ipairs(cells) do
    parts[#parts + 1], is_open = findings.number(cell), is_open or tostring(cell.value):find("C") ~= nil
  end
  local cell = summary and summary.cells.CO2
  local reported = findings.number(cell) or 0
  local sum = cell and parts[1] and not tostring(cell.value):find("C") and findings.differs(reported, parts)
  if not (cell and sum) or is_open and reported > sum then
    return nil
  end
  local a, b = findings.pair(cell.value, sum, "kt")
  return {
    category = code,
    gas = "CO2",
    place = cell.row:place(cell.column),
    co2_kt = reported - sum,
    text = ("%s: Table 1 gives %s, and the background tables add up to %s."):format(tree:get(code).title, a, b),
  }
end

---@param book unfccc.Book
---@param finding rc.Finding
local function tell_kept(book, finding)
  local text = finding.text:gsub("%.$", "") .. "; the first is kept if it is a figure, with the rest as its own source"
  book:sector_notice("total_kept", finding.place, text)
end

---@param book unfccc.Book
---@param tree unfccc.Tree
---@param list unfccc.Source[]
return function(book, tree, list)
  local disagreeing, memo_parts = {}, sources.memo_parts(list)
  for _, category in ipairs(Tree.below(tree:get("1"))) do
    local differing = {}
    for _, sum in ipairs(sums_of(category)) do
      compare(category, sum, differing)
    end
    local of_sums, of_tables = findings.largest(differing), findings.largest(against_background(category))
    book:find("sum_differs", of_sums, "Correct the total, or the row that it leaves out or counts twice.")
    if of_sums and not of_tables and (of_sums.co2_kt or 0) < 0 then
      tell_kept(book, of_sums)
    end
    local parts = memo_parts[category.code]
    disagreeing[#disagreeing + 1] = of_tables or parts and against_memo_parts(tree, category.code, parts)
  end
  for _, finding in ipairs(findings.lowest(disagreeing)) do
    book:find("tables_disagree", finding, "Correct one of the two.")
    tell_kept(book, finding)
  end
end
