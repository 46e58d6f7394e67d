-- Tells where a download lacks rows that the total depends on, as after a filter or in a provisional year.
local exclusions = require "./exclusions"
local flows = require "./flows"

local completeness = {}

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

---@param year importers.Year
---@return boolean
local function excludes_coke(year)
  for _, product in ipairs(year.products) do
    if product.fuel == exclusions.coke and year.accounts[product].has_amount then
      return not year.options.keep_coke
    end
  end
  return false
end

---@param year importers.Year
---@param unit string
---@return number
local function largest_supply(year, unit)
  local largest = 0
  for _, product in ipairs(year.products) do
    local account = year.accounts[product]
    largest = math.max(largest, account.unit == unit and account.supplied or 0)
  end
  return largest
end

---@param year importers.Year
---@param place? string
local function check_use(year, place)
  local labels = {}
  for _, product in ipairs(year.products) do
    local account = seldom_burnt[product.fuel] and year.accounts[product]
    local is_kept = product.fuel == exclusions.coke and year.options.keep_coke
    if account and not (account.has_use or is_kept) then
      if account.supplied > least_share * largest_supply(year, account.unit) then
        labels[#labels + 1] = ('"%s"'):format(product.label)
      end
    end
  end
  if labels[1] then
    local text = "no row tells the use of %s, so no carbon is excluded there and the total may be far too high; \z
      the year may be provisional, or the download filtered"
    year:notice("missing_flows", table.concat(labels, ", "), place, text:format(table.concat(labels, ", ")))
  end
end

---@param flow importers.Flow
---@param ids table<string, true>
---@return boolean
local function is_needed(flow, ids)
  local is_part = flow.parent and (flow.parent.flow == flow.flow or flows.is_supply(flow.flow))
  return ids[flow.flow] and not is_part or false
end

---@param year importers.Year
---@param needed importers.Flow[]
---@param place? string
local function check_rows(year, needed, place)
  local missing, has_non_energy = {}, true
  for _, flow in ipairs(needed) do
    if not year:has(flow) then
      missing[#missing + 1], has_non_energy = flow.label, has_non_energy and flow.flow ~= "non_energy"
    end
  end
  if missing[1] then
    local text = "the download has no rows for %s, which count as zero; if the source has them, download them too"
    year:notice("missing_flows", table.concat(missing, ", "), place, text:format(table.concat(missing, ", ")))
  end
  if has_non_energy then
    check_use(year, place)
  end
end

---For a source that has a row for every flow. Its supply total shows whether a supply flow is missing.
---@param year importers.Year
function completeness.of_full_table(year)
  local needed, has_total, needs_coke = {}, false, excludes_coke(year)
  for _, flow in ipairs(year.mapping.by_id.supply or {}) do
    has_total = has_total or year:has(flow)
  end
  for _, flow in ipairs(year.mapping.flows) do
    local is_of_coke = needs_coke and flow.reductant[exclusions.coke]
    if is_of_coke or is_needed(flow, all_flows) and not (has_total and flows.is_supply(flow.flow)) then
      needed[#needed + 1] = flow
    end
  end
  check_rows(year, needed)
end

---For a source that leaves out empty rows.
---@param year importers.Year
---@param ids string[] the flows that hardly any country lacks
---@param place string
function completeness.of_usual_rows(year, ids, place)
  local needed = {}
  for _, id in ipairs(ids) do
    for _, flow in ipairs(year.mapping.by_id[id] or {}) do
      if is_needed(flow, all_flows) then
        needed[#needed + 1] = flow
      end
    end
  end
  check_rows(year, needed, place)
end

return completeness
