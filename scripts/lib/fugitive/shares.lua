-- Splits the factors of the 2019 Refinement into leaks, venting and flaring, by the shares of its Annex 4A.2.
local rc = require "refcarbon"

local gases = { "co2", "ch4", "n2o", "nmvoc" }
local releases = { "leaks", "tailings_ponds", "exposed_mine_surface", "venting", "flaring" }
local same_as = "the same activity as in "

---@param balance rc.Balance
---@param source table an activity of the balance
---@return table<string, string> categories that of each release
local function categories_of(balance, source)
  local industry = balance:category(source.category).code:find "^1%.B%.2%.a" and "1" or "2"
  local categories = { venting = "1.B.2.c.i." .. industry, flaring = "1.B.2.c.ii." .. industry }
  for _, release in ipairs(releases) do
    categories[release] = categories[release] or source.category
  end
  return categories
end

---@param balance rc.Balance
---@param source table
---@param gas string
---@return table<string, rc.Quantity>? shares by category. Some printed ones add up to 99 or 101%; these add up to 1
local function shares_of(balance, source, gas)
  local shares, total, categories = {}, nil, categories_of(balance, source)
  for _, release in ipairs(releases) do
    local category, activity = categories[release], ("%s_share_of_%s"):format(release, gas)
    local share = balance:activity_factor {
      category = category,
      activity = activity,
      technology = source.technology,
      factor = "parameter",
    }
    if share then
      shares[category], total = shares[category] and shares[category] + share or share, total and total + share or share
    end
  end
  if total and total > 0 then
    for category, share in pairs(shares) do
      shares[category] = share / total
    end
    return shares
  end
end

---Gives a source its part of each factor in each category.
---@param estimate fugitive.Estimate
---@param source table
---@return string[] categories the others that now have factors for it; none if the annex lacks the segment
local function split_factors(estimate, source)
  local balance = estimate.balance
  local parts, others, has_shares, methods = {}, {}, {}, {}
  for _, gas in ipairs(gases) do
    local wanted = { category = source.category, activity = source.activity, technology = source.technology }
    wanted.factor = gas
    local whole = balance:activity_factor(wanted)
    methods[gas] = whole and not (whole:describe().file or ""):find "^refcarbon:" and "T2" or "T1"
    has_shares[gas] = whole and shares_of(balance, source, gas)
    for category, share in pairs(has_shares[gas] or {}) do
      parts[category] = parts[category] or {}
      parts[category][gas] = whole * share
    end
  end
  for category, factors in pairs(parts) do
    for _, gas in ipairs(gases) do
      if factors[gas] or has_shares[gas] or category ~= source.category and gas ~= "nmvoc" then
        balance:set_factor {
          category = category,
          activity = source.activity,
          technology = source.technology,
          factor = gas,
          value = factors[gas] or "NA",
          method = methods[gas],
          reason = "its share of the whole factor, by Annex 4A.2 of the 2019 Refinement",
        }
      end
    end
    if category ~= source.category and not estimate:is_left_out(category) then
      others[#others + 1] = category
    end
  end
  return others
end

---@param estimate fugitive.Estimate
return function(estimate)
  local balance, split = estimate.balance, {}
  for _, row in ipairs(balance:activities { category = "1.B.2.c" }) do
    assert(not (row.reason or ""):find(same_as, 1, true), "the factors are split already; give split=true only once")
  end
  for _, code in ipairs { "1.B.2.a", "1.B.2.b" } do
    for _, source in ipairs(balance:activities { category = code }) do
      local key = ("%s %s %s"):format(source.category, rc.key(source.activity), rc.key(source.technology or ""))
      split[key] = split[key] or source.technology and split_factors(estimate, source)
      for _, category in ipairs(split[key] or {}) do
        balance:add_activity {
          category = category,
          activity = source.activity,
          technology = source.technology,
          amount = source.amount,
          reason = same_as .. source.category,
        }
      end
    end
  end
end
