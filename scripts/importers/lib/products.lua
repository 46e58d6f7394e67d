-- Settles which products of a country and year count, so that each amount counts once.
local rounding = require "./rounding"
local supply_check = require "./supply_check"

local products = {}

---How each flow enters a source's own supply total.
products.supply_sign = {
  production = 1,
  other_sources = 1,
  imports = 1,
  exports = -1,
  marine_bunkers = -1,
  aviation_bunkers = -1,
  bunkers = -1,
  stock_change = -1,
}

---@param year importers.Year
---@param account importers.Account
---@return rc.Origin? place that of its first amount
local function first_place(year, account)
  for _, flow in ipairs(year.mapping.flows) do
    if type(account.cells[flow]) == "number" and account.cells[flow] ~= 0 then
      return account.places[flow]
    end
  end
end

---Where the flows add up to the source's total, a missing one among them is proved to be nil.
---@param year importers.Year
---@param product importers.Product
---@param account importers.Account
local function check_supply(year, product, account)
  local supply, missing = { product = product.label, parts = {}, unit = account.unit }, {}
  for _, flow in ipairs(year.mapping.roots) do
    local value, sign = account.cells[flow], products.supply_sign[flow.flow]
    if type(value) == "number" and sign then
      table.insert(supply.parts, value * flow.sign * sign)
      supply.stock = flow.flow == "stock_change" and value * flow.sign * sign or supply.stock
    elseif type(value) == "number" and flow.flow == "supply" then
      supply.total, supply.place = value * flow.sign, account.places[flow]
    elseif value == "NE" and sign then
      missing[#missing + 1] = flow
    end
  end
  supply.country, supply.year = year.country, year.year
  account.closes = supply.total and (not account.has_amount or supply_check(year.out, supply))
  for _, flow in ipairs(account.closes and missing or {}) do
    account.cells[flow] = nil
  end
end

---@param year importers.Year
---@param parent importers.Product
---@param account importers.Account
local function check_parts(year, parent, account)
  for _, flow in ipairs(year.mapping.roots) do
    local whole = products.supply_sign[flow.flow] and tonumber(account.cells[flow])
    if whole and whole ~= 0 then
      local figures, sum = { whole }, 0
      for _, child in ipairs(parent.children) do
        local part = year.accounts[child]
        local value = part and tonumber(part.cells[flow])
        if value and part.unit ~= account.unit then
          return
        end
        figures[#figures + 1], sum = value, sum + (value or 0)
      end
      if math.abs(whole - sum) > rounding(figures) then
        local text = '"%s" of "%s" is %.10g %s, but its parts add up to %.10g; only the parts count, so check \z
          that the files have them all'
        year:tell("missing_products", account.places[flow], text, flow.label, parent.label, whole, account.unit, sum)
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
    if year.accounts[child] and year.accounts[child].has_amount then
      return true
    end
  end
  return false
end

---A parent counts only where none of its parts is given, and then only if it has a fuel.
---@param year importers.Year
---@param parent importers.Product
---@param account importers.Account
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
    year:tell(nil, first_place(year, account), text, parent.label, parent.label)
    return false
  end
  local text = '"%s" comes without its parts, so it all counts as %s; give that fuel factors that fit the mix'
  year:tell("coarse_product", first_place(year, account), text, parent.label, parent.fuel)
  return true
end

---Takes a biofuel out of the product that it is blended in, flow by flow.
---@param year importers.Year
---@param biofuel importers.Product
---@param account importers.Account
local function unblend(year, biofuel, account)
  local blend = year.accounts[biofuel.blended_in]
  for _, flow in ipairs(blend and year.mapping.flows or {}) do
    local part, whole = tonumber(account.cells[flow]) or 0, tonumber(blend.cells[flow]) or 0
    if part ~= 0 and (whole >= part or flow.flow == "stock_change") then
      blend.notes = blend.notes or {}
      blend.notes[flow] = ("%.12g less %.12g of biofuel at %s"):format(whole, part, account.places[flow])
      blend.cells[flow], blend.places[flow] = whole - part, blend.places[flow] or account.places[flow]
    elseif part ~= 0 and products.supply_sign[flow.flow] then
      local text = '"%s" has more "%s" than the "%s" that it is part of, so it is not taken out; check both'
      year:tell("blended_biofuel", account.places[flow], text, biofuel.label, flow.label, biofuel.blended_in.label)
    end
  end
end

---Checks the accounts, and leaves only those that count.
---@param year importers.Year
---@return boolean has_amounts
function products.choose(year)
  local counted, has_amounts, sum = {}, false, nil
  for _, product in ipairs(year.mapping.products) do
    local account = year.accounts[product]
    if account and #product.children == 0 and product.fuel == "aggregate" then
      sum = sum or account.has_amount and product
    elseif account and (#product.children == 0 or parent_counts(year, product, account)) then
      check_supply(year, product, account)
      counted[product], has_amounts = account, has_amounts or account.has_amount or false
    end
  end
  for _, product in ipairs(year.mapping.products) do
    if product.blended_in and counted[product] then
      unblend(year, product, counted[product])
      counted[product] = nil
    end
  end
  if sum and not has_amounts then
    local text = '"%s" is a sum, and the file has no single fuel; get the figures by product'
    year:tell(nil, first_place(year, year.accounts[sum]), text, sum.label)
  elseif not has_amounts then
    year.out:add { country = year.country, year = year.year, fuel = "crude_oil", flow = "imports", value = "NE" }
  end
  year.accounts = counted
  return has_amounts
end

return products
