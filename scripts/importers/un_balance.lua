-- The energy balances of the UN Statistics Division, in TJ and by groups of fuels. Exports, bunkers
-- and inputs are negative, and a stock draw is positive.
local rc = require "refcarbon"
local Collector = require "./lib/collector"
local completeness = require "./lib/completeness"
local grid = require "./lib/grid"

local first_products = { allcoal = true, primarycoalandpeat = true }

local collector ---@type importers.Collector

---@param row rc.SheetRow
---@return integer? column that of the first product, if the row is a header
local function header_column(row)
  local column = grid.find(row, first_products)
  return column and column > 1 and grid.find(row, { primaryoil = true }) and column or nil
end

---@param row rc.SheetRow
---@return boolean
local function is_of_sdmx(row)
  return row[1]:find("^UNSD:") ~= nil or row[2]:find("^UNSD:") ~= nil
end

---@param sheet rc.Sheet
---@param count integer of the first rows to look at
---@return boolean
local function has_balance(sheet, count)
  for _, row in ipairs(grid.top(sheet, count)) do
    if header_column(row) or is_of_sdmx(row) then
      return true
    end
  end
  return false
end

---@param file rc.File
---@return boolean
local function recognise(file)
  return has_balance(file:sheet(), 10)
end

---"---" is empty, and a star marks an estimate.
---@param row rc.SheetRow
---@param column integer
---@return number|string|nil
local function value(row, column)
  local text = row[column]
  local estimate = text:gsub("\u{2212}", "-"):gsub("[ ,](%d%d%d)%f[%D]", "%1"):match("^%*%s*(%-?%d[%d.]*)$")
  return text ~= "---" and (estimate and tonumber(estimate) or row:value(column, ".")) or nil
end

---The flows' labels stand before the products. Before those may stand the countries, and row numbers.
---@param file rc.File
---@param sheet rc.Sheet
---@param header rc.SheetRow
---@param is_first boolean the titles above it are the whole sheet's
---@return importers.Grid layout
---@return integer? column that of the countries
local function read_header(file, sheet, header, is_first)
  local labels, below, used = header_column(header) - 1, sheet:row(header.line + 1), {}
  local layout, countries = { header = header, labels = labels, value = value }, nil
  for column = 1, #header do
    local is_before = column < labels
    if column <= labels then
      layout.year = layout.year or math.tointeger(tonumber(header[column]:match("%f[%d][12]%d%d%d%f[%D]")))
    end
    if is_before and rc.key(header[column]) == "year" then
      layout.years = column
    elseif is_before and not countries and not tonumber(below[column]) then
      countries = column
    end
    if not is_before or column == countries or column == layout.years then
      used[#used + 1] = column
    end
  end
  sheet:use_columns(header, used)
  local stated = is_first and sheet:titles(header.line) or collector.options
  collector:take_basis(is_first and stated.basis or collector.basis, header:place())
  layout.unit = stated.unit or "TJ"
  layout.country = (collector.options.country or not countries) and stated.country or nil
  layout.year = layout.year or not layout.years and stated.year or nil
  collector:demand(file, { country = countries or layout.country, year = layout.years or layout.year, unit = true })
  return layout, countries
end

---@param file rc.File
---@param sheet rc.Sheet
---@return boolean found
local function read_sheet(file, sheet)
  local layout, countries
  for row in sheet:rows() do
    if header_column(row) then
      layout, countries = read_header(file, sheet, row, not layout)
    elseif layout and row[layout.labels] ~= "" then
      layout.country = countries and row[countries] ~= "" and row[countries] or layout.country
      if layout.years and row[layout.years] ~= "" then
        layout.year = math.tointeger(tonumber(row[layout.years]))
          or error(('%s: "%s" is not a year; write one such as 2019'):format(row:place(), row[layout.years]), 0)
      end
      collector:demand(file, layout)
      grid.take(layout, row, collector)
    elseif not layout and is_of_sdmx(row) then
      error(row:place() .. ": this is an SDMX download of the UN Statistics Division, whose codes are not known here; \z
        take a UNdata export of each commodity, or the balance as a table of flows and products", 0)
    end
  end
  return layout ~= nil
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or Collector.of("un_balance", options, out)
  local found = false
  for _, name in ipairs((options.sheet or #file.sheets == 0) and { options.sheet or 1 } or file.sheets) do
    found = has_balance(file:peek(name), 1000) and read_sheet(file, file:sheet(name)) or found
  end
  if not found then
    error(file.name .. ': no row names the columns "Primary Coal and Peat" and "Primary Oil"; copy the header too', 0)
  end
end

---@param year importers.Year
local function inspect(year)
  local text = "a UN balance has groups of fuels, and each takes the factors of one fuel; it counts all waste as \z
    biomass, and autoproducers under energy_industries; the exports of UNdata are finer"
  year:notice("coarse_product", "", "UN balance", text)
  completeness.of_full_table(year)
end

local function finish()
  collector:finish { inspect = inspect }
end

return { recognise = recognise, read = read, finish = finish }
