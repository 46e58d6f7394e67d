-- The notices that tell what an interval rests on, and what it leaves out.
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"

local caveats = {}

---@param year private.Year
---@param tape table
---@param shares table[]
---@return private.Message?
local function default_notice(year, tape, shares)
  local own = year.owner.plan.inventory.uncertainty
  for _, share in ipairs(shares) do
    local node = share.value:describe()
    if node.kind == "data" and not (node.uncertainty or node.lower or tape:has_assumed(share.value)) then
      return {
        kind = "default_uncertainty",
        text = ("data that state no uncertainty take %s of %g%%. Section 6.10 of the 2006 Guidelines gives 5%% for \z
          each fuel, and 10%% for less developed statistics; here it applies to each flow, so a large exporter gets a \z
          wide interval. Give your own in an uncertainty column%s"):format(
          own and "the inventory's default" or "the default",
          own or defaults.uncertainty,
          own and "" or ", or as the inventory's uncertainty"
        ),
      }
    end
  end
end

---A fraction of 0 or 1 is the method's way to say "none" or "all", so it is not named.
---@param years private.Year[]
---@param tape table
---@return private.Message?
local function exact_notice(years, tape)
  local named, seen = {}, {}
  for _, year in ipairs(years) do
    for _, row in ipairs(year.raw:factors()) do
      local node = row.value:describe()
      local is_plain = row.factor:find("^fraction") and node.base_value % 1 == 0
      local is_stated = node.uncertainty or node.lower or node.blank or tape:is_uncertain(row.value)
      if defaults.co2_factors[row.factor] and not (is_plain or is_stated or seen[row.place]) then
        seen[row.place], named[#named + 1] = true, ("%s of %s (%s)"):format(row.factor, row.fuel, row.place)
      end
    end
  end
  return named[1]
    and {
      kind = "exact_factors",
      text = ("a factor with no limits is taken as exact, which narrows the interval: %s%s; \z
        give lower and upper"):format(
        table.concat(named, ", ", 1, math.min(#named, 2)),
        #named > 2 and (" and %d more"):format(#named - 2) or ""
      ),
    }
end

local branch_texts = {
  comparison = "the script branches on an uncertain value here, and the derivatives and draws follow the central \z
    branch; rc.min and rc.max choose anew in each draw",
  number = "the script makes a plain number of an uncertain value here, so what it calculates from that is exact, \z
    and the draws follow the central branch; calculate with the quantity itself",
}

---@param years private.Year[]
---@param tape table
---@return private.Message[]
local function branch_notices(years, tape)
  local notices = {}
  for _, year in ipairs(years) do
    for _, branch in ipairs(year.history.branches) do
      if tape:is_uncertain(branch.quantity) then
        notices[#notices + 1] = { kind = "central_branch", place = branch.place, text = branch_texts[branch.how] }
      end
    end
  end
  return notices
end

---A script runs anew for each year, so what it writes once is two inputs to the trend.
---@param shares table[]
---@return private.Message[]
local function remade_notices(shares)
  local notices, in_last_year = {}, {}
  for _, share in ipairs(shares) do
    local node = share.value:describe()
    local key = node.kind == "constant" and ("%s %a"):format(node.place, node.base_value)
    if key and share.share > 0 then
      in_last_year[key] = true
    elseif in_last_year[key] then
      local text = "this uncertain value is made anew in each year, so the trend takes the two as independent; if \z
        it is one and the same, give it as a factor row or as an option in the inventory"
      notices[#notices + 1] = { kind = "independent_years", place = node.place, text = text }
    end
  end
  return notices
end

---@param year private.Year
---@param consequence string
---@return private.Message
local function zero_notice(year, consequence)
  return {
    kind = "zero_total",
    text = ("%s, %d: the total is zero, so %s"):format(year.country, year.year, consequence),
  }
end

---@param answer rc.Uncertainty
---@param years private.Year[] the year, and the one that its trend is from
---@param tape table
---@param shares table[]
---@param more private.Message[]
---@return rc.Notice[]
function caveats.list(answer, years, tape, shares, more)
  local found = { default_notice(years[1], tape, shares) }
  lists.extend(found, { exact_notice(years, tape) })
  lists.extend(lists.extend(found, branch_notices(years, tape)), more)
  lists.extend(found, years[2] and remade_notices(shares))
  if answer.total.co2_kt == 0 then
    found[#found + 1] = zero_notice(years[1], "its uncertainty is in kt alone, not in percent")
  end
  if years[2] and not answer.trend then
    found[#found + 1] = zero_notice(years[2], "there is no trend in percent from it")
  end
  return messages.for_scripts(found)
end

return caveats
