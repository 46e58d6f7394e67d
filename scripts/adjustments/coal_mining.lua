-- Methane from mining coal and from handling it afterwards (1.B.1.a), by Equations 4.1.2 to 4.1.8.
--
--   { "coal_mining", underground_share = 0.9, underground = "high", data = "coal.csv" }
--
-- The coal is the balance's production. The table has activity, value and unit, and may have country and year. It may
-- give raw_coal_underground and raw_coal_surface instead, and methane_used and methane_flared.
local rc = require "refcarbon"
local Estimate = require "refcarbon.lib.fugitive.estimate"
local overlaps = require "refcarbon.lib.fugitive.overlaps"
local physical = require "refcarbon.lib.fugitive.physical"

local ranks = {
  anthracite = "hard_coal",
  coking_coal = "hard_coal",
  other_bituminous_coal = "hard_coal",
  sub_bituminous_coal = "brown_coal",
  lignite = "brown_coal",
}
local categories = { underground = "1.B.1.a.i", surface = "1.B.1.a.ii" }

---@param estimate fugitive.Estimate
---@param mine "underground"|"surface"
---@return rc.Quantity?
local function from_balance(estimate, mine)
  local total, is_mined = nil, {}
  for fuel, rank in pairs(ranks) do
    local sold = physical.amount(estimate, fuel, "production")
    if estimate.counts(sold) then
      local usual = estimate:parameter("1.B", "underground_share", rank)
      local share = estimate:assume("underground_share", "fraction", usual)
      local lost = estimate:assume("washing_loss", "fraction")
      assert(estimate.central(lost) < 1, "a washing_loss of 1 leaves no coal to sell; write 0.2 for 20%")
      local raw = sold * (mine == "underground" and share or 1 - share) / (1 - lost)
      total, is_mined[rank] = total and total + raw or raw, true
    end
  end
  if is_mined.hard_coal and is_mined.brown_coal and estimate.options.underground_share then
    estimate:note "underground_share is of hard and brown coal together (else give the raw coal in the table)"
  end
  estimate:note_other_fuels("solid", ranks)
  return total
end

---The user's own raw coal. If there is any, the balance's is not used, as it may be the same coal.
---@param estimate fugitive.Estimate
---@return table<string, rc.Quantity>?
local function from_user(estimate)
  local amounts = {}
  for mine, category in pairs(categories) do
    local activity = "raw_coal_" .. mine
    for _, row in ipairs(estimate.balance:activities { category = category .. ".1", activity = activity }) do
      amounts[mine] = amounts[mine] and amounts[mine] + row.amount or row.amount
    end
    amounts[mine] = estimate.given[activity] or amounts[mine]
  end
  if (amounts.underground == nil) ~= (amounts.surface == nil) then
    estimate:note(("no %s mines, as your rows have none"):format(amounts.surface and "underground" or "surface"))
  end
  return next(amounts) and amounts
end

---Methane that is used or flared is taken off. The burning of what is used is in 1.A, through the balance.
---@param estimate fugitive.Estimate
local function recover(estimate)
  local balance, flaring = estimate.balance, "1.B.1.a.i.4"
  for _, row in ipairs(balance:measured { category = "1.B.1.a", gas = "CH4" }) do
    local is_given = estimate.given.methane_used or estimate.given.methane_flared
    if is_given and row.kind == "recovered" and row.category ~= "1.B.1.a.i.3" then
      estimate:note(("the methane recovered at %s is not that of the table, so both are taken off"):format(row.place))
    end
  end
  for _, use in ipairs { "used", "flared" } do
    local methane, reason = estimate.given["methane_" .. use], "drained methane that is " .. use
    if methane then
      methane = physical.methane(estimate, methane)
      balance:emit { category = "1.B.1.a.i.1", gas = "CH4", kind = "recovered", amount = methane, reason = reason }
    end
    if methane and use == "flared" then
      local co2 = methane
        * estimate:parameter(flaring, "drained_methane_flaring", "combustion_efficiency")
        * estimate:parameter(flaring, "drained_methane_flaring", "co2_per_ch4")
      local unburnt = methane * estimate:parameter(flaring, "drained_methane_flaring", "unburnt_fraction")
      balance:emit { category = flaring, gas = "CO2", amount = co2, method = "T1", reason = reason }
      balance:emit { category = flaring, gas = "CH4", amount = unburnt, method = "T1", reason = reason }
    end
  end
  local mining = { category = "1.B.1.a.i.1" }
  if balance:activities(mining)[1] and not balance:measured(mining)[1] then
    estimate:note "methane_used = 0 and methane_flared = 0 (give them in the table)"
  end
end

---@param balance rc.Balance
---@param options table
return function(balance, options)
  options = rc.options(options, {
    data = "string?",
    underground_share = "quantity|number|string?",
    washing_loss = "quantity|number|string?",
    underground = "string?",
    surface = "string?",
    leave_out = "string?",
  })
  if overlaps.has_run(balance, options, "coal_mining", "1.B.1.a.i.1", "1.B.1.a.i.2", "1.B.1.a.ii") then
    return
  end
  local estimate = Estimate.new(balance, options, "coal_mining", "1.B.1.a")
  estimate:only_for { underground = "2006 and 2019", surface = "2006 and 2019" }
  estimate:read { raw_coal_underground = true, raw_coal_surface = true, methane_used = true, methane_flared = true }
  local own, sources = from_user(estimate), {}
  for mine, category in pairs(categories) do
    local coal = own and own[mine] or not own and from_balance(estimate, mine) or nil
    if estimate.counts(coal) then
      local variant = estimate.edition == 1996 and "" or "/" .. estimate:choose(mine, { "average", "low", "high" })
      for number, stage in ipairs { "_mining", "_post_mining" } do
        sources[#sources + 1] = {
          category = category .. "." .. number,
          activity = "raw_coal_" .. mine,
          technology = mine .. stage .. variant,
          amount = function()
            return coal, own and "the coal that is mined" or "the balance's production of coal"
          end,
        }
      end
    end
  end
  estimate:add(sources)
  recover(estimate)
  local assumptions = estimate:assumptions()
  if assumptions then
    rc.notice(assumptions)
  end
end
