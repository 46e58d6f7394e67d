-- A category's block in Table 1.A(a) or 1.D: its own row, a row for each kind of fuel, and then its children's blocks.
local Sheet = require "../sheet"
local layout = require "./crt_layout"
local rows = require "./table_rows"

---@class tables.Block: tables.Row the category's own row
---@field fuels tables.FuelLine[]
---@field blocks tables.Block[] its children's
---@field layout tables.BlockColumns
---@field is_bare boolean its rows of fuel are not shown

---@class tables.FuelLine: tables.Row
---@field kind tables.FuelRow
---@field named? table<string|integer, tables.FuelLine> the rows of its fuels, by id and in order
---@field has_memo? boolean some of its CO2 is a memo item

---The columns of a sheet, for each kind of row.
---@class tables.BlockColumns
---@field total table<string, integer>
---@field fuel table<string, integer>
---@field memo table<string, integer>
---@field implied integer the first of three
---@field basis? integer

local combustion = {}

local of_total, of_fuel = { "energy", "CO2", "CH4", "N2O" }, { "energy", "any CO2", "CH4", "N2O" }
local per_terajoule = { 1000, 1000000, 1000000 } -- from kt to t of CO2, and to kg of the others

---@param implied integer
---@param basis? integer
---@param captured? integer
---@return tables.BlockColumns
function combustion.columns(implied, basis, captured)
  local co2, by_kind = implied + 3, {}
  for i, measures in ipairs { { CO2 = co2 }, { CO2 = co2, ["any CO2"] = co2 }, { ["any CO2"] = co2 } } do
    measures.energy, measures.CH4, measures.N2O, measures["recovered CO2"] = 3, co2 + 1, co2 + 2, captured
    by_kind[i] = measures
  end
  return { implied = implied, basis = basis, total = by_kind[1], fuel = by_kind[2], memo = by_kind[3] }
end

