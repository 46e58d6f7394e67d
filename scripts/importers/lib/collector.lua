-- Gathers the cells of energy balances from any number of files. They are handed on only at the end, since a parent,
-- a blend or a supply total is judged beside rows that may come later. The cells themselves stay in C.
local rc = require "refcarbon"
local Year = require "./open_year"
local booking = require "./booking"
local flows = require "./flows"
local mappings = require "./mapping"
local partial = require "./partial" --[[@as importers.Partial]]
local products = require "./products"
local units = require "./units"

---@alias importers.Take fun(row: rc.SheetRow, column: integer, country: string, year: integer)
---@alias importers.Unknown {label: string, is_flow: boolean, place: string?, told: table, take: importers.Take?}

---@class importers.Collector
---@field mapping importers.Mapping
---@field options table
---@field out rc.Out
---@field cells rc.Cells
---@field basis? rc.Basis that of its tables
---@field told table<string, true>
---@field unknown importers.Unknown[] labels with no mapping
---@field unknown_numbers table<string, integer>
local Collector = {}
Collector.__index = Collector

local sectors = "energy_industries, manufacturing, commercial, agriculture, other_combustion"
local known_options = {
  products = "string?",
  flows = "string?",
  keep_coke = "boolean?",
  autoproducers = "string?",
  country = "string?",
  year = "number?",
  unit = "string?",
  sheet = "string?",
  decimal = "string?",
  basis = "string?",
}

---@param mapping importers.Mapping
---@param options table
---@param out rc.Out
---@return importers.Collector
function Collector.new(mapping, options, out)
  local self = { mapping = mapping, options = options, out = out, told = {}, unknown = {}, unknown_numbers = {} }
  local plan = { products = {}, flows = {}, measure = units.measure }
  for i, product in ipairs(mapping.products) do
    plan.products[i] = { needs_only_supply = product.fuel == "aggregate" }
  end
  for i, flow in ipairs(mapping.flows) do
    plan.flows[i] = { parent = flow.parent and flow.parent.number, is_of_supply = flows.is_supply(flow.flow) }
  end
  ---@param product integer
  ---@param flow integer
  ---@param excludes_coke boolean
  ---@return rc.Route
  function plan.route(product, flow, excludes_coke)
    return booking.route(self, mapping.products[product], mapping.flows[flow], excludes_coke)
  end
  ---@param value number
  ---@param from string
  ---@param to string
  ---@return number
  function plan.convert(value, from, to)
    return rc.quantity(value, from):number(to)
  end
  self.cells = out:cells(plan)
  return setmetatable(self, Collector)
end

---One with the mapping in an importer's folder, and the user's rows over it.
---@param importer string
---@param options table
---@param out rc.Out
---@return importers.Collector
function Collector.of(importer, options, out)
  options = rc.options(options, known_options)
  if options.autoproducers and not (" " .. sectors .. ","):find(" " .. options.autoproducers .. ",", 1, true) then
    error(('autoproducers cannot count under "%s"; choose one of %s'):format(options.autoproducers, sectors), 0)
  end
  options.year = options.year and math.tointeger(options.year)
  return Collector.new(mappings.read(importer, options), options, out)
end

---What a label means to the cells: nothing if it is skipped, and a negative number if it has no mapping.
---@param which "product"|"flow"
---@param label string
---@param item? importers.Product|importers.Flow
---@return rc.Meaning|false
function Collector:meaning(which, label, item)
  if item then
    return (item.fuel or item.flow) ~= "skip" and { [which] = item.number }
  end
  local key = which .. " " .. label
  if not self.unknown_numbers[key] then
    table.insert(self.unknown, { label = label, is_flow = which == "flow", told = {} })
    self.unknown_numbers[key] = -#self.unknown
  end
  return { [which] = self.unknown_numbers[key] }
end

