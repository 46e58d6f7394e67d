-- Gathers the cells of an energy balance from any number of files. They are handed on only at the
-- end, since a parent, a blend or a supply total is judged beside rows that may come later.
local rc = require "refcarbon"
local booking = require "./booking"
local mapping = require "./mapping"
local products = require "./products"

---@class importers.Account one product of one country and year
---@field cells table<importers.Flow, number|string> as the source signs them
---@field places table<importers.Flow, rc.Origin>
---@field unit string
---@field has_amount? boolean some cell is neither zero nor a notation key
---@field closes? boolean its supply flows add up to the source's total
---@field notes? table<importers.Flow, string> how a cell came to differ from the source's

---@class importers.Year one country and year
---@field read table<importers.Product?, importers.Account> as the file has them, sums too
---@field out rc.Out
---@field options table
---@field mapping importers.Mapping
---@field country string
---@field year integer
---@field accounts table<importers.Product, importers.Account>
local Year = {}
Year.__index = Year

---@param kind? string a notice's; without one it is an error
---@param place? string|rc.Origin
---@param text string
---@param ... any
function Year:tell(kind, place, text, ...)
  local message = { kind = kind, country = self.country, year = self.year, place = place }
  message.sectoral = kind == "autoproducers" or nil
  local names = {}
  for _, value in ipairs { ... } do
    if type(value) == "string" then
      names[#names + 1] = value:gsub(", no ", ", ")
    elseif type(value) == "number" then
      message.size = math.max(message.size or 0, math.abs(value))
    end
  end
  message.subject = table.concat(names, " ")
  message.text = ("%s, %d: %s"):format(self.country, self.year, text:format(...))
  if kind then
    self.out:notice(message)
  else
    self.out:error(message)
  end
end

---@class importers.Collector
---@field mapping importers.Mapping
---@field options table
---@field years table<string, table<integer, table<importers.Product, importers.Account>>> by country
---@field unmapped table<string, string> where each unknown label was first met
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

---@param text string
---@return string
local function as_cell(text)
  return text:find('[,"]') and '"' .. text:gsub('"', '""') .. '"' or text
end

---Whether the cells of a product and flow are of any use. Of a mere sum, only its supply is.
---@param product? importers.Product nil if it has no mapping
---@param flow? importers.Flow
---@return boolean
function Collector.needs(product, flow)
  local fuel, id = product and product.fuel, flow and flow.flow
  return id ~= "skip" and fuel ~= "skip" and (fuel ~= "aggregate" or products.supply_sign[id] ~= nil)
end

---A zero in one of the lowest rows tells nothing, and a bulk file has millions of them.
---@param flow? importers.Flow
---@return boolean
function Collector.needs_zero(flow)
  return flow ~= nil and (#flow.children > 0 or not flow.parent)
end

---@class importers.Cell
---@field country string
---@field year integer
---@field product? importers.Product
---@field flow? importers.Flow
---@field product_label string as the file has it
---@field flow_label string
---@field unit string

---@param cell importers.Cell
---@param place string
---@param out rc.Out
function Collector:tell_unmapped(cell, place, out)
  local label = cell.flow and cell.product_label or cell.flow_label
  local key = ("%s\n%s\n%d"):format(label, cell.country, cell.year)
  if self.unmapped[key] then
    return
  end
  self.unmapped[key], self.unmapped[label] = place, self.unmapped[label] or place
  local message = { country = cell.country, year = cell.year, place = self.unmapped[label] }
  if cell.flow then
    message.text = ('the product "%s" has an amount but no mapping; put these lines in a file, with a fuel or \z
      skip, and give it as --option products=FILE\n    label,fuel\n    %s,<fuel>'):format(label, as_cell(label))
    out:error(message)
  else
    message.kind = "unmapped_flow"
    message.text = ('the flow "%s" has no mapping and is left out; put these lines in a file, with a flow or \z
      skip, and give it as --option flows=FILE\n    label,flow,sign,parent\n    %s,<flow>,1,<the row that it \z
      is part of, if any>'):format(label, as_cell(label))
    out:notice(message)
  end
end

---Takes one cell that it needs. The same figure twice is one figure, so downloads may overlap.
---@param cell importers.Cell
---@param value number|string
---@param row rc.SheetRow
---@param column integer
---@param out rc.Out
function Collector:put(cell, value, row, column, out)
  local product, flow, is_amount = cell.product, cell.flow, value ~= 0 and type(value) == "number"
  if not (product and flow) then
    if is_amount then
      self:tell_unmapped(cell, row:place(column), out)
    end
    return
  end
  local years = self.years[cell.country] or {}
  local accounts = years[cell.year] or {}
  local account = accounts[product]
  if not account then
    account = { cells = {}, places = {}, unit = cell.unit }
    self.years[cell.country], years[cell.year], accounts[product] = years, accounts, account
  end
  if is_amount and cell.unit ~= account.unit then
    value = rc.quantity(value, cell.unit):number(account.unit)
  end
  local before = account.cells[flow]
  if before and before ~= value and not (is_amount and math.abs((tonumber(before) or 0) / value - 1) < 1e-6) then
    out:error {
      country = cell.country,
      year = cell.year,
      place = row:place(column),
      text = ('"%s" of "%s" is %s here, and %s at %s; keep one of the two'):format(
        cell.flow_label,
        cell.product_label,
        value,
        before,
        account.places[flow] or "an earlier place"
      ),
    }
  elseif not before then
    account.cells[flow], account.has_amount = value, account.has_amount or is_amount
    if value ~= 0 or flow.flow == "supply" then
      account.places[flow] = row:origin(column)
    end
  end
end

---Hands everything to `out`.
---@param out rc.Out
---@param inspect? fun(year: importers.Year) the importer's own look at each country and year that has amounts
function Collector:finish(out, inspect)
  for country, years in pairs(self.years) do
    for number, accounts in pairs(years) do
      local year = setmetatable({
        out = out,
        options = self.options,
        mapping = self.mapping,
        country = country,
        year = number,
        accounts = accounts,
        read = accounts,
      }, Year)
      years[number] = {} -- its memory can go
      if products.choose(year) then
        booking(year)
        if inspect then
          inspect(year)
        end
      end
    end
  end
end

---Raises one error for all that neither a file nor the options give.
---@param file rc.File
---@param has {country: any, year: any, unit: any}
function Collector:demand(file, has)
  local missing = {}
  for _, option in ipairs { "country", "year", "unit" } do
    missing[#missing + 1] = not (has[option] or self.options[option]) and option or nil
  end
  if #missing > 0 then
    local text = "%s: the file does not give its %s; say so in the inventory, or with --%s"
    error(
      text:format(file.name, table.concat(missing, ", "):gsub(", (%a+)$", " and %1"), table.concat(missing, " --")),
      0
    )
  end
end

---@param importer string the name of a shipped one
---@param options table
---@return importers.Collector
return function(importer, options)
  options = rc.options(options, known_options)
  if options.autoproducers and not (" " .. sectors .. ","):find(" " .. options.autoproducers .. ",", 1, true) then
    error(('autoproducers cannot count under "%s"; choose one of %s'):format(options.autoproducers, sectors), 0)
  end
  options.year = options.year and math.tointeger(options.year)
  return setmetatable({ mapping = mapping(importer, options), options = options, years = {}, unmapped = {} }, Collector)
end
