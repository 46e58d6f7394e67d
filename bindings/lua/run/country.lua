-- One country of a plan: each of its years goes through the adjustments and the pipeline.
local Year = require "lua.api.year"
local TableUse = require "lua.api.table_use"
local acceptances = require "lua.run.acceptances"
local account = require "lua.sandbox.account"
local balance = require "lua.api.balance"
local core = require "core"
local data_uncertainty = require "lua.api.data_uncertainty"
local inventories = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local notation = require "lua.api.notation"
local offers = require "lua.load.offers"
local own_factors = require "lua.run.own_factors"
local steps = require "lua.sandbox.steps"
local strict = require "lua.sandbox.strict"

---@class private.Country
---@field plan private.Plan
---@field code string
---@field context private.Context
---@field raw table holds the nodes of its years
---@field stored table<integer, {rows: integer, basis: string?, failed: integer?, has_technologies: integer?}>
---@field amounts table<private.Record, rc.Quantity> a row is one node in every balance with it
---@field table_use private.TableUse
---@field accepted table<integer, true> the numbers of the inventory's acceptances that covered something
---@field own? {adjust: private.Step[]} from its own script
---@field findings? rc.Finding[] once the checks have run
---@field is_checking? boolean while they run
local Country = {}
Country.__index = Country

local none = {}

---@param plan private.Plan
---@param code string
---@param context private.Context
---@return private.Country
function Country.new(plan, code, context)
  return setmetatable({
    plan = plan,
    code = code,
    context = context,
    raw = plan.dataset:country(code),
    stored = plan.dataset:years(code),
    amounts = {},
    table_use = TableUse.new(),
    accepted = {},
  }, Country)
end

---Frees the years so far, as soon as no Lua value needs them.
function Country:release()
  local kilobytes = self.raw:release() // 1024
  if kilobytes > 0 then
    collectgarbage("step", kilobytes) -- the collector does not see the engine's memory
  end
end

---Releases them, and makes room for more.
function Country:renew()
  self:release()
  self.raw = self.plan.dataset:country(self.code)
end

