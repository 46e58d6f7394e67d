-- Notices for what misses the country or year that it was meant for.
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local slips = {}

---Tells of a label that is a slip from a known country in the data, or from a label with far more rows.
---Labels that are numbered differ on purpose.
---@param plan private.Plan
local function note_misspelt(plan)
  local known, names, own, most = {}, {}, {}, 0
  for _, count in pairs(plan.rows) do
    most = math.max(most, count)
  end
  for code, count in lists.pairs(plan.rows) do
    local name = countries.name(plan.context, code)
    if name then
      known[#known + 1], names[#names + 1] = name, name
    elseif 4 * count > most then
      names[#names + 1] = code
    end
    if not name and count > 0 and not code:find("%d") then
      own[#own + 1] = code
    end
  end
  for _, code in ipairs(own) do
    local near = strict.slip(code, known) or strict.slip(code, names)
    local first = near and near ~= code and plan.dataset:rows(code, lists.keys(plan.dataset:years(code))[1])[1]
    if first then
      local text = ('"%s" is taken as a country of its own; did you mean "%s"?'):format(code, near)
      plan.context.tell { kind = "unknown_country", place = first.place, text = text }
    end
  end
end

---Tells of rows for a country that is neither known nor in the data.
---@param plan private.Plan
---@param rows table[]
local function note_countries(plan, rows)
  for _, row in ipairs(rows) do
    if row.country and not plan.rows[row.country] then
      countries.note_unknown(plan.context, row)
    end
  end
end

---Tells of the years that a run over all the countries of the data asks for, and that none of them has.
---@param plan private.Plan
local function note_absent_years(plan)
  local absent = {}
  for year in lists.pairs(plan.inventory.years or {}) do
    if not plan.all_years[year] then
      absent[#absent + 1] = year
    end
  end
  if absent[1] and plan.codes[2] and not plan.inventory.countries then
    local text = ("no country has data for %s, which the run asks for"):format(table.concat(absent, ", "))
    plan.context.tell { kind = "no_rows", text = text }
  end
end

---Looks over all that a run has read.
---@param plan private.Plan
---@param layers private.Layer[]
---@param sectoral table[] the user's own sectoral figures
function slips.note_inputs(plan, layers, sectoral)
  note_misspelt(plan)
  countries.tell_assumed(plan.context, lists.keys(plan.rows))
  for _, layer in ipairs(layers) do
    note_countries(plan, layer.set.is_edition and {} or layer.set.factors)
  end
  for code in lists.pairs(plan.inventory.own) do
    note_countries(plan, { { country = code, place = "countries" } })
  end
  note_countries(plan, sectoral)
  note_absent_years(plan)
end

return slips
