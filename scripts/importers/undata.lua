-- The energy statistics of UNdata: a file for each commodity, in physical units.
local rc = require "refcarbon"
local Collector = require "./lib/collector"
local completeness = require "./lib/completeness"
local waste_gas = require "./undata/waste_gas"

local headings = {
  countryorarea = "country",
  commoditytransaction = "label",
  year = "year",
  unit = "unit",
  quantity = "value",
  quantityfootnotes = "footnotes",
}
local units = {
  metrictonsthousand = "kt",
  metrictons = "t",
  terajoules = "TJ",
  cubicmetresthousand = "thousand m3",
  cubicmetresmillion = "million m3",
}
local most_rows = 100000
---An export has no row for what is nil. Hardly any country lacks these.
local usual_flows = { "aviation_bunkers", "non_energy" }

local collector ---@type importers.Collector
local has_blends = false

---@param sheet rc.Sheet
---@return table<string, integer>? columns
---@return integer? line
local function find_header(sheet)
  local rows = sheet:rows()
  for _ = 1, 10 do
    local row, at = rows() or {}, {}
    for index = 1, #row do
      at[headings[rc.key(row[index])] or "other"] = index
    end
    if at.country and at.label and at.year and at.unit and at.value then
      return at, row.line
    end
  end
end

---@param file rc.File
---@return boolean
local function recognise(file)
  return find_header(file:sheet()) ~= nil
end

---@param text string
---@return string
local function unit_of(text)
  return units[rc.key(text)] or text
end

---@param label string "Commodity - Transaction"
---@param at table<string, integer>
---@return rc.Meaning|false meaning false for a row of no use, such as a memo that names no commodity
local function parse(label, at)
  local commodity, transaction = label:gsub("\u{A0}", " "):gsub("\u{2013}", "-"):match("^(.-)%s*%- (.*)$")
  if not commodity and rc.key(label):find("^ofwhich") then
    return false
  end
  commodity, transaction = commodity or label, transaction or label
  local product = collector.mapping:product(commodity)
  local of_product = collector:meaning("product", commodity, product)
  local flow = of_product and collector.mapping:flow(transaction) or nil
  local of_flow = of_product and collector:meaning("flow", transaction, flow)
  local kind = flow and flow.flow == "skip" and waste_gas.kind(product, transaction)
  if kind then
    of_flow = collector:set_aside(transaction, function(row, column, country, year)
      local cell = { value = row:value(column, "."), unit = unit_of(row[at.unit]), place = row:origin(column) }
      waste_gas.keep(collector.out, country, year, kind, cell)
    end)
  end
  has_blends = has_blends or product ~= nil and product.blended_in ~= nil
  return of_product and of_flow and { product = of_product.product, flow = of_flow.flow }
end

---@param at table<string, integer>
---@param line integer
---@return rc.Layout
local function layout_of(at, line)
  ---The footnotes have two cells, and exports that were joined repeat the header.
  ---@param text string
  ---@param row rc.SheetRow
  ---@return rc.Meaning?
  local function year(text, row)
    local number = math.tointeger(tonumber(text))
    if number and number > 0 and number < 10000 then
      return { year = number }
    elseif text ~= "Year" and (text ~= "" or row[at.value] ~= "") then
      error(('%s: "%s" is not a year; write one such as 2019'):format(row:place(), text), 0)
    end
  end
  ---@param text string
  ---@return rc.Meaning|false
  local function label(text)
    return parse(text, at)
  end
  ---@param text string
  ---@return rc.Meaning|false
  local function country(text)
    return collector:country(text)
  end
  ---@param text string
  ---@return rc.Meaning
  local function unit(text)
    return { unit = unit_of(text) }
  end
  ---@param row rc.SheetRow
  ---@return number|string
  local function value(row)
    return row:value(at.value, ".") or "NE"
  end
  local labels = {
    { index = at.year, meaning = year },
    { index = at.label, meaning = label },
    { index = at.country, meaning = country },
    { index = at.unit, meaning = unit },
  }
  return { header = line, labels = labels, values = { { index = at.value } }, value = value }
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or Collector.of("undata", options, out)
  collector:keep_basis "UNdata's figures are gross for gas and net for the rest"
  local sheet = file:sheet(options.sheet)
  local at, line = find_header(sheet)
  if not (at and line) then
    error(file.name .. ': an export of UNdata has the columns "Country or Area", "Commodity - Transaction", "Year", \z
      "Unit" and "Quantity"; export it again', 0)
  end
  sheet:use_columns(sheet:row(line), { at.country, at.label, at.year, at.unit, at.value, at.footnotes })
  local count, last = collector:scan(sheet, layout_of(at, line))
  if last and count >= most_rows - 2 and count <= most_rows then
    out:notice {
      kind = "cut_off",
      place = last:place(),
      text = ("an export of UNdata stops at 100,000 rows, and this one ends within %s; export that country and \z
        those after it as another file"):format(last[at.country]),
    }
  end
end

---@param year importers.Year
---@param mains importers.Product[] the first product of each main fuel
local function check_main_fuels(year, mains)
  local has = {}
  for _, product in ipairs(year.products) do
    has[product.main or ""] = true
  end
  local names, fuels = {}, {}
  for _, product in ipairs(mains) do
    if not has[product.main] then
      names[#names + 1], fuels[#fuels + 1] = product.main, product.fuel
    end
  end
  if names[1] then
    local text = "the files have no %s; if the country uses any, the total is too low, so check that each \z
      commodity is exported and that no export was cut off at 100,000 rows"
    year:notice("missing_fuel", table.concat(fuels, ", "), "UNdata", text:format(table.concat(names, ", no ")))
  end
end

---@param year importers.Year
local function check_blends(year)
  for _, product in ipairs(year.mapping.products) do
    local own = product.blended_in and year.accounts[year.mapping:product((product.label:gsub("^Of which: ", "")))]
    if own and own.has_amount and year.accounts[product.blended_in] then
      local text = 'any biofuel blended in "%s" counts as fossil; export the commodity "%s" too'
      year:notice("blended_biofuel", product.fuel, "UNdata", text:format(product.blended_in.label, product.label))
    end
  end
end

---@param out rc.Out
local function finish(out)
  local factors, mains, is_main, given = {}, {}, {}, {}
  for _, row in ipairs(rc.read "undata/factors.csv") do -- what the edition lacks for these units
    factors[row.fuel] = row
  end
  for _, product in ipairs(collector.mapping.products) do
    if product.main and not is_main[product.main] then
      mains[#mains + 1], is_main[product.main] = product, true
    end
  end
  ---@param year importers.Year
  local function inspect(year)
    completeness.of_usual_rows(year, usual_flows, "UNdata")
    check_main_fuels(year, mains)
    waste_gas.book(year)
    if not has_blends then
      check_blends(year)
    end
    for _, product in ipairs(year.products) do
      local row = factors[product.fuel]
      if row and not given[year.country .. row.fuel] then
        local factor = { fuel = row.fuel, factor = row.factor, value = row.value, unit = row.unit, basis = row.basis }
        factor.country, factor.source, factor.place = year.country, row.source, row.place
        given[year.country .. row.fuel] = true
        out:factor(factor)
      end
    end
  end
  collector:finish { inspect = inspect }
end

return { recognise = recognise, read = read, finish = finish }
