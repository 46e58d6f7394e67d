-- The notices that tell what an interval rests on, and what it leaves out.
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"

local caveats = {}

local greenhouse_factors = lists.set { "co2", "ch4", "n2o" }
local widest_for_propagation = 60 -- percent: a standard deviation of 0.3 times the mean

---@param analysis private.Analysis
---@param tape table
---@param shares table[]
---@return private.Message?
local function default_notice(analysis, tape, shares)
  local own = analysis.year.owner.plan.inventory.uncertainty
  local why = analysis.is_reference
      and "Section 6.10 of the 2006 Guidelines gives 5% for each fuel, and 10% for less developed statistics; here it \z
        applies to each flow, so a large exporter gets a wide interval"
    or "It applies to each row of fuel burnt, activity and measured emission; Table 2.15 of the 2006 Guidelines gives \z
      from 1% for power plants to 100% for biomass in small sources"
  for _, share in ipairs(shares) do
    local node = share.value:describe()
    if node.kind == "data" and not (node.uncertainty or node.lower or tape:has_assumed(share.value)) then
      return {
        kind = "default_uncertainty",
        text = ("data that state no uncertainty take %s of %g%%. %s. Give your own in an uncertainty column%s"):format(
          own and "the inventory's default" or "the default",
          own or defaults.uncertainty,
          why,
          own and "" or ", or as the inventory's uncertainty"
        ),
      }
    end
  end
end

---The factor rows that the figures rest on: for the Reference Approach, those of CO2.
---@param analysis private.Analysis
---@param tape table
---@return table[]
local function factors_of(analysis, tape)
  local rows, others = {}, {}
  for _, year in ipairs { analysis.year, analysis.since } do
    local used = year.raw:factors()
    for _, row in ipairs(analysis.is_reference and used or lists.extend(used, year.raw:activity_factors_used())) do
      local is_co2 = defaults.co2_factors[row.factor]
      if analysis.is_reference and is_co2 or not analysis.is_reference and tape:has(row.value) then
        table.insert((is_co2 or greenhouse_factors[row.factor]) and rows or others, row)
      end
    end
  end
  return lists.extend(rows, others)
end

---A fraction of 0 or 1 is the method's way to say "none" or "all", and a density is a constant, so they are not named.
---@param analysis private.Analysis
---@param tape table
---@return private.Message?
local function exact_notice(analysis, tape)
  local named, seen = {}, {}
  for _, row in ipairs(factors_of(analysis, tape)) do
    local node = row.value:describe()
    local is_plain = row.factor:find("^fraction") and node.base_value % 1 == 0 or row.factor == "density"
    local is_stated = node.uncertainty or node.lower or node.blank or tape:is_uncertain(row.value)
    if not (is_plain or is_stated or seen[row.place]) then
      seen[row.place], named[#named + 1] =
        true, ("%s of %s (%s)"):format(row.factor, row.fuel or row.activity, row.place)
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

---A row of a table takes the default uncertainty, but what a script writes has none.
---@param analysis private.Analysis
---@param tape table
---@return private.Message[]
local function exact_amount_notices(analysis, tape)
  local notices = {}
  for _, row in ipairs(analysis.is_reference and {} or analysis.year.raw:records()) do
    local is_exact = row.step > 0 and tape:has(row.amount) and not tape:is_uncertain(row.amount)
    if is_exact and row.amount:describe().base_value ~= 0 then
      local text = 'the amount of %s in %s is taken as exact, which narrows the interval; \z
        give it as rc.quantity(12, "kt", { uncertainty = 30 })'
      text = text:format(row.gas or row.activity, row.category)
      notices[#notices + 1] = { kind = "exact_amount", place = row.place, text = text }
    end
  end
  return notices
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

---@param options rc.UncertaintyOptions
---@return private.Message?
local function draws_notice(options)
  if options.approach ~= 2 and (options.draws or options.seed) then
    return {
      kind = "no_draws",
      text = "Approach 1 makes no draws and needs no seed; for Monte Carlo, ask for approach 2",
    }
  end
end

---@param analysis private.Analysis
---@return private.Message?
local function width_notice(analysis)
  local is_drawn = analysis.options.approach == 2
  for _, figure in ipairs(analysis.options.by == "category" and analysis.figures or {}) do
    if is_drawn and figure.value > 0 and figure.lower < 0 then
      local text = "an interval reaches below zero. An uncertainty in percent is symmetric; where it nears 100% for \z
        what cannot be negative, give the input lower and upper limits in a script"
      return { kind = "wide_interval", text = text }
    elseif not is_drawn and (figure.percent or 0) > widest_for_propagation then
      local text =
        "Approach 1 is symmetric, so where an uncertainty is above %d%% its lower end is too low, and may be \z
        below zero; Monte Carlo, approach 2, gives each end its own distance"
      return { kind = "wide_interval", text = text:format(widest_for_propagation) }
    end
  end
end

---@param analysis private.Analysis with its figures filled in
---@param tape table
---@param shares table[]
---@param logged private.Message[] by the tape
---@return rc.Notice[]
function caveats.list(analysis, tape, shares, logged)
  local year, since, total = analysis.year, analysis.since, analysis.figures[1]
  local found = lists.join(
    { default_notice(analysis, tape, shares) },
    { exact_notice(analysis, tape) },
    exact_amount_notices(analysis, tape),
    branch_notices({ year, since }, tape),
    logged,
    { draws_notice(analysis.options) },
    { width_notice(analysis) },
    since and remade_notices(shares)
  )
  if total.value == 0 and not analysis.is_apart then
    found[#found + 1] = zero_notice(year, "its uncertainty is in kt alone, not in percent")
  end
  if since and not total.trend then
    found[#found + 1] = zero_notice(since, "there is no trend in percent from it")
  end
  return messages.for_scripts(found)
end

return caveats
