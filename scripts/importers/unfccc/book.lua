-- Finds the tables of a CRF or CRT workbook, and the fuel that each of their rows is for.
local labels = require "./labels"
local rc = require "refcarbon"

---@class unfccc.Table
---@field sheet rc.Sheet
---@field header rc.SheetRow
---@field left integer its first column

---A fuel's row in Table 1.A(b) or 1.A(d), or a total's.
---@class unfccc.Line
---@field row rc.SheetRow
---@field label string
---@field role "standard"|"collective"|"parent"|"own"|"total"
---@field group string
---@field fuel? string
---@field name? string
---@field kind? rc.Kind
---@field parent? unfccc.Line

---@class unfccc.Book
---@field file rc.File
---@field out rc.Out
---@field country string
---@field year integer
---@field known table<string, table> the rows of the mapping, by key
---@field bases table<string, rc.Basis> by group, and "fossil" for the whole
---@field burnt_bases table<string, rc.Basis> the same for Table 1.A(a); the unusual one, if a group has both
---@field hidden table<string, true> the hidden sheets that have been told of
---@field has_carbon table<string, true> the fuels whose carbon content Table 1.A(b) gives
---@field supply unfccc.Line[] the rows of Table 1.A(b)
---@field leaves unfccc.Leaf[] those of them that count
---@field at table<string, integer> its columns
---@field has_flows? boolean it is not empty
---@field non_energy? table<string, number[]> the TJ of Table 1.A(d), by group and "fossil"
---@field mean_carbon table<string, number> t C emitted for each TJ that Table 1.A(b) takes as burnt, by group
local Book = {}
Book.__index = Book

local totals = {
  liquidfossiltotals = "liquid",
  solidfossiltotals = "solid",
  gaseousfossiltotals = "gaseous",
  otherfossilfuelstotals = "other_fossil",
  biomasstotal = "biomass",
  total = "fossil",
}

---@param self unfccc.Book
---@param name string
---@return rc.Sheet?
local function sheet_named(self, name)
  for _, other in ipairs(self.file.sheets) do
    if other:lower():gsub("%W", "") == name:lower():gsub("%W", "") then
      return self.file:sheet(other)
    end
  end
  if #self.file.sheets > 0 and not self.hidden[name] and pcall(self.file.sheet, self.file, name) then
    local text = ('the sheet "%s" is hidden'):format(name)
    if not self.year then
      error(("%s: %s; unhide it"):format(self.file.name, text), 0)
    end
    self.hidden[name] = true
    self:notice("sheet_left_out", self.file.name, text .. ", and is left out; unhide it to have it read")
  end
end

---@param sheet rc.Sheet
---@param corner string
---@return unfccc.Table?
local function table_on(sheet, corner)
  for row in sheet:rows() do
    for column = 1, 2 do
      if rc.key(row[column]):find("^" .. rc.key(corner)) then
        return { sheet = sheet, header = row, left = column }
      end
    end
  end
end

---@param name string
---@param corner string how the first cell of its header begins
---@return unfccc.Table? table nil if the workbook has no such sheet
function Book:table(name, corner)
  local sheet = sheet_named(self, name)
  return sheet
    and (
      table_on(sheet, corner)
      or error(('%s: %s has no header "%s"; restore the layout of the UNFCCC'):format(self.file.name, name, corner), 0)
    )
end

---The same for a table that the Reference Approach does not need, so that a fault in it stops nothing else.
---@param name string
---@param corner string
---@return unfccc.Table?
---@return boolean is_absent the workbook has no such sheet, not even a hidden one
function Book:background(name, corner)
  local sheet = sheet_named(self, name)
  local found = sheet and table_on(sheet, corner)
  if sheet and not found then
    self:unread(self.file.name, ('%s has no header "%s", so it is left out'):format(name, corner))
  end
  return found, not (sheet or self.hidden[name])
end

---A notice that waits until the sector's figures are asked for.
---@param kind string
---@param place string
---@param text string
function Book:sector_notice(kind, place, text)
  self.out:notice { country = self.country, year = self.year, kind = kind, place = place, text = text, sectoral = true }
end

---@param place string
---@param text string
function Book:unread(place, text)
  self:sector_notice("not_read", place, text .. "; restore the layout of the UNFCCC")
end

---@param id string
---@param finding? rc.Finding
---@param advice string
function Book:find(id, finding, advice)
  if finding then
    finding.id, finding.advice, finding.country, finding.year = id, advice, self.country, self.year
    self.out:finding(finding)
  end
end

---@param kind string
---@param place string
---@param text string
function Book:notice(kind, place, text)
  self.out:notice { country = self.country, year = self.year, kind = kind, place = place, text = text }
end

---The Guidelines relate the two bases only for coal, oil and gas. A row of any other fuel that is not on the workbook's
---basis is taken as it stands, which changes no emission.
---@param kind {fuel: string?, group: string}
---@param basis? rc.Basis
---@param row rc.SheetRow
---@param column? integer
function Book:allow_basis(kind, basis, row, column)
  local has_ratio = kind.group == "liquid" or kind.group == "solid" or kind.group == "gaseous"
  if basis and basis ~= self.bases.fossil and not has_ratio then
    self.out:factor {
      country = self.country,
      year = self.year,
      fuel = kind.fuel,
      factor = "net_per_gross",
      value = 1,
      unit = "fraction",
      place = row:origin(column),
      notice = ("assumed, as this row is %s and the workbook is not; it changes no emission"):format(basis),
    }
  end
end

---A cell's number, or nil where it holds anything else.
---@param row rc.SheetRow
---@param column integer
---@return number?
function Book.number(row, column)
  local ok, value = pcall(row.value, row, column)
  return ok and type(value) == "number" and value or nil
