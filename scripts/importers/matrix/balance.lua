-- Hands one year's figures from a grid to the collector, and says what it could not place.
local rc = require "refcarbon"
local Collector = require "../lib/collector"
local check_measures = require "./measures"
local flows = require "../lib/flows"
local mappings = require "../lib/mapping"
local partial = require "../lib/partial"
local tell = require "./tell"

---@class matrix.Job
---@field out rc.Out
---@field mapping matrix.Mapping
---@field country string
---@field year integer
---@field unit string
---@field basis? rc.Basis
---@field lacks? string|string[] the flows that the file does not have
---@field keep_coke? boolean
---@field told table<any, true> the notices that this file has given
---@field history? importers.History takes this year, for partial.judge

---Each rule must meet one label, or a figure would be lost or counted twice. Only a product, or a part of an
---item, may be absent.
---@param grid matrix.Grid
---@param job matrix.Job
---@return boolean
local function check_labels(grid, job)
  local met, is_sound = {}, true
  for _, side in ipairs { grid.products, grid.items } do
    for _, heading in ipairs(side) do
      local rule = heading.rule
      if rule and (rule.fuel or rule.flow) ~= "skip" then
        local place = heading.after and grid:place(heading.index, heading.after)
          or grid:place(grid.header, heading.index)
        if met[rule] then
          is_sound = false
          local text = '"%s" is also at %s; name the one that is meant in the mapping, as "<its heading> > %s"'
          tell.error(job, place, text:format(heading.label, met[rule], heading.label))
        end
        met[rule] = place
      end
    end
  end
  for _, rule in pairs(job.mapping.items) do
    if rule.flow ~= "skip" and not (met[rule] or rule.parent) then
      is_sound = false
      local text = '"%s" has no item "%s" before its first product; correct the label, or give it the flow "skip"'
      tell.error(job, rule.place, text:format(grid.name, rule.item))
    end
  end
  return is_sound
end

