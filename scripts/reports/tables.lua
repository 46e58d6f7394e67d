-- tables.xlsx: Tables 1.A(b), 1.A(c) and 1.A(d) in the CRT layout, with all that they are made from.
-- A workbook is one year. Several give tables-<year>.xlsx for each, and tables.xlsx is the time series.
local comparison = require "./tables/comparison"
local folding = require "./tables/folding"
local graph = require "./tables/graph"
local non_energy = require "./tables/non_energy"
local reference = require "./tables/reference"
local series = require "./tables/series"
local uncertainty = require "./tables/uncertainty"

---@param list tables.Sheet[]
---@return rc.WorkbookSheet[]
local function described(list)
  local sheets = {}
  for _, sheet in ipairs(list) do
    sheets[#sheets + 1] = not sheet.is_empty and sheet.described or nil
  end
  return sheets
end

---@param result rc.Result
---@param context rc.Context
---@return rc.Files
local function year(result, context)
  local cells, lines = graph.new(result), folding(result)
  local d = non_energy(result, context, cells, lines)
  local b = reference(result, context, cells, lines, d)
  local c = comparison(result, context, cells, lines, b, d)
  cells:finish()
  local sheets = { b, c, d, cells.inputs, cells.factors, cells.adjustments, cells.calculation, uncertainty(result) }
  return { [#context.years > 1 and ("tables-%d.xlsx"):format(result.year) or "tables.xlsx"] = described(sheets) }
end

---@param results rc.Result[]
---@param context rc.Context
---@return rc.Files?
local function country(results, context)
  return #results > 1 and { ["tables.xlsx"] = described(series(results, context.failed)) } or nil
end

---@type rc.Report
return { year = year, country = country }