end

---A cell's number or keys. FX is what a developing country does not estimate, by the flexibility of decision 18/CMA.1.
---@param row rc.SheetRow
---@param column integer
---@return number|string|nil
function Book.value(row, column)
  local text = row[column]:find("[Ff][Xx]") and row[column]:upper()
  if text and not text:gsub("%f[%u]FX%f[%U]", ""):gsub("%f[%u]N[OAE]%f[%U]", ""):gsub("IE", ""):find("[^C,;%s]") then
    return (text:gsub("FX", "NE"):gsub("%s", ""))
  end
  return row:value(column)
end

---@param row rc.SheetRow
---@param first integer
---@return boolean
local function has_figures(row, first)
  for column = first, first + 15 do
    if (Book.number(row, column) or 0) ~= 0 then
      return true
    end
  end
  return false
end

---The production of a country's own row counts, whatever its fuel.
---@param row rc.SheetRow
---@param label string
---@param parent unfccc.Line
---@param taken table<string, true>
---@return unfccc.Line
local function own_line(row, label, parent, taken)
  local name, id = labels.own_fuel(label, parent.name, taken)
  return {
    row = row,
    label = label,
    role = "own",
    group = parent.group,
    kind = "primary",
    fuel = id,
    name = name,
    parent = parent,
  }
end

---The rows of Table 1.A(b) or 1.A(d), by their labels: a country may add rows and leave rows out.
---@param found unfccc.Table
---@return unfccc.Line[]
function Book:lines(found)
  local lines, taken, left = {}, {}, found.left
  local parent
  for row in found.sheet:rows(found.header.line + 1) do
    local outer = row[left + 1] ~= "" and row[left + 1] or row[left]
    local label = row[left + 2] ~= "" and row[left + 2] or outer
    local known, total = self.known[labels.key(label)], totals[labels.key(label)]
    parent = outer == "" and parent or nil
    if parent and has_figures(row, left + 3) then
      lines[#lines + 1] = own_line(row, label ~= "" and label or "unnamed", parent, taken)
    elseif total and not parent then
      lines[#lines + 1] = { row = row, label = label, role = "total", group = total }
    elseif known and not parent then
      lines[#lines + 1] = {
        row = row,
        label = known.label,
        role = known.role,
        group = known.group,
        kind = known.kind,
        fuel = known.fuel,
        name = known.label,
      }
      taken[known.fuel] = true
      parent = known.role == "parent" and lines[#lines] or nil
    elseif has_figures(row, left + 3) then
      self.out:error {
        country = self.country,
        year = self.year,
        place = row:origin(left + 2),
        text = ('"%s" has figures, and is no row of this table; move it below a row such as "Other solid fossil", \z
          or give the option mapping a table with\n    label,group,kind,role,fuel\n    \z
          "%s",<group>,<kind>,standard,<fuel>'):format(label, (label:gsub('"', '""'))),
      }
    end
  end
  return lines
end

---The text at the right end of a row above the header.
---@param found unfccc.Table
---@param line integer
---@return string
local function heading(found, line)
  local row, text = found.sheet:row(line), ""
  for column = found.left + 3, found.left + 20 do
    text = row[column] ~= "" and row[column] or text
  end
  return text
end

---A submission may add its scope to the country's name, as in "FRANCE (KP)".
---@param text string
---@return string?
local function country_of(text)
  local bare = text:gsub("%s*%b()$", "")
  local _, is_known = rc.country(text)
  local _, is_known_bare = rc.country(bare)
  return text ~= "" and (not is_known and is_known_bare and bare or text) or nil
end

---Until 2014 the same sheets had other categories and columns, and Table 1.C held the bunkers. That gets a notice.
---@return boolean
function Book:has_first_layout()
  local sheet = sheet_named(self, "Table1.C")
  for line = 1, sheet and 3 or 0 do
    ---@cast sheet rc.Sheet
    if sheet:row(line)[1]:lower():find("bunkers") then
      local text = "this is the CRF of 2014 and before, whose categories differ, so only its Reference Approach is \z
        read; for the sector, give a submission of 2015 or later, which has the same years"
      self:sector_notice("not_read", sheet:row(line):place(1), text)
      return true
    end
  end
  return false
end

---@param file rc.File
---@param out rc.Out
---@param options table
---@return unfccc.Book
function Book.open(file, out, options)
  local self = setmetatable({ file = file, out = out, known = {}, bases = {}, burnt_bases = {}, hidden = {} }, Book)
  self.supply, self.leaves, self.has_carbon, self.mean_carbon = {}, {}, {}, {}
  for _, path in ipairs { "../unfccc.csv", options.mapping } do
    for _, row in ipairs(rc.read(path)) do
      if not (row.label and row.group and row.kind and row.role and row.fuel) then
        error(("%s: a row of the mapping needs label, group, kind, role and fuel; fill them in"):format(row.place), 0)
      end
      self.known[labels.key(row.label)] = row
    end
  end
  local found = self:table("Table1.A(b)", "Fuel type")
    or self:table("Table1.A(a)s1", "Greenhouse gas source")
    or self:table("Table1", "Greenhouse gas source")
    or self:table("Table1s1", "Greenhouse gas source")
    or error(('%s: there is no sheet "Table1.A(b)"; give a CRF or CRT workbook'):format(file.name), 0)
  self.year = tonumber(heading(found, 1):match("%d%d%d%d")) or options.year
  self.country = country_of(heading(found, 3)) or options.country
  local missing = not self.country and "country" or not self.year and "year"
  if missing then
    file:ask { asks = missing }
    local text = "%s: the heading of %s names no %s; give it with --%s"
    error(text:format(file.name, found.sheet.name, missing, missing), 0)
  end
  return self
end

return Book
