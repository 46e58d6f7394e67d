-- Factor rows that name a fuel or flow which the library lacks. That is a slip, unless some country's script defines
-- the name: in any year, and whether or not the command line has chosen that country.
local Country = require "lua.run.country"
local core = require "core"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local unmatched = {}

---@param matches integer[] takes what the others know
---@param others integer[]
---@param mask? integer
function unmatched.add(matches, others, mask)
  for i, match in ipairs(others) do
    matches[i] = (matches[i] or 0) | match & (mask or -1)
  end
end

---@param matches integer[]
---@return boolean
function unmatched.any(matches)
  for _, match in ipairs(matches) do
    if match & core.row_applies ~= 0 and match & core.names_defined ~= core.names_defined then
      return true
    end
  end
  return false
end

---Runs the adjustments of the countries and years that the command line left out, only to see what they define.
---@param plan private.Plan
---@param matches integer[]
---@return boolean is_sure false if a script failed for want of data that an importer passed over
function unmatched.ask_others(plan, matches)
  local narrowed, is_sure = plan.inventory.narrowed, true
  for _, code in ipairs(narrowed and plan.all_codes or {}) do
    local country = Country.new(plan, code, plan.context:quiet())
    local years = narrowed and narrowed.years or plan.rows[code] and country.stored or plan.all_years
    for number in lists.pairs(plan.faults[code][1] and {} or years) do
      if not unmatched.any(matches) then
        return true
      end
      local year = country:open(number)
      year.is_open = true
      is_sure = (strict.try(country.adjust, country, year) or plan.rows[code] ~= nil) and is_sure
      unmatched.add(matches, country.raw:matches(), core.names_defined)
      country:renew()
    end
  end
  return is_sure
end

---@param plan private.Plan
---@param own integer[] a country's, which tell the rows that apply to it
---@param all integer[] the run's, which tell the names that are defined
---@return private.Message[]
function unmatched.errors(plan, own, all)
  local matches = lists.join(own)
  unmatched.add(matches, all, core.names_defined)
  return unmatched.any(matches) and plan.dataset:country(""):check_matches(matches) or {}
end

return unmatched
