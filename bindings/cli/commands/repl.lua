local arguments = require "cli.arguments"
local balance = require "lua.balance"
local console = require "cli.console"
local core = require "core"
local environment = require "lua.environment"
local format = require "cli.format"
local job = require "cli.job"
local lists = require "lua.lists"
local sandbox = require "lua.sandbox"
local views = require "lua.result"
local workspace = require "lua.workspace"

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
  local lead, start = word:match("^(.-)([%w_]*)$")
  local names, found = lists.merge(environment.globals, known, globals), {}
  if lead:find("^['\"]$") then
    names = lists.set(core.factors)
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
    found[#found + 1] = type(name) == "string" and name:sub(1, #start) == start and lead .. name or nil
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

---The first country's last year, with its adjustments made and its balance still open.
---@param given private.Arguments
---@return private.State? open
---@return table known the REPL's own globals
local function load_balance(given)
  local results = {}
  job.run(given, {
    keeps = true,
    ---@param state private.State
    each = function(state)
      local is_wanted = not results[1] or results[1].country == state.country
      results[#results + 1] = is_wanted and views.view(state) or nil
    end,
  })
  local result = results[#results]
  if not result then
    return nil, {}
  end
  local running = views.states[result].session
  local state = running:open(result.country, result.year, core.country())
  state.open = true
  running:adjust(state)
  state.raw:begin_step()
  state.raw:messages()
  table.insert(state.steps, "repl")
  state.notices = {}
  ---@return rc.Quantity
  local function total()
    return core.input { value = state.raw:totals_after(#state.steps), unit = "kt CO2" }
  end
  return state,
    {
      rc = require "lua.api",
      balance = balance.view(state),
      result = result,
      results = results,
      total = total,
      help = help,
    }
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local state, known = load_balance(given)
  if not state then
    return 1
  end
  local space, globals, is_terminal, status = workspace.current, sandbox.globals(known), core.is_terminal(0), nil
  space.call, space.patient, environment.output =
    { folder = space.root, named = {}, state = state, is_free = true }, true, console.write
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
      return given.read_line(prompt, complete)
    end
    return (core.read_line())
  end
  while true do
    local chunk, problem = read_chunk(read, globals)
    if not (chunk or problem) then
      return status
    end
    core.stop_at_interrupt(is_terminal)
    local ok, raised = pcall(sandbox.call, evaluate, chunk or error)
    core.stop_at_interrupt(false)
    if not ok then
      console.tell(chunk and raised or problem --[[@as string]])
      space.stopped, status = nil, not is_terminal and 1 or nil
    end
    state.session:announce(state)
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
