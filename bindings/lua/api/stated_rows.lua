-- Puts an inventory's statements of notation keys into the rows of its emissions. A sum shows the keys of its parts.
local balance = require "lua.api.balance"
local core = require "core"
local lists = require "lua.sandbox.lists"
local notation = require "lua.api.notation"

---@class private.StatedCategory
---@field about rc.Category
---@field children private.StatedCategory[]
---@field sums table<string, table<string, rc.EmissionRow>> by "all" or a group, and gas
---@field sources rc.EmissionRow[]
---@field keys table<string, table<string, string>> as `sums`: those of all that is in and below it
---@field is_within? boolean the category that is asked for
---@field has table<string, true> the ids and groups of the sources in and below it, and "all" if there is any

local greenhouse = { "CO2", "CH4", "N2O" }
local in_equivalent = lists.set(greenhouse)
local gases, ids = lists.join(notation.gases, { "CO2e" }), lists.join({ "all" }, core.groups)
local never_empty = { ["1.A"] = "NE", ["1.B"] = "NE" }

---@param year private.Year
---@param rows rc.EmissionRow[]
---@return table<string|integer, private.StatedCategory> by code, and in the order of the tree
local function tree_of(year, rows)
  local tree = {}
  for i, about in ipairs(balance.view(year):categories()) do
    tree[i] = { about = about, children = {}, sums = {}, sources = {}, keys = {}, has = {} }
    tree[about.code] = tree[i]
    table.insert(tree[about.parent] and tree[about.parent].children or {}, tree[i])
  end
  for _, row in ipairs(rows) do
    local category = tree[row.category]
    if row.level == "source" then
      table.insert(category.sources, row)
    else
      lists.table_at(category.sums, row.id)[row.gas] = row
    end
    while row.level == "source" and category and not category.has[row.id] do
      category.has.all, category.has[row.id], category.has[row.group or "all"] = true, true, true
      category = category.about.code ~= "1.D" and tree[category.about.parent]
    end
  end
  return tree
end

---Beside a number stand only the keys that say that it is incomplete.
---@param row rc.EmissionRow
---@param keys? string
---@param statement? rc.Statement that they come from
local function set_keys(row, keys, statement)
  if row.emissions_kt then
    row.notation = keys and notation.join(keys:match("NE"), keys:match("C"))
  elseif keys and keys ~= row.notation then
    local source = statement and statement.reason or "stated in the inventory"
    row.notation, row.stated, row.emissions = keys, true, core.input(nil, { value = keys, source = source })
  end
end

---@param category private.StatedCategory
---@param id string
---@param gas string
---@param keys? string
local function add_keys(category, id, gas, keys)
  if keys then
    local by_gas = lists.table_at(category.keys, id)
    by_gas[gas] = by_gas[gas] ~= keys and notation.join(by_gas[gas], keys) or keys
  end
end

---A source's gas that is not estimated takes the key of a statement about that gas.
---@param year private.Year
---@param row rc.EmissionRow
---@param contradicted table<rc.Statement, rc.EmissionRow> takes a NO that names what has a figure
local function restate_source(year, row, contradicted)
  local about = { category = row.category, fuel = row.fuel, activity = not row.fuel and row.id or nil, gas = row.gas }
  local statement = notation.narrowest(year, about, row.group)
  if not statement then
    return
  elseif statement.gas and row.notation == "NE" and not row.emissions_kt then
    set_keys(row, statement.key, statement)
  elseif statement.key == "NO" and (row.emissions_kt or 0) ~= 0 then
    local is_named = statement.fuel or statement.activity or statement.category == row.category
    contradicted[statement] = contradicted[statement] or is_named and row or nil
  end
end

---A fuel or an activity with a statement and no data gets rows with its key.
---@param year private.Year
---@param category private.StatedCategory
local function add_stated_sources(year, category)
  for _, statement in ipairs(year.stated_on[category.about.code] or {}) do
    local id, group = statement.fuel or statement.activity, statement.group
    if id and statement.category and not category.has[id] then
      for _, gas in ipairs(gases) do
        local about = { category = statement.category, fuel = statement.fuel, activity = statement.activity, gas = gas }
        local found = gas ~= "CO2e" and notation.narrowest(year, about, group) or {}
        local fits = (found.fuel or found.activity) == id and (in_equivalent[gas] or found.gas)
        if id == group and fits then
          add_keys(category, id, gas, found.key)
          add_keys(category, "all", gas, found.key)
        elseif id ~= group and (fits or gas == "CO2e") then
          local row = { category = statement.category, level = "source", id = id, gas = gas, fuel = statement.fuel }
          row.kind, row.group, row.biomass = statement.fuel and "fuel" or "activity", group, group == "biomass"
          set_keys(row, found.key or statement.key, found)
          table.insert(category.sources, row)
        end
      end
      category.has[id] = true
    end
  end
end

