-- A balance in the layout of the IEA's, extended or summary: exports, bunkers and inputs are
-- negative, and a stock draw is positive.
local Collector = require "./lib/collector"
local completeness = require "./lib/completeness"
local long = require "./iea/long"
local partial = require "./lib/partial"
local wide = require "./iea/wide"

local collector ---@type importers.Collector
local has_highlights = false

---@param sheet rc.Sheet
---@return boolean
local function is_sure(sheet)
  local header = long.find_header(sheet)
  if header then
    return long.is_sure(sheet, header)
  end
  return (select(2, wide.find_header(sheet)))
end

---The workbook of the Highlights has notes and charts before its table.
---@param file rc.File
---@return string?
local function time_series(file)
  for _, name in ipairs(file.sheets) do
    if name:find("^TimeSeries") then
      return name
    end
  end
end

---@param file rc.File
---@return boolean
local function recognise(file)
  return is_sure(file:sheet(time_series(file)))
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or Collector.of("iea", options, out)
  local chosen = options.sheet or time_series(file)
  for index = 2, chosen and 0 or #file.sheets do
    if is_sure(file:peek(file.sheets[index])) then
      local text = '%s: the sheet "%s" holds a balance too; choose one with --sheet, or list each in the inventory'
      file:ask { asks = "sheet" }
      error(text:format(file.name, file.sheets[index]), 0)
    end
  end
  local sheet = file:sheet(chosen)
  local rows, header = long.find_header(sheet), wide.find_header(sheet)
  if rows then
    has_highlights = long.read(file, sheet, rows, collector) or has_highlights
  elseif header then
    wide.read(file, sheet, header, collector)
  else
    error(file.name .. ': no row at the top names products such as "Crude oil"; put them across, and flows down', 0)
  end
end

---@param year importers.Year
---@param id string
---@return importers.Flow
local function flow_of(year, id)
  return year.mapping.by_id[id][1]
end

---The Highlights give a supply total, and no rows for the bunkers and stock changes that it covers.
---@param year importers.Year
---@return boolean
local function is_of_highlights(year)
  for _, id in ipairs { "marine_bunkers", "aviation_bunkers", "stock_change", "non_energy" } do
    if not has_highlights or year:has(flow_of(year, id)) then
      return false
    end
  end
  return (year:has(flow_of(year, "supply")))
end

---@param year importers.Year
local function prepare(year)
  local supply, stocks = flow_of(year, "supply"), flow_of(year, "stock_change")
  for _, product in ipairs(is_of_highlights(year) and year.products or {}) do
    local account, total = year.read[product], tonumber(year:value(product, supply))
    if total and not (account.closes or account.has_supply_key) then
      local note = "bunkers and stock changes: the supply total less production and trade"
      year.cells:set(product.number, stocks.number, total - account.supplied, note, year:place(product, supply))
      account.closes = true
    end
  end
end

---@param year importers.Year
local function inspect(year)
  if not is_of_highlights(year) then
    completeness.of_full_table(year)
    return
  end
  local text = "the IEA's Highlights have no bunkers, stock changes or non-energy use; what the supply \z
    total leaves over counts as a stock change, and no carbon is excluded, so use the full balance if you can"
  year:notice("missing_flows", "Highlights", nil, text)
  local summary = partial.summary(year)
  for _, flow in ipairs { "bunkers", "non_energy" } do
    partial.add_lacking(year.out, summary, flow)
  end
end

local function finish()
  collector:finish { prepare = prepare, inspect = inspect }
end

return { recognise = recognise, read = read, finish = finish }