---@param grid matrix.Grid
---@param job matrix.Job
local function note_unmapped_items(grid, job)
  local labels, place = {}, nil
  for _, item in ipairs(job.mapping.items[job.mapping.rest] and {} or grid.items) do
    for _, product in ipairs(item.rule and {} or grid.products) do
      if product.rule and product.rule.fuel ~= "skip" and grid:has_amount(item.index, product.index) then
        place = place or grid:place(item.index, product.index)
        labels[#labels + 1] = ('"%s"'):format(item.label)
        break
      end
    end
  end
  if place then
    local text = "these items have figures and are not read: %s; map them, or skip them all with the mapping row\n    \z
      ,all other items,,skip"
    tell.once(job, "unmapped_item", place, text:format(table.concat(labels, ", ")))
  end
end

---A provisional year may lack whole items, such as international aviation, and still add up.
---@param grid matrix.Grid
---@param job matrix.Job
---@return rc.ImportMessage? notice
local function empty_items(grid, job)
  local empty, seen, place = {}, {}, nil
  for _, item in ipairs(grid.items) do
    local flow = item.rule and not item.rule.parent and item.rule.flow or "skip"
    local is_empty = flow ~= "skip" and not seen[flow]
    for _, product in ipairs(grid.products) do
      is_empty = is_empty and not (product.rule and grid:text(item.index, product.index) ~= "")
    end
    if is_empty then
      table.insert(empty, flows.in_supply[flow] and 1 or #empty + 1, flow)
      place, seen[flow] = place or grid:place(item.index, item.after), true
    end
  end
  if place then
    return {
      kind = "empty_item",
      country = job.country,
      year = job.year,
      place = place,
      text = ("the balance of %d has items that are wholly empty, so the results leave out their %s; \z
        add the amounts in a data table, or enter 0"):format(job.year, table.concat(empty, ", ")),
    }
  end
end

---@param grid matrix.Grid
---@param job matrix.Job
---@param product matrix.Heading
local function refuse_amounts(grid, job, product)
  for _, item in ipairs(grid.items) do
    local is_read = item.rule and item.rule.flow ~= "skip" and not item.rule.parent and product.index > item.after
    if is_read and grid:has_amount(item.index, product.index) then
      local text = 'the product "%s" has an amount, and is not in the mapping; add a row of product,item,fuel, \z
        with "skip" for a sum or for what is no fuel:\n    %s,,<fuel>'
      text = text:format(product.label, mappings.as_cell(product.label))
      local into = { key = "mapping", row = { product = product.label } }
      local question = { asks = "fuel", label = product.label, may_skip = true, into = into }
      tell.error(job, grid:place(item.index, product.index), text, question)
      return
    end
  end
end

---A balance's total covers the supply items before it, or all of them where it comes first.
---@param items importers.Flow[]
local function mark_total(items)
  local first, total
  for i, item in ipairs(items) do
    first = first or flows.in_supply[item.flow] and i
    total = item.flow == "supply" and i or total
  end
  for i, item in ipairs(items) do
    item.is_in_total = total ~= nil and (i < total or total < (first or 0))
    if item.flow == "supply" and i ~= total then
      item.flow = "skip"
    end
  end
end

---The rules that this grid meets, in its own order, as the collector takes them.
---@param grid matrix.Grid
---@param job matrix.Job
---@return importers.Mapping
local function mapping_of(grid, job)
  local products, items, by_key = {}, {}, {}
  for _, heading in ipairs(grid.products) do
    local rule = heading.rule
    if rule then
      local product = { label = rule.product, fuel = rule.fuel, parts = rule.parts, basis = rule.basis, children = {} }
      product.notice, product.place, product.heading = rule.notice, rule.place, heading
      products[#products + 1] = product
    end
  end
  for _, heading in ipairs(grid.items) do
    local rule = heading.rule
    if rule then
      local item = { label = rule.item, flow = rule.flow, sign = rule.sign, reductant = rule.reductant, children = {} }
      item.notice, item.place, item.heading, item.root, item.exceptions = rule.notice, rule.place, heading, item, {}
      for _, product in ipairs(products) do
        item.exceptions[product] = job.mapping:exception(product.heading.rule, rule)
      end
      item.category, by_key[rule.key] = rule.category, item
      table.insert(items, item)
    end
  end
  for _, item in ipairs(items) do
    local parent = item.heading.rule.parent and by_key[job.mapping.key(item.heading.rule.parent)]
    if parent then
      item.parent, item.root, item.reductant = parent, parent, parent.reductant
      setmetatable(item.exceptions, { __index = parent.exceptions })
      table.insert(parent.children, item)
    end
  end
  mark_total(items)
  return mappings.new { products = products, flows = items, as_written = true }
end

---@param grid matrix.Grid
---@param job matrix.Job
---@return importers.Year
local function collect(grid, job)
  local mapping, country = mapping_of(grid, job), rc.country(job.country)
  local collector = Collector.new(mapping, { basis = job.basis, keep_coke = job.keep_coke }, job.out)
  collector.told = job.told
  for _, product in ipairs(mapping.products) do
    local of = { country = country, year = job.year, product = product.number }
    of.unit = product.heading.rule.unit or job.unit
    for _, item in ipairs(mapping.flows) do
      local own = item.exceptions[product] or {}
      local row, column = grid:cell(item.heading.index, product.heading.index)
      if row and (own.fuel or product.fuel) ~= "skip" and (own.flow or item.flow) ~= "skip" then
        of.flow = item.number
        collector:put(of, row:value(column), row, column)
      end
    end
  end
  return collector:open(country, job.year)
end

---@param job matrix.Job
---@param year importers.Year
local function add_lacking(job, year)
  local lacks, summary = job.lacks, partial.summary(year)
  local names = type(lacks) == "table" and table.concat(lacks, ";") or tostring(lacks)
  for name in names:gmatch("[^;,%s][^;,]*") do
    partial.add_lacking(job.out, summary, (name:gsub("%s+$", ""):lower():gsub("[ -]", "_")))
  end
end

---@param grid matrix.Grid
---@param job matrix.Job
return function(grid, job)
  if not grid.header then
    local text = '"%s" has none of the products of the mapping; check their labels, or choose a sheet with --sheet'
    tell.error(job, nil, text:format(grid.name))
    return
  elseif not check_labels(grid, job) then
    return
  end
  check_measures(grid, job)
  if job.basis then
    job.out:basis { country = job.country, year = job.year, basis = job.basis }
  end
  note_unmapped_items(grid, job)
  for _, product in ipairs(grid.products) do
    if not product.rule then
      refuse_amounts(grid, job, product)
    end
  end
  local year, history = collect(grid, job), job.history or {}
  year.unless_partial = empty_items(grid, job)
  local has_amounts = Collector.book(year, history)
  if has_amounts and job.lacks then
    add_lacking(job, year)
  end
  if not has_amounts and year.unless_partial then
    job.out:notice(year.unless_partial)
  elseif not job.history then
    partial.judge(job.out, history)
  end
end