---@param category private.StatedCategory
local function take_sources_keys(category)
  local equivalent -- a source's CO2e comes after its gases
  for _, row in ipairs(category.sources) do
    local is_memo = row.biomass and row.gas == "CO2"
    if row.gas == "CO2e" then
      set_keys(row, equivalent)
      equivalent = nil
    elseif row.notation then
      equivalent = in_equivalent[row.gas] and not is_memo and notation.join(equivalent, row.notation) or equivalent
      add_keys(category, "all", row.gas, not is_memo and row.notation or nil)
      add_keys(category, row.group or "", row.gas, row.notation)
    end
  end
end

---The statement about a whole category counts for a gas unless its parts say all that there is to say.
---@param year private.Year
---@param category private.StatedCategory
---@param is_shown boolean it has rows, whether or not a statement is on it
local function take_own_keys(year, category, is_shown)
  local code, is_empty = category.about.code, not category.has.all
  local has_only_co2 = code:find("^1%.C") or code:find("^1%.D%.[34]")
  for _, gas in ipairs(notation.gases) do
    local statement, is_told = notation.narrowest(year, { category = code, gas = gas }), category.children[1] ~= nil
    for _, child in ipairs(category.children) do
      is_told = is_told and (child.keys.all or {})[gas] ~= nil
    end
    statement = statement and (is_shown or statement.category == code) and statement or nil
    if statement and statement.gas and not is_told and not ((category.sums.all or {})[gas] or {}).emissions_kt then
      add_keys(category, "all", gas, statement.key)
    elseif is_empty and (gas == "CO2" or in_equivalent[gas] and not has_only_co2) and not is_told then
      local unstated = (is_shown and year.owner.plan.inventory.no_data) or never_empty[code]
      add_keys(category, "all", gas, statement and statement.key or unstated)
    end
  end
end

---@param category private.StatedCategory
---@param rows rc.EmissionRow[]
local function add_sums(category, rows)
  for _, id in ipairs(ids) do
    local sums, keys = category.sums[id] or {}, category.keys[id] or {}
    local equivalent = notation.join(notation.join(id ~= "biomass" and keys.CO2 or nil, keys.CH4), keys.N2O)
    for _, gas in ipairs(gases) do
      local found, row = gas == "CO2e" and equivalent or keys[gas], sums[gas]
      row = row or found and { category = category.about.code, level = id == "all" and "total" or "group", id = id }
      if row then
        row.gas, rows[#rows + 1] = gas, row
        set_keys(row, (in_equivalent[gas] or gas == "CO2e") and found or notation.join(found, row.notation))
      end
    end
  end
end

---@param year private.Year
---@param category private.StatedCategory
---@param is_beside_data boolean its parent has sources in or below it
---@return rc.EmissionRow[] rows its own, and those below it
local function restate(year, category, is_beside_data)
  local rows, below = {}, {}
  add_stated_sources(year, category)
  take_sources_keys(category)
  for _, child in ipairs(category.children) do
    lists.extend(below, restate(year, child, category.has.all or false))
    for id, by_gas in pairs(child.about.memo == category.about.memo and child.keys or {}) do
      for gas, keys in pairs(by_gas) do
        add_keys(category, id, gas, keys)
      end
    end
  end
  local whole = is_beside_data and notation.narrowest(year, { category = category.about.code })
  if whole or below[1] or category.sums.all or year.stated_on[category.about.code] then
    take_own_keys(year, category, (whole or below[1] or category.sums.all) and true or false)
  end
  add_sums(category, rows)
  return lists.extend(lists.extend(rows, category.sources), below)
end

---@param year private.Year
---@param contradicted table<rc.Statement, rc.EmissionRow>
local function tell_contradictions(year, contradicted)
  for _, statement in ipairs(year.statements or {}) do
    local row = contradicted[statement]
    if row then
      local text = "the inventory states NO for %s, but %s has %s from %s in %d; the figure counts, so correct one"
      local subject = statement.fuel or statement.activity or statement.category
      text = text:format(subject, row.category, row.gas, row.id, year.year)
      year:tell { kind = "notation_contradicted", subject = subject, place = statement.place, text = text }
    end
  end
end

---@param year private.Year
---@param all rc.EmissionRow[] the engine's
---@param options rc.EmissionOptions chooses among them, as the engine would
---@return rc.EmissionRow[]
return function(year, all, options)
  local tree, contradicted, chosen = tree_of(year, all), {}, {}
  for _, row in ipairs(year.statements and all or {}) do
    if row.level == "source" and row.gas ~= "CO2e" then
      restate_source(year, row, contradicted)
    end
  end
  tell_contradictions(year, year.has_met_statements and {} or contradicted)
  year.has_met_statements = true
  local outer = options.category and tree[year:ask("category", options.category).code]
  for _, category in ipairs(tree) do
    local parent = tree[category.about.parent]
    category.is_within = not outer or category == outer or parent and parent.is_within
    lists.extend(chosen, not parent and restate(year, category, false) or {})
  end
  local rows = {}
  for _, row in ipairs(chosen) do
    local category = tree[row.category]
    local is_in_depth = category == outer or category.about.depth <= (options.depth or math.huge)
    if category.is_within and is_in_depth and (not options.level or tostring(options.level):find(row.level)) then
      rows[#rows + 1] = row
    end
  end
  return rows
end
