-- One run of an inventory: its inputs, then each country's years through the adjustments and the pipeline.
local balance = require "lua.balance"
local core = require "core"
local factor_sets = require "lua.factor_sets"
local inputs = require "lua.inputs"
local inventories = require "lua.inventory"
local lists = require "lua.lists"
local slips = require "lua.slips"
local steps = require "lua.steps"
local strict = require "lua.strict"
local supplied = require "lua.supplied"
local table_use = require "lua.table_use"
local workspace = require "lua.workspace"

---@class private.State one country and year
---@field session private.Session
---@field country string
---@field year integer
---@field basis string
---@field raw table the engine's balance
---@field owner table holds the nodes of all the country's years
---@field steps string[] the names of the adjustments that ran
---@field notices private.Message[]
---@field held private.Message[] notices that wait until the sectoral approach is asked for
---@field errors private.Message[]
---@field branches table {how, place, quantity} where scripts looked at a value; and `basis`, for their arithmetic
---@field announced? integer how many of its notices have been given
---@field terms? table<rc.Quantity, table> the call by which a script got each figure
---@field changes integer how many entries and factors its scripts have made
---@field others? table<integer, private.State> the years that they have read
---@field reader? private.State the year whose script is reading this one
---@field open? boolean its adjustments are running

---@class private.Session
---@field workspace private.Workspace
---@field inventory private.Inventory
---@field inputs private.Inputs
---@field stored table<string, table<integer, table>> what the data has, by country and year
---@field all_years table<integer, true>
---@field codes string[] the countries to run
---@field own table<string, table> their own factors and adjustments
---@field faults table<string, private.Message[]> by country: the errors in its own script and factors
---@field sectoral table<string, table<integer, table>> the supplied figures
---@field table_use private.TableUse
---@field results integer
---@field failed string[] the countries and years that have errors
local Session = {}
Session.__index = Session

local session = {}

---@param text string
---@param ... any
local function fail(text, ...)
  error(text:format(...), 0)
end