---@return integer[]
function Country:years_with_rows()
  local years = {}
  for year, stored in lists.pairs(self.stored) do
    if stored.rows > 0 or self:records(year)[1] then
      years[#years + 1] = year
    end
  end
  return years
end

---@param year integer
---@return table<string, table> by group
function Country:supplied_rows(year)
  return (self.plan.supplied[self.code] or none)[year] or none
end

---@param year integer
---@return private.Record[]
function Country:records(year)
  return (self.plan.records[self.code] or none)[year] or none
end

---@param year private.Year
---@param folder string of the shipped sets
function Country.attach(year, folder)
  require "lua.run.annexes"(year, folder)
end

---@param year integer
---@return private.Replaced[]
function Country:replaced_rows(year)
  return (self.plan.replaced[self.code] or none)[year] or none
end

---@param year integer
---@return string? what the source lacks of it
function Country:partial(year)
  return (self.plan.partial[self.code] or none)[year]
end

---@param notice private.Message
---@return string?
function Country:reason_to_accept(notice)
  return acceptances.for_notice(self.plan.inventory.accept, notice, self.plan.dataset, self.accepted)
end

---A year with its data rows, and nothing else yet.
---@param number integer
---@param earlier? private.Year one whose adjustments have shown which words are their own
---@return private.Year
function Country:open(number, earlier)
  local stored = self.stored[number] or none
  local year = Year.new(self, number, self.plan.inventory.basis or stored.basis or "net", earlier)
  if stored.has_technologies then
    year:need_factors()
  end
  for _, row in ipairs(self:records(number)) do
    self.amounts[row] = self.amounts[row] or core.input(self.context.units, row, true)
    year.raw:enter_record(row, self.amounts[row])
    year:expect_factors(row, self.amounts[row])
  end
  return year
end

---Another year's data, as a script may read it.
---@param year private.Year
---@param number integer
---@return private.Year?
function Country:unadjusted(year, number)
  local reader, stored = year.reader or year, self.stored[number]
  if not stored then
    return nil
  end
  local others = lists.table_at(reader.history, "others")
  if not others[number] then
    local other = self:open(number, reader)
    other.reader = reader
    other.raw:check_names()
    other.raw:entries()
    other:take(other.raw:messages())
    if stored.failed or other.errors[1] then
      strict.fail("the data of %s, %d has errors, so no other year can draw on it; correct them", self.code, number)
    end
    others[number] = other
  end
  return others[number]
end

---@param inventory private.Inventory
---@param own {adjust: private.Step[]}
---@param last private.Step[]
---@param year integer
---@return private.Step[] steps
---@return boolean hold_function
local function steps_for(inventory, own, last, year)
  local list, hold_function = {}, false
  for _, step in ipairs(lists.join(inventory.adjust, own.adjust, last)) do
    if not step.years or step.years[year] then
      list[#list + 1] = step
      hold_function = hold_function or select(2, steps.contents(step))
    end
  end
  return list, hold_function
end

---Runs a year's adjustments. A function in an inventory could carry state from year to year, so each year gets its
---own copy.
---@param year private.Year
function Country:adjust(year)
  local inventory, context = self.plan.inventory, self.context
  if not (inventory.adjust[1] or inventory.last_adjust[1] or inventory.own[self.code]) then
    return
  end
  if not self.own then
    self.own = inventories.country(context:quiet(), inventory, self.code)
    offers.adjustments(self.plan, context, inventory.narrowed and {} or self.own.adjust)
  end
  local list, hold_function = steps_for(inventory, self.own, inventory.last_adjust, year.year)
  if hold_function then
    local fresh = inventories.again(context, inventory)
    local own = inventories.country(context, fresh, self.code)
    list = steps.renewed(list, (steps_for(fresh, own, inventory.last_adjust, year.year)))
  end
  local in_year = context:with { year = year, basis = year.basis, branches = year.history.branches }
  for _, step in ipairs(list) do
    table.insert(year.history.steps, step.name)
    if step.years then
      account.use(context.account, "adjustment", offers.step_id(step))
    end
    year.raw:begin_step()
    steps.call(in_year, step, steps.load(context, step), balance.view(year))
  end
end

---Tells where --basis changes what a row means, and not only how energy is shown.
---@param year private.Year
---@param declared string the inventory's own basis
local function note_basis(year, declared)
  for _, row in ipairs(lists.extend(year.raw:entries(), year.raw:factors())) do
    local node = (row.amount or row.value):describe()
    if node.op == "input" and not node.basis and node.value ~= 0 and node.base_unit:find("TJ") then
      local text = "the inventory is %s, but with --basis this row and others that state none are taken as %s; \z
        give them a basis column"
      year:tell { kind = "basis_assumed", place = row.place, text = text:format(declared, year.basis) }
      return
    end
  end
end

---A year that was asked for and is not in the data is an error, unless adjustments have filled it.
---@param self private.Country
---@param year private.Year
local function note_no_rows(self, year)
  local years, text = self:years_with_rows(), ("the data has no rows for %s, %d"):format(self.code, year.year)
  if year.raw:has_values() then
    year:tell { kind = "no_rows", text = text .. ", so its total comes from adjustments alone" }
  else
    year.errors[1] = { text = text .. (years[1] and ("; it has %s to %s"):format(years[1], years[#years]) or "") }
  end
end

---@param self private.Country
---@param year private.Year
local function adjust_and_seal(self, year)
  year.is_open = true
  local is_adjusted, problem = strict.try(self.adjust, self, year)
  year.is_open = false
  if not is_adjusted then
    year.raw:check_names()
    year:take(year.raw:messages())
    table.insert(year.errors, { text = problem })
    return
  end
  year.raw:seal()
  if self.plan.inventory.own_basis then
    note_basis(year, self.plan.inventory.own_basis)
  end
  year:take(year.raw:messages())
  notation.resolve(year)
  own_factors.follow(year)
  data_uncertainty.mark_names(year)
end

---@param number integer
---@param earlier? private.Year a first try, in which rows were translated that a script turned out to define
---@return private.Year? year sealed, or with errors; nil if it has no values
function Country:compute(number, earlier)
  local year, stored, faults = self:open(number, earlier), self.stored[number], self.plan.faults[self.code]
  year:take((self.plan.messages[self.code] or none)[number])
  if faults[1] then
    year:take(faults)
    return year
  end
  year:take(year.raw:messages())
  adjust_and_seal(self, year)
  if year.raw:is_misread() then
    return self:compute(number, year)
  elseif year.errors[1] then
    return year
  elseif not stored then
    note_no_rows(self, year)
  elseif stored.failed then
    year.errors[1] =
      { text = ("%s, %d has bad rows beyond those listed; correct those first"):format(self.code, number) }
  end
  if year.errors[1] or year.raw:has_values() then
    return year
  end
  local text = ("%s, %d has no values, so it gets no total"):format(self.code, number)
  self.context.tell { kind = "no_values", country = self.code, year = number, text = text }
end

return Country
