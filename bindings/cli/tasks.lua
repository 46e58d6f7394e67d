-- What a worker does for a command that reads a PATH: it computes a country, and puts the result into words.
local outcomes = require "lua.run.outcome"

---@class private.Shown what a command makes of a country, as plain data
---@field items? string[] to print
---@field remarks? {key: string, text: string}[] for standard error, once for each key
---@field errors? string[]
---@field status? integer
---@field written? private.Written

---@class private.TaskSettings
---@field given? private.Arguments those of the command that shows the results
---@field output? private.OutputSettings

---@param given private.Arguments
---@return private.Visitor
local function visitor_for(given)
  local command, visitor = require("cli.commands." .. given.command), {}
  if command.show then
    ---@param year private.Year
    ---@param shown private.Shown
    function visitor.each(year, shown)
      local item = command.show(year, given, shown)
      shown.items = shown.items or {}
      table.insert(shown.items, item)
    end
  elseif command.show_country then
    ---@param years private.Year[]
    ---@param shown private.Shown
    function visitor.last(years, shown)
      shown.items = command.show_country(years, given, shown)
    end
  end
  return visitor
end

---@param plans private.Plan[]
---@param settings private.TaskSettings
---@return fun(task: private.Task): private.Outcome
local function new_worker(plans, settings)
  local plan, visitor = plans[1], settings.given and visitor_for(settings.given) or {}
  local output = settings.output and require("lua.output.tasks").new(plan, settings.output)
  if output then
    ---The files come first, so that they are the same under every command.
    ---@param years private.Year[]
    ---@param shown private.Shown
    ---@param failed integer[]
    function visitor.first(years, shown, failed)
      shown.written = output:country(years, failed)
    end
  end
  ---@param task private.Task
  ---@return private.Outcome
  return function(task)
    if output and task.year then
      return output:year(task)
    end
    return outcomes.of(plan, task.country, visitor)
  end
end

return { new_worker = new_worker }
