-- Follows the user's own factors through a country's years: which tables count, and where a dated factor runs out.
local account = require "lua.sandbox.account"
local lists = require "lua.sandbox.lists"
local offers = require "lua.load.offers"
local recurring = require "lua.run.recurring"

local own_factors = {}

---@param year private.Year
local function mark_tables(year)
  local own, is_open = year.owner.context.account, year.owner.plan.has_subjects
  for _, part in ipairs(year.owner.plan.factor_tables) do
    is_open = is_open or not account.is_used(own, "hidden_factors", part.id)
  end
  for _, fit in ipairs(is_open and year.raw:factor_tables() or {}) do
    local id, subject = account.sheet_id(fit.file, fit.sheet), offers.subject(fit)
    account.use(own, "factors", id)
    if subject then
      account.use(own, subject.kind, subject.id)
    end
    if fit.is_in_force then
      account.use(own, "hidden_factors", id)
    end
  end
  for _, part in ipairs(is_open and year.owner.plan.factor_tables or {}) do
    if account.is_used(own, "factors", part.id) then
      account.offer(own, lists.merge(part, { kind = "hidden_factors" }))
    end
  end
end

---@param dated private.DatedFactor
---@param year private.Year
---@return boolean it has run out, or is for others of the country's years
local function lapses(dated, year)
  if dated.years[year.year] then
    return false
  elseif dated.last < year.year then
    return true
  end
  for number in pairs(year.owner.stored) do
    if dated.years[number] then
      return true
    end
  end
  return false
end

---@param year private.Year
local function note_lapses(year)
  local all, lapsed = year.owner.plan.dated_factors, {}
  for _, dated in ipairs(lists.join(all[""], all[year.country])) do
    lapsed[dated.key] = lapses(dated, year) and dated or lapsed[dated.key]
  end
  for _, use in ipairs(next(lapsed) and year.raw:factors() or {}) do
    local keys = { use.fuel .. " " .. use.factor, year.raw:fuel(use.fuel).group .. " " .. use.factor }
    local dated = year.owner.plan.editions[use.set] and (lapsed[keys[1]] or lapsed[keys[2]])
    if dated and not (lapsed[keys[1]] or {}).is_told then
      local text = "your %s of %s is for %s, so %d takes the default of %s; add a row for it, or widen the years"
      text = text:format(use.factor, use.fuel, recurring.spans(lists.keys(dated.years)), year.year, use.set)
      year:tell { kind = "factor_ends", subject = use.fuel, place = dated.place, text = text }
      lapsed[keys[1]] = lists.merge(dated, { is_told = true })
    end
  end
end

---@param year private.Year sealed
function own_factors.follow(year)
  if year.owner.plan.factor_tables[1] then
    mark_tables(year)
    note_lapses(year)
  end
end

return own_factors
