-- Reads one year's figures from a grid, and says what it could not place.
local check_measures = require "./measures"
local supply_check = require "../lib/supply_check"
local tell = require "./tell"

---@class matrix.Job
---@field out rc.Out
---@field mapping matrix.Mapping
---@field country string
---@field year integer
---@field unit string
---@field basis? rc.Basis
---@field told table<any, true> the notices that this file has given

---How each flow adds to a source's supply total.
local in_supply = {
  production = 1,
  imports = 1,
  other_sources = 1,
  transfers = 1,
  exports = -1,
  bunkers = -1,
  marine_bunkers = -1,
  aviation_bunkers = -1,
  stock_change = -1,
  adjustment = -1,
}

---An item that nets what goes in, as negative, and what comes out.
local is_netted = { refinery = true, solid_transformation = true, other_transformation = true }

---@param label string
---@return string
local function as_cell(label)
  return label:find('[,"]') and '"' .. label:gsub('"', '""') .. '"' or label
end

---Each rule must meet one label, or a figure would be lost or counted twice. Only a product may be absent.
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
    if rule.flow ~= "skip" and not met[rule] then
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
local function note_empty_items(grid, job)
  local flows, seen, place = {}, {}, nil
  for _, item in ipairs(grid.items) do
    local flow = item.rule and item.rule.flow or "skip"
    local is_empty = flow ~= "skip" and not seen[flow]
    for _, product in ipairs(grid.products) do
      is_empty = is_empty and not (product.rule and grid:text(item.index, product.index) ~= "")
    end
    if is_empty then
      table.insert(flows, in_supply[flow] and 1 or #flows + 1, flow)
      place, seen[flow] = place or grid:place(item.index, item.after), true
    end
  end
  if place then
    job.out:notice {
      kind = "empty_item",
      country = job.country,
      year = job.year,
      place = place,
      text = ("the balance of %d has items that are wholly empty, so the results leave out their %s; \z
        add the amounts in a data table, or enter 0"):format(job.year, table.concat(flows, ", ")),
    }
  end
end

---@param grid matrix.Grid
---@param job matrix.Job
---@param product matrix.Heading
local function refuse_amounts(grid, job, product)
  for _, item in ipairs(grid.items) do
    local is_read = item.rule and item.rule.flow ~= "skip" and product.index > item.after
    if is_read and grid:has_amount(item.index, product.index) then
      local text = 'the product "%s" has an amount, and is not in the mapping; add a row of product,item,fuel, \z
        with "skip" for a sum or for what is no fuel:\n    %s,,<fuel>'
      tell.error(job, grid:place(item.index, product.index), text:format(product.label, as_cell(product.label)))
      return
    end
  end
end

---What a cell is, by the rules of its product and its item, and any exception for the two.
---@param job matrix.Job
---@param product matrix.Rule
---@param item matrix.Rule
---@return string fuel
---@return string flow
---@return integer sign
local function meaning(job, product, item)
  local own = job.mapping:exception(product, item) or {}
  return own.fuel or product.fuel or "skip", own.flow or item.flow or "skip", own.sign or item.sign or 1
end

---A balance's total covers the supply items before it, or all of them where it comes first.
---@param job matrix.Job
---@param product matrix.Heading
---@param total {value: number, index: integer, place: string}
---@param parts {value: number, index: integer, flow: string}[]
local function check_supply(job, product, total, parts)
  local before, stock = {}, nil
  for _, part in ipairs(parts) do
    if part.index < total.index or total.index < parts[1].index then
      before[#before + 1] = part.value
      stock = part.flow == "stock_change" and part.value or stock
    end
  end
  supply_check(job.out, {
    product = product.label,
    total = total.value,
    parts = before,
    stock = stock,
    unit = product.rule.unit or job.unit,
    country = job.country,
    year = job.year,
    place = total.place,
  })
end

---@param grid matrix.Grid
---@param job matrix.Job
---@param product matrix.Heading
local function read_product(grid, job, product)
  local parts, total = {}, nil
  for _, item in ipairs(grid.items) do
    local fuel, flow, sign = meaning(job, product.rule, item.rule or { key = "" })
    if fuel ~= "skip" and flow ~= "skip" then
      local row, column = grid:cell(item.index, product.index)
      local value = row:value(column)
      local number = type(value) == "number" and sign * value or nil
      if flow == "supply" then
        total = number and { value = number, index = item.index, place = row:place(column) }
      elseif value and number ~= 0 then
        if is_netted[flow] then
          flow, number = flow .. (number and number > 0 and "_output" or "_input"), number and math.abs(number)
        end
        job.out:add {
          country = job.country,
          year = job.year,
          fuel = fuel,
          flow = flow,
          value = number or value,
          unit = product.rule.unit or job.unit,
          basis = product.rule.basis or job.basis,
          detail = ("%s: %s"):format(product.rule.product, item.rule.item),
          place = row:origin(column),
        }
        for _, rule in ipairs { product.rule, item.rule, job.mapping:exception(product.rule, item.rule) } do
          if rule.notice then
            tell.once(job, "mapping_notice", row:place(column), rule.notice)
          end
        end
      end
      parts[#parts + 1] = in_supply[flow]
        and { value = in_supply[flow] * (number or 0), index = item.index, flow = flow }
    end
  end
  if total then
    check_supply(job, product, total, parts)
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
  note_empty_items(grid, job)
  for _, product in ipairs(grid.products) do
    (product.rule and read_product or refuse_amounts)(grid, job, product)
  end
end
