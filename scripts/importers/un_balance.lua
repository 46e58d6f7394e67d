-- The energy balances of the UN Statistics Division, in TJ and by groups of fuels. Exports, bunkers
-- and inputs are negative, and a stock draw is positive.
local grid = require "./lib/grid"
local new_collector = require "./lib/collector"

local first_products = { allcoal = true, primarycoalandpeat = true }

local collector ---@type importers.Collector

---@param row rc.SheetRow
---@return integer? column that of the first product, if the row is a header
local function header_column(row)
  local column = grid.find(row, first_products)
  return column and column > 1 and grid.find(row, { primaryoil = true }) and column or nil
end

---@param file rc.File
---@return boolean
local function recognise(file)
  for _, row in ipairs(grid.top(file:sheet(), 10)) do
    if header_column(row) then
      return true
    end
  end
  return false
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

---@param file rc.File
---@param sheet rc.Sheet
---@param out rc.Out
---@return boolean found
local function read_sheet(file, sheet, out)
  local layout, options = nil, collector.options
  for row in sheet:rows() do
    local column = header_column(row)
    if column then
      local year = row[1]:match("%f[%d][12]%d%d%d%f[%D]")
      collector:demand(file, { country = column > 2, year = year, unit = true })
      layout = { header = row, labels = column - 1, value = value, unit = options.unit or "TJ" }
      layout.country, layout.year = options.country, year and math.tointeger(tonumber(year)) or options.year
    elseif layout and row[layout.labels] ~= "" then
      layout.country = layout.labels > 1 and row[1] ~= "" and row[1] or layout.country
      collector:demand(file, layout)
      grid.take(layout, row, collector, out)
    end
  end
  return layout ~= nil
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or new_collector("un_balance", options)
  local found = false
  for _, name in ipairs((options.sheet or #file.sheets == 0) and { options.sheet or 1 } or file.sheets) do
    found = read_sheet(file, file:sheet(name), out) or found
  end
  if not found then
    error(file.name .. ': no row names the columns "Primary Coal and Peat" and "Primary Oil"; copy the header too', 0)
  end
end

---@param year importers.Year
local function inspect(year)
  local text = "a UN balance has groups of fuels, and each takes the factors of one fuel; it counts all waste as \z
    biomass, and autoproducers under energy_industries; the exports of UNdata are finer"
  year:tell("coarse_product", "UN balance", text)
  grid.inspect(year)
end

---@param out rc.Out
local function finish(out)
  collector:finish(out, inspect)
end

return { recognise = recognise, read = read, finish = finish }