---@param block tables.Block
---@param kind tables.FuelRow
---@return tables.FuelLine
local function line_for(block, kind)
  for _, line in ipairs(block.fuels) do
    if line.kind == kind then
      return line
    end
  end
  local line = rows.new(block.category) --[[@as tables.FuelLine]]
  line.kind, line.fuel, block.fuels[#block.fuels + 1] = kind, kind.fuel or kind.group, line
  return line
end

---@param line tables.FuelLine
---@param part tables.Figures
---@param has_memo? boolean
local function add_part(line, part, has_memo)
  line.parts[#line.parts + 1], line.has_data = part, line.has_data or part.has_data or not part.shown
  line.has_figures, line.has_memo = line.has_figures or part.has_figures, line.has_memo or has_memo
end

---A row that says "please specify" has a row below it for each of its fuels.
---@param block tables.Block
---@param kinds tables.FuelRow[]
---@param source tables.Source
local function add_source(block, kinds, source)
  local first = source.first
  source.kind, block.is_bare = layout.row_for(kinds, first.group, first.fuel), false
  local line = line_for(block, source.kind)
  if not (source.kind.is_specified and source.has_figures) or layout.unspecified[first.fuel] then
    add_part(line, source, first.biomass)
    return
  end
  line.named = line.named or {}
  local named = line.named[first.fuel]
  if not named then
    named = rows.new(block.category) --[[@as tables.FuelLine]]
    named.fuel, named.has_figures, line.named[first.fuel], line.named[#line.named + 1] = first.fuel, true, named, named
    named.has_data = true
    add_part(line, named)
  end
  add_part(named, source)
end

---Of a block's rows of fuel, only those whose fuel is on a category above it may have a share in that.
---@param block tables.Block
---@param kinds tables.FuelRow[]
local function mark_undivided(block, kinds)
  local held, above = {}, block.category.parent
  while above do
    for _, source in ipairs(above.sources) do
      local first = source.first
      held[source.has_figures and first.group and layout.row_for(kinds, first.group, first.fuel) or ""] = true
    end
    above = above.parent
  end
  for _, line in ipairs(block.fuels) do
    line.is_undivided = held[line.kind]
  end
end

---Sorts all that is in and below a category into its rows.
---@param category tables.Category
---@param has_statements boolean so rows without data may have keys
---@param kinds? tables.FuelRow[] its parent's
---@return tables.Block
function combustion.block(category, has_statements, kinds)
  kinds = layout.fuels[category.code] or kinds or layout.fuels["1"]
  local block = rows.new(category) --[[@as tables.Block]]
  local loose = {}
  block.fuels, block.blocks, block.is_total, block.is_bare = {}, {}, true, layout.bare[category.code] or false
  block.has_figures, category.background = category.has_figures, block
  for _, kind in ipairs(kinds) do
    line_for(block, kind)
  end
  for _, source in ipairs(category.sources) do
    if source.first.group then
      add_source(block, kinds, source)
    else
      loose[#loose + 1] = source
    end
  end
  if category.is_undivided then
    mark_undivided(block, kinds)
  end
  for _, child in ipairs(category.children) do
    if child.totals.CO2e or not (child.is_own or layout.optional[child.code]) then
      local below = combustion.block(child, has_statements, kinds)
      for _, line in ipairs(below.fuels) do
        if line.has_data or has_statements and not below.is_bare then
          add_part(line_for(block, layout.row_for(kinds, line.kind.group, line.kind.fuel)), line, line.has_memo)
        end
      end
      table.move(below.parts, #below.fuels + 1, #below.parts, #loose + 1, loose)
      block.blocks[#block.blocks + 1] = below
    end
  end
  table.move(loose, 1, #loose, #block.fuels + 1, table.move(block.fuels, 1, #block.fuels, 1, block.parts))
  return block
end

---Gives a block's own rows their places.
---@param self tables.Sector
---@param block tables.Block
---@param sheet tables.Sheet
---@param columns tables.BlockColumns
---@param indent integer
function combustion.place(self, block, sheet, columns, indent)
  block.layout = columns
  rows.place(block, sheet, columns.total, layout.label(block.category, true), indent)
  for _, line in ipairs(block.is_bare and {} or block.fuels) do
    rows.place(line, sheet, line.has_memo and columns.memo or columns.fuel, line.kind.label, indent + 1)
    for _, named in ipairs(line.named or {}) do
      local name = self.cells:fuel_name(named.fuel) --[[@as string]]
      rows.place(named, sheet, columns.fuel, layout.fuel_label(name), indent + 2)
    end
  end
end

---The same for all below it too.
---@param self tables.Sector
---@param block tables.Block
---@param sheet tables.Sheet
---@param columns tables.BlockColumns
---@param indent integer
function combustion.place_all(self, block, sheet, columns, indent)
  combustion.place(self, block, sheet, columns, indent)
  for _, below in ipairs(block.blocks) do
    combustion.place_all(self, below, sheet, columns, indent + 1)
  end
end

---@param self tables.Sector
---@param row tables.Row
---@param columns tables.BlockColumns
local function put_basis(self, row, columns)
  if columns.basis and type(row.shown.energy) == "number" then
    local style = row.is_total and "centred_total" or "centred"
    row.sheet:set(row.row, columns.basis, self.result.basis == "net" and "NCV" or "GCV", style)
  end
end

---@param self tables.Sector
---@param row tables.Row one whose figures are written
---@param columns tables.BlockColumns
function combustion.put_implied(self, row, columns)
  local measures, address = row.is_total and of_total or of_fuel, Sheet.letters(row.columns.energy) .. row.row
  for i, times in ipairs(per_terajoule) do
    rows.put_implied(self, row, columns.implied + i - 1, measures[i + 1], row.shown.energy, address, times)
  end
  put_basis(self, row, columns)
end

---@param self tables.Sector
---@param row tables.Row
---@param columns tables.BlockColumns
---@param has_implied boolean
function combustion.fill_row(self, row, columns, has_implied)
  for _, measure in ipairs(row.is_total and of_total or of_fuel) do
    rows.put(self, row, measure)
  end
  row.values.CO2 = row.values.CO2 or row.values["any CO2"]
  if row.columns["recovered CO2"] then
    rows.put(self, row, "recovered CO2")
  end
  if has_implied then
    combustion.put_implied(self, row, columns)
  else
    put_basis(self, row, columns)
  end
end

---Writes the figures of a block that has been placed, after those of its children.
---@param self tables.Sector
---@param block tables.Block
function combustion.fill(self, block)
  for _, below in ipairs(block.blocks) do
    combustion.fill(self, below)
  end
  for _, line in ipairs(block.fuels) do
    for _, named in ipairs(line.named or {}) do
      combustion.fill_row(self, named, block.layout, true)
    end
    if line.sheet and (line.parts[1] or self.has_statements) then
      combustion.fill_row(self, line, block.layout, true)
    end
  end
  if block.sheet then
    combustion.fill_row(self, block, block.layout, block.is_bare and block.category.code == "1.D.2")
  end
end

return combustion
