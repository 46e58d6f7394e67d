-- What the commands that read a PATH share: run each country, report what fails, write --out.
local console = require "cli.console"
local format = require "cli.format"
local lists = require "lua.lists"
local session = require "lua.session"
local target = require "cli.target"
local workspace = require "lua.workspace"

local job = {}

---@class private.Visitor
---@field each? fun(state: private.State) for each country and year that has a result; an error fails that one
---@field keeps? boolean `each` keeps states, to use them together
---@field country? fun(states: private.State[]) the same, a country at a time

---Tells the errors of those that have any.
---@param states private.State[]
---@param failed string[] takes their names
---@return private.State[] the others
local function sift(states, failed)
  local sound = {}
  for _, state in ipairs(states) do
    if state.errors[1] then
      for _, message in ipairs(lists.sort(state.errors, workspace.by_place)) do
        console.error(workspace.format(message))
      end
      failed[#failed + 1] = ("%s %d"):format(state.country, state.year)
    else
      sound[#sound + 1] = state
    end
  end
  return sound
end

---@param states private.State[]
---@param each fun(state: private.State)
local function visit_each(states, each)
  for _, state in ipairs(states) do
    local ok, problem = pcall(each, state)
    if not ok and (workspace.current.stopped or type(problem) ~= "string" or problem:find("^cannot write")) then
      error(problem, 0)
    end
    state.errors[1] = not ok and { text = problem } or nil
  end
end

---@param running private.Session
---@param visitor private.Visitor
---@param outputs? private.Outputs written first, so that they are the same under every command
---@return integer? status 1 if any country and year has no result
function job.visit(running, visitor, outputs)
  local failed, done = {}, 0
  ---@param states private.State[]
  running:each_country(function(states)
    states = sift(states, failed)
    for _, state in ipairs(states) do
      running:announce(state)
    end
    if outputs and states[1] then
      outputs:country(states)
    end
    if visitor.each then
      visit_each(states, visitor.each)
      states = sift(states, failed)
    end
    if visitor.country and states[1] then
      visitor.country(states)
    end
    done = done + #states
  end, not (outputs or visitor.country or visitor.keeps))
  if #failed > 0 and done + #failed > 1 then
    local listed = table.concat(failed, ", ", 1, math.min(#failed, 20)) .. (#failed > 20 and " and more" or "")
    console.finish()
    console.tell(("no result for %d of %d: %s"):format(#failed, #failed + done, listed))
  end
  return failed[1] and 1
end

---What to tell of a country and year that has supply data only.
---@param state private.State
---@return string
function job.lacks_demand(state)
  local ids = { burnt = {}, between = {} }
  for _, flow in ipairs(state.raw:flows()) do
    table.insert(ids[flow.role] or {}, flow.id)
  end
  return ("%s, %d has supply data only; add the fuel burnt in these flows:\n%sand, for the causes of the \z
    gap, these:\n%s"):format(
    state.country,
    state.year,
    format.wrap(table.concat(ids.burnt, ", "), "    "),
    format.wrap(table.concat(ids.between, ", "), "    "):sub(1, -2)
  )
end

---Puts an output folder in place, unless that would replace a file that the run has read.
---@param folder private.Folder
function job.commit(folder)
  local space = workspace.current
  ---@param path string
  ---@return boolean
  local function is_input(path)
    return space.hashes[space:name(path)] ~= nil
  end
  space:settle(folder:commit(is_input))
end

---Runs the command line's inventory.
---@param given private.Arguments
---@param visitor private.Visitor
---@return integer? status 1 if any country and year failed
function job.run(given, visitor)
  local inventory, request = target.open(given)
  local running = session.new(inventory)
  if not given.out then
    return job.visit(running, visitor)
  end
  local folder <close> = require("cli.folder").open(given.out)
  local outputs = require("cli.outputs").new(folder, running, request)
  local status = job.visit(running, visitor, outputs)
  if outputs:has_results() then
    outputs:finish()
    job.commit(folder)
  end
  return status
end

---Runs it, and prints each country and year in the format that was asked for.
---@param given private.Arguments
---@param columns string[]
---@param show fun(printer: private.Printer, state: private.State, given: private.Arguments)
---@return integer? status
function job.print(given, columns, show)
  local printer = format.printer(given.format, columns, console.write)
  local status = job.run(given, {
    ---@param state private.State
    each = function(state)
      show(printer, state, given)
    end,
  })
  printer:finish()
  return status
end

return job
