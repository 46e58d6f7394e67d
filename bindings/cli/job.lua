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
---@field country? fun(states: private.State[]) the same, a country at a time

---@param running private.Session
---@param visitor private.Visitor
---@return string[] failed the countries and years that have no result
---@return integer done how many have one
function job.visit(running, visitor)
  local failed, done = {}, 0
  ---@param states private.State[]
  running:each_country(function(states)
    local sound = {}
    for _, state in ipairs(states) do
      if #state.errors == 0 then
        running:announce(state)
        local ok, problem = pcall(visitor.each or type, state)
        if not ok and (workspace.current.stopped or type(problem) ~= "string" or problem:find("^cannot write")) then
          error(problem, 0)
        end
        state.errors[1] = not ok and { text = problem } or nil
      end
      for _, message in ipairs(lists.sort(state.errors, workspace.by_place)) do
        console.error(workspace.format(message))
      end
      failed[#failed + 1] = state.errors[1] and ("%s %d"):format(state.country, state.year)
      sound[#sound + 1] = not state.errors[1] and state or nil
    end
    done = done + #sound
    if visitor.country and #sound > 0 then
      visitor.country(sound)
    end
  end)
  if #failed > 0 and done + #failed > 1 then
    console.finish()
    console.tell(
      ("no result for %d of %d: %s%s"):format(
        #failed,
        #failed + done,
        table.concat(failed, ", ", 1, math.min(#failed, 20)),
        #failed > 20 and " and more" or ""
      )
    )
  end
  return failed, done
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

---Runs the command line's inventory.
---@param given private.Arguments
---@param visitor private.Visitor
---@return integer? status 1 if any country and year failed
function job.run(given, visitor)
  local inventory, request = target.open(given)
  local running = session.new(inventory)
  if not given.out then
    return job.visit(running, visitor)[1] and 1
  end
  local folder <close> = require("cli.folder").open(given.out)
  local outputs = require("cli.outputs").new(folder, running, request)
  local failed, done = job.visit(running, {
    each = visitor.each,
    ---@param states private.State[]
    country = function(states)
      outputs:country(states)
      if visitor.country then
        visitor.country(states)
      end
    end,
  })
  if done > 0 then
    outputs:finish(failed)
    folder:commit()
  end
  return failed[1] and 1
end

return job
