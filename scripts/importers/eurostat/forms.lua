-- The forms in which Eurostat gives a table: bulk TSV, SDMX-CSV, extracts, pivots and Data Browser workbooks.
local rc = require "refcarbon"
local grid = require "../lib/grid"
local mappings = require "../lib/mapping"
local units = require "../lib/units"

---What the importer gives to read a form with.
---@class eurostat.Reader
---@field collector importers.Collector
---@field meanings table<string, fun(label: string, row: rc.SheetRow): rc.Meaning|false> by field
---@field value fun(row: rc.SheetRow, column: rc.ValueColumn): number|string|nil

---@alias eurostat.Where {flow: string, product: string, unit: string?, country: string?, year: string?}

local forms = {}

local dimensions = { "country", "flow", "product", "unit", "year" }
local fields = {
  nrgbal = "flow",
  energybalance = "flow",
  siec = "product",
  standardinternationalenergyproductclassificationsiec = "product",
  unit = "unit",
  unitofmeasure = "unit",
  geo = "country",
  geopoliticalentityreporting = "country",
  country = "country",
  timeperiod = "year",
  time = "year",
  year = "year",
  obsvalue = "value",
  obsval = "value",
  value = "value",
  values = "value",
  obsflag = "flag",
  confstatus = "flag",
  flagandfootnotes = "flag",
  dataflow = "table",
  structureid = "table",
  structure = "harmless",
  structurename = "harmless",
  lastupdate = "harmless",
  action = "harmless",
  freq = "harmless",
  timefrequency = "harmless",
  observationvalue = "harmless",
  observationstatusflag = "harmless",
  observationstatusflagv2structure = "harmless",
  confidentialitystatusflag = "harmless",
  flags = "harmless",
}

---@param heading string such as "geo", "GEO (Labels)", "Time [TIME]" or "geo\TIME_PERIOD"
---@return string? field
local function field_of(heading)
  return fields[rc.key((heading:gsub("%s*%([CL]%l+s%)$", ""):gsub("%s*[[\\:].*", "")))]
end

---@param text string
---@return integer?
local function year_of(text)
  local digits = text:match("^X?(%d%d%d%d)$") or text:match("^(%d%d%d%d)[.,]0$") or text:match("%[(%d%d%d%d)%]$")
  return digits and math.tointeger(tonumber(digits))
end

---@param text string
---@param row rc.SheetRow
---@return integer
function forms.year(text, row)
  return year_of(text) or error(('%s: "%s" is not a year; write one such as 2019'):format(row:place(), text), 0)
end

---Takes "TJ", "Terajoule", "TJ:Terajoule" and "Terajoule [TJ]" alike.
---@param text string
---@return string
function forms.label(text)
  return text:match("%[([%w_-]+)%]$") or text:match("^([%u%d_-]+):") or text
end

---@param place string
---@param name string
local function refuse(place, name)
  error(("%s: this is %s, not the complete energy balance; download the table nrg_bal_c"):format(place, name), 0)
end
forms.refuse = refuse

---@param code string such as "NRG_BAL_C__custom_12"
---@param place string
local function check_table(code, place)
  code = code:gsub("__.*", "")
  if code:lower() ~= "nrg_bal_c" then
    refuse(place, ("the Eurostat table %s (%s)"):format(code:lower(), code))
  end
end

---@param row rc.SheetRow
---@return boolean
local function is_bulk_header(row)
  return row[1]:lower():find("^[%w_,]+\\time[%w_]*$") ~= nil
end

---@class eurostat.Header
---@field row rc.SheetRow
---@field at table<string, integer> the column of each field
---@field parts table<string, integer> in a bulk file, where each field stands in the first cell
---@field years rc.ValueColumn[]
---@field others integer[]
---@field flags integer[]
---@field unit? string that in the heading of the values
---@field across? "product"|"flow" what the other columns of a pivot are

---The first column of each field wins, since a column of codes stands before its labels.
---@param row rc.SheetRow
---@return eurostat.Header
local function read_header(row)
  local header = { row = row, at = {}, parts = {}, years = {}, others = {}, flags = {} }
  for index = 1, #row do
    local heading, unit = units.in_heading(row[index])
    local field, year = field_of(heading), year_of(heading)
    if year then
      table.insert(header.years, { index = index, year = year, unit = unit })
    elseif field == "flag" then
      table.insert(header.flags, index)
    elseif field and not (index == 1 and row[1]:find(",")) then
      header.at[field], header.unit = header.at[field] or index, header.unit or unit
    elseif heading ~= "" then
      table.insert(header.others, index)
    end
  end
  local part = 0
  for name in (is_bulk_header(row) and row[1]:find(",") and row[1] or ""):gmatch("[^,]+") do
    part = part + 1
    header.parts[field_of(name) or "other"] = part
  end
  return header
end

local shipped ---@type importers.Mapping?
local own_flows = { nrgsup = true, intmarb = true, internationalmaritimebunkers = true }