---The years that the data has for a country.
---@param country string
---@return integer[]
function Session:years_of(country)
  local years = {}
  for year, stored in lists.pairs(self.stored[country] or {}) do
    years[#years + 1] = stored.rows > 0 and year or nil
  end
  return years
end

---@param country string
---@param year integer
---@param owner table
---@return private.State
function Session:open(country, year, owner)
  local stored = (self.stored[country] or {})[year] or {}
  local basis = self.inventory.basis or stored.basis or "net"
  local raw = self.inputs.dataset:balance(country, year, basis, owner)
  return {
    session = self,
    country = country,
    year = year,
    basis = basis,
    raw = raw,
    owner = owner,
    steps = {},
    branches = { basis = basis },
    changes = 0,
    notices = {},
    held = {},
    errors = {},
  }
end

---@param state private.State
---@param messages? private.Message[]
local function take(state, messages)
  for _, message in ipairs(messages or {}) do
    table.insert(message.kind and (message.sectoral and state.held or state.notices) or state.errors, message)
  end
end

---Another year's data, as a script may read it.
---@param state private.State
---@param year integer
---@return private.State?
function Session:unadjusted(state, year)
  local stored = (self.stored[state.country] or {})[year]
  if not stored then
    return nil
  end
  local others = lists.branch(state.reader or state, "others")
  if others[year] then
    return others[year]
  end
  local other = self:open(state.country, year, state.owner)
  other.reader = state.reader or state
  other.raw:check_names()
  other.raw:entries()
  take(other, other.raw:messages())
  if stored.failed or #other.errors > 0 then
    strict.fail("the data of %s, %d has errors, so no other year can draw on it; correct them", state.country, year)
  end
  others[year] = other
  return other
end

---@param inventory private.Inventory
---@param own table
---@param year integer
---@return private.Step[] steps
---@return boolean hold_function
local function steps_for(inventory, own, year)
  local list, hold_function = {}, false
  for _, some in ipairs { inventory.adjust, own.adjust, inventory.last_adjust } do
    for _, step in ipairs(some) do
      if not step.years or step.years[year] then
        list[#list + 1] = step
        hold_function = hold_function or select(2, steps.contents(step))
      end
    end
  end
  return list, hold_function
end

---A function in an inventory could carry state from year to year, so each year gets its own copy.
---@param state private.State
function Session:adjust(state)
  local list, hold_function = steps_for(self.inventory, self.own[state.country], state.year)
  if hold_function then
    local fresh = inventories.again(self.inventory)
    fresh.last_adjust = self.inventory.last_adjust
    list = steps.renewed(list, (steps_for(fresh, inventories.country(fresh, state.country), state.year)))
  end
  for _, step in ipairs(list) do
    table.insert(state.steps, step.name)
    state.raw:begin_step()
    steps.call(step, steps.load(step), state, balance.view(state))
  end
end

---A year that was asked for and is not in the data is an error, unless adjustments have filled it.
---@param state private.State
function Session:note_no_rows(state)
  local years, text =
    self:years_of(state.country), ("the data has no rows for %s, %d"):format(state.country, state.year)
  if state.raw:has_values() then
    table.insert(state.notices, { kind = "no_rows", text = text .. ", so its total comes from adjustments alone" })
  else
    state.errors[1] = { text = text .. (years[1] and ("; it has %s to %s"):format(years[1], years[#years]) or "") }
  end
end

---@param country string
---@param year integer
---@param owner table
---@return private.State? state nil if it has no values
function Session:compute(country, year, owner)
  local state, stored = self:open(country, year, owner), (self.stored[country] or {})[year]
  take(state, (self.inputs.messages[country] or {})[year])
  if self.faults[country][1] then
    take(state, self.faults[country])
    return state
  end
  take(state, state.raw:messages())
  state.open = true
  local adjusted, problem = pcall(self.adjust, self, state)
  state.open = false
  if workspace.current.stopped then
    error(problem, 0)
  elseif adjusted then
    state.raw:seal()
    slips.note_basis(state)
  else
    state.raw:check_names()
  end
  take(state, state.raw:messages())
  if not adjusted or (stored and stored.failed and #state.errors == 0) then
    table.insert(
      state.errors,
      { text = problem or ("%s, %d has bad rows beyond those listed; correct those first"):format(country, year) }
    )
  end
  if not stored and #state.errors == 0 then
    self:note_no_rows(state)
  end
  if #state.errors > 0 or state.raw:has_values() then
    return state
  end
  workspace.current:notice {
    kind = "no_values",
    text = ("%s, %d has no values, so it gets no total"):format(country, year),
  }
end

---The years to run. One that is asked for must have data, unless the run is over all countries.
---@param country string
---@return integer[]
function Session:years_to_run(country)
  local inventory, stored, years = self.inventory, self.stored[country] or {}, {}
  for year in lists.pairs(inventory.years or self.stored[country] or self.all_years) do
    years[#years + 1] = (stored[year] or inventory.countries or #self.codes == 1) and year or nil
  end
  return years
end

---@param country string
---@param by_year? boolean
---@return integer[][] the years that are computed together
function Session:batches(country, by_year)
  local years, batches = self:years_to_run(country), {}
  for i, year in ipairs(by_year and years or {}) do
    table.insert(lists.branch(batches, (i + 7) // 8), year)
  end
  return by_year and batches or { years }
end

---@param country string
---@param years integer[]
---@return {states: private.State[], owner: table}
function Session:compute_all(country, years)
  local owner, states = core.country(), {}
  for _, year in ipairs(years) do
    local state = self:compute(country, year, owner)
    states[#states + 1] = state
    self.failed[#self.failed + 1] = state and state.errors[1] and ("%s %d"):format(country, year)
  end
  self.results = self.results + #states
  return { states = states, owner = owner }
end

---Calls `visit` with the states of each country in turn, and lets them go.
---A factor row may name what only a later country's script defines, so until each has been defined
---the states wait: a misspelt row must leave no result.
---@param visit fun(states: private.State[])
---@param by_year? boolean a few years at a time, which stay in the processor's cache
function Session:each_country(visit, by_year)
  local space, library, waiting, strays = workspace.current, self.inputs.library, {}, nil
  for i, country in ipairs(self.codes) do
    for _, years in ipairs(self:batches(country, by_year)) do
      waiting[#waiting + 1] = self:compute_all(country, years)
      strays = not library:check_names() and library:messages() or nil
      for n = 1, strays and 0 or #waiting do
        visit(waiting[n].states)
        local kilobytes = waiting[n].owner:release() // 1024
        waiting[n] = nil
        if kilobytes > 0 then
          collectgarbage("step", kilobytes) -- the collector does not see the engine's memory
        end
      end
    end
    space.on_progress("computing", i / #self.codes)
  end
  for _, batch in ipairs(waiting) do
    for _, state in ipairs(batch.states) do
      lists.extend(strays --[[@as table]], state.errors)
    end
  end
  space:settle(lists.sort(strays or {}, workspace.by_place))
  self.table_use:note_unused(self)
  if self.results == 0 then
    local asked = self.inventory.years and " among the years asked for"
      or self.inventory.countries and " among the countries asked for"
    fail("no country and year of the data has values%s; check the data", asked or "")
  end
end

---@param self private.Session
local function choose_countries(self)
  for _, stored in ipairs(self.inputs.dataset:years()) do
    lists.branch(self.stored, stored.country)[stored.year], self.all_years[stored.year] = stored, true
  end
  local present = lists.keys(self.stored)
  self.codes = self.inventory.countries and lists.keys(self.inventory.countries) or present
  present = lists.keys(lists.merge(self.stored, self.inputs.passed_over))
  for _, code in ipairs(self.codes) do
    if not self.stored[code] and #present > 0 and #self.codes == 1 then
      local some = ("it has %s%s"):format(
        table.concat(present, ", ", 1, math.min(#present, 10)),
        #present > 10 and " and more" or ""
      )
      fail('the data has no rows for "%s"%s', code, strict.hint(code, present, some))
    end
    local is_sound, own = pcall(inventories.country, self.inventory, code)
    if not is_sound and workspace.current.stopped then
      error(own, 0)
    end
    self.own[code] = is_sound and own or { factors = {}, adjust = {} }
    self.faults[code] = is_sound and {} or { { text = own } }
  end
end

---Reads all that an inventory names.
---@param inventory private.Inventory
---@return private.Session
function session.new(inventory)
  local space = workspace.current
  if #inventory.data == 0 and not (inventory.countries and inventory.years) then
    fail('the inventory has no data; add a line such as: data = { "supply.csv" }')
  end
  space:declare(inventory.units, inventory.defaults.decimal)
  local self = setmetatable({
    workspace = space,
    inventory = inventory,
    inputs = inputs.read(inventory),
    stored = {},
    own = {},
    faults = {},
    table_use = table_use.new(),
    all_years = {},
    results = 0,
    failed = {},
  }, Session)
  choose_countries(self)
  local by_country = {}
  for code, own in pairs(self.own) do
    by_country[code] = own.factors
  end
  local sets = factor_sets.fill(
    self.inputs.library,
    inventory.factors,
    { self.inputs.imported, self.inputs.beside },
    by_country,
    self.faults
  )
  slips.note_inputs(self, sets)
  self.sectoral = supplied.index(self)
  return self
end

---Gives a state's notices, once it is known to have a result.
---@param state private.State
function Session:announce(state)
  for i = (state.announced or 0) + 1, #state.notices do
    self.workspace:notice(state.notices[i])
  end
  state.announced = #state.notices
end

return session
