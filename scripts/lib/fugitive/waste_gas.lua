-- Gas that is flared or vented, from reported volumes or from the gas-to-oil ratio. Either takes the place of the
-- factors by throughput for the same release.
local rc = require "refcarbon"
local overlaps = require "./overlaps"
local physical = require "./physical"
local throughput = require "./throughput"

local waste_gas = {}

---For each release, its category and the segments whose factors a volume replaces. The venting of gas processing is
---CO2 stripped from sour gas, which is in no volume of waste gas.
local releases = {
  gas_flared = { category = "1.B.2.c.ii", segments = { oil_production = 1, gas_production = 1, gas_processing = 1 } },
  gas_vented = { category = "1.B.2.c.i", segments = { oil_production = 1, gas_production = 1 } },
}
---What a table may give without a technology.
waste_gas.activities = { "gas_flared", "gas_vented", "gas_flared_or_vented" }

---@param balance rc.Balance
---@param source table an activity of the balance
---@param factors table<string, rc.Amount>
---@param method string
---@param reason string
local function set_factors(balance, source, factors, method, reason)
  for gas, value in pairs(factors) do
    local row = { category = source.category, activity = source.activity, technology = source.technology }
    row.factor, row.value, row.method, row.reason = gas, value, method, reason
    balance:set_factor(row)
  end
end

---@param balance rc.Balance
---@param source table
---@param where string
local function include_elsewhere(balance, source, where)
  local keys = { co2 = "IE", ch4 = "IE", n2o = "IE" }
  local wanted = { category = source.category, activity = source.activity, technology = source.technology }
  wanted.factor = "nmvoc"
  keys.nmvoc = balance:activity_factor(wanted) and "NE" or nil
  set_factors(balance, source, keys, "T1", "included in " .. where)
end

---Adds volumes under the combined categories, since they do not say whether oil or gas was being produced.
---@param estimate fugitive.Estimate
---@param amounts table<string, rc.Quantity> by activity
---@param reason string
local function add_volumes(estimate, amounts, reason)
  local unsplit = amounts.gas_flared_or_vented
  local vented = unsplit and estimate:assume("vented_share", "fraction")
  for activity, release in pairs(releases) do
    local amount, share = amounts[activity], vented and (activity == "gas_vented" and vented or 1 - vented)
    if estimate.counts(share) then
      amount = amount and amount + unsplit * share or unsplit * share
    end
    if amount and not estimate:is_left_out(release.category .. ".3") then
      local row = { category = release.category .. ".3", activity = activity, technology = "reported_volume" }
      row.amount, row.reason = amount, reason
      estimate.balance:add_activity(row)
    end
  end
end

---Equations 4.2.3 to 4.2.5 and 4.2.8, as factors for each volume of gas.
---@param estimate fugitive.Estimate
---@return table<string, table<string, rc.Amount>> factors by activity and gas
local function factors_by_composition(estimate)
  ---@param name string
  ---@return rc.Quantity
  local function constant(name)
    return estimate:parameter("1.B.2.c", "gas_to_oil_ratio_tier2", name)
  end
  local methane, co2 = estimate:assume("methane_fraction", "fraction"), estimate:assume("co2_fraction", "fraction")
  local nmvoc = estimate:assume("nmvoc_fraction", "fraction")
  if estimate.central(methane + co2 + nmvoc) > 1 + 1e-9 then
    local text = "methane_fraction, co2_fraction and nmvoc_fraction add up to %s; give all three, with 1 at most"
    error(text:format(methane + co2 + nmvoc), 0)
  end
  local usual = not estimate.options.carbon_number and constant "carbon_number_natural_gas" or nil
  local carbons = estimate:assume("carbon_number", "1", usual)
  local burnt = estimate:assume("flare_efficiency", "fraction", constant "flare_efficiency_production")
  local soot = estimate:assume("soot_fraction", "fraction", constant "soot_fraction")
  local methane_density = constant "molar_mass_ch4" * constant "molar_density"
  local co2_density = constant "molar_mass_co2" * constant "molar_density"
  local n2o = { category = "1.B.2.c.ii", activity = "gas_flared", technology = "reported_volume", factor = "n2o" }
  return {
    gas_vented = { ch4 = methane_density * methane, co2 = co2_density * co2, n2o = "NA" },
    gas_flared = {
      ch4 = methane_density * methane * (1 - burnt),
      co2 = co2_density * (co2 + (methane + carbons * nmvoc) * (1 - soot)),
      n2o = estimate.balance:activity_factor(n2o) or "NE",
    },
  }
