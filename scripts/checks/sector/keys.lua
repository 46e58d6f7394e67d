-- The keys NE and IE that have no explanation. Decision 18/CMA.1, annex, paragraph 31, asks for one.
local completeness = require "refcarbon.lib.completeness"

local most_named = 4

local advice = {
  NE = "Say why it is not estimated. An inventory does so under notation.",
  IE = "Say where it is included. An inventory does so under notation.",
}

---@param year review.Year
---@param code string
---@return string code that of a main category, such as 1.A.3 or 1.B.2
local function main_category(year, code)
  local category = year.result.balance:category(code)
  return category.depth > 3 and main_category(year, category.parent) or code
end

---@param year review.Year
---@param gaps rc.Gap[]
---@return string such as "Biomass in 1.A.3.a (CH4, N2O); ..."
local function listed(year, gaps)
  local names, gases = {}, {}
  for _, gap in ipairs(gaps) do
    local name = year:name(gap)
    names[#names + 1], gases[name] = not gases[name] and name or nil, gases[name] or {}
    table.insert(gases[name], gap.gas)
  end
  local texts = {}
  for i = 1, math.min(#names, most_named) do
    texts[i] = gases[names[i]][1] and ("%s (%s)"):format(names[i], table.concat(gases[names[i]], ", ")) or names[i]
  end
  texts[#texts + 1] = names[most_named + 1] and ("and %d more"):format(#names - most_named)
  return table.concat(texts, "; ")
end

---@param year review.Year
return function(year)
  local lists = {}
  for _, gap in ipairs(completeness(year.result, year.rows)) do
    local key = ("%s %s %s"):format(gap.category, gap.id, gap.technology)
    local is_told, row = year.told[key .. " " .. gap.gas], year.by_key[key] and year.by_key[key].gases[gap.gas]
    gap.place = gap.place or row and (year.place(row.emissions) or year.place(row.amount))
    local is_sum = gap.category:find("^1%.D%.[34]") -- of other rows, which have the explanation
    local is_supply = gap.category:find("^1%.D%.1") and year.is_bare -- the check of the supply tells of it
    if not (gap.reason or gap.included_in or is_told or is_sum or is_supply) and gap.place then -- an empty 1.B has none
      local main = main_category(year, gap.category)
      local list = lists[gap.key .. main] or { key = gap.key, category = main }
      lists[#lists + 1], lists[gap.key .. main] = not list[1] and list or nil, list
      list[#list + 1] = gap
    end
  end
  for _, list in ipairs(lists) do
    year:report {
      id = "unexplained_key",
      category = list.category,
      place = list[1].place,
      text = ("%s has no explanation in Table 9 for %s."):format(list.key, listed(year, list)),
      advice = advice[list.key],
    }
  end
end
