-- Tells where a download lacks rows that the total depends on, as after a filter or in a provisional year.
local products = require "./products"

---What a full balance always has a row for.
local all_flows = {
  production = true,
  imports = true,
  exports = true,
  marine_bunkers = true,
  aviation_bunkers = true,
  stock_change = true,
  non_energy = true,
}

---The fuels that are seldom burnt, so that their use decides their CO2.
local seldom_burnt = { naphtha = true, bitumen = true, lubricants = true, coke_oven_coke = true }
local least_share = 0.01 -- of the largest product's supply
local not_of_use = { supply = true, transfers = true, statistical_difference = true }

---@param year importers.Year
---@return boolean
local function excludes_coke(year)
  for _, product in ipairs(year.mapping.products) do
    local account = product.fuel == "coke_oven_coke" and year.accounts[product]
    if account and account.has_amount then
      return not year.options.keep_coke
    end
  end
  return false
end

---@param account importers.Account
---@param mapping importers.Mapping
---@return number supplied
---@return boolean has_use
local function supply_of(account, mapping)
  local supplied, has_use = 0, false
  for _, flow in ipairs(mapping.flows) do
    local value, sign = account.cells[flow], products.supply_sign[flow.root.flow]
    has_use = has_use or value ~= nil and not sign and not not_of_use[flow.flow]
    supplied = supplied + (not flow.parent and tonumber(value) or 0) * flow.sign * (sign or 0)
  end
  return supplied, has_use
end

---@param year importers.Year
---@param place? string
local function check_use(year, place)
  local largest, unused, labels = {}, {}, {}
  for _, product in ipairs(year.mapping.products) do
    local account = year.accounts[product]
    if account then
      local supplied, has_use = supply_of(account, year.mapping)
      local is_kept = product.fuel == "coke_oven_coke" and year.options.keep_coke
      largest[account.unit] = math.max(largest[account.unit] or 0, supplied)
      if seldom_burnt[product.fuel] and not (has_use or is_kept) then
        unused[#unused + 1] = { label = product.label, supplied = supplied, unit = account.unit }
      end
    end
  end
  for _, each in ipairs(unused) do
    labels[#labels + 1] = each.supplied > least_share * largest[each.unit] and ('"%s"'):format(each.label) or nil
  end
  if labels[1] then
    local text = "no row tells the use of %s, so no carbon is excluded there and the total may be far too high; \z
      the year may be provisional, or the download filtered"
    year:tell("missing_flows", place, text, table.concat(labels, ", "))
  end
end

---@param flow importers.Flow
---@param needed table<string, true>
---@param has_total boolean the source's supply total, which shows whether a supply flow is missing
---@return boolean
local function is_needed(flow, needed, has_total)
  local is_part = flow.parent and flow.parent.flow == flow.flow
  return needed[flow.flow] and not is_part and not (has_total and products.supply_sign[flow.flow]) or false
end

---@param year importers.Year
---@param has table<importers.Flow, true> the rows that the files have for it
---@param needed? table<string, true> the ids of the flows to look for, where the source leaves out empty rows
---@param place? string
return function(year, has, needed, place)
  local missing, has_total, has_non_energy = {}, false, true
  for _, flow in ipairs(needed and {} or year.mapping.roots) do
    has_total = has_total or flow.flow == "supply" and has[flow] or false
  end
  local needs_coke = not needed and excludes_coke(year)
  for _, flow in ipairs(year.mapping.flows) do
    local is_of_coke = needs_coke and flow.reductant.coke_oven_coke
    if not has[flow] and (is_of_coke or is_needed(flow, needed or all_flows, has_total)) then
      missing[#missing + 1], has_non_energy = flow.label, has_non_energy and flow.flow ~= "non_energy"
    end
  end
  if missing[1] then
    local text = "the download has no rows for %s, which count as zero; if the source has them, download them too"
    year:tell("missing_flows", place, text, table.concat(missing, ", "))
  end
  if has_non_energy then
    check_use(year, place)
  end
end
