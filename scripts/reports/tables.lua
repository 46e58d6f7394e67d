-- tables.xlsx: the energy sector's tables in the CRT layout, with all that they are made from.
-- A workbook is one year. Several give tables-<year>.xlsx for each, and tables.xlsx is the time series.
local comparison = require "./tables/comparison"
local emissions = require "./tables/sector/emissions"
local folding = require "./tables/folding"
local graph = require "./tables/graph"
local non_energy = require "./tables/non_energy"
local reference = require "./tables/reference"
local series = require "./tables/series"
local uncertainty = require "./tables/uncertainty"

---@param ... tables.Sheet[]
---@return rc.WorkbookSheet[]
local function described(...)
  local sheets = {}
  for _, list in ipairs { ... } do
    for _, sheet in ipairs(list) do
      sheets[#sheets + 1] = not sheet.is_empty and sheet.described or nil
    end
  end
  return sheets
end

---@param results rc.Result[]
---@param context rc.Context
---@return tables.Sheet[]
local function overview(results, context)
  for _, result in ipairs(results) do
    if not result.supply_only then
      return require("./tables/overview")(results, context)
    end
  end
  return {}
end

---@param result rc.Result
---@param context rc.Context
---@return rc.Files
local function year(result, context)
  local cells, lines, is_alone = graph.new(result), folding(result), #context.years == 1
  local d = non_energy(result, context, cells, lines)
  local b = reference(result, context, cells, lines, d)
  local rows = emissions(result)
  local sector = rows and require("./tables/sector")(result, context, cells, rows) or { combustion = {}, rest = {} }
  local c = comparison(result, context, cells, lines, b, d, sector.burnt)
  cells:finish()
  local sheets = described(
    { sector.summary },
    sector.combustion,
    { b, c, d },
    sector.rest,
    is_alone and overview({ result }, context) or {},
    { sector.sources },
    { cells.inputs, cells.factors, cells.adjustments, cells.calculation, uncertainty(result) }
  )
  return { [is_alone and "tables.xlsx" or ("tables-%d.xlsx"):format(result.year)] = sheets }
end

---@param results rc.Result[]
---@param context rc.Context
---@return rc.Files?
local function country(results, context)
  return #results > 1 and { ["tables.xlsx"] = described(overview(results, context), series(results, context.failed)) }
    or nil
end

---@type rc.Report
return { year = year, country = country }
