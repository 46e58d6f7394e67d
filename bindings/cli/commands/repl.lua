local Country = require "lua.run.country"
local arguments = require "cli.arguments"
local balance = require "lua.api.balance"
local console = require "cli.console"
local core = require "core"
local environment = require "lua.sandbox.environment"
local format = require "lua.output.format"
local job = require "cli.job"
local lists = require "lua.sandbox.lists"
local scripts = require "lua.sandbox.scripts"
local views = require "lua.api.result"

local leaving = lists.set { "exit", "quit" }
local help =
  'Try balance:energy("natural_gas", "imports"). Tab completes names, Ctrl-C stops a line, and Ctrl-D leaves.'

---@param value any
---@param depth integer how many levels of tables to open
---@return string
local function show(value, depth)
  if type(value) == "string" then
    return depth < 2 and ("%q"):format(value) or value
  elseif type(value) ~= "table" or depth == 0 then
    return type(value) == "table" and "{...}" or environment.to_text(value)
  end
  local items = {}
  for key, item in lists.pairs(value) do
    local name = key == #items + 1 and "" or environment.to_text(key) .. " = "
    items[#items + 1] = name .. show(item, depth - 1)
  end
  local line = "{ " .. table.concat(items, ", ") .. " }"
  return depth == 2 and #line > 100 and "{\n  " .. table.concat(items, ",\n  ") .. "\n}" or line
end

---The ways to go on with a word such as `balance:en` or `"natural_`.
---@param word string
---@param globals table
---@param known table
---@return string[]
local function completions(word, globals, known)
  local lead, start = word:match(word:find("^['\"]") and "^(.)(.*)$" or "^(.-)([%w_]*)$")
  local names, found = lists.merge(environment.globals, known, globals), {}
  if lead:find("^['\"]$") then
    names = lists.set(lists.join(core.factors, core.activity_factors, core.gases))
    for _, row in ipairs(known.balance:activities()) do
      names[row.activity] = true
    end
    for _, category in ipairs(known.balance:categories()) do
      names[category.code] = true
    end
    for _, item in ipairs(lists.extend(known.balance:fuels(), known.balance:flows())) do
      names[item.id] = true
    end
  else
    for name in lead:gmatch("[%w_]+") do
      local value, fields = names[name], {}
      for key, item in pairs(type(value) == "table" and value or {}) do
        fields[key] = item
      end
      names = core.is_quantity(value) and { number = true, describe = true } or fields
    end
  end
  for name in pairs(names) do
    if type(name) == "string" and name:sub(1, #start) == start then
      found[#found + 1] = lead .. name
    end
  end
  table.sort(found)
  return found
end

---Reads lines until they make a whole statement.
---@param read fun(prompt: string): string?
---@param globals table
---@return function? chunk
---@return string? problem
local function read_chunk(read, globals)
  local text = read("> ")
  while text and not leaving[text:match("^%s*(%a*)%s*$")] do
    text = text:gsub("^%s*local%s+", "") -- a local would be gone by the next line
    local chunk = load("return " .. text, "@repl", "t", globals)
    local statement, problem = load(text, "@repl", "t", globals)
    if chunk or statement or not (problem or ""):find("<eof>$") then
      return chunk or statement, problem
    end
    local more = read(">> ")
    text = more and text .. "\n" .. more
  end
end

---@param chunk function
local function evaluate(chunk)
  local values = table.pack(chunk())
  for i = 1, values.n do
    console.write(show(values[i], 2), i < values.n and "\t" or "\n")
  end
end

---The first country's years, and the last of them again, with its adjustments made and its balance still open.
---@param plan private.Plan
---@param outcome private.Outcome
---@return private.Year open
---@return table known the REPL's own globals
local function load_balance(plan, outcome)
  local country, years = Country.new(plan, outcome.country, plan.context:quiet()), {}
  for i, number in ipairs(outcome.years) do
    years[i] = country:compute(number)
    years[i]:announce()
  end
  local results, year = views.views(years), country:open(years[#years].year)
  year.is_open = true
  country:adjust(year)
  year.raw:begin_step()
  year.raw:messages()
  year:announce()
  table.insert(year.history.steps, "repl")
  country.context = plan.context
  ---@return rc.Quantity
  local function total()
    return core.input(nil, { value = year.raw:totals_after(#year.history.steps), unit = "kt CO2" })
  end
  local known = { rc = plan.context.space.rc, balance = balance.view(year), total = total, help = help }
  known.result, known.results = results[#results], results
  return year, known
end

---@param given private.Arguments
---@param read_line function
---@return integer?
local function run(given, read_line)
  local first
  ---@param outcome private.Outcome
  local function take(outcome)
    first = first or outcome.years[1] and outcome
  end
  local _, finished = job.run(given, { take = take })
  if not first then
    return 1
  end
  local year, known = load_balance(finished.plan, first)
  local context = finished.plan.context:with { year = year, may_wait = true, print = console.write }
  local globals, is_terminal, status = scripts.globals(context, known), core.is_terminal(0), nil
  if is_terminal then
    console.write(format.heading(known.result), " is loaded as `balance` and `result`; total() follows your changes.\n")
    console.write(help, "\n")
  end
  ---@param word string
  ---@return string[]
  local function complete(word)
    return completions(word, globals, known)
  end
  ---@param prompt string
  ---@return string?
  local function read(prompt)
    console.flush(0)
    if is_terminal then
      return read_line(prompt, complete)
    end
    return (core.read_line())
  end
  while true do
    local chunk, problem = read_chunk(read, globals)
    if not (chunk or problem) then
      return status
    end
    core.stop_at_interrupt(is_terminal)
    local ok, raised = pcall(scripts.call, context, evaluate, chunk or error)
    core.stop_at_interrupt(false)
    if core.failure_kind(raised) == "closed" then
      error(raised, 0)
    elseif not ok then
      console.tell(chunk and tostring(raised) or problem --[[@as string]])
      status = not is_terminal and 1 or nil
    end
  end
end

---@type private.Command
return {
  rank = 140,
  summary = "open Lua with the balance loaded",
  usage = "PATH... [OPTION]...",
  example = "my-inventory --year 2019",
  options = arguments.for_path(),
  paths = { least = 1 },
  run = run,
}
