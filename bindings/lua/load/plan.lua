-- The plan: all that a run has read. Once it is made, nothing changes it, so any number of threads may work from it.
local contexts = require "lua.sandbox.context"
local core = require "core"
local corrections = require "lua.load.corrections"
local countries = require "lua.api.countries"
local factor_sets = require "lua.load.factor_sets"
local inputs = require "lua.load.inputs"
local inventories = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local offers = require "lua.load.offers"
local records = require "lua.load.records"
local read_statements = require "lua.load.notation"
local requests = require "lua.load.request"
local slips = require "lua.load.slips"
local strict = require "lua.sandbox.strict"
local supplied = require "lua.load.supplied"
local tell_unused = require "lua.load.unused"
local workspace = require "lua.sandbox.workspace"

---@class private.Plan
---@field context private.Context
---@field inventory private.Inventory
---@field dataset table the rows, with the library of fuels and factors
---@field address lightuserdata the same, for other Lua states
---@field codes string[] the countries to run
---@field all_codes string[] those and the ones that the command line leaves out
---@field rows table<string, integer> how many the data has, by country
---@field all_years table<integer, true> the data's
---@field messages table<string, table<integer, private.Message[]>> from reading the data, by country and year
---@field faults table<string, private.Message[]> by country: the errors in its own script and factors
---@field supplied table<string, table<integer, table>> sectoral figures by country, year and group
---@field replaced table<string, table<integer, private.Replaced[]>> by country and year
---@field partial table<string, table<integer, string>> what the source lacks, by country and year
---@field statements private.Statement[]
---@field findings table<string, table<integer, rc.Finding[]>> the importers', by country and year
---@field information table<string, rc.Information[]> the importers', by country
---@field factor_tables private.Part[] the user's own
---@field has_subjects? boolean some of those name an activity or a technology
---@field dated_factors table<string, private.DatedFactor[]> by country; "" has those for any
---@field editions table<string, true> the shipped sets in use
---@field shipped_sets private.Edition[] the same, with their layers
---@field records table<string, table<integer, private.Record[]>> by country and year
---@field account private.Account
---@field notices private.Message[] from reading, and of no one year
---@field files table<string, string> those that it rests on

local plans = {}

---@param plan private.Plan
---@param passed_over table<string, true> the countries that importers left out
local function choose_countries(plan, passed_over)
  local inventory, present = plan.inventory, lists.merge(plan.rows, passed_over)
  plan.codes = lists.keys(inventory.countries or plan.rows)
  plan.all_codes = plan.codes
  if inventory.narrowed then
    plan.all_codes = lists.keys(lists.merge(inventory.narrowed.countries or present, inventory.countries))
  end
  local code, names = lists.only_key(inventory.countries), lists.keys(present)
  if code and not plan.rows[code] and names[1] then
    local some = "it has " .. table.concat(names, ", ", 1, math.min(#names, 10)) .. (#names > 10 and " and more" or "")
    error(('the data has no rows for "%s"%s'):format(code, strict.hint(code, names, some)), 0)
  end
end

---The library has every country's own sets, so that it is the same whichever of them are run.
---@param plan private.Plan
---@return table<string, private.CountrySets>
local function own_sets(plan)
  local by_country, is_run, quiet = {}, lists.set(plan.codes), plan.context:quiet()
  for _, code in ipairs(plan.all_codes) do
    local context = is_run[code] and plan.context or quiet
    local is_sound, own = strict.try(inventories.country, context, plan.inventory, code)
    plan.faults[code] = is_sound and {} or { { text = own } }
    by_country[code] = { sources = is_sound and own.factors or {}, faults = plan.faults[code], context = context }
  end
  return by_country
end

---Reads all that an inventory names.
---@param context private.Context that for this inventory
---@param inventory private.Inventory
---@return private.Plan
function plans.load(context, inventory)
  if #inventory.data == 0 and not (inventory.countries and inventory.years) then
    error('the inventory has no data; add a line such as: data = { "supply.csv" }', 0)
  end
  local notices = {}
  ---@param notice private.Message
  local function keep(notice)
    notices[#notices + 1] = notice
    context.tell(notice)
  end
  local reading = context:with { tell = keep }
  reading:tell_or_raise(inventory.notices)
  -- Any thread may come to need these, so every run rests on them.
  for _, path in ipairs { contexts.words, countries.translations } do
    reading:read(path):close()
  end

  local read = inputs.read(reading, inventory)
  local plan =
    { context = reading, inventory = inventory, dataset = read.dataset, messages = read.messages, faults = {} }
  plan.rows, plan.all_years = read.dataset:countries()
  choose_countries(plan, read.passed_over)
  local layers = factor_sets.fill(read, own_sets(plan))
  plan.shipped_sets = factor_sets.editions_among(layers)
  slips.note_inputs(plan, layers, read.sectoral)
  offers.factors(plan, layers)
  offers.adjustments(
    plan,
    reading,
    lists.join(not inventory.narrowed and inventory.adjust or {}, inventory.last_adjust)
  )
  offers.uncertainty_names(plan)
  plan.replaced, plan.partial = corrections.apply(read), read.partial
  plan.records = records.correct(read, plan.replaced)
  plan.findings, plan.information = read.findings, read.information
  plan.supplied, plan.statements = supplied.index(plan, read), read_statements(read)
  tell_unused(reading, false)
  plan.account = lists.copy(context.account)
  plan.context, plan.notices, plan.files = context, notices, lists.merge(context.usage.files)
  plan.address = read.dataset:finish()
  return plan
end

---The years to run. One that is asked for must have data, unless the run is over all countries.
---@param plan private.Plan
---@param code string
---@return integer[]
function plans.years(plan, code)
  local inventory, stored, years = plan.inventory, plan.dataset:years(code), {}
  for _, year in ipairs(lists.keys(inventory.years or plan.rows[code] and stored or plan.all_years)) do
    if stored[year] or inventory.countries or #plan.codes == 1 then
      years[#years + 1] = year
    end
  end
  return years
end

---Whether other Lua states can work from it. A pipe that a script may yet read can be read only once.
---@param plan private.Plan
---@return boolean
function plans.can_share(plan)
  local space, read = plan.context.space, {}
  for _, source in ipairs(lists.join(plan.inventory.data, plan.inventory.factors)) do
    read[source.path] = true
  end
  for path in pairs(space.named) do
    if not read[path] and not space.scripts[space:name(path)] and (path == "-" or core.kind_of(path) == "stream") then
      return false
    end
  end
  return plan.inventory.request ~= nil
end

---The plan as plain data. The inventory may hold functions, so each Lua state runs its script anew.
---@param plan private.Plan
---@return table
function plans.share(plan)
  local shared = lists.merge(plan, { space = plan.context.space:share(), request = plan.inventory.request })
  shared.context, shared.inventory, shared.dataset = nil, nil, nil
  return shared
end

---The same plan in another Lua state, which must not outlive the first.
---@param shared table
---@param rc table
---@return private.Plan
function plans.reopen(shared, rc)
  local context = contexts.new(workspace.reopen(shared.space, rc), contexts.ignore):quiet()
  local inventory = requests.inventory(context, shared.request)
  return lists.merge(shared, {
    context = context:for_inventory(inventory.units, inventory.defaults.decimal),
    inventory = inventory,
    dataset = core.dataset_at(shared.address),
  })
end

return plans
