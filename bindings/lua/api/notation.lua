-- What an inventory states about what has no figure: notation keys, and their reasons. No statement changes a figure.
local balance = require "lua.api.balance"
local core = require "core"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"

---A statement as it was written. Scripts may define its category or fuel, so each year looks those up.
---@class private.Statement: rc.Statement
---@field countries? table<string, true>
---@field years? table<integer, true>

local notation = {}

local keys, gases = { "NO", "NA", "NE", "IE", "C" }, { "CO2", "CH4", "N2O", "NOx", "CO", "NMVOC", "SO2" }
local is_key = lists.set(keys)
local subject = { category = "string?", fuel = "string?", activity = "string?", gas = "string?" }
local query_shape = lists.merge(subject, { key = "string?" })

notation.gases = gases
notation.shape = lists.merge(subject, { key = "string", reason = "string?", included_in = "string?" })

---@param a? string a key or several
---@param b? string
---@return string? keys all of them, in their usual order
function notation.join(a, b)
  local all, found = ("," .. (a or "") .. "," .. (b or "") .. ","), {}
  for _, key in ipairs(keys) do
    if all:find("," .. key .. ",", 1, true) then
      found[#found + 1] = key
    end
  end
  return found[1] and table.concat(found, ",")
end

---Puts one key or several, such as "ie, no", in their one spelling.
---@param statement private.Statement
---@return string? problem
local function spell_keys(statement)
  local given, joined = statement.key or "", nil
  for key in given:upper():gmatch("[^,;/%s]+") do
    joined = is_key[key] and notation.join(key, joined) or nil
    if not joined then
      break
    end
  end
  statement.key = joined or given
  return not joined and ('"%s" is no notation key; use one of %s'):format(given, table.concat(keys, ", ")) or nil
end

---@param given table
---@return private.Statement
---@return string? problem
function notation.statement(given)
  local statement = {}
  for field in pairs(notation.shape) do
    statement[field] = given[field] and tostring(given[field]):match("%S.*")
  end
  local problem = spell_keys(statement) or statement.gas and tables.spell(statement, "gas", gases)
  if problem then
    return statement, problem
  elseif statement.fuel and statement.activity then
    return statement, "a statement is about a fuel or an activity, not both; make two of it"
  elseif statement.activity and not statement.category then
    return statement, "a statement about an activity needs its category; add it"
  elseif not (statement.category or statement.fuel) then
    return statement, 'a statement needs a category or a fuel; for all that has no data, write no_data = "NO"'
  elseif statement.included_in and not statement.key:find("IE") then
    return statement, ('"included_in" is for the key IE, not %s; leave it out'):format(statement.key)
  end
  return statement
end

---@param year private.Year
---@param about rc.Statement|rc.Subject its names become codes and ids
---@return string? group that of its fuel
local function look_up(year, about)
  local view = balance.view(year)
  about.category = about.category and view:category(about.category).code
  local group = about.fuel and strict.match("group", about.fuel, core.groups)
  local fuel = about.fuel and not group and view:fuel(about.fuel)
  about.fuel = group or fuel and fuel.id or nil
  return group or fuel and fuel.group or nil
end

---Gives a year its statements, once its scripts have defined what they may name.
---@param year private.Year
function notation.resolve(year)
  for _, given in ipairs(year.owner.plan.statements) do
    if (not given.countries or given.countries[year.country]) and (not given.years or given.years[year.year]) then
      local statement = lists.merge(given)
      statement.countries, statement.years = nil, nil
      local is_known, group = strict.try(look_up, year, statement)
      if is_known then
        statement.group = group
        table.insert(lists.table_at(year, "statements"), statement)
        table.insert(lists.table_at(year.stated_on, statement.category or "1"), statement)
      else
        table.insert(year.errors, { place = given.place, text = group })
      end
    end
  end
end

---How narrowly a statement fits.
---@param statement rc.Statement
---@param about rc.Subject|{key: string?}
---@param group? string that of the subject's fuel
---@return integer? rank nil if it does not
local function rank_of(statement, about, group)
  local fits = (statement.gas or about.gas) == about.gas
    and (statement.activity or about.activity) == about.activity
    and (not statement.fuel or statement.fuel == about.fuel or statement.fuel == group)
    and (about.category or not statement.category)
    and (not about.key or statement.key:find(about.key, 1, true))
  local is_named = statement.activity or statement.fuel ~= statement.group
  return fits and (is_named and 4 or statement.fuel and 2 or 0) + (statement.gas and 1 or 0) or nil
end

---The deepest category wins, then a fuel before its group, then a gas, and then the later statement.
---@param year private.Year
---@param about rc.Subject with codes and ids
---@param group? string that of its fuel
---@return rc.Statement?
function notation.narrowest(year, about, group)
  local code, parents = year.statements and (about.category or "1"), lists.table_at(year, "parents")
  while code do
    local best, best_rank = nil, 0
    for _, statement in ipairs(year.stated_on[code] or {}) do
      local rank = rank_of(statement, about, group)
      if rank and rank >= best_rank then
        best, best_rank = statement, rank
      end
    end
    if best then
      return best
    end
    if parents[code] == nil then
      parents[code] = year:ask("category", code).parent or false
    end
    code = parents[code]
  end
end

---result:statements()
---@param year private.Year
---@return rc.Statement[]
function notation.statements(year)
  return lists.copy(year.statements or {})
end

---result:notation{...}
---@param year private.Year
---@param given table
---@return rc.Statement?
function notation.find(year, given)
  local about = lists.merge(strict.fields(given, query_shape, "result:notation"))
  about.gas = about.gas and strict.choose("gas", about.gas, gases)
  about.key = about.key and strict.choose("key", about.key, keys)
  return lists.copy(notation.narrowest(year, about, look_up(year, about)))
end

return notation
