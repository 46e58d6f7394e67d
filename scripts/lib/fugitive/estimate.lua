-- What the fugitive adjustments share: assumptions that are told, the user's own activity, and adding each source once.
local rc = require "refcarbon"
local overlaps = require "./overlaps"

---@class fugitive.Source
---@field category string
---@field activity string
---@field technology string
---@field amount fun(): rc.Quantity?, string? asked only if the user gives none; its second answer is the reason
---@field share? fun(whole: rc.Quantity): rc.Quantity its part of the activity, where other sources have the rest

---One adjustment's work on one balance.
---@class fugitive.Estimate
---@field balance rc.Balance
---@field options table
---@field name string the adjustment's
---@field category string all that it adds is in or below this one
---@field edition 1996|2006|2019 that of the factor sets
---@field given table<string, rc.Quantity> the table's amounts that name no technology, by activity
---@field private assumed table<string, true> the lines of its notice
---@field private used table<string, any> the options that have had an effect
local Estimate = {}
Estimate.__index = Estimate

local is_within, segment_of = overlaps.is_within, overlaps.segment
local always_count = { data = true, leave_out = true, split = true }

---@param balance rc.Balance
---@param options table
---@param name string
---@param category string
---@return fugitive.Estimate
function Estimate.new(balance, options, name, category)
  local edition = balance:activity_factor { category = "1.B", activity = "fugitive_edition", factor = "parameter" }
  if not edition then
    error(("%s needs fugitive factors, and the factor sets have none; list ipcc2006 before them"):format(name), 0)
  end
  if options.burnt_in == true then
    error("burnt_in cannot be true; name the category of 1.A that has the gas, such as 1.A.1.c, or write false", 0)
  end
  local self = { balance = balance, options = options, name = name, category = category }
  self.edition, self.given, self.assumed, self.used = math.tointeger(edition:number()), {}, {}, {}
  return setmetatable(self, Estimate)
end

---Whether there is anything to report: a figure that is not zero, or a key which says that one is missing.
---@param amount? rc.Quantity
---@return boolean
function Estimate.counts(amount)
  local node = amount and amount:describe()
  return node ~= nil and (node.value ~= 0 or (node.keys or ""):find "NE" ~= nil or (node.keys or ""):find "C" ~= nil)
end

---The value in base units, for a guard. To compare the quantity itself would be a branch for the uncertainty.
---@param amount rc.Quantity
---@return number
function Estimate.central(amount)
  return amount:describe().base_value
end

---@param amount rc.Quantity
---@param unit string
---@return boolean
function Estimate.fits(amount, unit)
  return amount:describe().base_unit == rc.quantity(1, unit):describe().base_unit
end

---Notes a thing that was taken for granted, for the adjustment's one notice.
---@param text string
function Estimate:note(text)
  self.assumed[text] = true
end

---@param category string
---@param activity string
---@param technology? string
---@return rc.Quantity
function Estimate:parameter(category, activity, technology)
  local wanted = { category = category, activity = activity, technology = technology, factor = "parameter" }
  local text = "the factor sets of %d have no parameter %s%s; use ipcc2006, or give it in a set of your own"
  return self.balance:activity_factor(wanted)
    or error(text:format(self.edition, activity, technology and " for " .. technology or ""), 0)
end

---An option as a quantity. Without it the factor sets' default serves, and is told.
---@param name string
---@param unit string one that it could be in
---@param default? rc.Quantity instead of the parameter of the same name
---@return rc.Quantity
function Estimate:assume(name, unit, default)
  local given = self.options[name]
  if given == nil then
    default = default or self:parameter("1.B", name)
    local node = default:describe()
    local source = (node.source or ""):gsub("^an assumption of refcarbon: ", "")
    self:note(("%s = %s%s (%s)"):format(name, default, node.basis and " " .. node.basis or "", source))
    return default
  elseif not self.used[name] then
    local value = rc.quantity(given)
    local fits, number = self.fits(value, unit), self.central(value)
    if unit == "fraction" and not (fits and number >= 0 and number <= 1) then
      error(("%s is %s, which is not between 0 and 1; write 0.1 for 10%%"):format(name, value), 0)
    elseif not fits or number <= 0 and unit ~= "fraction" then
      error(("%s is %s; give a figure above zero%s"):format(name, value, unit == "1" and "" or ", in " .. unit), 0)
    end
    self.used[name] = value
  end
  return self.used[name]
