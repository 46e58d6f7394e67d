-- The energy statistics of UNdata: a file for each commodity, in physical units.
local rc = require "refcarbon"
local check_complete = require "./lib/completeness"
local new_collector = require "./lib/collector"

local headings =
  { countryorarea = "country", commoditytransaction = "label", year = "year", unit = "unit", quantity = "value" }
local units = {
  metrictonsthousand = "kt",
  metrictons = "t",
  terajoules = "TJ",
  cubicmetresthousand = "thousand m3",
  cubicmetresmillion = "million m3",
}
local most_rows = 100000
---An export has no row for what is nil. Hardly any country lacks these.
local usual_flows = { aviation_bunkers = true, non_energy = true }

local collector ---@type importers.Collector
local factors ---@type rc.Row[] what the edition lacks for these units
local has_blends = false

---@param rows fun(): rc.SheetRow? which this moves past the header
---@return table<string, integer>? columns
local function read_header(rows)
  for _ = 1, 10 do
    local row, at = rows() or {}, {}
    for index = 1, #row do
      at[headings[rc.key(row[index])] or "other"] = index
    end
    if at.country and at.label and at.year and at.unit and at.value then
      return at
    end
  end
end

---@param file rc.File
---@return boolean
local function recognise(file)
  return read_header(file:sheet():rows()) ~= nil
end

---@param label string "Commodity - Transaction"
---@return importers.Cell|false cell false for a row of no use, such as a memo that names no commodity
local function parse(label)
  local commodity, transaction = label:gsub("\u{A0}", " "):gsub("\u{2013}", "-"):match("^(.-)%s*%- (.*)$")
  if not commodity and rc.key(label):find("^ofwhich") then
    return false
  end
  local cell = { product_label = commodity or label, flow_label = transaction or label }
  cell.product, cell.flow = collector.mapping:product(cell.product_label), collector.mapping:flow(cell.flow_label)
  has_blends = has_blends or cell.product ~= nil and cell.product.blended_in ~= nil
  return collector.needs(cell.product, cell.flow) and cell --[[@as importers.Cell]]
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or new_collector("undata", options)
  collector.options.basis = nil
  local rows = file:sheet(options.sheet):rows()
  local at = read_header(rows)
  if not at then
    error(file.name .. ': an export of UNdata has the columns "Country or Area", "Commodity - Transaction", "Year", \z
      "Unit" and "Quantity"; export it again', 0)
  end
  local cells, count, country, code, unit, last = {}, 0, nil, nil, {}, nil
  for row in rows do
    local label = row[at.label]
    -- The footnotes have two cells, and exports that were joined repeat the header.
    if (row[at.year] ~= "" or row[at.value] ~= "") and row[at.year] ~= "Year" then
      count, last = count + 1, row
      if row[at.country] ~= country then
        country = row[at.country]
        code = out:wants(country) and rc.country(country)
      end
      if cells[label] == nil then
        cells[label] = parse(label)
      end
      local cell = cells[label]
      if cell and code then
        local year, unit_label = math.tointeger(tonumber(row[at.year])), row[at.unit]
        unit[unit_label] = unit[unit_label] or units[rc.key(unit_label)] or unit_label
        cell.country, cell.unit = code, unit[unit_label]
        cell.year = year
          or error(('%s: "%s" is not a year; write one such as 2019'):format(row:place(), row[at.year]), 0)
        collector:put(cell, row:value(at.value, ".") or "NE", row, at.value, out)
      end
    end
  end
  if last and count >= most_rows - 2 and count <= most_rows then
    out:notice {
      kind = "cut_off",
      place = last:place(),
      text = ("an export of UNdata stops at 100,000 rows, and this one ends within %s; export that country and \z
        those after it as another file"):format(country),
    }
  end
end

---@param year importers.Year
---@return table<importers.Flow, true>
local function flows_in(year)
  local has = {}
  for _, flow in ipairs(year.mapping.flows) do
    for _, product in ipairs(year.mapping.products) do
      has[flow] = has[flow] or year.accounts[product] and year.accounts[product].cells[flow] and true
    end
  end
  return has
end

---@param year importers.Year
local function inspect(year)
  check_complete(year, flows_in(year), usual_flows, "UNdata")
  local mains, has, missing, biofuel = {}, {}, {}, nil
  for _, product in ipairs(year.mapping.products) do
    local account = year.accounts[product]
    if product.main then
      mains[#mains + 1] = has[product.main] == nil and product.main or nil
      has[product.main] = has[product.main] or account ~= nil
    elseif product.blended_in then
      local own = year.accounts[year.mapping:product((product.label:gsub("^Of which: ", "")))]
      biofuel = biofuel or own and own.has_amount and year.accounts[product.blended_in] and product
    end
    for _, row in ipairs(account and factors or {}) do
      if row.fuel == product.fuel then
        local factor = { fuel = row.fuel, factor = row.factor, value = row.value, unit = row.unit, basis = row.basis }
        factor.country, factor.source, factor.place = year.country, row.source, row.place
        year.out:factor(factor)
      end
    end
  end
  for _, main in ipairs(mains) do
    missing[#missing + 1] = not has[main] and main or nil
  end
  if #missing > 0 then
    local text = "the files have no %s; if the country uses any, the total is too low, so check that each \z
      commodity is exported and that no export was cut off at 100,000 rows"
    year:tell("missing_fuel", "UNdata", text, table.concat(missing, ", no "))
  end
  if biofuel and not has_blends then
    local text = 'any biofuel blended in "%s" counts as fossil; export the commodity "%s" too'
    year:tell("blended_biofuel", "UNdata", text, biofuel.blended_in.label, biofuel.label)
  end
end

---@param out rc.Out
local function finish(out)
  factors = rc.read "undata/factors.csv"
  collector:finish(out, inspect)
end

return { recognise = recognise, read = read, finish = finish }
