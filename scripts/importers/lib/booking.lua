-- Says where the cell of each product and flow goes, and turns the accounts of a year into data rows.
local exclusions = require "./exclusions"
local flows = require "./flows"
local partial = require "./partial" --[[@as importers.Partial]]

local booking, none = {}, {}

local not_of_use = { supply = true, transfers = true, statistical_difference = true }

---A secondary fuel's production is the output of what made it.
---@param product importers.Product
---@param flow importers.Flow
---@param id string
---@return string
local function unless_made(product, flow, id)
  if product.made_by and flow.root.flow == "production" then
    return flow.parent and id or product.made_by --[[@as string]]
  end
  return flow.root.flow == "production" and flow.parent and "production" or id
end

---@param rows table[] takes them
---@param row table one of a route
local function add_rows(rows, row)
  rows[#rows + 1] = row
  for _, more in ipairs(exclusions.of_burnt(row.fuel, row.flow)) do
    rows[#rows + 1] = {
      fuel = row.fuel,
      flow = more.flow,
      times = more.times * row.times,
      basis = row.basis,
      detail = row.detail .. " (excluded by Table 6.2)",
    }
  end
end

---@param collector importers.Collector
---@param product importers.Product
---@param flow importers.Flow
---@param excludes_coke boolean
---@return rc.Route
function booking.route(collector, product, flow, excludes_coke)
  local own, options, as_written = flow.exceptions[product] or {}, collector.options, collector.mapping.as_written
  local id, sign = own.flow or flow.flow, own.sign or flow.sign
  local is_netted, plain_target = flows.is_netted[id], unless_made(product, flow, id)
  local category = own.category or not own.flow and flow.category or nil
  local route = {
    sign = is_netted and -sign or sign,
    in_total = flow.is_in_total and sign * (flows.in_supply[id] or 0) or 0,
    in_apparent = not flow.parent and flows.is_supply(id) and plain_target == id and sign * flows.in_supply[id] or 0,
    kind = partial.kind_of(own.fuel or product.fuel, id),
    is_total = id == "supply",
    is_sum = id == "aggregate",
    is_use = not (flows.is_supply(flow.root.flow) or not_of_use[id]),
    is_burnt = flows.is_burnt(id),
    category = not own.fuel and category or nil,
    label = flow.label:match " > (.*)" or flow.label,
    keeps_key = as_written or flows.is_supply(id) and plain_target == id,
    is_watched = id == "autoproducers" and not options.autoproducers or (own.notice or flow.notice or product.notice),
    is_watched_if_negative = flows.is_supply(id),
    target = "",
    rows = {},
    negative_rows = {},
  }
  for _, part in ipairs(own.fuel and { { fuel = own.fuel, share = 1 } } or product.parts) do
    local target = is_netted and id .. "_input" or plain_target
    if excludes_coke and flow.reductant[part.fuel] then
      target = exclusions.reductant_flow(part.fuel, product.made_by ~= nil)
    end
    route.target = route.target .. target
    local label = part.share < 1 and ("%s (%.10g%% %s)"):format(product.label, 100 * part.share, part.fuel)
    local detail = ("%s: %s"):format(label or product.label, flow.label)
    local basis = product.basis or collector.basis or options.basis or not as_written and "net" or nil
    -- With no detail, the same supply from a second source is refused as a duplicate.
    local is_plain = target == id and flows.is_supply(id) and not (as_written or product.shares_fuel or flow.parent)
    if part.fuel ~= "skip" and not (route.is_total or route.is_sum) then
      add_rows(route.rows, {
        fuel = part.fuel,
        flow = target == "autoproducers" and (options.autoproducers or "energy_industries") or target,
        category = flows.is_burnt(target) and category or nil,
        times = part.share,
        basis = basis,
        detail = not is_plain and detail or nil,
      })
      if flows.opposite[target] and (is_netted or not as_written) then
        local row = { fuel = part.fuel, flow = flows.opposite[target], times = part.share, basis = basis }
        row.detail = detail
        add_rows(route.negative_rows, row)
      end
    end
  end
  return route
end

---What to tell of each kind of event in booking a product.
---@type table<string, fun(year: importers.Year, product: importers.Product, flow: importers.Flow, event: table)>
local tell = {}

---@param year importers.Year
---@param product importers.Product
---@param flow importers.Flow
function tell.negative(year, product, flow)
  local text = ('"%s" of "%s" has the wrong sign for this source; '):format(flow.label, product.label)
  local place = year:place(product, flow)
  if year.accounts[product].closes then
    year:notice("negative_amount", product.fuel, place, text .. "its supply total agrees, so it counts as imports")
  else
    year:error(place, text .. "correct it, or choose another importer")
  end
end

---@param year importers.Year
---@param product importers.Product
---@param flow importers.Flow
---@param event {below: number}
function tell.parts_differ(year, product, flow, event)
  local text = '"%s" of "%s" is %.10g %s, but the rows below it add up to %.10g; only those count, so check them'
  local value = year:value(product, flow)
  text = text:format(flow.label, product.label, value, year.accounts[product].unit, event.below)
  year:notice("parts_differ", product.fuel, year:place(product, flow), text, value - event.below)
end

---@param year importers.Year
---@param product importers.Product
---@param flow importers.Flow
---@param event {text: string}
function tell.problem(year, product, flow, event)
  year.out:error { country = year.country, year = year.year, place = year:place(product, flow), text = event.text }
end

---@param year importers.Year
---@param product importers.Product
---@param flow importers.Flow
function tell.watched(year, product, flow)
  local own = flow.exceptions[product]
  if (own and own.flow or flow.flow) == "autoproducers" and not (year.options.autoproducers or year.has_told) then
    local text = "the source does not tell which sectors its autoproducers are in, so their fuel counts under \z
      energy_industries (1.A.1); no total changes, and --option autoproducers=FLOW names another"
    year.has_told = true
    year:notice("autoproducers", "", year:place(product, flow), text)
  end
  for _, rule in ipairs { product, flow, own } do
    if rule.notice and not year.told[rule.notice] then
      year.told[rule.notice] = true
      year.out:notice { kind = "mapping_notice", place = year:place(product, flow), text = rule.notice }
    end
  end
end

---@param year importers.Year
function booking.book(year)
  local excludes_coke = exclusions.has_reductant_coke(year)
  for _, product in ipairs(year.products) do
    local events = year.cells:book(product.number, excludes_coke, year.mapping.as_written or not year.has_told)
    for _, event in ipairs(events or none) do
      tell[event.kind](year, product, year.mapping.flows[event.flow], event)
    end
  end
end

return booking
