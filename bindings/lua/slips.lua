-- Notices for what misses the country, year or basis that it was meant for.
local countries = require "lua.countries"
local lists = require "lua.lists"
local strict = require "lua.strict"
local workspace = require "lua.workspace"

local slips = {}

---@param code string
---@return string?
local function name_of(code)
  return (select(2, countries.code(code)))
end

---Tells of a label that is a slip from a known country in the data, or from a label with far more rows.
---Labels that are numbered differ on purpose.
---@param stored table<string, table<integer, table>>
---@param dataset table
local function note_misspelt(stored, dataset)
  local rows, known, names, most = {}, {}, {}, 0
  for code, years in pairs(stored) do
    rows[code] = 0
    for _, year in pairs(years) do
      rows[code] = rows[code] + year.rows
    end
    most = math.max(most, rows[code])
  end
  for code, count in lists.pairs(rows) do
    known[#known + 1] = name_of(code)
    names[#names + 1] = name_of(code) or 4 * count > most and code or nil
  end
  for code, count in lists.pairs(rows) do
    local near = count > 0
      and not name_of(code)
      and not code:find("%d")
      and (strict.slip(code, known) or strict.slip(code, names))
    local first = near and near ~= code and dataset:rows(code, lists.keys(stored[code])[1])[1]
    if first then
      local text = ('"%s" is taken as a country of its own; did you mean "%s"?'):format(code, near)
      workspace.current:notice { kind = "unknown_country", place = first.place, text = text }
    end
  end
end

---Tells of rows for a country that is neither known nor in the data.
---@param session private.Session
---@param rows table[]
function slips.note_countries(session, rows)
  for _, row in ipairs(rows) do
    if row.country and not session.stored[row.country] and not name_of(row.country) then
      local text = '"%s" is no known country and is not in the data, so this is not used; check its spelling'
      workspace.current:notice { kind = "unknown_country", place = row.place, text = text:format(row.country) }
    end
  end
end

---Tells of the years that an inventory names, and that the run does not have.
---@param inventory private.Inventory
---@param present table<integer, true> the data's years
---@param is_world boolean the run is over the countries that the data has, several of them
local function note_years(inventory, present, is_world)
  local absent = {}
  for year in lists.pairs(is_world and inventory.years or {}) do
    absent[#absent + 1] = not present[year] and year or nil
  end
  if absent[1] then
    local text = ("no country has data for %s, which the run asks for"):format(table.concat(absent, ", "))
    workspace.current:notice { kind = "no_rows", text = text }
  end
  for _, step in ipairs(inventory.narrowed and {} or inventory.adjust) do
    local runs = not step.years
    for year in pairs(step.years or {}) do
      runs = runs or (inventory.years or present)[year]
    end
    if not runs then
      local text = ("%s is limited to years that the run does not have, so it changes nothing"):format(step.name)
      workspace.current:notice { kind = "unused_adjustment", place = step.place, text = text }
    end
  end
end

---Tells where --basis changes what a row means, and not only how energy is shown.
---@param state private.State
function slips.note_basis(state)
  local own = state.session.inventory.own_basis
  for _, row in ipairs(own and lists.extend(state.raw:entries(), state.raw:factors()) or {}) do
    local node = (row.amount or row.value):describe()
    if node.op == "input" and not node.basis and node.value ~= 0 and node.base_unit:find("TJ") then
      local text = "the inventory is %s, but with --basis this row and others that state none are taken as %s; \z
        give them a basis column"
      text = text:format(own, state.basis)
      table.insert(state.notices, { kind = "basis_assumed", place = row.place, text = text })
      break
    end
  end
end

---Looks over all that a run has read.
---@param session private.Session
---@param sets private.Set[] the user's own factors
function slips.note_inputs(session, sets)
  local inventory = session.inventory
  note_misspelt(session.stored, session.inputs.dataset)
  for _, set in ipairs(sets) do
    slips.note_countries(session, set.factors)
  end
  for code in lists.pairs(inventory.own) do
    slips.note_countries(session, { { country = code, place = "countries" } })
  end
  slips.note_countries(session, session.inputs.sectoral)
  note_years(inventory, session.all_years, #session.codes > 1 and not inventory.countries)
end

return slips
