-- Settles which products of a country and year count, so that each amount counts once.
local flows = require "./flows"
local rounding = require "./rounding"
local supply_check = require "./supply_check"

local products = {}

---@param year importers.Year
---@param product importers.Product
---@return importers.Supply
local function supply_of(year, product)
  local supply = { product = product.label, parts = {}, country = year.country, year = year.year }
  supply.unit = year.accounts[product].unit
  for _, flow in ipairs(year.mapping.roots) do
    local own, value = flow.exceptions[product] or flow, tonumber(year:value(product, flow))
    local id, sign = own.flow or flow.flow, own.sign or flow.sign
    if value and id == "supply" then
      supply.total, supply.place = value * sign, year:place(product, flow)
    elseif flow.is_in_total and flows.in_supply[id] and (value or year.mapping.as_written) then
      table.insert(supply.parts, (value or 0) * sign * flows.in_supply[id])
      supply.stock = id == "stock_change" and supply.parts[#supply.parts] or supply.stock
    end
  end
  return supply
end

---Where the flows add up to the source's total, a missing one among them is proved to be nil.
---@param year importers.Year
---@param product importers.Product
---@param account rc.Account
local function check_supply(year, product, account)
  if account.closes == false then
    account.closes = supply_check(year.out, supply_of(year, product))
  end
  if account.closes and account.has_supply_key and not year.mapping.as_written then
    for _, flow in ipairs(year.mapping.supply_flows) do
      if year:value(product, flow) == "NE" then
        year.cells:set(product.number, flow.number, nil)
      end
    end
  end
end

---@param year importers.Year
---@param parent importers.Product
---@param account rc.Account
local function check_parts(year, parent, account)
  for _, flow in ipairs(year.mapping.supply_flows) do
    local whole = tonumber(year:value(parent, flow))
    if whole and whole ~= 0 then
      local figures, sum = { whole }, 0
      for _, child in ipairs(parent.children) do
        local value = year.read[child] and tonumber(year:value(child, flow))
        if value and year.read[child].unit ~= account.unit then
          return
        elseif value then
          figures[#figures + 1], sum = value, sum + value
        end
      end
      if math.abs(whole - sum) > 1e-6 * math.abs(whole) and math.abs(whole - sum) > rounding(figures) then
        local text = '"%s" of "%s" is %.10g %s, but its parts add up to %.10g; only the parts count, so check \z
          that the files have them all'
        text = text:format(flow.label, parent.label, whole, account.unit, sum)
        year:notice("missing_products", parent.label, year:place(parent, flow), text, whole - sum)
        return
      end
    end
  end
end

---@param year importers.Year
---@param product importers.Product
---@return boolean
local function has_parts(year, product)
  for _, child in ipairs(product.children) do
    if year.read[child] and year.read[child].has_amount then
      return true
    end
  end
  return false
end

---A parent counts only where none of its parts is given, and then only if it has a fuel.
---@param year importers.Year
---@param parent importers.Product
---@param account rc.Account
---@return boolean
local function parent_counts(year, parent, account)
  if not account.has_amount then
    return false
  elseif has_parts(year, parent) then
    check_parts(year, parent, account)
    return false
  elseif parent.fuel == "aggregate" then
    local text = '"%s" is a sum of products that the file lacks; get those too, or put these lines in a file \z
      and give it as --option products=FILE\n    label,fuel\n    %s,<the fuel that stands for them>'
    year:error(year:place(parent), text:format(parent.label, parent.label))
    return false
  elseif not parent.parts[2] then
    local text = '"%s" comes without its parts, so it all counts as %s; give that fuel factors that fit the mix'
    year:notice("coarse_product", parent.fuel, year:place(parent), text:format(parent.label, parent.fuel))
  end
  return true
end

---Takes a biofuel out of the product that it is blended in, flow by flow.
---@param year importers.Year
---@param biofuel importers.Product
---@param blend importers.Product
local function unblend(year, biofuel, blend)
  for _, number in ipairs(year.cells:amounts(biofuel.number)) do
    local flow = year.mapping.flows[number]
    local part, whole = year:value(biofuel, flow), tonumber(year:value(blend, flow)) or 0
    local place = year:place(biofuel, flow)
    if whole >= part or flow.flow == "stock_change" then
      local note = ("%.12g less %.12g of biofuel at %s"):format(whole, part, place)
      year.cells:set(blend.number, number, whole - part, note, place)
    elseif flows.is_supply(flow.flow) then
      local text = '"%s" has more "%s" than the "%s" that it is part of, so it is not taken out; check both'
      year:notice("blended_biofuel", biofuel.fuel, place, text:format(biofuel.label, flow.label, blend.label))
    end
  end
end

---Checks the accounts, and leaves only those that count.
---@param year importers.Year
---@return boolean has_amounts
function products.choose(year)
  local counted, list, biofuels, has_amounts, sum = {}, {}, {}, false, nil
  for _, product in ipairs(year.products) do
    local account, has_children = year.read[product], product.children[1]
    if not has_children and product.fuel == "aggregate" then
      sum = sum or account.has_amount and product
    elseif not has_children or parent_counts(year, product, account) then
      check_supply(year, product, account)
      has_amounts = has_amounts or account.has_amount or false
      if product.blended_in then
        biofuels[#biofuels + 1] = product
      else
        counted[product], list[#list + 1] = account, product
      end
    end
  end
  for _, biofuel in ipairs(biofuels) do
    if year.read[biofuel.blended_in] then
      unblend(year, biofuel, biofuel.blended_in)
    end
  end
  if sum and not has_amounts then
    local text = '"%s" is a sum, and the file has no single fuel; get the figures by product'
    year:error(year:place(sum), text:format(sum.label))
  elseif not has_amounts and not year.mapping.as_written then
    year.out:add { country = year.country, year = year.year, fuel = "crude_oil", flow = "imports", value = "NE" }
  end
  year.accounts, year.products = counted, list
  return has_amounts
end

return products