---A pivot has the products or the flows across. Its corner may be empty, if a label that is Eurostat's alone follows.
---@param header eurostat.Header
---@param below rc.SheetRow[]
---@return boolean
local function find_pivot(header, below)
  local at = header.at
  if at.value or header.years[1] then
    return false
  end
  for _, row in ipairs((at.flow or at.product or header.row[1]:find(",")) and {} or below) do
    at.flow = own_flows[rc.key(row[1])] and 1 or at.flow
  end
  local across = at.flow and not at.product and "product" or at.product and not at.flow and "flow" or nil
  for _, index in ipairs(across and header.others or {}) do
    shipped = shipped or mappings.read("eurostat", {})
    if index > 1 and shipped[across](shipped, forms.label((units.in_heading(header.row[index])))) then
      header.across = across
      return true
    end
  end
  return false
end

---The first row that heads a table of Eurostat's, or that names one in a workbook of the Data Browser.
---@param sheet rc.Sheet
---@return eurostat.Header?
---@return string? code the table's, in a Data Browser workbook
local function find_start(sheet)
  local rows, code = grid.top(sheet, 25), nil
  for i = 1, math.min(#rows, 10) do
    local row, header = rows[i], read_header(rows[i])
    local first, at = row[1], header.at
    code = (first == "Dataset:" and row[2] or first):match("%[([%w_$]+)%]$") or code
    if code and (first == "Dataset:" or first == "Open product page") then
      return header, (code:gsub("%$.*", ""))
    end
    local agency = at.table and rows[i + 1] and rows[i + 1][at.table]:match("^([%w.]+):") or "ESTAT"
    if is_bulk_header(row) or at.flow and at.product or at.table and at.value and agency == "ESTAT" then
      return header
    elseif find_pivot(header, table.move(rows, i + 1, #rows, 1, {})) then
      return header
    end
  end
end

---@param file rc.File
---@return boolean
function forms.recognise(file)
  return find_start(file:sheet()) ~= nil
end

---@param file rc.File
---@param start rc.SheetRow
---@param has table<string, any>
---@param collector importers.Collector
local function check_dimensions(file, start, has, collector)
  if not (has.flow and has.product) then
    local name = file.name:match("estat_([%w_]+)[^/\\]*$")
    refuse(start:place(), ('%s by "%s"'):format(name and "the Eurostat table " .. name or "a Eurostat table", start[1]))
  end
  collector:demand(file, has)
end

---@param row rc.SheetRow
local function refuse_short(row)
  local is_note = #row == 1 and row[1]:find(" ") and not row[1]:find("^%u+:")
  if not is_note then
    error(row:place() .. ": the row lacks cells that the header names; if the file is cut off, download it again", 0)
  end
end

---@param text string
---@param row rc.SheetRow
---@return rc.Meaning
local function table_meaning(text, row)
  check_table(text:match(":([%w_]+)") or "nrg_bal_c", row:place())
  return {}
end

---@param header eurostat.Header
---@param reader eurostat.Reader
---@return rc.ValueColumn[]
local function value_columns(header, reader)
  if header.at.value then
    return { { index = header.at.value, flags = header.flags, unit = header.unit } }
  elseif not header.across then
    return header.years
  end
  local columns = {}
  for _, index in ipairs(header.others) do
    local label, unit = units.in_heading(header.row[index])
    local column = index > (header.at.flow or header.at.product) and reader.meanings[header.across](label, header.row)
    if column then
      column.index, column.unit = index, unit
      columns[#columns + 1] = column
    end
  end
  return columns
end

---@param header eurostat.Header
---@return integer[]
local function used_columns(header)
  local used, is_left = {}, {}
  for _, index in ipairs(header.others) do
    local is_across = header.across and index > (header.at.flow or header.at.product)
    is_left[index] = not (is_across or index == 1 and (next(header.parts) or header.at.flow == 1))
  end
  for _, column in ipairs(header.at.value and header.years or {}) do
    is_left[column.index] = true
  end
  for index = 1, #header.row do
    if not is_left[index] then
      used[#used + 1] = index
    end
  end
  return used
end

---@param file rc.File
---@param sheet rc.Sheet
---@param header eurostat.Header
---@param reader eurostat.Reader
local function read_table(file, sheet, header, reader)
  local collector, start, at = reader.collector, header.row, header.at
  local first = sheet:rows(start.line + 1)()
  if first and at.table then
    table_meaning(first[at.table], first)
  end
  local stated, values = sheet:titles(start.line), value_columns(header, reader)
  local layout = { header = start.line, labels = {}, values = values, value = reader.value, drops_zeros = true }
  layout.width, layout.short = next(header.parts) and #start or 2, refuse_short
  local has = { year = header.years[1], unit = values[1] and values[1].unit, [header.across or "other"] = true }
  layout.unit = has.unit
  if at.table then
    layout.labels[1] = { index = at.table, meaning = table_meaning }
  end
  local found_units = { layout.unit }
  for _, field in ipairs(dimensions) do
    ---@param text string
    ---@param row rc.SheetRow
    ---@return rc.Meaning|false
    local function meaning(text, row)
      if text == "" and field ~= "flow" then
        refuse_short(row)
      end
      local found = reader.meanings[field](text, row)
      found_units[#found_units + 1] = found and found.unit or nil
      return found
    end
    if at[field] or header.parts[field] then
      has[field] = true
      table.insert(layout.labels, { index = at[field] or 1, part = header.parts[field], meaning = meaning })
    elseif not has[field] and field ~= "flow" and field ~= "product" then
      has[field] = stated[field]
      layout[field] = stated[field] --[[@as any]]
    end
  end
  check_dimensions(file, start, has, collector)
  sheet:use_columns(start, used_columns(header))
  if not values[1] then
    error(('%s: no column holds the figures; head it "OBS_VALUE", or with a year'):format(start:place()), 0)
  end
  local country = layout.country and reader.meanings.country(layout.country, start)
  if country ~= false then
    layout.country = country and country.country or nil
    collector:scan(sheet, layout)
    collector:check_unit(found_units, start:place())
  end
end

---@param row rc.SheetRow
---@return string? the label after a dimension's name
---@return integer? column
local function after_names(row)
  for index = 2, #row do
    if row[index] ~= "" and row[index] ~= row[1] then
      return row[index], index
    end
  end
end

---The dimensions that a sheet of the Data Browser fixes, lays across and lays down.
---@param sheet rc.Sheet
---@param start rc.SheetRow
---@return eurostat.Where fixed
---@return rc.SheetRow[] across
---@return rc.SheetRow? down
local function read_layout(sheet, start)
  local fixed, across = {}, {}
  for row in sheet:rows(start.line + 1) do
    local is_axis = row[1] == "TIME" or row[1]:find("^[%u_]+ %(%a+%)$")
    local label = after_names(row)
    if is_axis and (not label or label == "TIME" or label:find("^[%u_]+ %(%a+%)$")) then
      return fixed, across, row
    elseif is_axis then
      across[#across + 1] = row
    else
      fixed[field_of(row[1]) or "other"] = label
    end
  end
  return fixed, across
end

---A merged heading stands only in the first of its cells, and a column with no heading holds flags.
---@param across rc.SheetRow[]
---@param first integer
---@return {index: integer, labels: table<string, string>, flags: integer[]?}[]
local function read_columns(across, first)
  local columns, last, inner = {}, {}, across[#across]
  for index = first, #inner do
    if inner[index] ~= "" then
      local labels = {}
      for i, row in ipairs(across) do
        last[i] = row[index] ~= "" and row[index] or last[i]
        labels[field_of(row[1]) or "other"] = labels[field_of(row[1]) or "other"] or last[i]
      end
      columns[#columns + 1] =
        { index = index, labels = labels, flags = inner[index + 1] == "" and { index + 1 } or nil }
    end
  end
  return columns
end

---@param file rc.File
---@param sheet rc.Sheet
---@param start rc.SheetRow
---@param reader eurostat.Reader
local function read_browser_sheet(file, sheet, start, reader)
  local collector, known = reader.collector, {}
  local where, across, down = read_layout(sheet, start)
  ---@param row rc.SheetRow
  ---@return rc.Meaning? meaning nil for a cell of no use
  local function meaning(row)
    local of = { unit = collector.options.unit }
    for _, field in ipairs(dimensions) do
      local text = where[field] or field ~= "unit" and tostring(collector.options[field]) or nil
      local key = text and field .. " " .. text
      if text and key and known[key] == nil then
        known[key] = reader.meanings[field](text, row)
      end
      if key and not known[key] then
        return nil
      end
      of[field] = key and known[key][field] or of[field]
    end
    return of
  end
  if not down or #across == 0 then
    error(("%s: the sheet has no table below its title; download it again"):format(start:place()), 0)
  end
  local width, line = 0, down.line
  while down[width + 1] ~= "" do
    width = width + 1
  end
  local columns = read_columns(across, width + 1)
  for row in sheet:rows(line + 1) do
    if row.line > line + 1 then
      break -- the notes
    end
    line = row.line
    for index = width, 1, -1 do
      local field = field_of(down[index]) or "other"
      where[field] = row[index] ~= "" and row[index] or where[field]
    end
    for _, column in ipairs(columns) do
      for field, label in pairs(column.labels) do
        where[field] = label
      end
      check_dimensions(file, start, where, collector)
      local of = meaning(row)
      if of then
        collector:put(of, reader.value(row, column), row, column.index)
      end
    end
  end
end

---@param file rc.File
---@param reader eurostat.Reader
function forms.read(file, reader)
  local found, chosen = false, reader.collector.options.sheet
  for _, name in ipairs((chosen or #file.sheets == 0) and { chosen or 1 } or file.sheets) do
    local header, code = find_start(file:peek(name))
    if header and code then
      check_table(code, header.row:place())
      if header.row[1] == "Open product page" then
        file:ignore(name)
      else
        found = true
        read_browser_sheet(file, file:sheet(name), header.row, reader)
      end
    elseif header then
      found = true
      read_table(file, file:sheet(name), header, reader)
    end
  end
  if not found then
    error(("%s: no header has the dimensions nrg_bal and siec; download the table nrg_bal_c"):format(file.name), 0)
  end
end

return forms