end

---An option that is one of some words. The first is the default, and is told.
---@param name string
---@param words string[]
---@return string
function Estimate:choose(name, words)
  local given = self.options[name]
  for _, word in ipairs(words) do
    if word == given then
      self.used[name] = word
      return word
    end
  end
  if given ~= nil then
    error(('%s cannot be "%s"; write one of %s'):format(name, given, table.concat(words, ", ")), 0)
  end
  self:note(("%s = %s (or %s)"):format(name, words[1], table.concat(words, ", ", 2)))
  return words[1]
end

---Refuses the options that the edition in use would ignore.
---@param editions table<string, string> for each option, the editions that it is for
function Estimate:only_for(editions)
  for name, wanted in pairs(editions) do
    if self.options[name] and not wanted:find(tostring(self.edition)) then
      local text = "the option %s is for the factors of %s, and these are of %d; remove it, or add --factors ipcc%s"
      error(text:format(name, wanted, self.edition, wanted:match "%d+"), 0)
    end
  end
end

---@param activity string
---@return table<string, table<string, true>> categories for each technology that has a factor for the activity
function Estimate:technologies(activity)
  local found = {}
  for _, row in ipairs(self.balance:activity_factors { category = self.category, activity = activity }) do
    if row.factor ~= "parameter" and row.technology and row.category then
      found[row.technology] = found[row.technology] or {}
      found[row.technology][row.category] = true
    end
  end
  return found
end