end

---@param estimate fugitive.Estimate
local function add_by_ratio(estimate)
  local oil = estimate.given.total_oil_production or throughput.oil_produced(estimate)
  if not (oil and estimate.counts(oil)) then
    error("gas_to_oil_ratio needs the oil produced; give the production of crude_oil, or total_oil_production", 0)
  end
  local usual = not estimate.options.conserved_share
    and estimate:parameter("1.B.2.c", "gas_to_oil_ratio_tier2", "conservation_efficiency")
  local conserved = estimate:assume("conserved_share", "fraction", usual or nil)
  local waste = estimate:assume("gas_to_oil_ratio", "1") * oil * (1 - conserved)
  local vented = estimate:assume("vented_share", "fraction")
  for activity, factors in pairs(factors_by_composition(estimate)) do
    local row = { category = releases[activity].category .. ".1", activity = activity, technology = "gas_to_oil_ratio" }
    set_factors(estimate.balance, row, factors, "T2", "from the gas's composition, by Equations 4.2.3 to 4.2.8")
    row.amount = waste * (activity == "gas_vented" and vented or 1 - vented)
    row.reason = "the gas produced with oil, less what is conserved"
    estimate.balance:add_activity(row)
  end
end

---@param balance rc.Balance
---@return table[] rows the volumes flared and vented so far
local function volumes(balance)
  local rows = {}
  for _, row in ipairs(balance:activities { category = "1.B.2" }) do
    local activity = overlaps.spelt(row.activity, releases)
    if releases[activity] then
      rows[#rows + 1] = { activity = activity, category = row.category, amount = row.amount, place = row.place }
    end
  end
  return rows
end

---@param estimate fugitive.Estimate
---@return boolean
local function is_apart(estimate)
  return estimate.edition == 2006 or estimate.edition == 2019 and estimate.options.split == true
end

---Where a year beside this one has no reported volume, it goes by throughput, and the trend shows the change of method.
---@param balance rc.Balance
local function tell_of_breaks(balance)
  for _, year in ipairs { balance.year - 1, balance.year + 1 } do
    local other = balance:in_year(year)
    if other and not other:activities({ activity = "waste_gas" })[1] then
      local text = "%s has flared or vented gas in its statistics for %d and not for %d, which goes by throughput, so \z
        the series of 1.B.2.c breaks there; give gas_flared for the years that lack it in the table of oil_and_gas"
      rc.notice(text:format(balance.country, balance.year, year))
    end
  end
end

---Takes up what an importer found, as the activity `waste_gas`, for the releases that the user does not give.
---@param estimate fugitive.Estimate
local function add_imported(estimate)
  local balance, amounts, has_own = estimate.balance, {}, {}
  for _, row in ipairs(volumes(balance)) do
    has_own[row.activity], has_own.gas_flared_or_vented = true, true
  end
  for _, row in ipairs(balance:activities { category = "1.B.2.c", activity = "waste_gas" }) do
    local activity = overlaps.spelt("gas_" .. (row.technology or ""), releases)
    activity = releases[activity] and activity or "gas_flared_or_vented"
    if estimate.edition == 1996 then
      estimate:note "the statistics' flared and vented gas is not used: 1996 has no factor for it, so its CO2 is NE"
      set_factors(balance, row, { ch4 = "IE" }, "T1", "included in the factors by throughput")
    elseif not is_apart(estimate) then
      estimate:note "the statistics' flared and vented gas is not used: the factors include it (split=true uses it)"
      include_elsewhere(balance, row, "the factors by throughput")
    elseif has_own[activity] then
      estimate:note(("the statistics' %s is not used: you give your own"):format(activity))
      include_elsewhere(balance, row, "the inventory's own volumes")
    else
      local volume = physical.gas_volume(estimate, row.amount)
      amounts[activity] = amounts[activity] and amounts[activity] + volume or volume
      include_elsewhere(balance, row, "gas_flared and gas_vented")
    end
  end
  add_volumes(estimate, amounts, "reported in the energy statistics")
  if next(amounts) and not estimate.options.data then
    tell_of_breaks(balance)
  end
end

---A volume under "Oil" or "Gas" replaces the factors of that industry, and any other those of both.
---@param estimate fugitive.Estimate
---@param volume table
local function replace_throughput(estimate, volume)
  local release = releases[volume.activity]
  local category = volume.category:match("^" .. release.category .. "%.[12]") or release.category
  for _, row in ipairs(estimate.balance:activities { category = category }) do
    if release.segments[overlaps.spelt(overlaps.segment(row.technology), release.segments)] then
      include_elsewhere(estimate.balance, row, volume.activity)
    end
  end
  if volume.activity == "gas_flared" and estimate.balance:activities({ technology = "well_testing" })[1] then
    estimate:note "what well tests flare is not in gas_flared (else give leave_out=1.B.2.a.i)"
  end
end

---The user's own volumes may also be in the own use of the balance. Those of an importer never are.
---@param estimate fugitive.Estimate
---@param own table[]
local function keep_out_of_combustion(estimate, own)
  local balance, own_use, total = estimate.balance, { fuel = "natural_gas", flow = "energy_industries" }, nil
  for _, row in ipairs(estimate.options.burnt_in and volumes(balance) or own) do
    total = total and total + row.amount or row.amount
  end
  if total and estimate.options.burnt_in then
    estimate:take_from_combustion("natural_gas", physical.gas_energy(estimate, total))
  elseif total and estimate.options.burnt_in == nil and balance:entries(own_use)[1] then
    estimate:note "burnt_in = false (the gas flared or vented is not also in 1.A; else name its category there)"
  end
end

---@param estimate fugitive.Estimate
local function note_overlap_with_whole_factors(estimate)
  local within = { category = "1.B.2.c" }
  for _, rows in ipairs { estimate.balance:activities(within), estimate.balance:measured(within) } do
    for _, row in ipairs(rows) do
      if row.activity ~= "waste_gas" and row.technology ~= "oil_transport/truck_and_rail" then
        local text = "your rows in %s add to factors that include venting and flaring (split=true sets that apart)"
        estimate:note(text:format(row.category))
      end
    end
  end
end

---@param amount rc.Quantity
---@return boolean
local function is_unknown(amount)
  local node = amount:describe()
  return node.blank and (node.keys == nil or node.keys:find "NE" or node.keys:find "C") and true or false
end

---@param estimate fugitive.Estimate
function waste_gas.add(estimate)
  local balance, given = estimate.balance, {}
  for _, activity in ipairs(waste_gas.activities) do
    given[activity] = estimate.given[activity]
  end
  local earlier = volumes(balance)
  if not is_apart(estimate) and (earlier[1] or next(given) or estimate.options.gas_to_oil_ratio) then
    local text = "the factors of %d include venting and flaring, so your own volumes would count twice; %s"
    error(text:format(estimate.edition, estimate.edition == 2019 and "give the option split=true" or "use ipcc2006"), 0)
  end
  if estimate.edition == 2019 and not is_apart(estimate) then
    note_overlap_with_whole_factors(estimate)
  end
  for _, row in ipairs(earlier) do
    if given[row.activity] or given.gas_flared_or_vented then
      error(("%s is in the adjustment's table and also at %s; keep one"):format(row.activity, row.place), 0)
    end
  end
  add_volumes(estimate, given, "given in the table of oil_and_gas")
  if estimate.options.gas_to_oil_ratio then
    for _, row in ipairs(volumes(balance)) do
      if not row.category:find "^1%.B%.2%.c%.ii?%.2" then
        error(("gas_to_oil_ratio and %s are two ways to the same emissions; keep one"):format(row.activity), 0)
      end
    end
    add_by_ratio(estimate)
  end
  local own = volumes(balance)
  add_imported(estimate)
  local replaced, is_reported = {}, {}
  for _, row in ipairs(volumes(balance)) do
    if not replaced[row.category] and not is_unknown(row.amount) then
      replaced[row.category], is_reported[row.activity] = true, true
      replace_throughput(estimate, row)
    end
  end
  if is_apart(estimate) and not is_reported.gas_flared and balance:activities({ category = "1.B.2.c.ii" })[1] then
    estimate:note "flaring by throughput (give gas_flared in the table, if you know it)"
  end
  keep_out_of_combustion(estimate, own)
end

return waste_gas