---A flow that is no part of the balance. `scan` hands each of its amounts to a function instead.
---@param label string
---@param take importers.Take
---@return rc.Meaning
function Collector:set_aside(label, take)
  table.insert(self.unknown, { label = label, is_flow = true, told = {}, take = take })
  return { flow = -#self.unknown }
end

---@param label string
---@return rc.Meaning|false
function Collector:country(label)
  return self.out:wants(label) and { country = (rc.country(label)) }
end

---@param number integer negative
---@param country string
---@param year integer
---@param place string
function Collector:tell_unmapped(number, country, year, place)
  local unknown, key = self.unknown[-number], country .. " " .. year
  if unknown.told[key] then
    return
  end
  unknown.told[key], unknown.place = true, unknown.place or place
  local label, message = unknown.label, { country = country, year = year, place = unknown.place }
  if unknown.is_flow then
    message.kind = "unmapped_flow"
    message.text = ('the flow "%s" has no mapping and is left out; put these lines in a file, with a flow or \z
      skip, and give it as --option flows=FILE\n    label,flow,sign,parent\n    %s,<flow>,1,<the row that it \z
      is part of, if any>'):format(label, mappings.as_cell(label))
    self.out:notice(message)
  else
    message.text = ('the product "%s" has an amount but no mapping; put these lines in a file, with a fuel or \z
      skip, and give it as --option products=FILE\n    label,fuel\n    %s,<fuel>'):format(
      label,
      mappings.as_cell(label)
    )
    local into = { key = "products", row = { label = label } }
    message.question = { asks = "fuel", label = label, may_skip = true, into = into }
    self.out:error(message)
  end
end

---Takes one cell. An empty one shows that the file has its row.
---@param of rc.Meaning with all its fields
---@param value number|string|nil
---@param row rc.SheetRow
---@param column integer
function Collector:put(of, value, row, column)
  if of.product > 0 and of.flow > 0 then
    self.cells:put(of.country, of.year, of.product, of.flow, of.unit, row:origin(column), value)
  elseif type(value) == "number" and value ~= 0 then
    local product = self.mapping.products[of.product]
    if not (product and product.fuel == "aggregate") then
      self:tell_unmapped(
        of.flow < 0 and of.flow or of.product --[[@as integer]],
        of.country,
        of.year,
        row:place(column)
      )
    end
  end
end

---Takes all cells of a table.
---@param sheet rc.Sheet
---@param layout rc.Layout
---@return integer count of its rows of data
---@return rc.SheetRow? last
function Collector:scan(sheet, layout)
  ---@param row rc.SheetRow
  ---@param number integer
  ---@param country string
  ---@param year integer
  ---@param column integer
  function layout.unmapped(row, number, country, year, column)
    local take = self.unknown[-number].take
    if take then
      take(row, column, country, year)
    else
      self:tell_unmapped(number, country, year, row:place(column))
    end
  end
  return sheet:scan(self.cells, layout)
end

---Raises one error for all that neither a file nor the options give.
---@param file rc.File
---@param has {country: any, year: any, unit: any}
function Collector:demand(file, has)
  local missing = {}
  for _, option in ipairs { "country", "year", "unit" } do
    if not (has[option] or self.options[option]) then
      missing[#missing + 1] = option
      file:ask { asks = option }
    end
  end
  if #missing > 0 then
    local text = "%s: the file does not give its %s; say so in the inventory, or with --%s"
    error(
      text:format(file.name, table.concat(missing, ", "):gsub(", (%a+)$", " and %1"), table.concat(missing, " --")),
      0
    )
  end
end

---Takes the basis that an option or a title gives a table. All tables of one collector must have the same.
---@param basis? rc.Basis
---@param place string
function Collector:take_basis(basis, place)
  basis = basis or "net"
  if self.basis and self.basis ~= basis then
    error(
      ("%s: this table is %s, and one before it %s; list each file in the inventory, with its basis"):format(
        place,
        basis,
        self.basis
      ),
      0
    )
  end
  self.basis = basis
end

---For a source whose basis is known, whatever the option says.
---@param fact string
---@param basis? rc.Basis that of all its figures
function Collector:keep_basis(fact, basis)
  if self.options.basis and self.options.basis ~= basis then
    local text = "%s, and are read so, not as %s; remove the option basis"
    self.out:notice { kind = "title_differs", text = text:format(fact, self.options.basis) }
  end
  self.options.basis = nil
end

---A unit that a table gives for its own figures counts, whatever the option says.
---@param stated string[]
---@param place string
function Collector:check_unit(stated, place)
  local option = self.options.unit
  for _, unit in ipairs(stated) do
    if not option or units.are_same(unit, option) then
      return
    end
  end
  if stated[1] then
    local text = "the file gives its figures in %s, and they are read so, not as %s; remove the option unit"
    self.out:notice { kind = "title_differs", place = place, text = text:format(stated[1], option) }
  end
end

---@param country string
---@param number integer
---@return importers.Year
function Collector:open(country, number)
  local accounts, sizes, conflicts = self.cells:open(country, number)
  local year = setmetatable({
    out = self.out,
    options = self.options,
    mapping = self.mapping,
    cells = self.cells,
    told = self.told,
    country = country,
    year = number,
    sizes = sizes,
    read = {},
    products = {},
  }, Year)
  local all = self.mapping.products
  for i = 1, #all do
    if accounts[i] then
      year.read[all[i]], year.products[#year.products + 1] = accounts[i], all[i]
    end
  end
  year.accounts = year.read
  for _, cell in ipairs(conflicts) do
    local text = '"%s" of "%s" is %s here, and %s at %s; keep one of the two'
    local flow, product = self.mapping.flows[cell.flow], all[cell.product]
    text = text:format(flow.label, product.label, cell.value, cell.earlier_value, cell.earlier_place)
    self.out:error { country = country, year = number, place = cell.place, text = text }
  end
  return year
end

---Hands one year to `out`.
---@param year importers.Year
---@param history importers.History
---@return boolean has_amounts
function Collector.book(year, history)
  local has_amounts = products.choose(year)
  if has_amounts or year.mapping.as_written then
    booking.book(year)
  end
  if has_amounts then
    partial.note(history, year)
  end
  return has_amounts
end

---@class importers.Finish
---@field left_out? table<string, any> countries
---@field prepare? fun(year: importers.Year) may change cells before they are judged
---@field inspect fun(year: importers.Year) the importer's own look at each year that has amounts

---Hands everything to `out`.
---@param how importers.Finish
function Collector:finish(how)
  for country, numbers in pairs(self.cells:years()) do
    local history = {}
    table.sort(numbers)
    for _, number in ipairs(how.left_out and how.left_out[country] and {} or numbers) do
      local year = self:open(country, number)
      if how.prepare then
        how.prepare(year)
      end
      if self.book(year, history) then
        how.inspect(year)
      end
    end
    partial.judge(self.out, history)
  end
end

return Collector