---Adds a row of the table in each category where it has a factor, as for leaks, venting and flaring.
---@param row rc.Row
---@param amount rc.Quantity
---@param known table<string, any>
function Estimate:add_row(row, amount, known)
  local technologies, names = self:technologies(row.activity), {}
  for name in pairs(technologies) do
    names[#names + 1] = name
  end
  local technology = row.technology and overlaps.spelt(tostring(row.technology), technologies)
    or #names == 1 and names[1]
  if not names[1] then
    for name in pairs(known) do
      names[#names + 1] = name
    end
    local text = 'the factor sets have no activity "%s" in %s; give its factors, or use one such as %s'
    error(text:format(row.activity, self.category, table.concat(names, ", ")), 0)
  elseif not technologies[technology] then
    local cause = technology and ('has no technology "%s"'):format(technology) or "needs a technology"
    error(("%s %s; write one of %s"):format(row.activity, cause, table.concat(names, ", ")), 0)
  end
  for category in pairs(technologies[technology]) do
    self.balance:add_activity {
      category = category,
      activity = row.activity,
      technology = technology,
      amount = amount,
      reason = row.reason or row.detail or "given in the table of " .. self.name,
    }
  end
end

---Reads the table of the option `data`.
---@param known table<string, any> the activities that the adjustment places itself, and so need no technology
---@param convert? fun(estimate: fugitive.Estimate, activity: string, amount: rc.Quantity): rc.Quantity
function Estimate:read(known, convert)
  if not self.options.data then
    return
  end
  ---@param row rc.Row
  self.balance:each_row(self.options.data, { "activity", "value" }, function(row)
    row.activity = overlaps.spelt(tostring(row.activity), known)
    if self.central(row.amount) < 0 then
      error(("%s is negative; give the amount as a positive figure"):format(row.activity), 0)
    end
    local amount = convert and convert(self, row.activity, row.amount) or row.amount
    if known[row.activity] and not row.technology then
      local earlier = self.given[row.activity]
      self.given[row.activity] = earlier and earlier + amount or amount
    else
      self:add_row(row, amount, known)
    end
  end)
end

---@param category string
---@return boolean
function Estimate:is_left_out(category)
  for name in (self.options.leave_out or ""):gmatch "[^%s;]+" do
    if is_within(category, self.balance:category(name).code) then
      return true
    end
  end
  return false
end

---Whether the user's row takes the place of a source: it is for the same segment, or for the same activity by a
---technology of the user's own.
---@param row table
---@param source fugitive.Source
---@param segments table<string, true> those of all the sources
---@return boolean
local function replaces(row, source, segments)
  if not is_within(row.category, source.category) then
    return false
  end
  local segment = overlaps.spelt(segment_of(row.technology), segments)
  local is_same_activity = rc.key(row.activity) == rc.key(source.activity)
  return segment == segment_of(source.technology) or not segments[segment] and is_same_activity
end

---@param source fugitive.Source
---@return table? row the activity that was added, if there was any
function Estimate:add_source(source)
  ---@type rc.Quantity?, string?
  local amount, reason = self.given[source.activity], "given in the table of " .. self.name
  local is_stated = amount ~= nil and not source.share
  if not amount then
    amount, reason = source.amount()
  end
  if amount and source.share and self.counts(amount) then
    amount = source.share(amount)
  end
  if self.counts(amount) or is_stated then
    local row = { category = source.category, activity = source.activity, technology = source.technology }
    row.amount, row.reason = amount, reason
    self.balance:add_activity(row)
    return row
  end
end

---Adds the sources, but for those that the user's own rows replace.
---@param sources fugitive.Source[]
function Estimate:add(sources)
  local own, segments, added, is_replacement = self.balance:activities { category = "1.B" }, {}, {}, {}
  for _, source in ipairs(sources) do
    segments[segment_of(source.technology)] = true
  end
  for _, source in ipairs(sources) do
    local is_given, replacement = self.given[source.activity] ~= nil, nil
    for _, row in ipairs(own) do
      if replaces(row, source, segments) then
        replacement, is_replacement[row] = replacement or row, true
      end
    end
    if replacement and is_given and rc.key(replacement.activity) == rc.key(source.activity) then
      local text = "%s is given both without a technology and at %s; give each row its technology, or none"
      error(text:format(source.activity, replacement.place), 0)
    elseif replacement and not is_given then
      self:note(("your rows are all of %s in %s"):format(segment_of(source.technology), source.category))
    elseif not self:is_left_out(source.category) then
      added[#added + 1] = self:add_source(source)
    end
  end
  local others = {}
  for _, row in ipairs(own) do
    if not is_replacement[row] then
      table.insert(others, row)
    end
  end
  overlaps.tell_of_sources(self, added, others)
  overlaps.tell_of_factors(self, added)
  if self.edition == 2019 and added[1] and self.category ~= "1.B.1.a" then
    self:note "the Refinement's factors, most of which were checked against no second source"
  end
end

---Takes gas that was flared or vented out of the flow that the option `burnt_in` names, so that 1.A lacks it.
---@param fuel string
---@param energy rc.Quantity
function Estimate:take_from_combustion(fuel, energy)
  local flow = self.options.burnt_in
  self.used.burnt_in = flow
  if not is_within(self.balance:category(flow).code, "1.A") then
    error(("burnt_in is %s, where no fuel is burnt; name a category of 1.A, such as 1.A.1.c"):format(flow), 0)
  end
  local burnt = self.balance:energy(fuel, flow)
  if self.central(energy - burnt) > 0 then
    local text = "%s of %s is flared or vented, but only %s is burnt in %s; correct burnt_in, or write false"
    error(text:format(energy, fuel, burnt, flow), 0)
  end
  self.balance:add { fuel = fuel, flow = flow, amount = -energy, reason = "flared or vented, and counted in 1.B" }
end

---Tells of primary fuels that are produced, and that the adjustment does not know.
---@param group rc.Group
---@param known table<string, any> those that it does, by id
function Estimate:note_other_fuels(group, known)
  for _, entry in ipairs(self.balance:entries { flow = "production" }) do
    local fuel = self.balance:fuel(entry.fuel)
    if fuel.group == group and fuel.kind == "primary" and not known[fuel.id] and self.counts(entry.amount) then
      self:note(("nothing from the production of %s; give any activity for it in the table"):format(fuel.id))
    end
  end
end

---All that was taken for granted. The adjustment gives the notice, so that it is the notice's place.
---@return string?
function Estimate:assumptions()
  if not self.balance:activities({ category = self.category })[1] and not self.options.leave_out then
    self:note(("nothing in %s, as the balance has no activity for it"):format(self.category))
  end
  for name, value in pairs(self.options) do
    if value and not (self.used[name] or always_count[name]) then
      self:note(("the option %s has no effect with these data and factors"):format(name))
    end
  end
  local lines = {}
  for line in pairs(self.assumed) do
    lines[#lines + 1] = line
  end
  table.sort(lines)
  if lines[1] then
    local heading = ("%s, %d: %s assumes:"):format(self.balance.country, self.balance.year, self.name)
    return heading .. "\n    " .. table.concat(lines, "\n    ")
  end
end

return Estimate
