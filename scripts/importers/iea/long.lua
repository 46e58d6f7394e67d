-- An IEA balance with a row for each country, flow and product, and years across or in a column.
local rc = require "refcarbon"
local grid = require "../lib/grid"
local labels = require "./labels"
local units = require "../lib/units"

local long = {}

local fields = {
  country = "country",
  countryregion = "country",
  location = "country",
  flow = "flow",
  energybalanceflow = "flow",
  product = "product",
  energyproduct = "product",
  unit = "unit",
  time = "year",
  timeperiod = "year",
  year = "year",
  value = "value",
  obsvalue = "value",
  flagcodes = "flag",
  flags = "harmless",
  frequency = "harmless",
  nocountry = "harmless",
  noproduct = "harmless",
  noflow = "harmless",
}
local most_rows = 7000 -- one country's whole balance

---@class iea.Header
---@field row rc.SheetRow
---@field at table<string, integer> the column of each field's labels
---@field codes table<string, integer> that of its codes, where it has both
---@field used integer[]
---@field values rc.ValueColumn[]

---In a download with codes beside labels, the heading of the codes is in capitals.
---@param row rc.SheetRow
---@param above? rc.SheetRow the 2018 edition has the years there, after "TIME"
---@return iea.Header?
local function read_header(row, above)
  local at, codes, values, used = {}, {}, {}, {}
  local years = above and grid.find(above, { time = true }) and above or row
  for index = 1, math.max(#row, #years) do
    local heading, unit = units.in_heading(row[index] ~= "" and row[index] or years[index])
    local field, year = fields[rc.key(heading)], heading:match("^X?([12]%d%d%d)%f[%D]")
    if year then
      values[#values + 1] = { index = index, year = math.tointeger(tonumber(year)), unit = unit }
    elseif field and at[field] and not heading:find("%l") then
      codes[field] = index
    elseif field then
      at[field], codes[field] = index, at[field]
    end
    if field or year then
      used[#used + 1] = index
    end
    if field == "value" then
      values[#values + 1] = { index = index, unit = unit }
    end
  end
  if at.value then
    values[1].flags = { at.flag }
  end
  if at.flow and at.product and values[1] then
    return { row = row, at = at, codes = codes, values = values, used = used }
  end
end

---@param sheet rc.Sheet
---@return iea.Header?
function long.find_header(sheet)
  local rows = grid.top(sheet, 10)
  for i, row in ipairs(rows) do
    local header = read_header(row, rows[i - 1])
    if header then
      return header
    end
  end
end

---Whether it is not a user's own table, which has positive exports. Without any, a supply total must be there to check
---the sign of the stock changes.
---@param sheet rc.Sheet
---@param header iea.Header
---@return boolean
function long.is_sure(sheet, header)
  local has_supply, has_mark, count = false, false, 0
  if header.codes.flow and header.codes.product then
    return true
  end
  for row in sheet:rows(header.row.line + 1) do
    local flow, unit = units.in_heading(row[header.at.flow])
    flow, count = rc.key(flow), count + 1
    has_supply = has_supply or labels.supply[flow] or false
    has_mark = has_mark or labels.supply[flow] and unit ~= nil or false
    for _, column in ipairs((flow == "exports" or flow:find("bunkers$")) and header.values or {}) do
      local text = row[column.index]
      if text:find("^[%d.]*[1-9]") and not has_mark then
        return false
      end
      has_mark = has_mark or text == "x" or labels.is_negative(text)
    end
    if has_mark or labels.own_products[rc.key(row[header.at.product])] then
      return true
    elseif count == most_rows then
      break
    end
  end
  return has_supply
end

---@param row rc.SheetRow
---@param column rc.ValueColumn
---@return number|string|nil
local function value(row, column)
  local text, flag = row[column.index], column.flags and column.flags[1]
  return labels.keys[text == "" and flag and row[flag]:lower() or text] or row:value(column.index, ".")
end

---@param header iea.Header
---@param collector importers.Collector
---@param found_units string[] takes those that the labels give
---@return table<string, fun(text: string, row: rc.SheetRow): rc.Meaning|false|nil>
local function meanings_of(header, collector, found_units)
  local meanings, above = {}, nil
  ---@param text string
  ---@param row rc.SheetRow
  ---@return rc.Meaning|false
  function meanings.country(text, row)
    local code = header.codes.country and row[header.codes.country]
    local is_known = select(2, rc.country(text)) ~= nil
    if text == "" then
      error(row:place() .. ": the row has no country; fill in every row's own", 0)
    end
    return collector:country(not is_known and code and select(2, rc.country(code)) and code or text)
  end
  ---@param text string
  ---@return rc.Meaning|false
  function meanings.flow(text)
    local label, unit = units.in_heading(text)
    local flow = collector.mapping:flow(label, above)
    local meaning = collector:meaning("flow", label, flow)
    if meaning then
      above, meaning.unit, found_units[#found_units + 1] = flow or above, unit, unit
    end
    return meaning
  end
  ---@param text string
  ---@return rc.Meaning|false
  function meanings.product(text)
    return collector:meaning("product", text, collector.mapping:product(text))
  end
  ---@param text string
  ---@param row rc.SheetRow
  ---@return rc.Meaning
  function meanings.unit(text, row)
    local unit = units.of_energy(text) or header.codes.unit and units.of_energy(row[header.codes.unit])
    found_units[#found_units + 1] = unit
      or error(('%s: "%s" is no unit of energy; download the balance in TJ or ktoe'):format(row:place(), text), 0)
    return { unit = unit }
  end
  ---@param text string
  ---@param row rc.SheetRow
  ---@return rc.Meaning
  function meanings.year(text, row)
    local year = text:match("^[12]%d%d%d$")
      or error(('%s: "%s" is not a year; write one such as 2019'):format(row:place(), text), 0)
    return { year = math.tointeger(tonumber(year)) }
  end
  return meanings
end

local function skip_note() end

---@param file rc.File
---@param sheet rc.Sheet
---@param header iea.Header
---@param collector importers.Collector
---@return boolean is_highlights its flows carry their unit, as in "Imports (PJ)"
function long.read(file, sheet, header, collector)
  local at, line, found_units = header.at, header.row.line, { header.values[1].unit }
  local stated, first = sheet:titles(line), sheet:rows(line + 1)()
  local layout = { header = line, labels = {}, values = header.values, value = value, least = labels.least }
  layout.width, layout.short = 2, skip_note
  layout.year = not (header.values[1].year or at.year) and stated.year or nil
  local flow_unit = first and select(2, units.in_heading(first[at.flow]))
  layout.unit = flow_unit or header.values[1].unit or not at.unit and stated.unit or nil
  local year = header.values[1].year or at.year or layout.year
  collector:demand(file, { country = at.country or stated.country, year = year, unit = at.unit or layout.unit })
  collector:take_basis(stated.basis, header.row:place())
  sheet:use_columns(header.row, header.used)
  local meanings = meanings_of(header, collector, found_units)
  for _, field in ipairs { "country", "flow", "product", "unit", "year" } do
    if at[field] and not (field == "year" and header.values[1].year) then
      -- A flow's section tells apart a label that stands in two.
      table.insert(layout.labels, { index = at[field], meaning = meanings[field], depends_on_order = field == "flow" })
    end
  end
  local country = not at.country and collector:country(stated.country)
  if country or at.country then
    layout.country = country and country.country or nil
    collector:scan(sheet, layout)
    collector:check_unit(found_units, header.row:place())
  end
  return flow_unit ~= nil
end

return long
