-- Which entries and factors differ between two ledgers, with both values.
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local recurring = require "lua.run.recurring"

---@class private.Input the ledger's rows for one thing, such as the imports of lignite
---@field name string
---@field part string that of the change which it goes to: "data", "factors" or "adjustments"
---@field [integer] table

local changed_inputs = {}

local none = {}
local entry_records = { "data", "activity", "measured", "recovered", "adjustment" }
local factor_records = { "factor", "factor_not_used", "emission_factor", "set_factor" }
local part_order = { factors = 1, data = 2, adjustments = 3 }

---@param ... string|false|nil
---@return string those that are given, between commas
local function listed(...)
  local words = {}
  for i = 1, select("#", ...) do
    words[#words + 1] = select(i, ...) or nil
  end
  return table.concat(words, ", ")
end

---@param row table
---@return string
local function name_of(row)
  local subject, what = row.fuel or row.activity, row.factor or row.gas
  what = row.record == "recovered" and what .. " recovered" or what
  return listed(
    what and subject and ("%s of %s"):format(what, subject) or what or subject,
    row.category or row.flow,
    row.technology,
    row.adjustment and "by " .. row.adjustment
  )
end

---@param inputs table<string, private.Input> by name, and in order
---@param name string
---@param row table
local function add_row(inputs, name, row)
  if not inputs[name] then
    inputs[name] = { name = name, part = row.serial and "adjustments" or "data" }
    inputs[#inputs + 1] = inputs[name]
  end
  table.insert(inputs[name], row)
end

---@param records private.Records
---@return table<string, private.Input> by name, and in order
local function entries_of(records)
  local inputs = {}
  for _, record in ipairs(entry_records) do
    for _, row in ipairs(records[record] or none) do
      add_row(inputs, name_of(row), row)
    end
  end
  return inputs
end

---@param input private.Input
---@return table<string, number> by base unit and basis; a notation key has 1
local function sums_of(input)
  local sums = {}
  for _, row in ipairs(input) do
    local is_key = type(row.value) == "string"
    local unit = is_key and row.value or (row.base_unit or "") .. (row.basis or "")
    sums[unit] = is_key and 1 or (sums[unit] or 0) + row.base_value
  end
  return sums
end

---@param input private.Input
---@return string how its rows came about: each one's formula, or else its value
local function recipe_of(input)
  local steps = {}
  for i, row in ipairs(input) do
    local formula = row.formula and not row.formula:find("too long", 1, true) and row.formula:gsub("after%(%d+%)%.", "")
    local value = type(row.value) == "number" and ("%.17g"):format(row.value) or row.value
    steps[i] = formula or ("%s %s %s"):format(value, row.unit or "", row.basis)
  end
  return table.concat(steps, " ")
end

---An amount that a script still works out in the same way has not changed, whatever it comes to.
---@param old? private.Input
---@param new? private.Input
---@return boolean
local function differ(old, new)
  if not (old and new) then
    return true
  elseif recipe_of(old) == recipe_of(new) then
    return false
  end
  local before, after = sums_of(old), sums_of(new)
  for unit, value in pairs(lists.merge(before, after)) do
    if not (before[unit] and after[unit]) or math.abs(before[unit] - after[unit]) > 1e-12 * math.abs(value) then
      return true
    end
  end
  return false
end

---@param input private.Input
---@param shows_basis boolean
---@return recalculation.Value
local function value_of(input, shows_basis)
  local first, texts, sum = input[1], {}, 0.0 ---@type table, string[], number?
  for i, row in ipairs(input) do
    local is_key = type(row.value) == "string"
    texts[i] = is_key and row.value or ("%.10g %s"):format(row.value, row.unit or "")
    sum = sum and not is_key and row.unit == first.unit and row.basis == first.basis and sum + row.value or nil
  end
  return {
    value = sum or table.concat(texts, " + "),
    unit = sum and (first.unit or "") .. (shows_basis and first.basis and " " .. first.basis or "") or nil,
    origin = first.origin and first.origin .. (input[2] and (" and %d more"):format(#input - 1) or ""),
  }
end

---@param changes recalculation.Input[]
---@param old? private.Input
---@param new? private.Input
---@param named? private.Input the one whose name it takes, if not the new
local function add_if_changed(changes, old, new, named)
  if differ(old, new) then
    local shows_basis = old and new and old[1].basis ~= new[1].basis or false
    named = named or new or old --[[@as private.Input]]
    changes[#changes + 1] = {
      part = named.part,
      name = named.name,
      old = old and value_of(old, shows_basis),
      new = new and value_of(new, shows_basis),
    }
  end
end

---Sets rows with the same detail side by side. Those left over in either run stand together, since one may have
---replaced the other.
---@param changes recalculation.Input[]
---@param old? private.Input
---@param new? private.Input
local function add_entries(changes, old, new)
  local name, by_detail, rest = (new or old or none).name, { {}, {} }, {}
  for side = 1, 2 do
    for _, row in ipairs(select(side, old, new) or none) do
      add_row(by_detail[side], listed(name, row.detail), row)
    end
  end
  for side = 1, 2 do
    for _, input in ipairs(by_detail[side]) do
      if not by_detail[3 - side][input.name] then
        rest[side] = rest[side] and lists.merge(lists.extend(rest[side], input), { name = name }) or input
      elseif side == 2 then
        add_if_changed(changes, by_detail[1][input.name], input)
      end
    end
  end
  if rest[1] or rest[2] then
    add_if_changed(changes, rest[1], rest[2], rest[1] and rest[2] and lists.merge(rest[2], { name = name }))
  end
end

---@param records private.Records
---@return table<string, private.Input[]> by fuel or activity, factor and measure
local function factors_of(records)
  local factors, seen = {}, {}
  for _, record in ipairs(factor_records) do
    for _, row in ipairs(records[record] or none) do
      local key = listed(row.fuel or row.activity, row.factor, row.factor == "heat_content" and row.base_unit)
      local input = { row, name = name_of(row), part = row.serial and "adjustments" or "factors" }
      if not seen[key .. input.name] then
        seen[key .. input.name] = true
        table.insert(lists.table_at(factors, key), input)
      end
    end
  end
  return factors
end

---How closely a factor row fits the place of an entry or of another row.
---@param tree private.CategoryTree
---@param factor table
---@param row table
---@return integer? rank nil if it does not fit
local function fit(tree, factor, row)
  local scope, place = factor.category or factor.flow, row.category or row.flow
  local steps = not scope and 50 or place and tree:steps_up(place, scope)
  if not steps or factor.technology and factor.technology ~= row.technology then
    return nil
  end
  return (factor.technology and 200 or 100) - steps
end

---@param tree private.CategoryTree
---@param candidates private.Input[]
---@param row table
---@return private.Input? the factor that a run has for this row's place
local function in_force(tree, candidates, row)
  local best, best_rank = nil, -1
  for _, candidate in ipairs(candidates) do
    local rank = candidate.name == name_of(row) and math.huge or fit(tree, candidate[1], row) or -1
    if rank > best_rank then
      best, best_rank = candidate, rank
    end
  end
  return best
end

---Whether a run has an amount that a factor row would have met. If not, it lacks the row only for want of a use.
---@param tree private.CategoryTree
---@param entries private.Input[]
---@param factor table
---@return boolean
local function would_use(tree, entries, factor)
  for _, input in ipairs(entries) do
    local row = input[1]
    local is_subject = row.fuel == factor.fuel and row.activity == factor.activity and not row.gas
    local has_amount = row.base_value ~= 0 and not (factor.factor == "heat_content" and row.base_unit == "TJ")
    local is_in_place = row.category or factor.record ~= "emission_factor"
    if is_subject and has_amount and is_in_place and fit(tree, factor, row) then
      return true
    end
  end
  return false
end

---Sets each factor beside the one that the other run has in its place.
---@param changes recalculation.Input[]
---@param tree private.CategoryTree
---@param factors private.Input[][] the old run's and the new one's, of one fuel or activity and kind
---@param entries private.Input[][] all of either run
local function add_factors(changes, tree, factors, entries)
  local paired, alone = {}, {}
  for _, side in ipairs { 2, 1 } do
    for _, input in ipairs(factors[side]) do
      local other = in_force(tree, factors[3 - side], input[1])
      local is_same_place = other and other.name == input.name
      local pair = { [side] = input, [3 - side] = other }
      if not (is_same_place and side == 1) and (is_same_place or would_use(tree, entries[3 - side], input[1])) then
        if other then
          paired[other] = true
          add_if_changed(changes, pair[1], pair[2], input)
        else
          alone[input] = pair
        end
      end
    end
  end
  for _, input in ipairs(lists.join(factors[2], factors[1])) do
    if alone[input] and not paired[input] then
      add_if_changed(changes, alone[input][1], alone[input][2])
    end
  end
end

---@param changes recalculation.Input[]
---@param old private.Records
---@param new private.Records
local function add_definitions(changes, old, new)
  local kinds, before, after = {}, old.basis[1].basis, new.basis[1].basis
  if before ~= after then
    changes[#changes + 1] = { part = "data", name = "the basis", old = { value = before }, new = { value = after } }
  end
  for _, row in ipairs(old.fuel or none) do
    kinds[row.fuel] = { value = row.detail, origin = row.origin }
  end
  for _, row in ipairs(new.fuel or none) do
    if kinds[row.fuel] and kinds[row.fuel].value ~= row.detail then
      local now = { value = row.detail, origin = row.origin }
      changes[#changes + 1] = { part = "factors", name = "kind of " .. row.fuel, old = kinds[row.fuel], new = now }
    end
  end
end

---What a ledger of 0.2.0 would have had of a run, to set it beside one.
---@param records private.Records
---@return private.Records
local function without_categories(records)
  local kept = lists.merge(records, { activity = {}, measured = {}, recovered = {}, emission_factor = {} })
  for _, record in ipairs { "data", "adjustment" } do
    kept[record] = {}
    for i, row in ipairs(records[record] or none) do
      kept[record][i] = lists.merge(row, { category = false, technology = false })
    end
  end
  for _, row in ipairs(records.emission_factor or none) do
    if row.flow and defaults.co2_factors[row.factor] then
      table.insert(kept.emission_factor, lists.merge(row, { record = "factor" }))
    end
  end
  return kept
end

---@param tree private.CategoryTree
---@param old private.Records
---@param new private.Records
---@param has_categories boolean both do
---@return recalculation.Input[] without their years
function changed_inputs.of_year(tree, old, new, has_categories)
  if not has_categories then
    old, new = without_categories(old), without_categories(new)
  end
  local changes, entries = {}, { entries_of(old), entries_of(new) }
  for _, input in ipairs(entries[2]) do
    add_entries(changes, entries[1][input.name], input)
  end
  for _, input in ipairs(entries[1]) do
    if not entries[2][input.name] then
      add_entries(changes, input, nil)
    end
  end
  local before, after = factors_of(old), factors_of(new)
  for key in lists.pairs(lists.merge(before, after)) do
    add_factors(changes, tree, { before[key] or none, after[key] or none }, entries)
  end
  add_definitions(changes, old, new)
  return changes
end

---One list for a country, in which the same change in several years stands once. Factors come first.
---@param by_year table<integer, recalculation.Input[]>
---@return recalculation.Input[]
function changed_inputs.merge(by_year)
  local by_part, years, by_text = { {}, {}, {} }, {}, {}
  for year, changes in lists.pairs(by_year) do
    for _, change in ipairs(changes) do
      local old, new = change.old or none, change.new or none
      local text = ("%s %s %s %s %s"):format(change.name, old.value, old.unit, new.value, new.unit)
      if not by_text[text] then
        by_text[text], years[change] = change, {}
        table.insert(by_part[part_order[change.part]], change)
      end
      table.insert(years[by_text[text]], year)
    end
  end
  for change, list in pairs(years) do
    change.years = recurring.spans(list)
  end
  return lists.join(table.unpack(by_part))
end

return changed_inputs
