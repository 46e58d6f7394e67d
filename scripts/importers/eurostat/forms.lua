-- The forms in which Eurostat gives a table: bulk TSV, SDMX-CSV, extracts and Data Browser workbooks.
-- Each is read as series: the cells of one row that differ only in their year.
local rc = require "refcarbon"

---@class eurostat.Column
---@field index integer
---@field year integer
---@field flags? integer[] the columns that flag it

---@alias eurostat.Where {flow: string, product: string, unit: string?, country: string?, year: string?}
---@alias eurostat.Visit fun(where: eurostat.Where, row: rc.SheetRow, columns: eurostat.Column[])

local forms = {}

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
local function needed_year(text, row)
  return year_of(text) or error(('%s: "%s" is not a year; write one such as 2019'):format(row:place(), text), 0)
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

---The first column of each field wins, since a column of codes stands before its labels.
---@param row rc.SheetRow
---@return {at: table<string, integer>, years: eurostat.Column[], flags: integer[], dimensions: table<string, integer>?}
local function read_header(row)
  local header = { at = {}, years = {}, flags = {} }
  for index = 1, #row do
    local field, year = field_of(row[index]), year_of(row[index])
    if year then
      table.insert(header.years, { index = index, year = year })
    elseif field == "flag" then
      table.insert(header.flags, index)
    elseif field and not (index == 1 and row[1]:find(",")) then
      header.at[field] = header.at[field] or index
    end
  end
  if is_bulk_header(row) and row[1]:find(",") then
    header.dimensions = {}
    for name in row[1]:gmatch("[^,]+") do
      table.insert(header.dimensions, field_of(name) or "other")
    end
  end
  return header
end

---The first row that heads a table of Eurostat's, or that names one in a workbook of the Data Browser.
---@param sheet rc.Sheet
---@return rc.SheetRow? row
---@return string? code the table's, in a Data Browser workbook
local function find_start(sheet)
  local count, code = 0, nil
  for row in sheet:rows() do
    local first = row[1]
    code = (first == "Dataset:" and row[2] or first):match("%[([%w_$]+)%]$") or code
    if code and (first == "Dataset:" or first == "Open product page") then
      return row, (code:gsub("%$.*", ""))
    end
    local at = read_header(row).at
    if is_bulk_header(row) or at.flow and at.product or at.table and at.value then
      return row
    end
    count = count + 1
    if count == 10 then
      break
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

---@param file rc.File
---@param sheet rc.Sheet
---@param start rc.SheetRow
---@param collector importers.Collector
---@param visit eurostat.Visit
local function read_table(file, sheet, start, collector, visit)
  local header = read_header(start)
  local at, dimensions, where = header.at, header.dimensions, {}
  local has = { flow = at.flow, product = at.product, unit = at.unit, country = at.country }
  has.year = at.year or header.years[1]
  for _, field in ipairs(dimensions or {}) do
    has[field] = true
  end
  local table_name, columns_of = nil, {}
  local parts = dimensions and "^" .. ("([^,]*),"):rep(#dimensions - 1) .. "([^,]*)$"
  for row in sheet:rows(start.line + 1) do
    if #row == 1 and row[1]:find(" ") and not row[1]:find("^%u+:") then
      goto next_row -- a note
    elseif not table_name or at.table and row[at.table] ~= table_name then
      table_name = at.table and row[at.table] or ""
      check_table(table_name:match(":([%w_]+)") or "nrg_bal_c", row:place())
      check_dimensions(file, start, has, collector)
    end
    if dimensions and parts then
      local labels = #row >= #start and { row[1]:match(parts) } or {}
      for i, field in ipairs(dimensions) do
        where[field] = labels[i] or ""
      end
    else
      where.flow, where.product = row[at.flow], row[at.product]
      where.unit, where.country = at.unit and row[at.unit], at.country and row[at.country]
    end
    if where.product == "" or where.unit == "" or where.country == "" then
      error(row:place() .. ": the row lacks cells that the header names; if the file is cut off, download it again", 0)
    end
    local columns = header.years
    if at.value then
      local time = at.year and row[at.year] or tostring(collector.options.year)
      columns = columns_of[time] or { { index = at.value, year = needed_year(time, row), flags = header.flags } }
      columns_of[time] = columns
    end
    visit(where, row, columns)
    ::next_row::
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
---@param collector importers.Collector
---@param visit eurostat.Visit
local function read_browser_sheet(file, sheet, start, collector, visit)
  local where, across, down = read_layout(sheet, start)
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
      local year = needed_year(where.year or tostring(collector.options.year), row)
      visit(where, row, { { index = column.index, year = year, flags = column.flags } })
    end
  end
end

---@param file rc.File
---@param collector importers.Collector
---@param visit eurostat.Visit
function forms.read(file, collector, visit)
  local found = false
  for _, name in
    ipairs((collector.options.sheet or #file.sheets == 0) and { collector.options.sheet or 1 } or file.sheets)
  do
    local sheet = file:sheet(name)
    local start, code = find_start(sheet)
    if start and code then
      check_table(code, start:place())
    end
    if start and start[1] ~= "Open product page" then
      found = true
      local read = code and read_browser_sheet or read_table
      read(file, sheet, start, collector, visit)
    end
  end
  if not found then
    error(("%s: no header has the dimensions nrg_bal and siec; download the table nrg_bal_c"):format(file.name), 0)
  end
end

return forms
